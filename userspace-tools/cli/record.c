// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc record: writes captured frames to a video that has the display's frame rate. */
#include <math.h>
#include <time.h>
#include <unistd.h>

#include "cli.h"
#include "video.h"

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
	unsigned int flags;		/* for vcrtc_picture_capture() */
	struct video video;
	double rate;			/* periods per second */
	uint64_t first_ns;
	s64 max_frames;
	double max_seconds;
	bool every_frame, no_repeat, quiet;
	u64 frame, flips;		/* of the last capture */
	bool variable;			/* that frame had variable refresh */
	u64 periods;			/* periods that have passed */
	u64 dropped;			/* periods in which no frame was captured */
	u64 omitted;			/* dropped periods that were not filled with a repeat */
	u64 missed;			/* flips that --every-frame did not get */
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
	u64 frames = recorder->video.y4m.frames;
	double now = seconds_now();

	if (recorder->quiet || (!last && now < recorder->next_progress))
		return;
	recorder->next_progress = now + (terminal ? TERMINAL_PROGRESS : LOG_PROGRESS);
	fprintf(stderr, "%s%s %llu frames, %.2f s, %llu %s%s", terminal ? CLEAR_LINE : "",
		last ? "recorded" : "recording:", frames, frames / recorder->rate,
		recorder->every_frame ? recorder->missed : recorder->dropped,
		recorder->every_frame ? "missed" : "dropped", last || !terminal ? "\n" : "");
}

/* These are printed even under --quiet, because the video is not what was asked for. */
static void print_warnings(const struct recorder *recorder)
{
	if (recorder->omitted)
		fprintf(stderr,
			"vcrtc: the output was too slow for %llu frames, so the video plays fast\n",
			recorder->omitted);
	if (recorder->missed)
		fprintf(stderr,
			"vcrtc: missed %llu of the flips; none is held for more than %d ms\n",
			recorder->missed, VCRTC_MAX_HOLD_MS);
	if (recorder->video.recoded)
		fputs("vcrtc: the signal changed, so part of the video will show wrong colours\n",
		      stderr);
}

static bool is_time_up(const struct recorder *recorder)
{
	return recorder->periods + 0.5 >= recorder->max_seconds * recorder->rate;
}

static bool is_finished(const struct recorder *recorder)
{
	return cli_stopped() || recorder->video.y4m.frames >= recorder->max_frames ||
	       is_time_up(recorder);
}

/*
 * Repeat the last frame for each period before @until that has no capture. At most @lost of those
 * periods count as dropped. If the output is slower than the display, writing repeats would drop
 * ever more frames, so omit them after MAX_LAG.
 */
static int fill_gap(struct recorder *recorder, u64 until, u64 lost)
{
	double deadline = seconds_now() + MAX_LAG;
	int error = 0;

	while (recorder->periods < until && !is_finished(recorder) && !error) {
		bool dropped = until - recorder->periods <= lost;
		bool repeat = !dropped || !recorder->no_repeat;

		if (repeat && seconds_now() < deadline) {
			error = video_write(&recorder->video);
			deadline += 1 / recorder->rate;
		} else {
			recorder->omitted += repeat;
		}
		recorder->periods++;
		recorder->dropped += dropped;
		print_progress(recorder, false);
	}
	return error;
}

/*
 * Find the capture's period from its timestamp and not from its frame number, so that the video
 * keeps its speed under variable refresh, and when a mode change alters the refresh rate.
 */
static u64 find_period(const struct recorder *recorder)
{
	uint64_t time_ns;

	vcrtc_picture_frame(recorder->picture, &time_ns);
	return llround((time_ns - recorder->first_ns) / 1e9 * recorder->rate);
}

static int add_by_time(struct recorder *recorder)
{
	bool variable = vcrtc_picture_signal(recorder->picture)->flags & VCRTC_SIGNAL_VRR_ENABLED;
	u64 frame = vcrtc_picture_frame(recorder->picture, NULL), period = find_period(recorder);
	int error;

	/* Under variable refresh a frame may last several periods, though none was lost. */
	error = fill_gap(recorder, period,
			 variable || recorder->variable ? frame - recorder->frame - 1 : period);
	recorder->frame = frame;
	recorder->variable = variable;
	video_convert(&recorder->video, recorder->picture);
	if (error || recorder->periods > period || (period && is_finished(recorder)))
		return error;
	recorder->periods++;
	return video_write(&recorder->video);
}

