// SPDX-License-Identifier: GPL-2.0-only
/*
 * A card with two heads. Each head is a whole controller. The heads share only the overlays,
 * the fb and the commits that name both, and neither ever waits for the other.
 * module: unloaded
 */
#include <sys/mman.h>
#include <unistd.h>

#include "support/control.h"
#include "support/harness.h"
#include "support/vgem.h"

#define HEADS		2
#define MEMORY_SIZE	(1 << 20)
#define OVERLAY		0xffff8000
#define FLIP_FLAGS	(DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT)

/* A slow host may waste a frame of one second, but not this many of them. */
#define TRIES		20
#define MANY_FLIPS	8

/* Each test starts with @buffer[0] on the primary plane. */
static struct head {
	const unsigned int width, height, hz;
	const uint32_t colour[2];
	struct kms kms;
	struct kms_buffer buffer[2];	/* of the mode's size, in those colours */
	struct vcrtc *device;
	int node, crc;
} heads[HEADS] = {
	{ .width = 67, .height = 45, .hz = 100, .colour = { 0xff110000, 0xff220000 } },
	{ .width = 40, .height = 56, .hz = 250, .colour = { 0xff000033, 0xff000044 } },
};

/* The heads share one file and one request. */
static struct kms *const card = &heads[0].kms;

static struct head *other(const struct head *head)
{
	return &heads[head == heads];
}

static void set_buffer(struct head *head, unsigned int which)
{
	kms_set_plane(&head->kms, KMS_PRIMARY, &head->buffer[which], 0, 0);
}

static void set_rate(struct head *head, unsigned int hz)
{
	kms_set_mode(&head->kms, head->width, head->height, hz);
}

static int set_up(void **state)
{
	assert_ok(kms_open(card, 0));
	assert_ok(kms_open_head(&heads[1].kms, card, 1));
	for (struct head *head = heads; head < heads + HEADS; head++) {
		assert_ok(vcrtc_open(head - heads, &head->device));
		head->node = vcrtc_fd(head->device);
		head->crc = -1;
		for (int i = 0; i < 2; i++)
			assert_ok(kms_buffer_solid(card, &head->buffer[i], head->width,
						   head->height, head->colour[i]));
		set_rate(head, head->hz);
		set_buffer(head, 0);
	}
	return kms_commit(card, 0);
}

static int tear_down(void **state)
{
	struct vcrtc_commit reset = { .flags = VCRTC_COMMIT_RESET };

	assert_ok(drmDropMaster(card->fd));
	for (struct head *head = heads; head < heads + HEADS; head++) {
		if (head->crc >= 0)
			close(head->crc);
		for (int i = 0; i < 2; i++)
			kms_buffer_free(card, &head->buffer[i]);
		assert_ok(control_call(head->node, VCRTC_IOCTL_COMMIT, &reset));
		vcrtc_close(head->device);
	}
	kms_close(&heads[1].kms);
	kms_close(card);
	return 0;
}

static void program(struct head *head, const char *settings)
{
	if (kms_program(head->device, settings) < 0)
		fail_msg("%s", vcrtc_last_error());
}

static struct vcrtc_info info_of(const struct head *head)
{
	struct vcrtc_info info;

	assert_ok(control_call(head->node, VCRTC_IOCTL_INFO, &info));
	return info;
}

/* Captures the head, and checks the size and the two far corners of the picture. */
static void assert_corners(const struct head *head, uint32_t first, uint32_t last)
{
	static uint32_t pixels[128 * 128];
	struct vcrtc_capture capture;

	assert_ok(control_capture(head->node, pixels, sizeof(pixels), &capture));
	assert_int_equal(capture.width, head->width);
	assert_int_equal(capture.height, head->height);
	assert_int_equal(pixels[0], first);
	assert_int_equal(pixels[head->width * head->height - 1], last);
}

static void assert_shows(const struct head *head, unsigned int which)
{
	assert_corners(head, head->colour[which], head->colour[which]);
}

/* Waits for the next flip event, and returns its head. */
static struct head *next_flip(void)
{
	struct drm_event_vblank event;

	assert_ok(kms_wait_flip(card, &event));
	assert_true(event.crtc_id == heads[0].kms.crtc.id || event.crtc_id == heads[1].kms.crtc.id);
	return &heads[event.crtc_id == heads[1].kms.crtc.id];
}

