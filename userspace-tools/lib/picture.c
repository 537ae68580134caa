// SPDX-License-Identifier: GPL-2.0-only
/* Fills a struct vcrtc_picture, by capturing a frame from a device or by composing one here. */
#include "node.h"
#include "picture.h"
#include "simulation.h"
#include "tone_map.h"
#include "vectorise.h"

#define CAPTURE_FLAGS	(VCRTC_PICTURE_WHOLE | VCRTC_PICTURE_DEEP | VCRTC_PICTURE_SRGB | \
			 VCRTC_PICTURE_EVERY_FLIP)

/* Where a picture's 8-bit pixels come from. */
enum origin {
	COMPOSED,
	NARROWED,	/* the high bytes of the deep pixels */
	TONE_MAPPED,	/* also from the deep pixels, because PQ shows bands at 8 bits */
};

struct vcrtc_picture {
	u32 *pixels;
	u64 *deep_pixels;
	size_t capacity, deep_capacity;	/* in bytes */
	enum origin origin;
	bool deep;			/* the caller asked for @deep_pixels */
	u32 width, height;
	u64 frame, time_ns, flips;
	struct vcrtc_signal signal;
	struct vcrtc_tone_map *tone_map;
	unsigned long handle;		/* number of the handle that @token is valid for */
	u64 token;			/* the "picture" field of struct vcrtc_capture */
	bool deep_token;		/* @token stands for @deep_pixels, and not for @pixels */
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
	if (!picture)
		return;
	free(picture->pixels);
	free(picture->deep_pixels);
	free(picture->tone_map);
	free(picture);
}

static int grow(void **buffer, size_t *capacity, size_t size)
{
	void *larger;

	if (size <= *capacity)
		return 0;
	larger = realloc(*buffer, size);
	if (!larger)
		return vcrtc_fail_memory();
	*buffer = larger;
	*capacity = size;
	return 0;
}

/* The 8-bit buffer grows first, so it always has room for as many pixels as the deep one. */
static int reserve(struct vcrtc_picture *picture, u32 width, u32 height, bool deep)
{
	size_t count = (size_t)width * height;

	return grow((void **)&picture->pixels, &picture->capacity, count * sizeof(u32)) ?:
	       grow((void **)&picture->deep_pixels, &picture->deep_capacity,
		    deep ? count * sizeof(u64) : 0);
}

static bool wants_tone_map(unsigned int flags, const struct vcrtc_signal *signal)
{
	return flags & VCRTC_PICTURE_SRGB && !vcrtc_signal_is_srgb(signal);
}

static bool wants_depth(unsigned int flags, const struct vcrtc_signal *signal)
{
	return flags & VCRTC_PICTURE_DEEP || wants_tone_map(flags, signal);
}

/* Learn a new device's mode and signal, so that the first capture does not waste a frame. */
static int change_device(struct vcrtc_picture *picture, struct vcrtc *device, unsigned int flags,
			 bool *deep)
{
	struct vcrtc_info info;
	int error = vcrtc_get_info(device, &info, sizeof(info));

	if (error)
		return error;
	picture->handle = vcrtc_handle_number(device);
	picture->token = 0;
	*deep = wants_depth(flags, &info.signal);
	return reserve(picture, info.timing.hbw, info.timing.vbw, *deep);
}

static int capture_frame(struct vcrtc_picture *picture, struct vcrtc *device, unsigned int flags,
			 bool deep, struct vcrtc_capture *capture)
{
	for (;;) {
		void *pixels = deep ? (void *)picture->deep_pixels : picture->pixels;
		int error;

		*capture = (struct vcrtc_capture){
			.flags = (deep ? VCRTC_CAPTURE_DEEP : 0) |
				 (flags & VCRTC_PICTURE_EVERY_FLIP ? VCRTC_CAPTURE_EVERY_FLIP : 0),
			.pixels = (uintptr_t)pixels,
			.size = deep ? picture->deep_capacity : picture->capacity,
			.picture = deep == picture->deep_token ? picture->token : 0,
			.changed = (uintptr_t)picture->changed,
		};
		/* Forget the token first: a capture that fails may still write some rows. */
		picture->token = 0;
		error = vcrtc_capture_ioctl(device, capture);
		if (error != -ENOSPC)
			return error;
		error = reserve(picture, capture->width, capture->height, deep);
		if (error)
			return error;
	}
}

static int widen(struct vcrtc_picture *picture, u32 width, u32 height)
{
	int error = reserve(picture, width, height, true);

	for (size_t i = 0; !error && i < (size_t)width * height; i++) {
		u64 pixel = picture->pixels[i];

		picture->deep_pixels[i] = ((pixel & 0xff000000) << 24 | (pixel & 0xff0000) << 16 |
					   (pixel & 0xff00) << 8 | (pixel & 0xff)) * 0x101;
	}
	return error;
}