static int add_by_flip(struct recorder *recorder)
{
	u64 flips = vcrtc_picture_flips(recorder->picture), new_flips = flips - recorder->flips;

	recorder->flips = flips;
	recorder->periods = find_period(recorder);
	video_convert(&recorder->video, recorder->picture);
	if (recorder->video.y4m.frames) {
		if (!new_flips || is_time_up(recorder))
			return 0;
		recorder->missed += new_flips - 1;
	}
	return video_write(&recorder->video);
}

static int add_picture(struct recorder *recorder)
{
	return recorder->every_frame ? add_by_flip(recorder) : add_by_time(recorder);
}

static int capture(struct recorder *recorder)
{
	return vcrtc_picture_capture(recorder->picture, recorder->device, recorder->flags);
}

static int start(struct recorder *recorder)
{
	struct vcrtc_info info;
	int error = capture(recorder) ?: vcrtc_get_info(recorder->device, &info, sizeof(info));

	if (error)
		return error;
	recorder->rate = info.timing.clock * 1e3 / info.timing.hc / info.timing.vc;
	vcrtc_picture_frame(recorder->picture, &recorder->first_ns);
	return video_start(&recorder->video, recorder->picture, &info.timing) ?:
	       add_picture(recorder);
}

static int record(struct recorder *recorder, const char *path)
{
	int error = video_open(&recorder->video, path);

	if (error)
		return error;
	cli_catch_signals();
	for (error = start(recorder); !error && !is_finished(recorder);) {
		print_progress(recorder, false);
		error = capture(recorder) ?: add_picture(recorder);
	}
	/* Stop holding flips now, because completing the file can take seconds. */
	vcrtc_close(recorder->device);
	recorder->device = NULL;
	if (!recorder->video.y4m.frames)
		return video_close(&recorder->video, error);

	/* What was recorded is kept, even if the disk filled up or the device went away. */
	print_progress(recorder, true);
	print_warnings(recorder);
	return video_close(&recorder->video, 0) ?: error == -EINTR ? 0 : error;
}

static int run_record(int argc, char **argv)
{
	struct recorder recorder = { .max_frames = INT64_MAX, .max_seconds = MAX_SECONDS };
	const char *seconds = NULL, *depth = "8";
	bool raw = false;
	const struct cli_option options[] = {
		{ "frames", .number = &recorder.max_frames, .min = 1, .max = INT32_MAX },
		{ "seconds", .text = &seconds },
		{ "depth", .text = &depth },
		{ "raw", .flag = &raw },
		{ "every-frame", .flag = &recorder.every_frame },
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
	if (!strcmp(depth, "10"))
		recorder.flags = VCRTC_PICTURE_DEEP;
	else if (!strcmp(depth, "8"))
		recorder.flags = raw ? 0 : VCRTC_PICTURE_SRGB;
	else
		return cli_usage_error("--depth takes 8 or 10, not '%s'", depth);
	if (recorder.every_frame)
		recorder.flags |= VCRTC_PICTURE_EVERY_FLIP;
	if (strcmp(argv[0], "-") && !video_has_extension(argv[0]))
		return cli_usage_error("%s: a video's name must end in %s, or be -", argv[0],
				       VIDEO_EXTENSIONS);

	error = cli_open(&recorder.device) ?: vcrtc_picture_new(&recorder.picture) ?:
		record(&recorder, argv[0]);
	vcrtc_picture_free(recorder.picture);
	vcrtc_close(recorder.device);
	return cli_finish(error);
}

const struct cli_command cli_record = {
	.name = "record",
	.arguments = "[OPTION...] OUT",
	.summary = "write frames to a video, until stopped",
	.help = "OUT must end in .y4m, .mp4 or .webm, or be - for Y4M on standard output. MP4\n"
		"and WebM need ffmpeg. The video has the display's refresh rate. A frame that\n"
		"could not be captured in time counts as dropped. The previous frame is repeated\n"
		"in its place, so that the video plays at true speed, unless the output is too\n"
		"slow for that. After a change of mode, the picture is clipped or padded to the\n"
		"first size. An HDR or BT.2020 output is converted to sRGB. Ctrl-C ends the\n"
		"recording and keeps it.\n\n"
		"  --frames N      stop when the video has N frames\n"
		"  --seconds S     stop after S seconds of the display's time\n"
		"  --depth 10      record the signal's code values, with 10 bits\n"
		"  --raw           record them with 8 bits\n"
		"  --every-frame   write one frame for each page flip, and hold each flip until\n"
		"                  the one before it has been captured\n"
		"  --no-repeat     do not repeat a frame in place of a dropped one\n"
		"  -q, --quiet     no progress line\n",
	.example = "  vcrtc record --seconds 5 demo.mp4\n"
		   "  vcrtc record --depth 10 hdr.y4m\n"
		   "  vcrtc record --every-frame --frames 120 animation.webm\n",
	.run = run_record,
};
