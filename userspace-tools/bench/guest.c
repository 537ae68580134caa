// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: guest [SCENE...]
 *
 * Runs in the guest, and times vcrtc and vkms from an atomic commit to its writeback fence.
 * Without arguments it times every scene, and also measures CRCs and the gain from a second CPU.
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

static void show(const struct bench_scene *scene)
{
	ours = client_open("vcrtc", scene, false);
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

/* The host's speed drifts, so this is timed again after each scene that is compared with it. */
static double plain_ms(void)
{
	struct bench_case timed;

	show(bench_scene("plain"));
	timed = (struct bench_case){ client_frame, ours, settle };
	bench_measure(&timed, 1, ROUNDS);
	settle(NULL);
	client_close(ours);
	return timed.ms;
}

static void measure_scene(const struct bench_scene *scene)
{
	struct bench_case timed[3];
	bool with_vkms;
	char name[64];

	show(scene);
	theirs = suits_vkms(scene) ? client_open("vkms", scene, false) : NULL;
	with_vkms = theirs;
	if (scene->program)
		program(scene);

	timed[0] = (struct bench_case){ client_frame, ours, settle_general };
	timed[1] = (struct bench_case){ client_frame, ours, settle };
	timed[2] = (struct bench_case){ client_frame, theirs, settle };
	bench_measure(timed, with_vkms ? 3 : 2, ROUNDS_WITH_VKMS);
	settle(NULL);
	if (with_vkms)
		check_against_vkms(scene);
	snprintf(name, sizeof(name), "%s/general", scene->name);
	bench_figure("guest", name, timed[0].ms);

	if (scene->program)
		program(NULL);
	client_close(theirs);
	theirs = NULL;
	client_close(ours);
	bench_row("guest", scene->name, timed[1].ms, with_vkms ? "vkms" : "plain",
		  with_vkms ? timed[2].ms : plain_ms());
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

	show(&bench_blend_4k);
	timed[0] = (struct bench_case){ client_frame, ours, use_one_cpu };
	timed[1] = (struct bench_case){ client_frame, ours, use_two_cpus };
	bench_measure(timed, ARRAY_SIZE(timed), ROUNDS);
	bench_row("guest", "two-cpus", timed[1].ms, "one CPU", timed[0].ms);
	client_close(ours);
}

/* Return how long the last picture took to compose, from the vcrtc_compose trace event. */
static double traced_ms(void)
{
	FILE *trace = bench_open(TRACING "trace");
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

static void measure_crc(void)
{
	double with_crc[ROUNDS], peer[ROUNDS];
	u32 frame, value;

	show(bench_scene("plain"));
	write_file(TRACING "events/vcrtc/vcrtc_compose/enable", "1");
	for (unsigned int round = 0; round < ROUNDS; round++) {
		int crc = kms_crc_open(0);

		client_check(crc, "the CRC's file");
		client_check(kms_crc_read(crc, &frame, &value), "a CRC");
		close(crc);
		with_crc[round] = traced_ms();

		client_frame(ours);
		client_settle(ours);
		peer[round] = traced_ms() + bench_read_number(CRC32_PEER, "%lf") / 1e6;
	}
	write_file(TRACING "events/vcrtc/vcrtc_compose/enable", "0");
	bench_row("guest", "crc", bench_median(with_crc, ROUNDS), "crc32 and a composition",
		  bench_median(peer, ROUNDS));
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
		measure_two_cpus();
		measure_crc();
		for (const struct bench_scene *scene = bench_scenes; scene->name; scene++)
			measure_scene(scene);
	}
	vcrtc_close(device);
	return 0;
}
