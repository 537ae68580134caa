// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: guest [SCENE...]
 *
 * Runs in the guest, and times vcrtc and vkms from an atomic commit to its writeback fence.
 * Without arguments it times every scene, and also measures an idle screen, captures, CRCs and
 * the gain from a second CPU.
 */
#include <err.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "client.h"
#include "measure.h"
#include "vcrtc.h"

#define ROUNDS_WITH_VKMS	7
#define ROUNDS			15
#define IDLE_SECONDS		10
#define CAPTURES		120

#define SIMD		"/sys/module/vcrtc/parameters/simd"
#define SECOND_CPU	"/sys/devices/system/cpu/cpu1/online"
#define CRC32_PEER	"/sys/module/crc32_peer/parameters/ns"
#define TRACING		"/sys/kernel/tracing/"

static struct vcrtc *device;
static struct client *ours, *theirs;

static void write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_TRUNC);

	if (fd < 0 || write(fd, text, strlen(text)) < 0)
		err(1, "%s", path);
	close(fd);
}

static FILE *open_file(const char *path)
{
	FILE *file = fopen(path, "r");

	if (!file)
		err(1, "%s", path);
	return file;
}

static double read_number(const char *path, const char *format)
{
	FILE *file = open_file(path);
	double number;

	if (fscanf(file, format, &number) != 1)
		errx(1, "%s holds no number", path);
	fclose(file);
	return number;
}

/*
 * Return the busy time of all CPUs together, from an arbitrary origin. It is derived from the
 * idle time, which a tickless kernel measures with the clock instead of sampling it.
 */
static double busy_ms(void)
{
	double idle = read_number("/proc/stat", "cpu %*f %*f %*f %lf") / sysconf(_SC_CLK_TCK);

	return bench_now_ms() * sysconf(_SC_NPROCESSORS_ONLN) - idle * 1e3;
}

static u64 compositions(void)
{
	struct vcrtc_info info;

	client_check(vcrtc_get_info(device, &info, sizeof(info)), "info");
	return info.compositions;
}

/* Reset the registers, and then load those of @scene and its memory, unless it is NULL. */
static void program(const struct bench_scene *scene)
{
	struct vcrtc_reg regs[BENCH_REGS];
	struct vcrtc_blob blob = { .type = VCRTC_BLOB_MEMORY, .size = BENCH_MEMORY };
	struct vcrtc_commit commit = {
		.flags = VCRTC_COMMIT_RESET, .regs = (uintptr_t)regs, .blobs = (uintptr_t)&blob,
	};
	u8 *memory = NULL;

	if (scene) {
		memory = bench_buffer(BENCH_MEMORY);
		bench_noise(memory, BENCH_MEMORY, 0);
		blob.data = (uintptr_t)memory;
		commit.blob_count = 1;
		commit.reg_count = scene->program(regs);
	}
	if (ioctl(vcrtc_fd(device), VCRTC_IOCTL_COMMIT, &commit))
		err(1, "programming");
	free(memory);
}

static void show(const struct bench_scene *scene, bool monitor)
{
	ours = client_open("vcrtc", scene, monitor);
	if (!ours)
		errx(1, "vcrtc refused %s", scene->name);
}

static void settle(void *context)
{
	client_settle(theirs);
	client_settle(ours);
	write_file(SIMD, "auto");
}

/* Like settle(), but make vcrtc compose the next frame on the general path. */
static void settle_general(void *context)
{
	settle(context);
	write_file(SIMD, "off");
}

/* Allow a small difference: vkms and vcrtc round at different steps. */
static void check_against_vkms(const struct bench_scene *scene)
{
	unsigned int difference = bench_difference(ours->output.bytes, theirs->output.bytes,
						   ours->output.size, scene->depth);

	if (difference > 2)
		errx(1, "%s: vkms's picture differs by %u", scene->name, difference);
}

/*
 * vkms has no registers to program. It refuses most other scenes that it cannot show, but it
 * accepts the rotated one and produces a different picture, so leave that out too.
 */
static bool suits_vkms(const struct bench_scene *scene)
{
	return !scene->program && !scene->layer[0].rotated;
}

static void measure_scene(const struct bench_scene *scene)
{
	struct bench_case timed[3];
	char name[64];

	show(scene, false);
	theirs = suits_vkms(scene) ? client_open("vkms", scene, false) : NULL;
	if (scene->program)
		program(scene);

	timed[0] = (struct bench_case){ client_frame, ours, settle_general };
	timed[1] = (struct bench_case){ client_frame, ours, settle };
	timed[2] = (struct bench_case){ client_frame, theirs, settle };
	bench_measure(timed, theirs ? 3 : 2, ROUNDS_WITH_VKMS);
	settle(NULL);
	if (theirs)
		check_against_vkms(scene);
	bench_row("guest", scene->name, timed[1].ms, theirs ? "vkms" : NULL, timed[2].ms);
	snprintf(name, sizeof(name), "%s/general", scene->name);
	bench_figure("guest", name, timed[0].ms);

	if (scene->program)
		program(NULL);
	client_close(theirs);
	theirs = NULL;
	client_close(ours);
}

