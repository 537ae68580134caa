// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CAPTURE ioctl. The vblank work normally composes straight into the caller's pages,
 * which are pinned for that. It uses a bounce buffer if they cannot be pinned, or if few
 * rows are expected to change.
 */
#include <linux/bitmap.h>
#include <linux/highmem.h>
#include <linux/sizes.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "control/ioctls.h"

/* This is twice the largest picture. A buffer whose rows are farther apart is not pinned. */
#define MAX_PINNED	SZ_1G

/* This bit sets the tokens of deep captures apart. */
#define DEEP_TOKEN	BIT_ULL(63)

/* It belongs to the caller, except during vcrtc_scan_capture(), when the vblank work uses it. */
struct capture {
	struct vcrtc_viewer viewer;
	struct vcrtc_capture *args;
	enum vcrtc_depth depth;

	/* A buffer for @width x @height: the caller's, or with no @pages a bounce buffer. */
	u32 width, height;
	struct page **pages;
	unsigned int page_count;
	void *mapping;
	void *pixels;
	size_t pitch;

	bool few_rows;		/* allocate a bounce buffer only for the rows that have changed */
	DECLARE_BITMAP(rows, VCRTC_MAX_SIZE);	/* the rows that are written */
};

static size_t row_size(const struct capture *capture)
{
	return capture->width * vcrtc_depth_pixel_size(capture->depth);
}

static size_t user_pitch(const struct capture *capture)
{
	return capture->args->pitch ?: row_size(capture);
}

static u64 user_extent(const struct capture *capture)
{
	return (u64)(capture->height - 1) * user_pitch(capture) + row_size(capture);
}

static void unmap_buffer(struct capture *capture)
{
	if (capture->pages) {
		flush_kernel_vmap_range(capture->pixels, user_extent(capture));
		vunmap(capture->mapping);
		unpin_user_pages_dirty_lock(capture->pages, capture->page_count, true);
		kvfree(capture->pages);
		capture->pages = NULL;
	} else {
		kvfree(capture->mapping);
	}
}

static bool pin_buffer(struct capture *capture)
{
	unsigned long address = (unsigned long)u64_to_user_ptr(capture->args->pixels);
	int count = DIV_ROUND_UP(offset_in_page(address) + (size_t)user_extent(capture), PAGE_SIZE);
	struct page **pages = kvmalloc_array(count, sizeof(*pages), GFP_KERNEL_ACCOUNT);
	int pinned;

	if (!pages)
		return false;
	pinned = pin_user_pages_fast(address & PAGE_MASK, count, FOLL_WRITE, pages);
	capture->mapping = pinned == count ? vmap(pages, count, VM_MAP, PAGE_KERNEL) : NULL;
	if (!capture->mapping) {
		unpin_user_pages(pages, max(pinned, 0));
		kvfree(pages);
		return false;
	}
	capture->pages = pages;
	capture->page_count = count;
	capture->pixels = capture->mapping + offset_in_page(address);
	capture->pitch = user_pitch(capture);
	return true;
}

