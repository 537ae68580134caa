// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs ffmpeg to make an MP4 or a WebM file. Its input already has the final matrix, range and
 * size, so ffmpeg only subsamples the chroma, compresses, and stores the tags that it is given.
 */
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "ffmpeg.h"
#include "tone_map.h"

#define MAX_WORDS	64
/* x265 takes no picture that is smaller than its smallest block. */
#define MIN_HEVC_SIZE	16
/* This is the most that Linux allows by default. It saves thousands of switches a second. */
#define PIPE_SIZE	(1 << 20)

/* The arguments, and the text of those that are not constant. */
struct command {
	const char *word[MAX_WORDS];
	unsigned int count;
	char filters[160], x265[256], output[PATH_MAX + sizeof("file:")];
};

#define add(command, ...)	add_words(command, (const char *const[]){ __VA_ARGS__, NULL })

static void add_words(struct command *command, const char *const *words)
{
	while (*words)
		command->word[command->count++] = *words++;
}

/* Some versions of ffmpeg take the tags from the frames, and others from the options. */
static void add_colours(struct command *command, const struct vcrtc_signal *coding, bool deep)
{
	const char *matrix = vcrtc_signal_is_bt2020(coding) ? "bt2020nc" : "bt709";
	const char *primaries = vcrtc_signal_is_bt2020(coding) ? "bt2020" : "bt709";
	const char *transfer = coding->eotf == VCRTC_EOTF_PQ ? "smpte2084" :
			       coding->eotf == VCRTC_EOTF_HLG ? "arib-std-b67" : "iec61966-2-1";

	scnprintf(command->filters, sizeof(command->filters),
		  "setparams=range=tv:colorspace=%s:color_primaries=%s:color_trc=%s,format=%s",
		  matrix, primaries, transfer, deep ? "yuv420p10le" : "yuv420p");
	add(command, "-vf", command->filters, "-color_range", "tv", "-colorspace", matrix,
	    "-color_primaries", primaries, "-color_trc", transfer);
}

/* CTA-861 allows the primaries in any order. Red has the largest x, and green the largest y. */
static int print_mastering_display(char *text, size_t size, const struct vcrtc_signal *signal)
{
	const u16 *red = signal->primaries[0], *green = signal->primaries[1];
	const u16 *blue = signal->primaries[2];

	if (green[0] > red[0])
		swap(green, red);
	if (blue[0] > red[0])
		swap(blue, red);
	if (blue[1] > green[1])
		swap(blue, green);
	return scnprintf(text, size, ":master-display=G(%u,%u)B(%u,%u)R(%u,%u)WP(%u,%u)L(%u,%u)",
			 green[0], green[1], blue[0], blue[1], red[0], red[1],
			 signal->white_point[0], signal->white_point[1],
			 signal->max_luminance * 10000, signal->min_luminance);
}

static void add_hevc(struct command *command, const struct vcrtc_signal *coding)
{
	char *text = command->x265, *end = text + sizeof(command->x265);

	text += scnprintf(text, end - text, "log-level=error");
	if (coding->max_luminance)
		text += print_mastering_display(text, end - text, coding);
	if (coding->max_cll)
		scnprintf(text, end - text, ":max-cll=%u,%u", coding->max_cll, coding->max_fall);
	/* Apple's players know HEVC only by this tag. */
	add(command, "-c:v", "libx265", "-preset", "ultrafast", "-crf", "18", "-tag:v", "hvc1",
	    "-x265-params", command->x265);
}

/* The encoders are set for speed, because one that falls behind makes the recorder drop frames. */
static void add_encoder(struct command *command, enum ffmpeg_container container,
			const struct vcrtc_signal *coding, struct y4m_format *format)
{
	if (container == FFMPEG_WEBM) {
		add(command, "-c:v", "libvpx-vp9", "-deadline", "realtime", "-cpu-used", "8",
		    "-row-mt", "1", "-crf", "20", "-b:v", "0");
	} else if (format->deep) {
		add_hevc(command, coding);
		format->width = max_t(u32, format->width, MIN_HEVC_SIZE);
		format->height = max_t(u32, format->height, MIN_HEVC_SIZE);
	} else {
		add(command, "-c:v", "libx264", "-preset", "veryfast", "-crf", "18");
	}
}

