/* SPDX-License-Identifier: GPL-2.0-only */
/* DRM's formats as the tests know them, apart from the chip's own table. */
#ifndef VCRTC_TESTS_KMS_FORMATS_H
#define VCRTC_TESTS_KMS_FORMATS_H

#include <stdint.h>

enum kms_family {
	KMS_RGB,		/* @order: channels and their widths, from the highest bit down */
	KMS_HALF,		/* the same, and each channel is a half float */
	KMS_GREY,
	KMS_INDEXED,
	KMS_PACKED_YUV,		/* @order: the four bytes of a pair of pixels */
	KMS_TWO_PLANE_YUV,	/* @order: the two halves of a chroma sample */
	KMS_THREE_PLANE_YUV,	/* @order: the second and the third plane */
};

struct kms_format {
	uint32_t fourcc;
	enum kms_family family;
	unsigned int bits;	/* of a pixel in the first plane */
	const char *order;
	unsigned int hsub, vsub;
	unsigned int depth;	/* of a YUV sample that is the top of a 16-bit word, or 0 */
};

/* The first KMS_DEFAULT_FORMATS are those of the module's own cards. */
#define KMS_DEFAULT_FORMATS	64

extern const struct kms_format kms_formats[];
extern const unsigned int kms_format_count;

const struct kms_format *kms_format_find(uint32_t fourcc);
unsigned int kms_format_planes(const struct kms_format *format);
uint32_t kms_format_row_size(const struct kms_format *format, unsigned int plane, uint32_t width);

#endif