static void each_head_has_its_own_registers(void **state)
{
	for (struct head *head = heads; head < heads + HEADS; head++) {
		struct vcrtc_reg width = REG(WINDOW, 1, WIDTH, -1);
		struct vcrtc_read read = { .reg_count = 1, .regs = (uintptr_t)&width };

		program(head, "source1.format=c1,source1.bg=#c08040");
		program(head, "window1.source=1,window1.width=9,window1.height=9");
		assert_corners(head, 0xffc08040, head->colour[0]);
		assert_shows(other(head), 0);
		assert_ok(control_call(other(head)->node, VCRTC_IOCTL_READ, &read));
		assert_int_equal(width.value, 0);
		program(head, "window1.width=0");
	}
}

static void each_head_has_its_own_memory(void **state)
{
	struct vcrtc_commit reset = { .flags = VCRTC_COMMIT_RESET };
	uint32_t *memory[HEADS];

	for (int i = 0; i < HEADS; i++) {
		memory[i] = mmap(NULL, MEMORY_SIZE, PROT_READ, MAP_SHARED, heads[i].node, 0);
		assert_ptr_not_equal(memory[i], MAP_FAILED);
		assert_int_equal(memory[i][0], 0);
		program(&heads[i], "lattice.blocks=1");
		assert_ok(control_draw(heads[i].node, 0x123450 + i));
	}
	for (int i = 0; i < HEADS; i++) {
		assert_int_equal(memory[i][0] & 0xffffff, 0x123450 + i);
		assert_corners(&heads[i], 0xff123450 + i, 0xff000000);
	}

	assert_ok(control_call(heads[0].node, VCRTC_IOCTL_COMMIT, &reset));
	assert_int_equal(memory[0][0], 0);
	assert_corners(&heads[1], 0xff123451, 0xff000000);
	for (int i = 0; i < HEADS; i++)
		munmap(memory[i], MEMORY_SIZE);
}

/* Time stamps lie on the mode's grid however late the timer is, so this is exact. */
static void assert_rate(struct head *head, unsigned int hz)
{
	struct vcrtc_vblank first = {}, last = {};
	uint64_t count[2], time_ns[2];

	assert_ok(drmCrtcGetSequence(card->fd, head->kms.crtc.id, &count[0], &time_ns[0]));
	assert_ok(control_call(head->node, VCRTC_IOCTL_VBLANK, &first));
	last.frame = first.frame + 3;
	assert_ok(control_call(head->node, VCRTC_IOCTL_VBLANK, &last));
	assert_ok(drmCrtcGetSequence(card->fd, head->kms.crtc.id, &count[1], &time_ns[1]));

	assert_int_equal(last.time_ns - first.time_ns,
			 (last.frame - first.frame) * (1000000000 / hz));
	assert_true(count[1] > count[0]);
	assert_int_equal(time_ns[1] - time_ns[0], (count[1] - count[0]) * (1000000000 / hz));
}

static void each_head_has_its_own_clock(void **state)
{
	for (struct head *head = heads; head < heads + HEADS; head++)
		assert_rate(head, head->hz);

	set_rate(&heads[1], 500);
	assert_ok(kms_commit(card, 0));
	assert_rate(&heads[0], heads[0].hz);
	assert_rate(&heads[1], 500);

	/* A head whose CRTC is off runs its programmed timing. */
	kms_set(card, &heads[0].kms.crtc, "ACTIVE", 0);
	assert_ok(kms_commit(card, 0));
	assert_int_equal(info_of(&heads[0]).status, 0);
	assert_int_equal(info_of(&heads[0]).timing.hbw, 64);
	assert_int_equal(info_of(&heads[1]).status, VCRTC_STATUS_MASTER);
	assert_rate(&heads[1], 500);
}

static void dropping_the_master_frees_every_head(void **state)
{
	assert_ok(drmDropMaster(card->fd));
	for (struct head *head = heads; head < heads + HEADS; head++) {
		assert_int_equal(info_of(head).status, 0);
		assert_int_equal(info_of(head).timing.hbw, 64);
	}
	assert_ok(drmSetMaster(card->fd));
}

/* Probes the head's monitor. Returns the width of its preferred mode, or 0 if it is unplugged. */
static unsigned int monitor_width(const struct head *head)
{
	drmModeConnector *connector = drmModeGetConnector(card->fd, head->kms.connector.id);
	unsigned int width = 0;

	assert_non_null(connector);
	for (int i = 0; i < connector->count_modes; i++)
		if (connector->modes[i].type & DRM_MODE_TYPE_PREFERRED)
			width = connector->modes[i].hdisplay;
	assert_int_equal(connector->connection, width ? DRM_MODE_CONNECTED : DRM_MODE_DISCONNECTED);
	drmModeFreeConnector(connector);
	return width;
}

