/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What image.c and the decoders of picture files share. A decoder reads the file's header, reports
 * the size, and then hands over each row from the top down.
 */
#ifndef VCRTC_LIB_DECODER_H
#define VCRTC_LIB_DECODER_H

#include "chip/format.h"
#include "image.h"

/* The bytes of a decoded pixel. Its colour is not premultiplied. */
enum { VCRTC_RED, VCRTC_GREEN, VCRTC_BLUE, VCRTC_ALPHA, VCRTC_CHANNELS };

#define VCRTC_FULL_SAMPLE	255

/* A picture on its way from a file to a source. */
struct vcrtc_image {
	FILE *file;
	const struct vcrtc_regs *regs;
	const struct vcrtc_format *format;
	struct vcrtc_blob *blob;
	struct vcrtc_buffer *rows;

	u32 width, height;
	bool indices;		/* the decoder gives one palette index for each pixel instead */
};

/* Set the size. This fails unless the picture fits, so that one that does not is never decoded. */
int vcrtc_image_start(struct vcrtc_image *image, u32 width, u32 height);

/* Convert the decoded @pixels of row @y to the source's format. */
int vcrtc_image_put_row(const struct vcrtc_image *image, const u8 *pixels, u32 y);

int vcrtc_decode_png(struct vcrtc_image *image);
int vcrtc_decode_jpeg(struct vcrtc_image *image);
int vcrtc_decode_pnm(struct vcrtc_image *image);

#endif
