// SPDX-License-Identifier: GPL-2.0-only
/* Fills a struct vcrtc_picture, by capturing a frame from a device or by composing one here. */
#include "node.h"
#include "picture.h"
#include "simulation.h"

struct vcrtc_picture {
	u32 *pixels;
	size_t capacity;		/* of @pixels, in bytes */
	u32 width, height;
	u64 frame, time_ns;
	unsigned long handle;		/* number of the handle that @token is valid for */
	u64 token;			/* the "picture" field of struct vcrtc_capture */
	u8 changed[VCRTC_MAX_SIZE / 8];	/* a bit for each row that the last capture wrote */
	struct vcrtc_timing timing;	/* of a rendered picture */
	struct vcrtc_refusal note;	/* likewise; the message is empty if there is none */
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
			picture->note.message[0] = '\0';
			break;
		}
	}
	return error;
}

struct rendering {
	struct vcrtc_simulation simulation;
	struct vcrtc_picture *picture;
	const struct vcrtc_render_options *options;
};

static int picture_done(struct vcrtc_simulation *simulation, const struct vcrtc_plan *plan,
			unsigned int number)
{
	const struct rendering *rendering = container_of(simulation, struct rendering, simulation);
	const char *sync_note = vcrtc_sync_note(vcrtc_plan_sync_status(plan));
	const struct vcrtc_render_options *options = rendering->options;
	const struct vcrtc_timing *timing = &plan->layout.timing;
	struct vcrtc_picture *picture = rendering->picture;

	*picture = (struct vcrtc_picture){
		.pixels = picture->pixels,
		.capacity = picture->capacity,
		.width = timing->hbw,
		.height = timing->vbw,
		.frame = number,
		.timing = *timing,
		.note = plan->why,
	};
	memset(picture->changed, 0xff, sizeof(picture->changed));
	if (!plan->faults)
		scnprintf(picture->note.message, sizeof(picture->note.message), "%s",
			  sync_note ?: "");
	return options->show ? options->show(options->context, picture) : 0;
}

int vcrtc_picture_render_frames(struct vcrtc_picture *picture, const struct vcrtc_change *change,
				const struct vcrtc_render_options *given, size_t size)
{
	struct vcrtc_render_options options = { };
	struct rendering rendering = { .picture = picture, .options = &options };
	struct vcrtc_model model;
	int error;

	memcpy(&options, given, min(size, sizeof(options)));
	for (size_t i = sizeof(options); i < size; i++)
		if (((const u8 *)given)[i])
			return vcrtc_fail(-EINVAL,
					  "this libvcrtc does not know one of the options");

	error = vcrtc_model_init(&model, options.memory_mb, options.mode) ?:
		vcrtc_model_apply(&model, change) ?:
		reserve(picture, model.plan->layout.timing.hbw, model.plan->layout.timing.vbw);
	if (!error) {
		rendering.simulation = (struct vcrtc_simulation){
			.model = &model,
			.script = options.script,
			.source = options.source,
			.frames = options.frames ?: 1,
			.pixels = picture->pixels,
			.picture_done = picture_done,
		};
		/* A later capture must not take the old picture's rows to be unchanged. */
		picture->token = 0;
		error = vcrtc_simulate(&rendering.simulation);
	}
	vcrtc_model_free(&model);
	return error;
}

int vcrtc_picture_render(struct vcrtc_picture *picture, const struct vcrtc_change *change,
			 unsigned int memory_mb, const char *mode)
{
	const struct vcrtc_render_options options = { .memory_mb = memory_mb, .mode = mode };

	return vcrtc_picture_render_frames(picture, change, &options, sizeof(options));
}

const char *vcrtc_picture_note(const struct vcrtc_picture *picture)
{
	return *picture->note.message ? picture->note.message : NULL;
}

const struct vcrtc_timing *vcrtc_picture_timing(const struct vcrtc_picture *picture)
{
	return &picture->timing;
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
