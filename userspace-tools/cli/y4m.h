/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A writer of YUV4MPEG2 (Y4M) video, in BT.601 with limited range. The chroma is not subsampled
 * (4:4:4), so that single dots keep their colour.
 */
#ifndef VCRTC_CLI_Y4M_H
#define VCRTC_CLI_Y4M_H

#include "output_file.h"

struct y4m {
	struct vcrtc_output_file *out;
	u32 width, height;
	u32 last_width, last_height;	/* of the picture that was converted last */
	u8 *frame;			/* the FRAME marker, then the three planes */
	size_t frame_size;
	u64 frames;			/* complete frames written so far */
	off_t complete_size;		/* bytes in the file up to the end of those frames */
};

/* Allocate a frame and write the file's header, with the exact refresh rate of @timing. */
int y4m_start(struct y4m *y4m, struct vcrtc_output_file *out, u32 width, u32 height,
	      const struct vcrtc_timing *timing);
void y4m_free(struct y4m *y4m);

/*
 * Convert @picture into the current frame, clipped or padded to the size of the video. Only the
 * rows that changed in the last capture are converted, so call this after every capture.
 */
void y4m_convert(struct y4m *y4m, const struct vcrtc_picture *picture);

/* Write the current frame. On failure, a regular file is truncated to its last complete frame. */
int y4m_write(struct y4m *y4m);

#endif