static VECTORISED void narrow_row(u32 *restrict to, const u64 *restrict from, u32 count)
{
	for (size_t x = 0; x < count; x++)
		to[x] = 0xff000000 | (from[x] >> 24 & 0xff0000) | (from[x] >> 16 & 0xff00) |
			(from[x] >> 8 & 0xff);
}

static void convert_changed_rows(struct vcrtc_picture *picture)
{
	for (size_t y = 0; y < picture->height; y++) {
		const u64 *from = picture->deep_pixels + y * picture->width;
		u32 *to = picture->pixels + y * picture->width;

		if (!vcrtc_picture_row_changed(picture, y))
			continue;
		if (picture->origin == TONE_MAPPED)
			vcrtc_tone_map_row(picture->tone_map, to, from, picture->width);
		else
			narrow_row(to, from, picture->width);
	}
}

static int finish_capture(struct vcrtc_picture *picture, const struct vcrtc_capture *capture,
			  unsigned int flags, bool deep)
{
	enum origin origin = deep ? NARROWED : COMPOSED;
	int remapped = 0;

	if (wants_tone_map(flags, &capture->signal)) {
		origin = TONE_MAPPED;
		remapped = (deep ? 0 : widen(picture, capture->width, capture->height)) ?:
			   vcrtc_tone_map_prepare(&picture->tone_map, &capture->signal);
		if (remapped < 0)
			return remapped;
	}
	/* The same code values now give other colours, though the driver has written no row. */
	if (remapped || origin != picture->origin || (origin == TONE_MAPPED && !deep))
		memset(picture->changed, 0xff, sizeof(picture->changed));

	picture->origin = origin;
	picture->deep = flags & VCRTC_PICTURE_DEEP;
	picture->width = capture->width;
	picture->height = capture->height;
	picture->frame = capture->frame;
	picture->time_ns = capture->time_ns;
	picture->flips = capture->flips;
	picture->signal = capture->signal;
	picture->token = deep || origin == COMPOSED ? capture->picture : 0;
	picture->deep_token = deep;
	picture->note.message[0] = '\0';
	if (origin != COMPOSED)
		convert_changed_rows(picture);
	return 0;
}

int vcrtc_picture_capture(struct vcrtc_picture *picture, struct vcrtc *device, unsigned int flags)
{
	/* The depth has to be chosen before the frame's signal is known, so go by the last one. */
	bool deep = wants_depth(flags, &picture->signal);
	int error = vcrtc_check_flags(flags, CAPTURE_FLAGS);
	struct vcrtc_capture capture;

	if (error)
		return error;
	if (flags & VCRTC_PICTURE_DEEP && flags & VCRTC_PICTURE_SRGB)
		return vcrtc_fail(-EINVAL, "a deep picture has code values, and cannot be sRGB");
	if (flags & VCRTC_PICTURE_WHOLE)
		picture->token = 0;
	if (picture->handle != vcrtc_handle_number(device))
		error = change_device(picture, device, flags, &deep);
	error = error ?: capture_frame(picture, device, flags, deep, &capture);

	/* If the signal has changed, take the next frame, unless that would pass over a flip. */
	if (!error && deep != wants_depth(flags, &capture.signal) &&
	    !(flags & VCRTC_PICTURE_EVERY_FLIP)) {
		deep = !deep;
		error = capture_frame(picture, device, flags, deep, &capture);
	}
	return error ?: finish_capture(picture, &capture, flags, deep);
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
		.deep_pixels = picture->deep_pixels,
		.capacity = picture->capacity,
		.deep_capacity = picture->deep_capacity,
		.tone_map = picture->tone_map,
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
		reserve(picture, model.plan->layout.timing.hbw, model.plan->layout.timing.vbw,
			false);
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

const uint64_t *vcrtc_picture_deep_pixels(const struct vcrtc_picture *picture, unsigned int *width,
					  unsigned int *height)
{
	*width = picture->width;
	*height = picture->height;
	return picture->deep ? (const uint64_t *)picture->deep_pixels : NULL;
}

const struct vcrtc_signal *vcrtc_picture_signal(const struct vcrtc_picture *picture)
{
	return &picture->signal;
}

const struct vcrtc_signal *vcrtc_picture_coding(const struct vcrtc_picture *picture)
{
	static const struct vcrtc_signal srgb;

	return picture->origin == TONE_MAPPED ? &srgb : &picture->signal;
}

uint64_t vcrtc_picture_flips(const struct vcrtc_picture *picture)
{
	return picture->flips;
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
