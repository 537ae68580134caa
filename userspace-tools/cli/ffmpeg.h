/* SPDX-License-Identifier: GPL-2.0-only */
/* A child process of ffmpeg, which compresses the Y4M that is written to it. */
#ifndef VCRTC_CLI_FFMPEG_H
#define VCRTC_CLI_FFMPEG_H

#include "output_file.h"
#include "y4m.h"

enum ffmpeg_container {
	FFMPEG_MP4,
	FFMPEG_WEBM,
};

struct ffmpeg {
	pid_t pid;	/* 0 if it is not running */
	int input;	/* the pipe that it reads */
};

/*
 * Start ffmpeg, writing to @out. @coding says what colours the pictures' pixels stand for.
 * @format comes with their size and depth, and is changed to the Y4M that ffmpeg must be given.
 */
int ffmpeg_start(struct ffmpeg *ffmpeg, enum ffmpeg_container container,
		 const struct vcrtc_output_file *out, const struct vcrtc_signal *coding,
		 struct y4m_format *format);

/* End ffmpeg's input and wait for it, if it was started. Return @error, or else ffmpeg's. */
int ffmpeg_finish(struct ffmpeg *ffmpeg, int error);

#endif
