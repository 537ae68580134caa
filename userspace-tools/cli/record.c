// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc record: writes captured frames to a video that has the display's frame rate. */
#include <math.h>
#include <time.h>
#include <unistd.h>

#include "cli.h"
#include "file.h"
#include "y4m.h"

/* Seconds between progress lines. They are rarer in a log, which keeps every one of them. */
#define TERMINAL_PROGRESS	0.25
#define LOG_PROGRESS		5
#define CLEAR_LINE		"\r\033[K"
/* Stop repeating a frame once writing the repeats lags this many seconds behind playing them. */
#define MAX_LAG			0.25
#define MAX_SECONDS		1e9

/* A period is the duration of one video frame. Periods are counted from the first capture. */
struct recorder {
	struct vcrtc *device;
	struct vcrtc_picture *picture;
	struct y4m y4m;
	double rate;			/* periods per second */
	uint64_t first_ns;
	s64 max_frames;
	double max_seconds;
	bool no_repeat, quiet;
	u64 periods;			/* periods that have passed */
	u64 dropped;			/* periods in which no frame was captured */
	u64 omitted;			/* dropped periods that were not filled with a repeat */
	double next_progress;
};

static double seconds_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

static void print_progress(struct recorder *recorder, bool last)
{
	bool terminal = isatty(STDERR_FILENO);
	double now = seconds_now();

	if (recorder->quiet || (!last && now < recorder->next_progress))
		return;
	recorder->next_progress = now + (terminal ? TERMINAL_PROGRESS : LOG_PROGRESS);
	fprintf(stderr, "%s%s %llu frames, %.2f s, %llu dropped%s", terminal ? CLEAR_LINE : "",
		last ? "recorded" : "recording:", recorder->y4m.frames,
		recorder->y4m.frames / recorder->rate, recorder->dropped,
		last || !terminal ? "\n" : "");
}

static bool is_finished(const struct recorder *recorder)
{
	return cli_stopped() || recorder->y4m.frames >= recorder->max_frames ||
	       recorder->periods + 0.5 >= recorder->max_seconds * recorder->rate;
}

/*
 * Repeat the last frame for each period before @until that has no capture. If the output is slower
 * than the display, writing repeats would drop ever more frames, so omit them after MAX_LAG.
 */
static int fill_gap(struct recorder *recorder, u64 until)
{
	double deadline = seconds_now() + MAX_LAG;
	int error = 0;

	while (recorder->periods < until && !is_finished(recorder) && !error) {
		if (!recorder->no_repeat && seconds_now() < deadline) {
			error = y4m_write(&recorder->y4m);
			deadline += 1 / recorder->rate;
		} else {
			recorder->omitted++;
		}
		recorder->periods++;
		recorder->dropped++;
		print_progress(recorder, false);
	}
	return error;
}

/*
 * Find the capture's period from its timestamp and not from its frame number, so that the video
 * keeps its speed when a mode change alters the refresh rate.
 */
static int add_picture(struct recorder *recorder)
{
	uint64_t time_ns;
	u64 period;
	int error;

	vcrtc_picture_frame(recorder->picture, &time_ns);
	period = llround((time_ns - recorder->first_ns) / 1e9 * recorder->rate);
	error = fill_gap(recorder, period);
	y4m_convert(&recorder->y4m, recorder->picture);
	if (error || recorder->periods > period || (period && is_finished(recorder)))
		return error;
	recorder->periods++;
	return y4m_write(&recorder->y4m);
}

static int start(struct recorder *recorder, struct vcrtc_output_file *out)
{
	unsigned int width, height;
	struct vcrtc_info info;
	int error;

	error = vcrtc_picture_capture(recorder->picture, recorder->device, 0) ?:
		vcrtc_get_info(recorder->device, &info, sizeof(info));
	if (error)
		return error;
	recorder->rate = info.timing.clock * 1e3 / info.timing.hc / info.timing.vc;
	vcrtc_picture_frame(recorder->picture, &recorder->first_ns);
	vcrtc_picture_pixels(recorder->picture, &width, &height);
	return y4m_start(&recorder->y4m, out, width, height, &info.timing) ?: add_picture(recorder);
}

static int record(struct recorder *recorder, const char *path)
{
	struct vcrtc_output_file out;
	int error = vcrtc_output_open(&out, path);

	if (error)
		return error;
	cli_catch_signals();
	for (error = start(recorder, &out); !error && !is_finished(recorder);) {
		print_progress(recorder, false);
		error = vcrtc_picture_capture(recorder->picture, recorder->device, 0) ?:
			add_picture(recorder);
	}
	y4m_free(&recorder->y4m);
	if (!recorder->y4m.frames)
		return vcrtc_output_close(&out, error);

	/* What was recorded is kept, even if the disk filled up or the device went away. */
	print_progress(recorder, true);
	if (recorder->omitted && !recorder->no_repeat)
		fprintf(stderr,
			"vcrtc: the output was too slow for %llu frames, so the video plays fast\n",
			recorder->omitted);
	return vcrtc_output_close(&out, 0) ?: error == -EINTR ? 0 : error;
}

static int run_record(int argc, char **argv)
{
	struct recorder recorder = { .max_frames = INT64_MAX, .max_seconds = MAX_SECONDS };
	const char *seconds = NULL;
	const struct cli_option options[] = {
		{ "frames", .number = &recorder.max_frames, .min = 1, .max = INT32_MAX },
		{ "seconds", .text = &seconds },
		{ "no-repeat", .flag = &recorder.no_repeat },
		{ "quiet", 'q', .flag = &recorder.quiet },
		{ }
	};
	char *end;
	int error;

	cli_parse(argc, argv, options, 1, 1);
	if (seconds)
		recorder.max_seconds = strtod(seconds, &end);
	if (seconds && (*end || !(recorder.max_seconds > 0)))
		return cli_usage_error("--seconds takes a number above 0, such as 2.5, not '%s'",
				       seconds);
	if (strcmp(argv[0], "-") && !vcrtc_file_has_extension(argv[0], ".y4m"))
		return cli_usage_error("%s: a video's name must end in .y4m, or be -", argv[0]);

	error = cli_open(&recorder.device) ?: vcrtc_picture_new(&recorder.picture) ?:
		record(&recorder, argv[0]);
	vcrtc_picture_free(recorder.picture);
	vcrtc_close(recorder.device);
	return cli_finish(error);
}

const struct cli_command cli_record = {
	.name = "record",
	.arguments = "[--frames N] [--seconds S] [--no-repeat] [--quiet] OUT.y4m",
	.summary = "write frames to a video, until stopped",
	.help = "The video is Y4M at the display's refresh rate; - is standard output. A frame\n"
		"that could not be captured in time counts as dropped. The previous frame is\n"
		"repeated in its place, so that the video plays at true speed, unless the output\n"
		"is too slow for that. After a change of mode, the picture is clipped or padded\n"
		"to the first size. Ctrl-C ends the recording and keeps it.\n\n"
		"  --frames N     stop when the video has N frames\n"
		"  --seconds S    stop after S seconds of the display's time\n"
		"  --no-repeat    do not repeat a frame in place of a dropped one\n"
		"  -q, --quiet    no progress line\n",
	.example = "  vcrtc record --seconds 5 demo.y4m\n"
		   "  vcrtc record - | ffmpeg -i - -pix_fmt yuv420p demo.mp4\n",
	.run = run_record,
};