/* Allocate a bounce buffer for rows @y0 to @y1, in place of any earlier one. */
static int make_bounce_buffer(struct capture *capture, u32 y0, u32 y1)
{
	kvfree(capture->mapping);
	capture->pitch = row_size(capture);
	capture->mapping = kvmalloc_array(y1 - y0, capture->pitch,
					  GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	capture->pixels = capture->mapping - y0 * capture->pitch;
	return capture->mapping ? 0 : -ENOMEM;
}

/* Some memory cannot be pinned, such as another card's buffer, and needs a bounce buffer. */
static int map_buffer(struct capture *capture)
{
	if (user_pitch(capture) < row_size(capture) || user_extent(capture) > capture->args->size)
		return -ENOSPC;
	capture->mapping = NULL;
	if (capture->few_rows || (user_extent(capture) <= MAX_PINNED && pin_buffer(capture)))
		return 0;
	return make_bounce_buffer(capture, 0, capture->height);
}

static int copy_out(const struct capture *capture)
{
	const struct vcrtc_capture *args = capture->args;
	u8 changed[VCRTC_MAX_SIZE / 8 / 8];
	unsigned int y, i;

	for_each_set_bit(y, capture->rows, capture->pages ? 0 : capture->height) {
		if (copy_to_user(u64_to_user_ptr(args->pixels + (u64)y * user_pitch(capture)),
				 capture->pixels + y * capture->pitch, capture->pitch))
			return -EFAULT;
		cond_resched();
	}
	for (y = 0; args->changed && y < VCRTC_MAX_SIZE; y += 8 * sizeof(changed)) {
		for (i = 0; i < sizeof(changed); i++)
			changed[i] = bitmap_get_value8(capture->rows, y + 8 * i);
		if (copy_to_user(u64_to_user_ptr(args->changed + y / 8), changed, sizeof(changed)))
			return -EFAULT;
	}
	return 0;
}

/* This can be called again for a later frame, whose changed rows then include these. */
static int capture_show(struct vcrtc_viewer *viewer, const struct vcrtc_view *view)
{
	struct capture *capture = container_of(viewer, struct capture, viewer);
	const struct vcrtc_timing *timing = &view->frame.plan->layout.timing;
	const u64 mark = capture->depth == VCRTC_DEPTH_8 ? 0 : DEEP_TOKEN;
	struct vcrtc_capture *args = capture->args;
	u32 first_row;
	u64 token;
	int ret = 0;

	args->width = timing->hbw;
	args->height = timing->vbw;
	if (args->width != capture->width || args->height != capture->height)
		return -EAGAIN;

	token = vcrtc_view_find_damage(view, args->picture ^ mark, capture->rows) ^ mark;
	first_row = find_first_bit(capture->rows, capture->height);
	if (first_row < capture->height) {
		if (capture->few_rows)
			ret = make_bounce_buffer(capture, first_row,
						 find_last_bit(capture->rows, capture->height) + 1);
		ret = ret ?: vcrtc_view_compose(view, &(struct vcrtc_target){
			.depth = capture->depth,
			.pixels = capture->pixels,
			.pitch = capture->pitch,
			.rows = capture->rows,
		});
	}
	if (ret)
		return ret;

	args->picture = token;
	args->frame = view->tick.frame;
	args->time_ns = view->tick.time;
	args->flips = view->flips;
	args->signal = view->scanout ? view->scanout->signal : (struct vcrtc_signal){};
	return 0;
}

/* Returns -EAGAIN, and updates the size in the arguments, if the frame has another size. */
static int capture_once(struct vcrtc_head *head, struct capture *capture)
{
	int ret;

	capture->width = capture->args->width;
	capture->height = capture->args->height;
	ret = map_buffer(capture);
	if (ret)
		return ret;
	ret = vcrtc_scan_capture(head, &capture->viewer) ?: copy_out(capture);
	unmap_buffer(capture);
	return ret;
}

/* Copying so few rows costs less than pinning the whole buffer, and frames are often alike. */
static bool has_few_rows(const struct capture *capture)
{
	u32 first = find_first_bit(capture->rows, capture->height);

	return first == capture->height ||
	       find_last_bit(capture->rows, capture->height) - first < capture->height / 8;
}

static int set_recording(struct vcrtc_control_file *cfile, bool on)
{
	if (on)
		return cfile->may_write ? vcrtc_flip_begin_recording(cfile->head, cfile) : -EACCES;
	vcrtc_flip_end_recording(cfile->head, cfile);
	return 0;
}

int vcrtc_ioctl_capture(struct vcrtc_control_file *cfile, void *data)
{
	struct vcrtc_capture *args = data;
	const enum vcrtc_depth depth = args->flags & VCRTC_CAPTURE_DEEP ? VCRTC_DEPTH_16 :
									  VCRTC_DEPTH_8;
	struct capture *capture;
	struct vcrtc_plan *plan;
	int ret;

	if (args->flags & ~(VCRTC_CAPTURE_DEEP | VCRTC_CAPTURE_EVERY_FLIP) ||
	    !IS_ALIGNED(args->pitch | args->pixels, vcrtc_depth_pixel_size(depth)))
		return -EINVAL;
	ret = set_recording(cfile, args->flags & VCRTC_CAPTURE_EVERY_FLIP);
	if (ret)
		return ret;
	plan = vcrtc_head_get_plan(cfile->head, NULL);
	if (IS_ERR(plan))
		return PTR_ERR(plan);
	args->width = plan->layout.timing.hbw;
	args->height = plan->layout.timing.vbw;
	vcrtc_plan_put(plan);

	capture = kzalloc(sizeof(*capture), GFP_KERNEL);
	if (!capture)
		return -ENOMEM;
	capture->args = args;
	capture->depth = depth;
	capture->viewer.show = capture_show;
	capture->few_rows = args->picture && args->picture == atomic64_read(&cfile->quiet_token);
	do {
		ret = capture_once(cfile->head, capture);
	} while (ret == -EAGAIN);
	if (!ret && has_few_rows(capture))
		atomic64_set(&cfile->quiet_token, args->picture);
	if (!ret && args->flags & VCRTC_CAPTURE_EVERY_FLIP)
		vcrtc_flip_recorded(cfile->head, cfile, args->flips);
	kfree(capture);
	return ret;
}
