// SPDX-License-Identifier: GPL-2.0-only
/* Fills a struct vcrtc_picture, by capturing a frame from a device or by composing one here. */
#include "chip/compose/compose.h"
#include "model.h"
#include "node.h"

struct vcrtc_picture {
	u32 *pixels;
	size_t capacity;		/* of @pixels, in bytes */
	u32 width, height;
	u64 frame, time_ns;
	unsigned long handle;		/* number of the handle that @token is valid for */
	u64 token;			/* the "picture" field of struct vcrtc_capture */
	u8 changed[VCRTC_MAX_SIZE / 8];	/* a bit for each row that the last capture wrote */
};

int vcrtc_picture_new(struct vcrtc_picture **picture)
{
	*picture = calloc(1, sizeof(**picture));
	return *picture ? 0 : vcrtc_fail_memory();
}

void vcrtc_picture_free(struct vcrtc_picture *picture)
{
	if (picture)
		free(picture->pixels);
	free(picture);
}

static int reserve(struct vcrtc_picture *picture, u32 width, u32 height)
{
	size_t size = (size_t)width * height * sizeof(*picture->pixels);
	u32 *pixels;

	if (size <= picture->capacity)
		return 0;
	pixels = realloc(picture->pixels, size);
	if (!pixels)
		return vcrtc_fail_memory();
	picture->pixels = pixels;
	picture->capacity = size;
	return 0;
}

/* Size a new buffer for the current mode, so that the first capture does not waste a frame. */
static int reserve_for_mode(struct vcrtc_picture *picture, struct vcrtc *device)
{
	struct vcrtc_info info;

	if (picture->capacity)
		return 0;
	return vcrtc_get_info(device, &info, sizeof(info)) ?:
	       reserve(picture, info.timing.hbw, info.timing.vbw);
}

int vcrtc_picture_capture(struct vcrtc_picture *picture, struct vcrtc *device, unsigned int flags)
{
	int error = vcrtc_check_flags(flags, VCRTC_PICTURE_WHOLE);

	if (error)
		return error;
	if (flags & VCRTC_PICTURE_WHOLE || picture->handle != vcrtc_handle_number(device))
		picture->token = 0;
	picture->handle = vcrtc_handle_number(device);

	for (error = reserve_for_mode(picture, device); !error;) {
		struct vcrtc_capture capture = {
			.pixels = (uintptr_t)picture->pixels,
			.size = picture->capacity,
			.picture = picture->token,
			.changed = (uintptr_t)picture->changed,
		};

		/* Forget the token first: a capture that fails may still write some rows. */
		picture->token = 0;
		error = vcrtc_ioctl(device, VCRTC_IOCTL_CAPTURE, &capture, NULL);
		if (error == -ENOSPC) {
			error = reserve(picture, capture.width, capture.height);
		} else if (!error) {
			picture->width = capture.width;
			picture->height = capture.height;
			picture->frame = capture.frame;
			picture->time_ns = capture.time_ns;
			picture->token = capture.picture;
			break;
		}
	}
	return error;
}

static int compose(struct vcrtc_picture *picture, const struct vcrtc_model *model)
{
	const struct vcrtc_frame frame = { .plan = model->plan, .memory = model->memory };
	const struct vcrtc_timing *timing = &model->plan->layout.timing;
	struct vcrtc_composer *composer;
	int error = reserve(picture, timing->hbw, timing->vbw);

	if (error)
		return error;
	composer = vcrtc_composer_create(&frame);
	if (!composer)
		return vcrtc_fail_memory();
	vcrtc_compose(composer, 0, timing->vbw, picture->pixels,
		      timing->hbw * sizeof(*picture->pixels));
	vcrtc_composer_destroy(composer);

	*picture = (struct vcrtc_picture){
		.pixels = picture->pixels,
		.capacity = picture->capacity,
		.width = timing->hbw,
		.height = timing->vbw,
	};
	memset(picture->changed, 0xff, sizeof(picture->changed));
	return 0;
}

int vcrtc_picture_render(struct vcrtc_picture *picture, const struct vcrtc_change *change,
			 unsigned int memory_mb, const char *mode)
{
	struct vcrtc_model model;
	int error;

	error = vcrtc_model_init(&model, memory_mb, mode) ?: vcrtc_model_apply(&model, change) ?:
		compose(picture, &model);
	vcrtc_model_free(&model);
	return error;
}

const uint32_t *vcrtc_picture_pixels(const struct vcrtc_picture *picture, unsigned int *width,
				     unsigned int *height)
{
	*width = picture->width;
	*height = picture->height;
	return picture->pixels;
}

int vcrtc_picture_row_changed(const struct vcrtc_picture *picture, unsigned int y)
{
	return y < picture->height && picture->changed[y / 8] & BIT(y % 8);
}

uint64_t vcrtc_picture_frame(const struct vcrtc_picture *picture, uint64_t *time_ns)
{
	if (time_ns)
		*time_ns = picture->time_ns;
	return picture->frame;
}
