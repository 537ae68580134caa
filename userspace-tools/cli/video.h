/* SPDX-License-Identifier: GPL-2.0-only */
/* A video file, whose name selects its format: Y4M, or MP4 or WebM through ffmpeg. */
#ifndef VCRTC_CLI_VIDEO_H
#define VCRTC_CLI_VIDEO_H

#include "ffmpeg.h"

#define VIDEO_EXTENSIONS	".y4m, .mp4 or .webm"

struct video {
	const char *path;
	struct vcrtc_output_file out;
	struct ffmpeg ffmpeg;
	struct y4m y4m;
	struct vcrtc_signal coding;	/* of the first picture */
	bool recoded;			/* a later picture has had another */
};

/* Return true if @path ends in one of VIDEO_EXTENSIONS. */
bool video_has_extension(const char *path);

/* "-" is Y4M on standard output. Unless this fails, call video_close(). */
int video_open(struct video *video, const char *path);

/* Give the video the size, the depth and the colours of @picture, and the rate of @timing. */
int video_start(struct video *video, const struct vcrtc_picture *picture,
		const struct vcrtc_timing *timing);

/* Make @picture the current frame. Call this after every capture, as for y4m_convert(). */
void video_convert(struct video *video, const struct vcrtc_picture *picture);

/* Append the current frame, and count it in @video->y4m.frames. */
int video_write(struct video *video);

/* Complete the file if @error is 0, or else discard it. Return @error, or what else failed. */
int video_close(struct video *video, int error);

#endif
