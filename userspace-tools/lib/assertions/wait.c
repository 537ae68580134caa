// SPDX-License-Identifier: GPL-2.0-only
/* Waits for a DRM master, for a change of the picture, or for the end of its changes. */
#include "follow.h"
#include "reference.h"
#include "watch.h"

/* A copy of the region in an earlier frame. */
struct snapshot {
	u32 *pixels;
	struct vcrtc_area area;
};

static bool is_black(const struct vcrtc_area *area)
{
	for (u32 y = 0; y < area->height; y++)
		for (u32 x = 0; x < area->width; x++)
			if (vcrtc_area_row(area, y)[x] & VCRTC_RGB_MASK)
				return false;
	return true;
}

/* Nothing is composed until there is a master, and then only if there is a region to look at. */
static int wait_master(struct vcrtc_watch *watch)
{
	bool master = false;

	while (!vcrtc_watch_expired(watch)) {
		struct vcrtc_info info;
		bool lit = !watch->options.width;
		int error = vcrtc_get_info(watch->device, &info, sizeof(info));

		if (error)
			return error;
		master = info.status & VCRTC_STATUS_MASTER;
		if (master && !lit) {
			error = vcrtc_watch_next(watch, 0);
			lit = !error && !is_black(&watch->region);
		} else {
			error = vcrtc_wait_vblank(watch->device, NULL);
		}

		/* The frame is the master's only if there was one both before and after it. */
		error = error ?: vcrtc_get_info(watch->device, &info, sizeof(info));
		if (error || (master && lit && info.status & VCRTC_STATUS_MASTER))
			return error;
	}
	return vcrtc_watch_fail(watch, master && watch->options.width ? "the region is black" :
				       "no DRM master shows a picture");
}

int vcrtc_wait_master(struct vcrtc *device, const struct vcrtc_wait_options *options, size_t size)
{
	struct vcrtc_watch watch;
	int error = vcrtc_watch_start(&watch, device, options, size) ?: wait_master(&watch);

	vcrtc_watch_end(&watch);
	return error;
}

static int resize_snapshot(struct snapshot *snapshot, u32 width, u32 height)
{
	free(snapshot->pixels);
	snapshot->pixels = calloc((size_t)width * height ?: 1, sizeof(u32));
	snapshot->area = (struct vcrtc_area){ snapshot->pixels, width, height, width };
	return snapshot->pixels ? 0 : vcrtc_fail_memory();
}

/* Capture the next frame into @snapshot. Return 1 if that changed it, 0 if not, or an error. */
static int update_snapshot(struct snapshot *snapshot, struct vcrtc_watch *watch, unsigned int flags)
{
	const struct vcrtc_area *region = &watch->region;
	int error = vcrtc_watch_next(watch, flags);
	bool resized = !vcrtc_area_same_size(&snapshot->area, region), changed = resized;

	if (!error && resized)
		error = resize_snapshot(snapshot, region->width, region->height);
	if (error)
		return error;

	for (u32 y = 0; y < region->height; y++) {
		u32 *kept = snapshot->pixels + (size_t)y * region->width;
		const u32 *row = vcrtc_area_row(region, y);

		if (resized || (vcrtc_watch_row_written(watch, y) &&
				!vcrtc_rows_equal(kept, row, region->width))) {
			memcpy(kept, row, region->width * sizeof(*kept));
			changed = true;
		}
	}
	return changed;
}

static int wait_change_from_now(struct vcrtc_watch *watch)
{
	struct snapshot snapshot = { };
	int changed = min(update_snapshot(&snapshot, watch, 0), 0);

	while (!changed && !vcrtc_watch_expired(watch))
		changed = update_snapshot(&snapshot, watch, 0);
	free(snapshot.pixels);
	return changed ? min(changed, 0) : vcrtc_watch_fail(watch, "the picture has not changed");
}

static int wait_change_from_file(struct vcrtc_watch *watch, const char *path)
{
	struct vcrtc_reference before;
	int error = vcrtc_reference_read(&before, path, &watch->options);

	while (!error) {
		if (vcrtc_watch_expired(watch))
			error = vcrtc_watch_fail(watch, "the picture has not changed");
		else
			error = vcrtc_watch_next(watch, 0);
		if (!error && watch->region.width &&
		    !vcrtc_reference_matches(&before, &watch->region))
			break;
	}
	free(before.pixels);
	return error;
}

int vcrtc_wait_change(struct vcrtc *device, const char *from,
		      const struct vcrtc_wait_options *options, size_t size)
{
	struct vcrtc_watch watch;
	int error = vcrtc_watch_start(&watch, device, options, size);

	if (!error)
		error = from ? wait_change_from_file(&watch, from) : wait_change_from_now(&watch);
	vcrtc_watch_end(&watch);
	return error;
}

static int wait_still(struct vcrtc_watch *watch, struct snapshot *snapshot)
{
	const u32 wanted = watch->options.frames;
	u32 still = 0, longest = 0;

	while (!vcrtc_watch_expired(watch)) {
		/* The last frame is captured whole, in case a change was not reported. */
		unsigned int flags = still + 1 == wanted ? VCRTC_PICTURE_WHOLE : 0;
		int changed = update_snapshot(snapshot, watch, flags);

		if (changed < 0)
			return changed;
		still = changed || !watch->region.width ? 0 : still + 1;
		if (still == wanted)
			return 0;
		longest = max(longest, still);
	}
	return vcrtc_watch_fail(watch, "the picture has been still for at most %u of %u frames",
				longest, wanted);
}

int vcrtc_wait_still(struct vcrtc *device, const struct vcrtc_wait_options *options, size_t size)
{
	struct snapshot snapshot = { };
	struct vcrtc_watch watch;
	int error;

	error = vcrtc_watch_start(&watch, device, options, size) ?: wait_still(&watch, &snapshot);
	free(snapshot.pixels);
	vcrtc_watch_end(&watch);
	return error;
}
