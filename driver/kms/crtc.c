// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CRTC. Its atomic_check builds the scanout and has the head check it, and the commit
 * only submits it. DRM's vblanks come from the head's clock, which counts even while the CRTC
 * is off. The clock follows the CRTC's mode only while a DRM master shows that mode.
 */
#include <linux/dma-fence.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "chip/registers/refusal.h"
#include "chip/registers/timing.h"
#include "kms/objects.h"
#include "kms/workarounds.h"

static int vcrtc_crtc_check_mode(struct drm_crtc *crtc, const struct drm_display_mode *mode,
				 struct vcrtc_timing *timing, struct vcrtc_refusal *why)
{
	const struct vcrtc_card_attributes *card = &to_vcrtc_kms(crtc->dev)->description->card;

	if (mode->hdisplay > card->max_width || mode->vdisplay > card->max_height)
		return vcrtc_refuse(why, 0, "the card's largest mode is %dx%d", card->max_width,
				    card->max_height);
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

	if (!vcrtc_crtc_check_mode(crtc, mode, &timing, &why))
		return MODE_OK;

	drm_dbg_atomic(crtc->dev, "mode %s: %s\n", mode->name, why.message);
	return MODE_BAD;
}

/* Does plane @i of @new read more of its buffer than plane @j of @old? 0 is the primary plane. */
static bool vcrtc_plane_reads_more(const struct vcrtc_layout *new, unsigned int i,
				   const struct vcrtc_layout *old, unsigned int j)
{
	if (new->row_bits[i] > old->row_bits[j])
		return true;
	return !i && new->row_bits[0] && memcmp(&new->primary, &old->primary, sizeof(new->primary));
}

/*
 * Is @new the same as @old, except that some planes may have been turned off? With a bus.width, no
 * plane may read more than it did either.
 */
static bool vcrtc_layout_is_within(const struct vcrtc_layout *new, const struct vcrtc_layout *old,
				   bool has_width)
{
	unsigned int i, j = 0;

	if (memcmp(&new->timing, &old->timing, sizeof(new->timing)) ||
	    (has_width && vcrtc_plane_reads_more(new, 0, old, 0)))
		return false;

	for (i = 0; i < VCRTC_UPPER_PLANES; i++) {
		if (!new->plane[i].rect.width)
			continue;
		while (j < VCRTC_UPPER_PLANES &&
		       memcmp(&new->plane[i], &old->plane[j], sizeof(new->plane[i])))
			j++;
		if (j >= VCRTC_UPPER_PLANES ||
		    (has_width && vcrtc_plane_reads_more(new, 1 + i, old, 1 + j)))
			return false;
		j++;
	}
	return true;
}

/*
 * Check the planes against the registers. Only a master is refused, and only for what it
 * adds. So a plain page flip, the removal of a framebuffer, DPMS, resume and the return of
 * the console all succeed, whatever has been written to the registers in the meantime.
 */
static int vcrtc_crtc_admit(struct vcrtc_crtc_state *state, const struct vcrtc_scanout *scanout,
			    struct vcrtc_refusal *why)
{
	struct vcrtc_head *head = to_vcrtc_output(state->base.crtc)->head;
	struct vcrtc_regs *regs = vcrtc_head_get_regs(head, NULL);
	const bool has_width = regs->bus.width;
	struct vcrtc_layout layout;
	int ret;

	vcrtc_regs_put(regs);
	vcrtc_planes_layout(&scanout->planes, &scanout->timing, &layout);
	if (scanout->master && !vcrtc_layout_is_within(&layout, &state->admitted, has_width)) {
		ret = vcrtc_head_check_layout(head, &layout, why);
		if (ret)
			return ret;
	}
	state->admitted = layout;
	return 0;
}

/*
 * Return the number of the master that makes this commit, or 0. fbdev commits only while
 * there is no master. Resume is the exception: it restores the console even under a master.
 */
static u64 vcrtc_crtc_find_master(const struct vcrtc_crtc_state *state)
{
	u64 master = atomic64_read(&to_vcrtc_kms(state->base.crtc->dev)->master);

	if (state->base.state->duplicated && !(state->scanout && state->scanout->master == master))
		return 0;
	return master;
}

static int vcrtc_crtc_build_scanout(struct vcrtc_crtc_state *state, struct vcrtc_refusal *why)
{
	struct vcrtc_scanout *scanout;
	int ret = 0;

	scanout = vcrtc_scanout_create(state, vcrtc_crtc_find_master(state), why);
	if (IS_ERR(scanout))
		return PTR_ERR(scanout);

	if (state->base.enable)
		ret = vcrtc_crtc_check_mode(state->base.crtc, &state->base.mode, &scanout->timing,
					    why) ?:
		      vcrtc_crtc_admit(state, scanout, why);
	if (!ret) {
		vcrtc_scanout_set_signal(scanout, state);
		if (!state->base.active)
			vcrtc_scanout_blank(scanout);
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
	ret = vcrtc_crtc_build_scanout(to_vcrtc_crtc_state(new), &why);
	if (ret == -EINVAL)
		drm_dbg_atomic(crtc->dev, "[CRTC:%d:%s] %s\n", crtc->base.id, crtc->name,
			       why.message);
	return ret;
}

static struct vcrtc_clock *vcrtc_crtc_clock(struct drm_crtc *crtc)
{
	return &to_vcrtc_output(crtc)->head->clock;
}

static void vcrtc_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct vcrtc_output *output = to_vcrtc_output(crtc);
	struct vcrtc_clock *clock = vcrtc_crtc_clock(crtc);
	u64 frame, count;

	drm_crtc_vblank_on(crtc);

	/* DRM's count stood still while the CRTC was off, but the clock went on. */
	do {
		frame = vcrtc_clock_read(clock).frame;
		count = drm_crtc_accurate_vblank_count(crtc);
	} while (frame != vcrtc_clock_read(clock).frame);
	output->count_offset = count - frame;
	vcrtc_crc_crtc_on(output->crc, frame + 1, output->count_offset);
}

