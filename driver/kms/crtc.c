// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CRTC. atomic_check builds the scanout and has the chip judge it; the commit
 * only publishes it. DRM's vblanks are those of the chip's clock, which runs by
 * itself, and at the CRTC's mode only while that mode is a master's.
 */
#include <linux/dma-fence.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "chip/registers/refusal.h"
#include "chip/registers/timing.h"
#include "kms/connector.h"
#include "kms/drm_compat.h"
#include "kms/kms.h"
#include "kms/objects.h"

static int vcrtc_crtc_check_mode(const struct drm_display_mode *mode, struct vcrtc_timing *timing,
				 struct vcrtc_refusal *why)
{
	if (mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN) ||
	    drm_mode_is_stereo(mode) || mode->vscan > 1)
		return vcrtc_refuse(why, 0, "modes are progressive, not stereo, and scanned once");

	vcrtc_timing_from_mode(mode, timing);
	return vcrtc_timing_check(timing, why);
}

static enum drm_mode_status vcrtc_crtc_mode_valid(struct drm_crtc *crtc,
						  const struct drm_display_mode *mode)
{
	struct vcrtc_refusal why;
	struct vcrtc_timing timing;

	if (!vcrtc_crtc_check_mode(mode, &timing, &why))
		return MODE_OK;

	drm_dbg_atomic(crtc->dev, "mode %s: %s\n", mode->name, why.message);
	return MODE_BAD;
}

static int vcrtc_crtc_check_lut(const struct drm_property_blob *lut, const char *name,
				struct vcrtc_refusal *why)
{
	if (!lut || drm_color_lut_size(lut) == VCRTC_LUT_SIZE)
		return 0;
	return vcrtc_refuse(why, 0, "%s has %d entries, and must have %d", name,
			    drm_color_lut_size(lut), VCRTC_LUT_SIZE);
}

/* Is @new just @old, perhaps with some planes taken away? */
static bool vcrtc_layout_is_within(const struct vcrtc_layout *new, const struct vcrtc_layout *old)
{
	unsigned int i, j = 0;

	if (memcmp(&new->timing, &old->timing, sizeof(new->timing)))
		return false;

	for (i = 0; i < VCRTC_UPPER_PLANES; i++) {
		if (!new->plane[i].rect.width)
			continue;
		while (j < VCRTC_UPPER_PLANES &&
		       memcmp(&new->plane[i], &old->plane[j], sizeof(new->plane[i])))
			j++;
		if (j++ >= VCRTC_UPPER_PLANES)
			return false;
	}
	return true;
}

/*
 * Only a master is refused, and only for what it adds. Whatever the registers have
 * become since, a page flip, the removal of a framebuffer, DPMS, resume and the
 * return of the console all succeed.
 */
static int vcrtc_crtc_admit(struct vcrtc_kms *kms, struct vcrtc_crtc_state *state,
			    const struct vcrtc_scanout *scanout, struct vcrtc_refusal *why)
{
	struct vcrtc_layout layout;
	int ret;

	vcrtc_planes_layout(&scanout->planes, &scanout->timing, &layout);
	if (scanout->master && !vcrtc_layout_is_within(&layout, &state->admitted)) {
		ret = vcrtc_latch_check(kms->head, scanout, why);
		if (ret)
			return ret;
	}
	state->admitted = layout;
	return 0;
}

/*
 * fbdev commits only while there is no master, so any commit under one is the
 * master's, but for resume, which puts back what was there.
 */
static bool vcrtc_crtc_is_masters(struct vcrtc_kms *kms, const struct vcrtc_crtc_state *state)
{
	if (state->base.state->duplicated && !(state->scanout && state->scanout->master))
		return false;
	return READ_ONCE(kms->has_master);
}

/* DIRTYFB, which must not hold its caller up for a frame. */
static bool vcrtc_crtc_is_damage_only(const struct vcrtc_crtc_state *state,
				      const struct vcrtc_scanout *scanout)
{
	struct drm_plane_state *plane_state;
	struct drm_plane *plane;
	int i;

	if (state->base.event || !state->scanout)
		return false;

	for_each_new_plane_in_state(state->base.state, plane, plane_state, i)
		if (plane_state->fb_damage_clips)
			return !memcmp(&state->scanout->planes, &scanout->planes,
				       sizeof(scanout->planes));
	return false;
}

