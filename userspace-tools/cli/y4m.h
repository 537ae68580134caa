/* SPDX-License-Identifier: GPL-2.0-only */
/* YUV4MPEG2 video: 4:4:4, so that single dots keep their colour, BT.601, limited range. */
#ifndef VCRTC_CLI_Y4M_H
#define VCRTC_CLI_Y4M_H

#include "output_file.h"

struct y4m {
	struct vcrtc_output_file *out;
	u32 width, height;
	u32 taken_width, taken_height;	/* of the picture that the planes hold */
	u8 *frame;			/* its marker, then the three planes */
	size_t frame_size;
	u64 frames;			/* written whole so far... */
	off_t whole_size;		/* ...and where they end */
};

/* Writes the header, with the exact rate of @timing. */
int y4m_start(struct y4m *y4m, struct vcrtc_output_file *out, u32 width, u32 height,
	      const struct vcrtc_timing *timing);
void y4m_free(struct y4m *y4m);

/* Makes @picture the frame to write, cut or padded. It must see each capture of @picture. */
void y4m_take(struct y4m *y4m, const struct vcrtc_picture *picture);

/* After a failure a file ends with its last whole frame. */
int y4m_write(struct y4m *y4m);

#endif
