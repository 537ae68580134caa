/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A writer of YUV4MPEG2 (Y4M) video. The chroma is not subsampled (4:4:4), so that single dots
 * keep their colour.
 */
#ifndef VCRTC_CLI_Y4M_H
#define VCRTC_CLI_Y4M_H

#include "errors.h"

enum y4m_matrix {
	Y4M_BT601,
	Y4M_BT709,
	Y4M_BT2020,
};

struct y4m_format {
	u32 width, height;
	bool deep;			/* 10 bits from deep pictures, and not 8 */
	bool full_range;		/* only with @deep */
	enum y4m_matrix matrix;
};

/* One plane's sample is a weighted sum of red, green and blue, plus an offset. */
struct y4m_weights {
	float red, green, blue, offset;
};

/* The caller sets the first four fields, and zeroes the rest. */
struct y4m {
	int fd;
	const char *name;		/* for messages */
	bool may_truncate;		/* @fd is a regular file that holds nothing else */
	struct y4m_format format;

	struct y4m_weights weights[3];
	u32 last_width, last_height;	/* of the picture that was converted last */
	u8 *frame;			/* the FRAME marker, then the three planes */
	size_t frame_size;
	u64 frames;			/* complete frames written so far */
	off_t complete_size;		/* bytes in the file up to the end of those frames */
};

/* Allocate a frame and write the file's header, with the exact refresh rate of @timing. */
int y4m_start(struct y4m *y4m, const struct vcrtc_timing *timing);
void y4m_free(struct y4m *y4m);

/*
 * Convert @picture into the current frame, clipped or padded to the size of the video. Only the
 * rows that changed in the last capture are converted, so call this after every capture.
 */
void y4m_convert(struct y4m *y4m, const struct vcrtc_picture *picture);

/* Write the current frame. On failure, a regular file is truncated to its last complete frame. */
int y4m_write(struct y4m *y4m);

#endif
