// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command's pictures of a KMS client: HDR, held flips and variable refresh. The host then reads
 * the HDR files with ffmpeg.
 *
 * kernel: stock
 * module: devices=2 memory_mb=4
 */
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "support/kms_fixture.h"

#define RAMP_WIDTH	1024
#define RAMP_ROWS	5
#define PQ_WHITE	594
#define FLIPS		20
#define FRAME_SIZE	(sizeof("FRAME\n") - 1 + 3 * SCREEN_WIDTH * SCREEN_HEIGHT)
#define VRR_HZ		144

/* A running command. Its standard error goes to the file "log". */
struct child {
	pid_t pid;
	FILE *output;
};

/* The pipe is smaller than a frame, so a recorder is as slow as its reader. */
static struct child start(const char *arguments)
{
	posix_spawn_file_actions_t actions;
	char *argv[16] = { "vcrtc" }, *words = strdupa(arguments);
	struct child child;
	int ends[2];

	for (int i = 1; words; i++)
		argv[i] = strsep(&words, " ");
	assert_ok(pipe2(ends, O_CLOEXEC));
	assert_true(fcntl(ends[0], F_SETPIPE_SZ, 4096) < (int)FRAME_SIZE);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
	posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "log",
					 O_WRONLY | O_CREAT | O_TRUNC, 0600);
	assert_ok(posix_spawnp(&child.pid, argv[0], &actions, NULL, argv, environ));
	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	child.output = fdopen(ends[0], "r");
	return child;
}

/* Return the status from waitpid(). */
static int finish(struct child child)
{
	int status;

	while (getc(child.output) != EOF)
		continue;
	fclose(child.output);
	assert_int_equal(waitpid(child.pid, &status, 0), child.pid);
	return status;
}

static void assert_logged(const char *wanted)
{
	FILE *log = fopen("log", "re");
	char text[4096] = "";

	assert_true(fread(text, 1, sizeof(text) - 1, log) > 0);
	fclose(log);
	if (!strstr(text, wanted))
		fail_msg("no '%s' in: %s", wanted, text);
}

static void read_line(struct child child)
{
	char line[128];

	assert_non_null(fgets(line, sizeof(line), child.output));
}

/* The same ramps as in support/video_patterns.py */
static void show_pq_ramps(struct kms_fixture *f, struct kms_buffer *buffer)
{
	static const unsigned int slope[RAMP_ROWS][3] = {
		{ 1, 1, 1 }, { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 1, 7, 389 }
	};
	const struct hdr_output_metadata metadata = {
		.hdmi_metadata_type1 = { .eotf = VCRTC_EOTF_PQ, .max_cll = 1000 },
	};

	kms_buffer_lay_out(buffer, DRM_FORMAT_XRGB2101010, RAMP_WIDTH, RAMP_ROWS, 0, 0);
	assert_ok(kms_buffer_allocate(&f->kms, buffer));
	for (unsigned int y = 0; y < RAMP_ROWS; y++)
		for (unsigned int x = 0; x < RAMP_WIDTH; x++)
			((uint32_t *)(buffer->bytes + y * buffer->pitch[0]))[x] =
				x * slope[y][0] % 1024 << 20 | x * slope[y][1] % 1024 << 10 |
				x * slope[y][2] % 1024;
	kms_set_mode(&f->kms, RAMP_WIDTH, RAMP_ROWS, 60);
	kms_set_plane(&f->kms, KMS_PRIMARY, buffer, 0, 0);
	kms_set_blob(&f->kms, &f->kms.connector, "HDR_OUTPUT_METADATA", &metadata,
		     sizeof(metadata));
	kms_set_enum(&f->kms, &f->kms.connector, "Colorspace", "BT2020_RGB");
	kms_set(&f->kms, &f->kms.connector, "max bpc", 10);
	assert_ok(kms_commit(&f->kms, 0));
}

static uint32_t capture_dot(struct kms_fixture *f, struct vcrtc *device, unsigned int x)
{
	unsigned int width, height;

	assert_ok(vcrtc_picture_capture(f->picture, device, VCRTC_PICTURE_SRGB));
	return vcrtc_picture_pixels(f->picture, &width, &height)[x];
}

