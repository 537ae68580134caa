// SPDX-License-Identifier: GPL-2.0-only
/* Tests each of the composer's paths against the general one, with buffers between guard pages. */
#include <sys/mman.h>
#include <unistd.h>

#include "chip/compose/composer.h"
#include "chip/compose/plane_copy.h"
#include "support/cases.h"
#include "support/exact.h"
#include "tests/path_trials.h"

/* Return @size bytes that end at a guard page. Another guard page precedes their first page. */
static u8 *alloc_guarded(size_t size)
{
	size_t page = getpagesize(), mapped = DIV_ROUND_UP(size, page) * page;
	u8 *area = mmap(NULL, mapped + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	assert_ptr_not_equal(area, MAP_FAILED);
	assert_int_equal(mprotect(area + page, mapped, PROT_READ | PROT_WRITE), 0);
	return area + page + mapped - size;
}

static void free_guarded(const u8 *bytes, size_t size)
{
	size_t page = getpagesize(), mapped = DIV_ROUND_UP(size, page) * page;

	assert_int_equal(munmap((u8 *)bytes + size - mapped - page, mapped + 2 * page), 0);
}

static int sweep(const struct vcrtc_path *path, const struct trial_loop *loop, struct trial *t)
{
	int variant;

	*t = (struct trial){ .page_size = getpagesize(), .seed = 1 };
	for (int i = 0; i < TRIAL_PAGES; i++)
		t->page[i] = alloc_guarded(t->page_size);
	variant = trial_sweep(t, path, loop, 1);
	for (int i = 0; i < TRIAL_PAGES; i++)
		free_guarded(t->page[i], t->page_size);
	return variant;
}

static void every_loop_equals_the_general_one(void **state)
{
	for (unsigned int number = 0; vcrtc_path_get(number); number++) {
		for (size_t i = 0; i < ARRAY_SIZE(trial_loops); i++) {
			struct trial t;
			int variant = sweep(vcrtc_path_get(number), &trial_loops[i], &t);

			if (variant >= 0)
				fail_msg("%s: %s %d differs at width %u, margin %u",
					 vcrtc_path_get(number)->name, trial_loops[i].name, variant,
					 t.count, t.margin);
		}
	}
}

static void faulty_copy(void *row, const void *src, u32 count)
{
	u32 *dst = row;

	vcrtc_general_narrow_rows.copy(dst, src, count);
	if (count == 37)
		dst[count - 1] ^= 1;
}

static void the_trials_detect_one_wrong_bit(void **state)
{
	struct vcrtc_row_loops rows = vcrtc_general_narrow_rows;
	struct vcrtc_path faulty = vcrtc_general_path;
	struct trial t;

	rows.copy = faulty_copy;
	faulty.narrow_rows = &rows;
	assert_int_equal(sweep(&faulty, &trial_loops[0], &t), 0);
	assert_int_equal(t.count, 37);
}

static void mix_alpha_is_exact_for_every_byte(void **state)
{
	for (unsigned int number = 0; vcrtc_path_get(number); number++) {
		for (u32 n = 0; n < 0x10000; n++) {
			u32 alpha = n >> 8, over = n & 0xff, src[256], dst[256];

			for (u32 under = 0; under < 256; under++) {
				src[under] = alpha << 24 | over * 0x010101;
				dst[under] = under * 0x010101;
			}
			vcrtc_path_get(number)->narrow_rows->mix_alpha(dst, src, 256);
			for (u32 under = 0; under < 256; under++) {
				u32 sum = over + (2 * under * (255 - alpha) + 255) / 510;

				if (dst[under] != (0xff000000 | min(sum, 255U) * 0x010101))
					fail_msg("%#x over %#x: %#x", src[0], under, dst[under]);
			}
		}
	}
}

/*
 * The drawing processor and scene files store pixels through format.c, so the composer's
 * reader must agree with it.
 */
static void packed_formats_read_as_they_are_stored(void **state)
{
	struct trial t = { .seed = 2 };

	for (unsigned int i = 0; i < vcrtc_format_count; i++) {
		const struct vcrtc_format *format = &vcrtc_formats[i];
		struct vcrtc_reader reader;

		if (format->kind != VCRTC_KIND_RGB)
			continue;
		vcrtc_reader_init(&reader, &vcrtc_general_path, format);
		for (int n = 0; n < 2000; n++) {
			u64 word = (u64)trial_random(&t, U32_MAX) << 32 | trial_random(&t, U32_MAX);
			u64 stored = htole64(word);
			u32 mapped, pixel;

			pixel = vcrtc_load32(vcrtc_read_packed(&reader, &stored, 1, &mapped));
			assert_int_equal(pixel | reader.unpacker.opaque,
					 vcrtc_format_unpack(format, word));
		}
	}
}

/* A random stack of planes. Each buffer ends where its plane's source rectangle does. */
struct stack {
	struct trial rng;
	struct vcrtc_planes planes;
	struct {
		u8 *bytes;
		size_t size;
	} buffer[3 * (1 + VCRTC_UPPER_PLANES)];
	unsigned int buffers;
};

/* Return a pseudo-random number that is less than @limit. */
static u32 rnd(struct stack *stack, u32 limit)
{
	return trial_random(&stack->rng, limit);
}

static void add_buffers(struct stack *stack, struct vcrtc_plane *plane)
{
	const struct vcrtc_format *format = plane->format;
	u32 width = DIV_ROUND_UP(plane->src_x + plane->src_width, 0x10000);
	u32 height = DIV_ROUND_UP(plane->src_y + plane->src_height, 0x10000);
	unsigned int last = max(format->cb.plane, format->cr.plane);

	for (unsigned int i = 0; i <= last; i++) {
		size_t row = DIV_ROUND_UP(width * format->bits, 8), rows = height, size;
		u8 *bytes;

		if (format->kind == VCRTC_KIND_YUV && (i || !last))
			row = DIV_ROUND_UP(width, format->hsub) * format->cb.step;
		if (i)
			rows = DIV_ROUND_UP(height, format->vsub);
		plane->pitch[i] = row + rnd(stack, 5);
		size = (rows - 1) * plane->pitch[i] + row;
		bytes = alloc_guarded(size);
		for (size_t n = 0; n < size; n++)
			bytes[n] = rnd(stack, 256);
		plane->pixels[i] = bytes;
		stack->buffer[stack->buffers].bytes = bytes;
		stack->buffer[stack->buffers++].size = size;
	}
}

/* Return a source width or height, in 16.16, for a destination that is @size dots long. */
static u32 random_extent(struct stack *stack, bool scaled, u32 size, u32 longest)
{
	if (!scaled)
		return size << 16;
	return 1 + rnd(stack, (rnd(stack, 4) ? longest : 2) << 16);
}

static void random_plane(struct stack *stack, struct vcrtc_plane *plane)
{
	u32 choice = rnd(stack, 3) ? vcrtc_format_count : 2;
	bool scaled = rnd(stack, 2), tall = rnd(stack, 2), transposed;

	do
		plane->format = &vcrtc_formats[rnd(stack, choice)];
	while (plane->format->kind == VCRTC_KIND_TEXT);
	plane->rect.x = rnd(stack, 120) - 60;
	plane->rect.y = rnd(stack, 40) - 20;
	plane->rect.width = 1 + rnd(stack, 200);
	plane->rect.height = 1 + rnd(stack, 60);
	plane->reflect = rnd(stack, 4);
	plane->rotation = rnd(stack, 4);
	plane->nearest = !rnd(stack, 3);
	plane->full_range = rnd(stack, 2);
	plane->encoding = rnd(stack, 3);
	plane->blend = rnd(stack, 3);
	plane->alpha = rnd(stack, 2) ? U16_MAX : rnd(stack, U16_MAX);

	/* Some source lines are longer than VCRTC_SEGMENT, so that the scaler must split them. */
	transposed = plane->rotation % 2;
	plane->src_x = scaled ? rnd(stack, 3 << 16) : rnd(stack, 3) << 16;
	plane->src_y = scaled ? rnd(stack, 3 << 16) : rnd(stack, 3) << 16;
	plane->src_width = random_extent(stack, scaled,
					 transposed ? plane->rect.height : plane->rect.width,
					 tall ? 20 : 1200);
	plane->src_height = random_extent(stack, scaled,
					  transposed ? plane->rect.width : plane->rect.height,
					  tall ? 1200 : 20);
	add_buffers(stack, plane);
}

/* Compose in random strips from the bottom up: a composer's caches must work in any order. */
static void compose_in_pieces(struct stack *stack, const struct vcrtc_frame *frame,
			      const struct vcrtc_path *path, void *pixels)
{
	const struct vcrtc_timing *timing = &frame->plan->layout.timing;
	const size_t pitch = timing->hbw * vcrtc_depth_pixel_size(frame->depth);
	struct vcrtc_composer *composer = vcrtc_composer_create_on(frame, path);

	for (u32 y1 = timing->vbw, y0; y1; y1 = y0) {
		y0 = rnd(stack, y1);
		vcrtc_compose(composer, y0, y1, pixels + y0 * pitch, pitch);
	}
	vcrtc_composer_destroy(composer);
}

/* Copy every plane, and then overwrite the original buffers, as a client does after a flip. */
static u8 *copy_planes(struct stack *stack, size_t *size)
{
	u8 *storage, *end;

	*size = 0;
	for (unsigned int i = 0; i < VCRTC_PLANES; i++)
		*size += vcrtc_plane_copy_size(vcrtc_plane_at(&stack->planes, i));
	storage = alloc_guarded(*size);
	end = vcrtc_plane_copy(&stack->planes.primary, storage);
	for (unsigned int i = 0; i < VCRTC_UPPER_PLANES; i++)
		end = vcrtc_plane_copy(&stack->planes.upper[i], end);
	assert_ptr_equal(end, storage + *size);

	for (unsigned int i = 0; i < stack->buffers; i++)
		memset(stack->buffer[i].bytes, 0x5a, stack->buffer[i].size);
	return storage;
}

/* On a random bus some planes may be black, but the engine and the composer must still agree. */
static void compare_exact_engine(u64 seed, struct vcrtc_frame frame, u32 *composed)
{
	const struct vcrtc_timing *timing = &frame.plan->layout.timing;
	struct vcrtc_regs *regs = vcrtc_regs_copy(frame.plan->regs);
	struct vcrtc_composer *composer;
	struct vcrtc_plan *plan;
	u32 *stepped;

	regs->bus = exact_random_bus(&(struct dice){ .state = seed });
	plan = vcrtc_plan_make(regs, &frame.plan->layout, NULL, 0, NULL);
	frame.plan = plan;
	composer = vcrtc_composer_create(&frame);
	vcrtc_compose(composer, 0, timing->vbw, composed, 4 * timing->hbw);
	vcrtc_composer_destroy(composer);
	stepped = exact_picture(&frame);
	if (memcmp(composed, stepped, 4 * timing->hbw * timing->vbw))
		fail_msg("seed %llu: the exact engine differs", seed);
	free(stepped);
	vcrtc_plan_put(plan);
	vcrtc_regs_put(regs);
}

static void try_stack(u64 seed)
{
	struct stack stack = { .rng.seed = seed };
	struct vcrtc_timing timing = { .clock = 1000, .hc = 200, .vc = 100, .vbw = 40 };
	struct vcrtc_frame frame = {
		.planes = &stack.planes, .depth = seed % 3 == 1 ? VCRTC_DEPTH_16 : VCRTC_DEPTH_8,
	};
	const size_t words = vcrtc_depth_pixel_size(frame.depth) / 4;
	struct vcrtc_composer *composer;
	struct vcrtc_layout layout;
	struct vcrtc_refusal why;
	struct vcrtc_plan *plan;
	struct vcrtc_regs *regs;
	size_t size, copy_size;
	u32 *whole, *pieces;
	u8 *copy;

	timing.hbw = 1 + rnd(&stack, 150);
	size = 4 * words * timing.hbw * timing.vbw;
	whole = (u32 *)alloc_guarded(size);
	pieces = (u32 *)alloc_guarded(size);
	random_plane(&stack, &stack.planes.primary);
	for (u32 n = rnd(&stack, 5); n; n--)
		random_plane(&stack, &stack.planes.upper[n]);

	regs = vcrtc_regs_reset(&(struct vcrtc_config){ 1 << 20, timing, 0 });
	vcrtc_planes_layout(&stack.planes, &timing, &layout);
	plan = vcrtc_plan_make(regs, &layout, NULL, VCRTC_FAULT_REGS | VCRTC_FAULT_PLANES, &why);
	assert_false(IS_ERR(plan));
	frame.plan = plan;

	composer = vcrtc_composer_create_on(&frame, &vcrtc_general_path);
	vcrtc_compose(composer, 0, timing.vbw, whole, 4 * words * timing.hbw);
	vcrtc_composer_destroy(composer);
	for (size_t i = words - 1; i < size / 4; i += words)
		if (whole[i] >> 24 != 0xff)
			fail_msg("seed %llu: pixel %zu is not opaque", seed, i);
	for (unsigned int number = 0; vcrtc_path_get(number); number++) {
		memset(pieces, 0, size);
		compose_in_pieces(&stack, &frame, vcrtc_path_get(number), pieces);
		if (memcmp(whole, pieces, size))
			fail_msg("seed %llu: %s differs", seed, vcrtc_path_get(number)->name);
	}

	if (seed % 3 == 0)
		compare_exact_engine(seed, frame, pieces);

	copy = copy_planes(&stack, &copy_size);
	for (unsigned int number = 0; vcrtc_path_get(number); number++) {
		memset(pieces, 0, size);
		compose_in_pieces(&stack, &frame, vcrtc_path_get(number), pieces);
		if (memcmp(whole, pieces, size))
			fail_msg("seed %llu: a copy differs on %s", seed,
				 vcrtc_path_get(number)->name);
	}

	free_guarded(copy, copy_size);
	vcrtc_plan_put(plan);
	vcrtc_regs_put(regs);
	free_guarded((u8 *)whole, size);
	free_guarded((u8 *)pieces, size);
	for (unsigned int i = 0; i < stack.buffers; i++)
		free_guarded(stack.buffer[i].bytes, stack.buffer[i].size);
}

static void plane_stacks_are_the_same_on_every_path_and_from_a_copy(void **state)
{
	for (u64 seed = 1; seed <= 750; seed++)
		try_stack(seed);
}

/* Rasters without padding are copied in one go, and padded ones are copied one by one. */
static void one_long_copy_equals_many_short_ones(void **state)
{
	enum { WIDTH = 301, HEIGHT = 240, SIZE = 4 * WIDTH * HEIGHT };
	struct vcrtc_timing timing = {
		.clock = 1000, .hc = 400, .hbw = WIDTH, .vc = 300, .vbw = HEIGHT,
	};
	static u32 padded[HEIGHT][WIDTH + 1];
	struct stack stack = { .rng.seed = 3 };
	struct vcrtc_plane *plane = &stack.planes.primary;
	u32 *packed = (u32 *)alloc_guarded(SIZE);
	u8 *bytes = alloc_guarded(SIZE);

	for (size_t i = 0; i < SIZE; i++)
		bytes[i] = rnd(&stack, 256);
	for (int round = 0; round < 200; round++) {
		struct vcrtc_config config = { .memory_size = SIZE, .reset_timing = timing };
		struct vcrtc_regs *regs = vcrtc_regs_reset(&config);
		struct vcrtc_frame frame = { .memory = bytes, .planes = &stack.planes };
		u32 number = !rnd(&stack, 4), skipped = rnd(&stack, 2);
		struct vcrtc_composer *composer;
		struct vcrtc_layout layout;
		struct vcrtc_plan *plan;

		*plane = (struct vcrtc_plane){
			.format = &vcrtc_formats[rnd(&stack, 3)],
			.pixels = { bytes },
			.pitch = { 4 * WIDTH },
			.src_y = skipped << 16,
			.src_width = WIDTH << 16,
			.src_height = (HEIGHT - skipped) << 16,
			.rect = { !rnd(&stack, 8), !rnd(&stack, 8), WIDTH, HEIGHT - skipped },
			.reflect = rnd(&stack, 4) ? 0 : rnd(&stack, 4),
			.blend = rnd(&stack, 3),
			.alpha = rnd(&stack, 8) ? U16_MAX : 0x8000,
		};
		regs->lattice.blocks[0] = number;
		regs->source[1].pitch = 4 * WIDTH;
		regs->source[number].zoom = 1 + !rnd(&stack, 8);
		regs->source[number].wrap_y = rnd(&stack, 8) ? 0 : 100;
		regs->window[0].rect = (struct vcrtc_rect){ 9, 200, 9, 40 * rnd(&stack, 2) };
		vcrtc_planes_layout(&stack.planes, &timing, &layout);
		plan = vcrtc_plan_make(regs, &layout, NULL, VCRTC_FAULT_REGS, NULL);
		assert_false(IS_ERR(plan));
		frame.plan = plan;

		composer = vcrtc_composer_create(&frame);
		vcrtc_compose(composer, 0, HEIGHT, padded[0], sizeof(padded[0]));
		vcrtc_composer_destroy(composer);
		compose_in_pieces(&stack, &frame, vcrtc_path_get(0), packed);
		for (int y = 0; y < HEIGHT; y++)
			if (memcmp(padded[y], packed + y * WIDTH, 4 * WIDTH))
				fail_msg("round %d: raster %d differs", round, y);
		vcrtc_plan_put(plan);
		vcrtc_regs_put(regs);
	}
	free_guarded((u8 *)packed, SIZE);
	free_guarded(bytes, SIZE);
}

/*
 * A vector path keeps preemption off until enough work has been counted. The count must
 * therefore include the source pixels that are read, and not only the dots that are painted.
 */
static void a_shrunk_plane_counts_its_source_as_work(void **state)
{
	const struct vcrtc_timing timing = { .clock = 10, .hc = 64, .hbw = 64, .vc = 4, .vbw = 1 };
	struct vcrtc_regs *regs = vcrtc_regs_reset(&(struct vcrtc_config){ 4096, timing, 0 });
	static struct vcrtc_planes planes;
	static const u8 source[2 * 1024];
	struct vcrtc_layout layout;
	struct vcrtc_plan *plan;
	u32 pixels[64];

	vcrtc_planes_layout(NULL, &timing, &layout);
	plan = vcrtc_plan_make(regs, &layout, NULL, 0, NULL);
	for (int n = 0; n < 4; n++) {
		const struct vcrtc_frame frame = { .plan = plan, .planes = &planes };
		struct vcrtc_composer *composer;
		bool rotated = n & 2;

		planes.primary = (struct vcrtc_plane){
			.format = vcrtc_format_find(VCRTC_FORMAT_XRGB8888),
			.pixels = { source },
			.pitch = { rotated ? 4 : sizeof(source) },
			.src_width = (rotated ? 1 : 512) << 16,
			.src_height = (rotated ? 512 : 1) << 16,
			.rect = { 0, 0, 64, 1 },
			.rotation = rotated,
			.nearest = n & 1,
			.alpha = U16_MAX,
		};
		composer = vcrtc_composer_create(&frame);
		vcrtc_compose(composer, 0, 1, pixels, sizeof(pixels));
		assert_in_range(composer->work, rotated ? 1024 : 512, 2048);
		vcrtc_composer_destroy(composer);
	}
	vcrtc_plan_put(plan);
	vcrtc_regs_put(regs);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_loop_equals_the_general_one),
		cmocka_unit_test(the_trials_detect_one_wrong_bit),
		cmocka_unit_test(mix_alpha_is_exact_for_every_byte),
		cmocka_unit_test(packed_formats_read_as_they_are_stored),
		cmocka_unit_test(plane_stacks_are_the_same_on_every_path_and_from_a_copy),
		cmocka_unit_test(one_long_copy_equals_many_short_ones),
		cmocka_unit_test(a_shrunk_plane_counts_its_source_as_work),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