static void each_head_has_its_own_monitor(void **state)
{
	program(&heads[0], "timing.mode=320x200@60");
	program(&heads[1], "timing.mode=400x300@60");
	for (struct head *head = heads; head < heads + HEADS; head++) {
		program(head, "connector.connected=off");
		assert_int_equal(monitor_width(head), 0);
		assert_int_equal(monitor_width(other(head)), head == heads ? 400 : 320);
		program(head, "connector.connected=on");
	}
}

static void one_commit_writes_both_heads_back(void **state)
{
	struct kms_buffer output[HEADS];
	int fence[HEADS];

	for (int i = 0; i < HEADS; i++) {
		assert_ok(kms_buffer_solid(card, &output[i], heads[i].width, heads[i].height, 0));
		kms_set_writeback(&heads[i].kms, &output[i], &fence[i]);
	}
	assert_ok(kms_commit(card, 0));
	for (int i = 0; i < HEADS; i++) {
		assert_ok(kms_wait_fence(fence[i]));
		kms_assert_solid(&output[i], heads[i].colour[0]);
		kms_buffer_free(card, &output[i]);
		kms_set(card, &heads[i].kms.writeback, "CRTC_ID", 0);
	}
	assert_ok(kms_commit(card, 0));
}

static void assert_next_crc(const struct head *head)
{
	uint32_t frame, crc;

	assert_ok(kms_crc_read(head->crc, &frame, &crc));
	assert_int_equal(crc, kms_crc_of_solid(head->width, head->height, head->colour[0]));
}

static void each_head_has_its_own_crcs(void **state)
{
	uint64_t compositions = info_of(&heads[0]).compositions;

	/* One head's lines pile up while the test reads the other's. */
	assert_ok(harness_expect_message("Overflow of CRC buffer"));
	heads[1].crc = kms_crc_open_head(0, 1);
	for (int i = 0; i < 5; i++)
		assert_next_crc(&heads[1]);
	assert_int_equal(info_of(&heads[0]).compositions, compositions);

	heads[0].crc = kms_crc_open_head(0, 0);
	for (struct head *head = heads; head < heads + HEADS; head++)
		assert_next_crc(head);

	/* This reads more lines than DRM's ring can have held. */
	close(heads[0].crc);
	heads[0].crc = -1;
	for (int i = 0; i < 130; i++)
		assert_next_crc(&heads[1]);
}

static void an_overlay_moves_between_heads(void **state)
{
	struct kms_buffer overlay;

	assert_ok(kms_buffer_solid(card, &overlay, 8, 8, OVERLAY));
	for (int i = 0; i < 3; i++) {
		struct head *head = &heads[i % HEADS];

		kms_set_plane(&head->kms, 3, &overlay, 0, 0);
		assert_ok(kms_commit(card, 0));
		assert_corners(head, OVERLAY, head->colour[0]);
		assert_shows(other(head), 0);

		/* DRM wants a commit in which the plane is on neither CRTC. */
		kms_set_plane(&head->kms, 3, NULL, 0, 0);
		assert_ok(kms_commit(card, 0));
	}
	kms_buffer_free(card, &overlay);
}

static void one_commit_flips_both_heads_with_an_event_and_a_fence_each(void **state)
{
	for (int i = 1; i <= 4; i++) {
		struct head *first;
		int fence[HEADS];

		for (struct head *head = heads; head < heads + HEADS; head++) {
			set_buffer(head, i % 2);
			kms_set(card, &head->kms.crtc, "OUT_FENCE_PTR",
				(uintptr_t)&fence[head - heads]);
		}
		assert_ok(kms_commit(card, i > 2 ? FLIP_FLAGS : DRM_MODE_PAGE_FLIP_EVENT));
		first = next_flip();
		assert_ptr_equal(next_flip(), other(first));
		for (struct head *head = heads; head < heads + HEADS; head++) {
			assert_ok(kms_wait_fence(fence[head - heads]));
			assert_shows(head, i % 2);
		}
		assert_false(kms_is_readable(card->fd, 0));
	}
}