static uint32_t viewed_white(struct kms_fixture *f, const char *arguments)
{
	struct child view = start(arguments);
	struct vcrtc *other;
	uint32_t dot;

	read_line(view);
	assert_ok(vcrtc_open(1, &other));
	dot = capture_dot(f, other, PQ_WHITE);
	vcrtc_close(other);
	kill(view.pid, SIGTERM);
	assert_ok(finish(view));
	return dot;
}

static void a_pq_client_is_captured_recorded_and_viewed(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer ramps;

	assert_int_equal(capture_dot(f, f->device, 0), DESKTOP);
	show_pq_ramps(f, &ramps);
	assert_int_equal(capture_dot(f, f->device, PQ_WHITE), 0xfff3f3f3);

	assert_ok(symlink(getenv("SHARED"), "shared"));
	assert_ok(finish(start("record --depth 10 --frames 1 shared/hdr.y4m")));
	assert_ok(finish(start("capture --depth 16 shared/hdr.ppm")));
	assert_int_equal(viewed_white(f, "view --card 1"), 0xfff3f3f3);
	assert_int_equal(viewed_white(f, "view --card 1 --raw"), 0xff949494);

	/* No pixel changes here, but what it means does. */
	capture_dot(f, f->device, 0);
	kms_set(&f->kms, &f->kms.connector, "HDR_OUTPUT_METADATA", 0);
	kms_set_enum(&f->kms, &f->kms.connector, "Colorspace", "Default");
	assert_ok(kms_commit(&f->kms, 0));
	assert_int_equal(capture_dot(f, f->device, PQ_WHITE), 0xff949494);
	kms_buffer_free(&f->kms, &ramps);
}

static int64_t now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

/* Frame @number is a grey. The fixture's two buffers take turns. */
static int submit(struct kms_fixture *f, unsigned int number)
{
	const struct kms_buffer *buffer = number % 2 ? &f->desktop : &f->output;

	kms_buffer_fill(buffer, number * 0x080808);
	kms_set(&f->kms, &f->kms.plane[KMS_PRIMARY], "FB_ID", buffer->fb);
	return kms_commit(&f->kms, DRM_MODE_PAGE_FLIP_EVENT | DRM_MODE_ATOMIC_NONBLOCK);
}

/* Return the time of the flip's vblank, in µs. */
static int64_t complete(struct kms_fixture *f)
{
	struct drm_event_vblank event;

	assert_ok(kms_wait_flip(&f->kms, &event));
	return event.tv_sec * 1000000LL + event.tv_usec;
}

static int64_t flip(struct kms_fixture *f, unsigned int number)
{
	assert_ok(submit(f, number));
	return complete(f);
}

/* Return the number of the video's next frame, which must be whole, or -1 at the video's end. */
static int read_frame(FILE *video)
{
	uint8_t frame[FRAME_SIZE], *luma = frame + strlen("FRAME\n");

	if (fread(frame, sizeof(frame), 1, video) != 1)
		return -1;
	assert_memory_equal(luma, luma + 1, SCREEN_WIDTH * SCREEN_HEIGHT - 1);
	return lround((*luma - 16) * 255.0 / 219 / 8);
}

static struct child start_recorder(struct kms_fixture *f, const char *arguments)
{
	struct child recorder;

	flip(f, 0);
	recorder = start(arguments);
	read_line(recorder);
	assert_int_equal(read_frame(recorder.output), 0);
	return recorder;
}

static void a_slow_recorder_gets_each_flip_once(void **state)
{
	struct kms_fixture *f = *state;
	struct child recorder = start_recorder(f, "record --every-frame -");
	struct drm_event_vblank event;
	int status;
	pid_t client;

	assert_int_equal(vcrtc_picture_capture(f->picture, f->device, VCRTC_PICTURE_EVERY_FLIP),
			 -EBUSY);
	client = fork();
	if (!client) {
		for (int i = 1; i <= FLIPS; i++)
			if (submit(f, i) || kms_wait_flip(&f->kms, &event))
				_exit(1);
		_exit(0);
	}
	for (int i = 1; i <= FLIPS; i++) {
		usleep(10 * 1000000 / SCREEN_HZ);
		assert_int_equal(read_frame(recorder.output), i);
	}
	assert_int_equal(waitpid(client, &status, 0), client);
	assert_ok(status);
	kill(recorder.pid, SIGTERM);
	assert_int_equal(read_frame(recorder.output), -1);
	assert_ok(finish(recorder));
	assert_logged("recorded 21 frames, 0.09 s, 0 missed\n");
}