static int vcrtc_crtc_build_scanout(struct vcrtc_kms *kms, struct vcrtc_crtc_state *state,
				    struct vcrtc_refusal *why)
{
	struct vcrtc_scanout *scanout;
	int ret = 0;

	scanout = vcrtc_scanout_create(&state->base);
	if (!scanout)
		return -ENOMEM;

	if (state->base.enable) {
		scanout->master = vcrtc_crtc_is_masters(kms, state);
		ret = vcrtc_crtc_check_mode(&state->base.mode, &scanout->timing, why) ?:
		      vcrtc_crtc_admit(kms, state, scanout, why);
	}
	if (!ret) {
		if (!state->base.active)
			vcrtc_scanout_blank(scanout);
		state->same_picture |= vcrtc_crtc_is_damage_only(state, scanout);
		swap(state->scanout, scanout);
	}
	vcrtc_scanout_put(scanout);
	return ret;
}

static int vcrtc_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, crtc);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct vcrtc_refusal why;
	int ret;

	/* An ioctl that was under way at the unplug must not undo the shutdown. */
	if (new->enable && !old->enable && drm_dev_is_unplugged(crtc->dev))
		return -ENODEV;

	why.message[0] = '\0';
	ret = vcrtc_crtc_check_lut(new->degamma_lut, "DEGAMMA_LUT", &why) ?:
	      vcrtc_crtc_check_lut(new->gamma_lut, "GAMMA_LUT", &why) ?:
	      vcrtc_crtc_build_scanout(to_vcrtc_kms(crtc->dev), to_vcrtc_crtc_state(new), &why);
	if (ret == -EINVAL)
		drm_dbg_atomic(crtc->dev, "[CRTC:%d:%s] %s\n", crtc->base.id, crtc->name,
			       why.message);
	return ret;
}

static void vcrtc_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct vcrtc_kms *kms = to_vcrtc_kms(crtc->dev);
	u64 frame, count;

	drm_crtc_vblank_on(crtc);

	/* DRM's count stood still while the CRTC was off, and the clock did not. */
	do {
		frame = vcrtc_clock_read(kms->head).frame;
		count = drm_crtc_accurate_vblank_count(crtc);
	} while (frame != vcrtc_clock_read(kms->head).frame);
	kms->count_offset = count - frame;
}

static void vcrtc_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	vcrtc_crc_crtc_off(to_vcrtc_kms(crtc->dev)->crc);
	drm_crtc_vblank_off(crtc);
}

/* Completes the commit at the vblank whose count is @due, or at once if @at_once. */
static void vcrtc_crtc_complete(struct drm_crtc_state *state, u64 due, bool at_once)
{
	struct drm_pending_vblank_event *event = state->event;
	struct drm_crtc *crtc = state->crtc;

	if (!event)
		return;
	state->event = NULL;

	spin_lock_irq(&crtc->dev->event_lock);
	if (!state->active || drm_crtc_vblank_get(crtc)) {
		drm_crtc_send_vblank_event(crtc, event);
	} else if (at_once || drm_crtc_accurate_vblank_count(crtc) >= due) {
		drm_crtc_send_vblank_event(crtc, event);
		drm_crtc_vblank_put(crtc);
	} else {
		drm_crtc_arm_vblank_event(crtc, event);
		event->sequence = due;
	}
	spin_unlock_irq(&crtc->dev->event_lock);
}

/*
 * From the commit's tail, with the CRTC already on or off as the new state has it.
 * Returns the scanout that has had to give way, if any, for the caller to put.
 */
struct vcrtc_scanout *vcrtc_crtc_publish(struct drm_atomic_state *state)
{
	struct vcrtc_kms *kms = to_vcrtc_kms(state->dev);
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, &kms->crtc);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, &kms->crtc);
	struct vcrtc_scanout *dropped = NULL;
	struct vcrtc_crtc_state *ours;
	u64 frame = 0;

	if (!new)
		return NULL;
	ours = to_vcrtc_crtc_state(new);

	/* A CRTC that stays off has nothing to say, and after an unplug no one to say it to. */
	if (old->active || new->active)
		frame = vcrtc_latch_publish(kms->head, ours->scanout, &dropped);
	if (new->active && drm_atomic_crtc_needs_modeset(new))
		vcrtc_crc_crtc_on(kms->crc, frame, kms->count_offset);

	vcrtc_crtc_complete(new, frame + kms->count_offset, new->async_flip || ours->same_picture);
	return dropped;
}