/* The bus of the second head cannot blend an overlay. */
static void a_commit_that_one_head_refuses_changes_neither(void **state)
{
	program(&heads[1], "bus.access=single");
	for (struct head *head = heads; head < heads + HEADS; head++)
		set_buffer(head, 1);
	kms_set_plane(&heads[1].kms, 1, &heads[0].buffer[0], 0, 0);
	kms_set(card, &card->plane[1], "alpha", 0x8000);
	assert_int_equal(kms_commit(card, 0), -EINVAL);
	for (struct head *head = heads; head < heads + HEADS; head++)
		assert_shows(head, 0);
}

static bool is_busy(struct head *head)
{
	set_buffer(head, 0);
	if (kms_commit(card, DRM_MODE_ATOMIC_NONBLOCK) != -EBUSY)
		return false;
	kms_set(card, &head->kms.crtc, "CTM", 0);
	return kms_commit(card, DRM_MODE_ATOMIC_NONBLOCK) == -EBUSY;
}

static void a_fenced_flip_makes_only_its_own_head_busy(void **state)
{
	for (struct head *head = heads; head < heads + HEADS; head++) {
		struct drawing drawing = set_in_fence(&head->kms);

		set_buffer(head, 1);
		assert_ok(kms_commit(card, FLIP_FLAGS));
		for (int i = 0; i < 4; i++) {
			set_buffer(other(head), i % 2);
			assert_ok(kms_commit(card, FLIP_FLAGS));
			assert_ptr_equal(next_flip(), other(head));
		}
		assert_true(is_busy(head));
		finish_drawing(&drawing);
		assert_ptr_equal(next_flip(), head);
	}
}

/*
 * Flips the slow head, @together with the fast one or alone, and then only the fast head.
 * Returns whether many of those flips completed while the slow head's was still pending.
 */
static bool fast_head_overtakes(struct head *slow, bool together)
{
	struct head *fast = other(slow);
	bool busy;

	set_buffer(slow, 1);
	if (!together)
		assert_ok(kms_commit(card, FLIP_FLAGS));
	for (int i = 0; i < MANY_FLIPS; i++) {
		/* Every other flip after the first few is a blocking commit. */
		set_buffer(fast, i % 2);
		assert_ok(kms_commit(card, i > 3 && i % 2 ? DRM_MODE_PAGE_FLIP_EVENT : FLIP_FLAGS));
		if (next_flip() == slow) {
			assert_ptr_equal(next_flip(), fast);
			return false;
		}
	}

	/* The slow head may take another commit only once its event has come. */
	busy = is_busy(slow);
	assert_true(busy || kms_is_readable(card->fd, 0));
	assert_ptr_equal(next_flip(), slow);
	return busy;
}

static void check_overtaking(struct head *slow, bool together)
{
	set_rate(slow, 1);
	for (int i = 0; i < TRIES; i++) {
		/* This returns at the start of the slow head's frame, with nothing pending. */
		set_buffer(slow, 0);
		assert_ok(kms_commit(card, 0));
		if (fast_head_overtakes(slow, together))
			return;
	}
	fail_msg("the fast head never made %d flips in a frame of the slow one", MANY_FLIPS);
}

static void a_slow_head_delays_no_flip_of_the_other(void **state)
{
	check_overtaking(&heads[0], false);
}

static void a_slow_first_head_delays_no_flip_after_a_commit_of_both(void **state)
{
	check_overtaking(&heads[0], true);
}

static void a_slow_second_head_delays_no_flip_after_a_commit_of_both(void **state)
{
	check_overtaking(&heads[1], true);
}

static int load(void **state)
{
	return harness_reload("heads=2 memory_mb=1 mode=64x48@240") ?: load_exporters(state);
}

#define head_test(test)	cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		head_test(each_head_has_its_own_registers),
		head_test(each_head_has_its_own_memory),
		head_test(each_head_has_its_own_clock),
		head_test(dropping_the_master_frees_every_head),
		head_test(each_head_has_its_own_monitor),
		head_test(one_commit_writes_both_heads_back),
		head_test(each_head_has_its_own_crcs),
		head_test(an_overlay_moves_between_heads),
		head_test(one_commit_flips_both_heads_with_an_event_and_a_fence_each),
		head_test(a_commit_that_one_head_refuses_changes_neither),
		head_test(a_fenced_flip_makes_only_its_own_head_busy),
		head_test(a_slow_head_delays_no_flip_of_the_other),
		head_test(a_slow_first_head_delays_no_flip_after_a_commit_of_both),
		head_test(a_slow_second_head_delays_no_flip_after_a_commit_of_both),
	};

	return cmocka_run_group_tests(tests, load, NULL);
}