/* Frame 1 is then on the screen and has not been captured, and the flip to frame 2 is held. */
static int64_t stop_and_flip(struct kms_fixture *f, struct child recorder)
{
	int64_t submitted_us;

	kill(recorder.pid, SIGSTOP);
	assert_int_equal(waitpid(recorder.pid, NULL, WUNTRACED), recorder.pid);
	flip(f, 1);
	submitted_us = now_us();
	assert_ok(submit(f, 2));
	return submitted_us;
}

static void a_killed_recorder_ends_the_hold(void **state)
{
	struct kms_fixture *f = *state;
	struct child recorder = start_recorder(f, "record --every-frame -");
	int64_t submitted_us = stop_and_flip(f, recorder), killed_us;

	usleep(10 * 1000000 / SCREEN_HZ);
	killed_us = now_us();
	kill(recorder.pid, SIGKILL);
	assert_int_equal(finish(recorder), SIGKILL);
	assert_in_range(complete(f), killed_us, submitted_us + VCRTC_MAX_HOLD_MS * 1000 * 9 / 10);
}

static void a_stopped_recorder_reports_what_it_missed(void **state)
{
	struct kms_fixture *f = *state;
	struct child recorder = start_recorder(f, "record --every-frame --frames 3 -");
	int64_t submitted_us = stop_and_flip(f, recorder);

	assert_true(complete(f) - submitted_us > VCRTC_MAX_HOLD_MS * 1000 * 9 / 10);
	kill(recorder.pid, SIGCONT);
	assert_int_equal(read_frame(recorder.output), 2);
	flip(f, 3);
	assert_int_equal(read_frame(recorder.output), 3);
	assert_ok(finish(recorder));
	assert_logged("missed 1 of the flips");
}

/*
 * A slow recorder may first see a flip in a later frame, or never. But each number must enter the
 * video while it was on the screen, and that must hold with one time for the video's start.
 */
static void variable_refresh_is_recorded_at_true_speed(void **state)
{
	double shown[FLIPS + 2], earliest_start = -INFINITY, latest_start = INFINITY;
	struct kms_fixture *f = *state;
	struct child recorder;
	int last = 0;

	assert_true(kms_program(f->device, "connector.vrr=48-144") >= 0);
	kms_set_mode(&f->kms, SCREEN_WIDTH, SCREEN_HEIGHT, VRR_HZ);
	kms_set(&f->kms, &f->kms.crtc, "VRR_ENABLED", 1);
	assert_ok(kms_commit(&f->kms, 0));
	recorder = start_recorder(f, "record -");

	/* Now the pipe has room for some seconds. */
	assert_true(fcntl(fileno(recorder.output), F_SETPIPE_SZ, 16 << 20) > 0);
	for (int i = 1; i <= FLIPS; i++) {
		usleep(10000 + i % 5 * 8000);
		shown[i] = flip(f, i) / 1e6 * VRR_HZ;
	}
	shown[FLIPS + 1] = INFINITY;

	for (int period = 1; last < FLIPS; period++) {
		int number = read_frame(recorder.output);

		assert_in_range(number, last, FLIPS);
		if (number != last) {
			earliest_start = fmax(earliest_start, shown[number] - period - 0.51);
			latest_start = fmin(latest_start, shown[number + 1] - period + 0.51);
		}
		last = number;
	}
	kill(recorder.pid, SIGTERM);
	assert_ok(finish(recorder));
	if (earliest_start > latest_start)
		fail_msg("the video is off by %.1f periods", earliest_start - latest_start);
	kms_set(&f->kms, &f->kms.crtc, "VRR_ENABLED", 0);
	assert_ok(kms_commit(&f->kms, 0));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		kms_test(a_pq_client_is_captured_recorded_and_viewed),
		kms_test(a_slow_recorder_gets_each_flip_once),
		kms_test(a_killed_recorder_ends_the_hold),
		kms_test(a_stopped_recorder_reports_what_it_missed),
		kms_test(variable_refresh_is_recorded_at_true_speed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