static void use_two_cpus(void *context)
{
	settle(context);
	write_file(SECOND_CPU, "1");
}

static void use_one_cpu(void *context)
{
	settle(context);
	write_file(SECOND_CPU, "0");
}

static void measure_two_cpus(void)
{
	struct bench_case timed[2];

	show(&bench_blend_4k, false);
	timed[0] = (struct bench_case){ client_frame, ours, use_one_cpu };
	timed[1] = (struct bench_case){ client_frame, ours, use_two_cpus };
	bench_measure(timed, ARRAY_SIZE(timed), ROUNDS);
	bench_row("guest", "two-cpus", timed[1].ms, "one CPU", timed[0].ms);
	client_close(ours);
}

/* Return how long the last picture took to compose, from the vcrtc_compose trace event. */
static double traced_ms(void)
{
	FILE *trace = open_file(TRACING "trace");
	double ns = 0;
	char line[256];

	while (fgets(line, sizeof(line), trace))
		if (strstr(line, "took_ns="))
			ns = atof(strstr(line, "took_ns=") + strlen("took_ns="));
	fclose(trace);
	write_file(TRACING "trace", "");
	if (!ns)
		errx(1, "no composition was traced");
	return ns / 1e6;
}

/* The module computes a CRC on one CPU, so the peer is measured on one CPU too. */
static void measure_crc(void)
{
	double with_crc[ROUNDS], peer[ROUNDS];
	u32 frame, value;

	show(bench_scene("plain"), false);
	use_one_cpu(NULL);
	write_file(TRACING "events/vcrtc/vcrtc_compose/enable", "1");
	for (unsigned int round = 0; round < ROUNDS; round++) {
		int crc = kms_crc_open(0);

		client_check(crc, "the CRC's file");
		client_check(kms_crc_read(crc, &frame, &value), "a CRC");
		close(crc);
		with_crc[round] = traced_ms();

		client_frame(ours);
		client_settle(ours);
		peer[round] = traced_ms() + read_number(CRC32_PEER, "%lf") / 1e6;
	}
	write_file(TRACING "events/vcrtc/vcrtc_compose/enable", "0");
	use_two_cpus(NULL);
	bench_row("guest", "crc", bench_median(with_crc, ROUNDS), "crc32 and a composition",
		  bench_median(peer, ROUNDS));
	client_close(ours);
}

static double capture_ms(struct vcrtc_picture *picture, unsigned int flags)
{
	double start;

	client_check(vcrtc_picture_capture(picture, device, flags), "capture");
	start = busy_ms();
	for (unsigned int i = 0; i < CAPTURES; i++)
		client_check(vcrtc_picture_capture(picture, device, flags), "capture");
	return (busy_ms() - start) / CAPTURES;
}

static void measure_still_screen(void)
{
	struct vcrtc_picture *picture;
	drmModeClip dot = { 0, 0, 1, 1 };
	double start, whole;
	u64 composed;

	show(bench_scene("blend"), true);
	sleep(1);
	composed = compositions();
	start = busy_ms();
	sleep(IDLE_SECONDS);
	bench_figure("guest", "idle/percent", (busy_ms() - start) / (IDLE_SECONDS * 10));
	bench_figure("guest", "idle/compositions", compositions() - composed);

	for (unsigned int n = 0; ours->buffer[n].fb; n++)
		client_check(drmModeDirtyFB(ours->kms.fd, ours->buffer[n].fb, &dot, 1), "DIRTYFB");
	client_check(vcrtc_picture_new(&picture), "a picture");
	whole = capture_ms(picture, VCRTC_PICTURE_WHOLE);
	bench_row("guest", "still-capture", capture_ms(picture, 0), "whole capture", whole);
	vcrtc_picture_free(picture);
	client_close(ours);
}

int main(int argc, char **argv)
{
	if (vcrtc_open(0, &device))
		errx(1, "%s", vcrtc_last_error());
	/* The native program has checked the names, some of which only it knows. */
	for (int i = 1; i < argc; i++)
		if (bench_scene(argv[i]))
			measure_scene(bench_scene(argv[i]));
	if (argc == 1) {
		measure_still_screen();
		measure_two_cpus();
		measure_crc();
		for (const struct bench_scene *scene = bench_scenes; scene->name; scene++)
			measure_scene(scene);
	}
	vcrtc_close(device);
	return 0;
}