static u32 vcrtc_crtc_get_vblank_counter(struct drm_crtc *crtc)
{
	return vcrtc_clock_read(to_vcrtc_kms(crtc->dev)->head).frame;
}

static bool vcrtc_crtc_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
					    bool in_vblank_irq)
{
	*time = vcrtc_clock_read(to_vcrtc_kms(crtc->dev)->head).time;
	*max_error = 0;
	return true;
}

/* There is no interrupt to unmask: the timer reports every vblank. */
static int vcrtc_crtc_enable_vblank(struct drm_crtc *crtc)
{
	return 0;
}

static struct drm_crtc_state *vcrtc_crtc_duplicate_state(struct drm_crtc *crtc)
{
	struct vcrtc_crtc_state *old = to_vcrtc_crtc_state(crtc->state);
	struct vcrtc_crtc_state *new;

	new = kzalloc(sizeof(*new), GFP_KERNEL);
	if (!new)
		return NULL;
	__drm_atomic_helper_crtc_duplicate_state(crtc, &new->base);

	new->admitted = old->admitted;
	new->scanout = old->scanout;
	if (new->scanout)
		kref_get(&new->scanout->ref);
	return &new->base;
}

static void vcrtc_crtc_destroy_state(struct drm_crtc *crtc, struct drm_crtc_state *state)
{
	struct vcrtc_crtc_state *ours = to_vcrtc_crtc_state(state);
	unsigned int i;

	__drm_atomic_helper_crtc_destroy_state(state);
	for (i = 0; i < VCRTC_PLANES; i++)
		dma_fence_put(ours->in_fence[i]);
	vcrtc_scanout_put(ours->scanout);
	kfree(ours);
}

static void vcrtc_crtc_reset(struct drm_crtc *crtc)
{
	struct vcrtc_crtc_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	/* At resume the old state is off too, and better than none. */
	if (!state)
		return;
	if (crtc->state)
		vcrtc_crtc_destroy_state(crtc, crtc->state);
	__drm_atomic_helper_crtc_reset(crtc, &state->base);
}

static const struct drm_crtc_helper_funcs vcrtc_crtc_helper_funcs = {
	.mode_valid = vcrtc_crtc_mode_valid,
	.atomic_check = vcrtc_crtc_atomic_check,
	.atomic_enable = vcrtc_crtc_atomic_enable,
	.atomic_disable = vcrtc_crtc_atomic_disable,
};

static const struct drm_crtc_funcs vcrtc_crtc_funcs = {
	.reset = vcrtc_crtc_reset,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = vcrtc_crtc_duplicate_state,
	.atomic_destroy_state = vcrtc_crtc_destroy_state,
	.enable_vblank = vcrtc_crtc_enable_vblank,
	.get_vblank_counter = vcrtc_crtc_get_vblank_counter,
	.get_vblank_timestamp = vcrtc_crtc_get_vblank_timestamp,
	.get_crc_sources = vcrtc_crc_get_sources,
	.verify_crc_source = vcrtc_crc_verify_source,
	.set_crc_source = vcrtc_crc_set_source,
};

int vcrtc_crtc_init(struct vcrtc_kms *kms, struct drm_plane *primary,
		    struct drm_plane *cursor)
{
	struct drm_crtc *crtc = &kms->crtc;
	int ret;

	ret = drmm_crtc_init_with_planes(&kms->drm, crtc, primary, cursor, &vcrtc_crtc_funcs,
					 NULL);
	if (ret) {
		/* A late failure leaves it listed, for the core to call its missing destroy(). */
		if (kms->drm.mode_config.num_crtc)
			drm_crtc_cleanup(crtc);
		return ret;
	}
	drm_crtc_helper_add(crtc, &vcrtc_crtc_helper_funcs);
	drm_crtc_enable_color_mgmt(crtc, VCRTC_LUT_SIZE, true, VCRTC_LUT_SIZE);

	ret = drm_mode_crtc_set_gamma_size(crtc, VCRTC_LUT_SIZE);
	if (ret)
		return ret;

	kms->drm.max_vblank_count = U32_MAX;
	return drm_vblank_init(&kms->drm, 1);
}