/*
 * ffmpeg seeks only in a file that it has opened by name, and ours may have none yet. "file:"
 * keeps it from taking a name for an option or a URL. An MP4 in a pipe has to come in fragments.
 */
static void add_output(struct command *command, enum ffmpeg_container container,
		       const struct vcrtc_output_file *out)
{
	scnprintf(command->output, sizeof(command->output), "file:%s",
		  out->temporary ?: "/proc/self/fd/1");
	if (container == FFMPEG_MP4)
		add(command, "-movflags",
		    out->in_place ? "+frag_keyframe+empty_moov" : "+faststart");
	add(command, "-f", container == FFMPEG_MP4 ? "mp4" : "webm", "-y",
	    out->in_place ? "pipe:1" : command->output);
}

/*
 * Ctrl-C reaches ffmpeg too, which would then drop the frames that are still in the pipe. So it
 * runs with such signals blocked, and ends when its input does. Return 0 or a positive errno.
 */
static int spawn(pid_t *pid, const struct command *command, int input, int output)
{
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attributes;
	sigset_t blocked;
	int error;

	sigemptyset(&blocked);
	sigaddset(&blocked, SIGINT);
	sigaddset(&blocked, SIGTERM);
	sigaddset(&blocked, SIGHUP);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &blocked);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
	posix_spawn_file_actions_init(&actions);
	error = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) ?:
		posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO) ?:
		posix_spawnp(pid, command->word[0], &actions, &attributes,
			     (char *const *)command->word, environ);
	posix_spawn_file_actions_destroy(&actions);
	posix_spawnattr_destroy(&attributes);
	return error;
}

int ffmpeg_start(struct ffmpeg *ffmpeg, enum ffmpeg_container container,
		 const struct vcrtc_output_file *out, const struct vcrtc_signal *coding,
		 struct y4m_format *format)
{
	struct command command = { };
	int ends[2], error;
	pid_t pid;

	/* Four dots share each sample of chroma. */
	format->width += format->width % 2;
	format->height += format->height % 2;
	format->full_range = false;
	format->matrix = vcrtc_signal_is_bt2020(coding) ? Y4M_BT2020 : Y4M_BT709;

	/* Without -xerror, ffmpeg succeeds though the end of its file could not be written. */
	add(&command, "ffmpeg", "-loglevel", "error", "-xerror", "-f", "yuv4mpegpipe", "-i",
	    "pipe:0");
	add_colours(&command, coding, format->deep);
	add_encoder(&command, container, coding, format);
	add_output(&command, container, out);

	if (pipe2(ends, O_CLOEXEC))
		return vcrtc_fail_errno("cannot make a pipe to ffmpeg");
	fcntl(ends[1], F_SETPIPE_SZ, PIPE_SIZE);
	/* If ffmpeg fails, the next write must return, and its status must be there to read. */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGCHLD, SIG_DFL);
	error = spawn(&pid, &command, ends[0], fileno(out->stream));
	close(ends[0]);
	if (!error) {
		*ffmpeg = (struct ffmpeg){ .pid = pid, .input = ends[1] };
		return 0;
	}
	close(ends[1]);
	if (error == ENOENT)
		return vcrtc_fail(-ENOENT, "%s needs ffmpeg, which is not installed; .y4m does not",
				  out->path);
	return vcrtc_fail(-error, "cannot run ffmpeg: %s", strerror(error));
}

int ffmpeg_finish(struct ffmpeg *ffmpeg, int error)
{
	int status;

	if (!ffmpeg->pid)
		return error;
	close(ffmpeg->input);
	while (waitpid(ffmpeg->pid, &status, 0) < 0)
		if (errno != EINTR)
			return error ?: vcrtc_fail_errno("ffmpeg");
	ffmpeg->pid = 0;

	/* A broken pipe only follows from ffmpeg's own failure. */
	if (!status || (error && error != -EPIPE))
		return error;
	if (WIFSIGNALED(status))
		return vcrtc_fail(-EIO, "ffmpeg was ended by signal %d", WTERMSIG(status));
	return vcrtc_fail(-EIO, "ffmpeg failed with status %d", WEXITSTATUS(status));
}