static void vcrtc_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	vcrtc_crc_crtc_off(to_vcrtc_output(crtc)->crc);

	/* DRM saves its count only if vblanks are on. Without this, CRCs would get ahead of it. */
	drm_crtc_accurate_vblank_count(crtc);
	drm_crtc_vblank_off(crtc);
}

/*
 * The head shows @base from @frame on. Complete its commit at that vblank, or now if it does
 * not wait for one. @frame is 0 if the head will never show it.
 *
 * Sending the event also signals the out-fence and ends a blocking commit.
 */
void vcrtc_crtc_flip_queued(struct vcrtc_scanout *base, u64 frame)
{
	struct vcrtc_kms_scanout *scanout = to_vcrtc_kms_scanout(base);
	struct drm_pending_vblank_event *event = scanout->event;
	struct vcrtc_output *output = scanout->output;
	u64 count = frame + output->count_offset;
	struct drm_crtc *crtc = &output->crtc;
	unsigned long flags;

	if (!event)
		return;

	spin_lock_irqsave(&crtc->dev->event_lock, flags);
	if (!frame || !scanout->active || drm_crtc_vblank_get(crtc)) {
		drm_crtc_send_vblank_event(crtc, event);
	} else if (drm_crtc_accurate_vblank_count(crtc) >= count || scanout->immediate) {
		drm_crtc_send_vblank_event(crtc, event);
		drm_crtc_vblank_put(crtc);
	} else {
		/* Overrule the helper, which is a frame late if the vblank has just passed. */
		drm_crtc_arm_vblank_event(crtc, event);
		event->sequence = count;
	}
	spin_unlock_irqrestore(&crtc->dev->event_lock, flags);
}

/* For the commit's tail, once the CRTC has been turned on or off: submit the new scanout. */
void vcrtc_crtc_flip(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, crtc);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct vcrtc_kms_scanout *scanout = to_vcrtc_kms_scanout(to_vcrtc_crtc_state(new)->scanout);
	unsigned int flags = 0;

	scanout->event = new->event;
	new->event = NULL;
	scanout->active = new->active;
	scanout->immediate = !new->active || new->async_flip ||
			     to_vcrtc_crtc_state(new)->cursor_update;

	if (scanout->immediate)
		flags |= VCRTC_FLIP_IMMEDIATE;
	if (scanout->cursor && !drm_atomic_get_new_plane_state(state, crtc->cursor))
		flags |= VCRTC_FLIP_KEEP_CURSOR;

	/* A CRTC that stays off has no new state for the head. */
	if (old->active || new->active)
		vcrtc_flip_submit(scanout->output->head, &scanout->base, flags);
	else
		vcrtc_crtc_flip_queued(&scanout->base, 0);
}

static u32 vcrtc_crtc_get_vblank_counter(struct drm_crtc *crtc)
{
	return vcrtc_clock_read(vcrtc_crtc_clock(crtc)).frame;
}

static bool vcrtc_crtc_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
					    bool in_vblank_irq)
{
	*time = vcrtc_clock_read(vcrtc_crtc_clock(crtc)).time;
	*max_error = 0;
	return true;
}

static int vcrtc_crtc_enable_vblank(struct drm_crtc *crtc)
{
	vcrtc_clock_set_interrupt(vcrtc_crtc_clock(crtc), true);
	return 0;
}

static void vcrtc_crtc_disable_vblank(struct drm_crtc *crtc)
{
	vcrtc_clock_set_interrupt(vcrtc_crtc_clock(crtc), false);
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
	new->monitor = old->monitor;
	new->signal = old->signal;
	new->scanout = vcrtc_scanout_get(old->scanout);
	return &new->base;
}

static void vcrtc_crtc_destroy_state(struct drm_crtc *crtc, struct drm_crtc_state *state)
{
	struct vcrtc_crtc_state *vstate = to_vcrtc_crtc_state(state);
	unsigned int i;

	__drm_atomic_helper_crtc_destroy_state(state);
	for (i = 0; i < vstate->in_fence_count; i++)
		dma_fence_put(vstate->in_fences[i]);
	vcrtc_scanout_put(vstate->scanout);
	kfree(vstate);
}

static void vcrtc_crtc_reset(struct drm_crtc *crtc)
{
	struct vcrtc_crtc_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	/* If this fails at resume, keep the old state, which is off too. */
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
	.disable_vblank = vcrtc_crtc_disable_vblank,
	.get_vblank_counter = vcrtc_crtc_get_vblank_counter,
	.get_vblank_timestamp = vcrtc_crtc_get_vblank_timestamp,
	.get_crc_sources = vcrtc_crc_get_sources,
	.verify_crc_source = vcrtc_crc_verify_source,
	.set_crc_source = vcrtc_crc_set_source,
};

int vcrtc_crtc_init(struct vcrtc_kms *kms, unsigned int index, struct drm_plane *primary,
		    struct drm_plane *cursor)
{
	const struct vcrtc_crtc_attributes *given =
		&kms->description->part[VCRTC_PART_CRTC][index].crtc;
	struct vcrtc_output *output = &kms->outputs[index];
	struct drm_crtc *crtc = &output->crtc;
	int ret;

	ret = vcrtc_drmm_crtc_init(&kms->drm, crtc, primary, cursor, &vcrtc_crtc_funcs);
	if (ret)
		return ret;
	drm_crtc_helper_add(crtc, &vcrtc_crtc_helper_funcs);
	return vcrtc_colour_init(crtc, given) ?: vcrtc_crc_init(output);
}
