// SPDX-License-Identifier: GPL-2.0-only
#include <stddef.h>

#include <drm_fourcc.h>

#include "support/kms_formats.h"

const struct kms_format kms_formats[] = {
	{ DRM_FORMAT_XRGB8888, KMS_RGB, 32, "x8r8g8b8", 1, 1, 0 },
	{ DRM_FORMAT_ARGB8888, KMS_RGB, 32, "a8r8g8b8", 1, 1, 0 },
	{ DRM_FORMAT_XBGR8888, KMS_RGB, 32, "x8b8g8r8", 1, 1, 0 },
	{ DRM_FORMAT_ABGR8888, KMS_RGB, 32, "a8b8g8r8", 1, 1, 0 },
	{ DRM_FORMAT_RGBX8888, KMS_RGB, 32, "r8g8b8x8", 1, 1, 0 },
	{ DRM_FORMAT_RGBA8888, KMS_RGB, 32, "r8g8b8a8", 1, 1, 0 },
	{ DRM_FORMAT_BGRX8888, KMS_RGB, 32, "b8g8r8x8", 1, 1, 0 },
	{ DRM_FORMAT_BGRA8888, KMS_RGB, 32, "b8g8r8a8", 1, 1, 0 },
	{ DRM_FORMAT_XRGB1555, KMS_RGB, 16, "x1r5g5b5", 1, 1, 0 },
	{ DRM_FORMAT_ARGB1555, KMS_RGB, 16, "a1r5g5b5", 1, 1, 0 },
	{ DRM_FORMAT_XBGR1555, KMS_RGB, 16, "x1b5g5r5", 1, 1, 0 },
	{ DRM_FORMAT_ABGR1555, KMS_RGB, 16, "a1b5g5r5", 1, 1, 0 },
	{ DRM_FORMAT_RGBX5551, KMS_RGB, 16, "r5g5b5x1", 1, 1, 0 },
	{ DRM_FORMAT_RGBA5551, KMS_RGB, 16, "r5g5b5a1", 1, 1, 0 },
	{ DRM_FORMAT_BGRX5551, KMS_RGB, 16, "b5g5r5x1", 1, 1, 0 },
	{ DRM_FORMAT_BGRA5551, KMS_RGB, 16, "b5g5r5a1", 1, 1, 0 },
	{ DRM_FORMAT_XRGB4444, KMS_RGB, 16, "x4r4g4b4", 1, 1, 0 },
	{ DRM_FORMAT_ARGB4444, KMS_RGB, 16, "a4r4g4b4", 1, 1, 0 },
	{ DRM_FORMAT_XBGR4444, KMS_RGB, 16, "x4b4g4r4", 1, 1, 0 },
	{ DRM_FORMAT_ABGR4444, KMS_RGB, 16, "a4b4g4r4", 1, 1, 0 },
	{ DRM_FORMAT_RGBX4444, KMS_RGB, 16, "r4g4b4x4", 1, 1, 0 },
	{ DRM_FORMAT_RGBA4444, KMS_RGB, 16, "r4g4b4a4", 1, 1, 0 },
	{ DRM_FORMAT_BGRX4444, KMS_RGB, 16, "b4g4r4x4", 1, 1, 0 },
	{ DRM_FORMAT_BGRA4444, KMS_RGB, 16, "b4g4r4a4", 1, 1, 0 },
	{ DRM_FORMAT_XRGB2101010, KMS_RGB, 32, "x2r10g10b10", 1, 1, 0 },
	{ DRM_FORMAT_ARGB2101010, KMS_RGB, 32, "a2r10g10b10", 1, 1, 0 },
	{ DRM_FORMAT_XBGR2101010, KMS_RGB, 32, "x2b10g10r10", 1, 1, 0 },
	{ DRM_FORMAT_ABGR2101010, KMS_RGB, 32, "a2b10g10r10", 1, 1, 0 },
	{ DRM_FORMAT_RGBX1010102, KMS_RGB, 32, "r10g10b10x2", 1, 1, 0 },
	{ DRM_FORMAT_RGBA1010102, KMS_RGB, 32, "r10g10b10a2", 1, 1, 0 },
	{ DRM_FORMAT_BGRX1010102, KMS_RGB, 32, "b10g10r10x2", 1, 1, 0 },
	{ DRM_FORMAT_BGRA1010102, KMS_RGB, 32, "b10g10r10a2", 1, 1, 0 },
	{ DRM_FORMAT_XRGB16161616, KMS_RGB, 64, "x16r16g16b16", 1, 1, 0 },
	{ DRM_FORMAT_ARGB16161616, KMS_RGB, 64, "a16r16g16b16", 1, 1, 0 },
	{ DRM_FORMAT_XBGR16161616, KMS_RGB, 64, "x16b16g16r16", 1, 1, 0 },
	{ DRM_FORMAT_ABGR16161616, KMS_RGB, 64, "a16b16g16r16", 1, 1, 0 },
	{ DRM_FORMAT_RGB888, KMS_RGB, 24, "r8g8b8", 1, 1, 0 },
	{ DRM_FORMAT_BGR888, KMS_RGB, 24, "b8g8r8", 1, 1, 0 },
	{ DRM_FORMAT_RGB565, KMS_RGB, 16, "r5g6b5", 1, 1, 0 },
	{ DRM_FORMAT_BGR565, KMS_RGB, 16, "b5g6r5", 1, 1, 0 },
	{ DRM_FORMAT_RGB332, KMS_RGB, 8, "r3g3b2", 1, 1, 0 },
	{ DRM_FORMAT_BGR233, KMS_RGB, 8, "b2g3r3", 1, 1, 0 },
	{ DRM_FORMAT_R8, KMS_GREY, 8, "", 1, 1, 0 },
	{ fourcc_code('C', '1', ' ', ' '), KMS_INDEXED, 1, "", 1, 1, 0 },
	{ fourcc_code('C', '2', ' ', ' '), KMS_INDEXED, 2, "", 1, 1, 0 },
	{ fourcc_code('C', '4', ' ', ' '), KMS_INDEXED, 4, "", 1, 1, 0 },
	{ DRM_FORMAT_C8, KMS_INDEXED, 8, "", 1, 1, 0 },
	{ DRM_FORMAT_YUYV, KMS_PACKED_YUV, 16, "yuyv", 2, 1, 0 },
	{ DRM_FORMAT_YVYU, KMS_PACKED_YUV, 16, "yvyu", 2, 1, 0 },
	{ DRM_FORMAT_UYVY, KMS_PACKED_YUV, 16, "uyvy", 2, 1, 0 },
	{ DRM_FORMAT_VYUY, KMS_PACKED_YUV, 16, "vyuy", 2, 1, 0 },
	{ DRM_FORMAT_NV12, KMS_TWO_PLANE_YUV, 8, "uv", 2, 2, 0 },
	{ DRM_FORMAT_NV21, KMS_TWO_PLANE_YUV, 8, "vu", 2, 2, 0 },
	{ DRM_FORMAT_NV16, KMS_TWO_PLANE_YUV, 8, "uv", 2, 1, 0 },
	{ DRM_FORMAT_NV61, KMS_TWO_PLANE_YUV, 8, "vu", 2, 1, 0 },
	{ DRM_FORMAT_NV24, KMS_TWO_PLANE_YUV, 8, "uv", 1, 1, 0 },
	{ DRM_FORMAT_NV42, KMS_TWO_PLANE_YUV, 8, "vu", 1, 1, 0 },
	{ DRM_FORMAT_YUV420, KMS_THREE_PLANE_YUV, 8, "uv", 2, 2, 0 },
	{ DRM_FORMAT_YVU420, KMS_THREE_PLANE_YUV, 8, "vu", 2, 2, 0 },
	{ DRM_FORMAT_YUV422, KMS_THREE_PLANE_YUV, 8, "uv", 2, 1, 0 },
	{ DRM_FORMAT_YVU422, KMS_THREE_PLANE_YUV, 8, "vu", 2, 1, 0 },
	{ DRM_FORMAT_YUV444, KMS_THREE_PLANE_YUV, 8, "uv", 1, 1, 0 },
	{ DRM_FORMAT_YVU444, KMS_THREE_PLANE_YUV, 8, "vu", 1, 1, 0 },
	{ DRM_FORMAT_P010, KMS_TWO_PLANE_YUV, 16, "uv", 2, 2, 10 },
	{ DRM_FORMAT_P012, KMS_TWO_PLANE_YUV, 16, "uv", 2, 2, 12 },
	{ DRM_FORMAT_P016, KMS_TWO_PLANE_YUV, 16, "uv", 2, 2, 16 },
	{ DRM_FORMAT_XRGB16161616F, KMS_HALF, 64, "x16r16g16b16", 1, 1, 0 },
	{ DRM_FORMAT_ARGB16161616F, KMS_HALF, 64, "a16r16g16b16", 1, 1, 0 },
	{ DRM_FORMAT_XBGR16161616F, KMS_HALF, 64, "x16b16g16r16", 1, 1, 0 },
	{ DRM_FORMAT_ABGR16161616F, KMS_HALF, 64, "a16b16g16r16", 1, 1, 0 },
	{ fourcc_code('R', '1', ' ', ' '), KMS_GREY, 1, "", 1, 1, 0 },
	{ fourcc_code('R', '2', ' ', ' '), KMS_GREY, 2, "", 1, 1, 0 },
	{ fourcc_code('R', '4', ' ', ' '), KMS_GREY, 4, "", 1, 1, 0 },
};

const unsigned int kms_format_count = sizeof(kms_formats) / sizeof(*kms_formats);

const struct kms_format *kms_format_find(uint32_t fourcc)
{
	for (unsigned int i = 0; i < kms_format_count; i++)
		if (kms_formats[i].fourcc == fourcc)
			return &kms_formats[i];
	return NULL;
}

unsigned int kms_format_planes(const struct kms_format *format)
{
	if (format->family == KMS_THREE_PLANE_YUV)
		return 3;
	return format->family == KMS_TWO_PLANE_YUV ? 2 : 1;
}

uint32_t kms_format_row_size(const struct kms_format *format, unsigned int plane, uint32_t width)
{
	uint32_t samples = (width + format->hsub - 1) / format->hsub;

	if (format->family == KMS_PACKED_YUV)
		return samples * 4;
	if (!plane)
		return (width * format->bits + 7) / 8;
	return format->family == KMS_TWO_PLANE_YUV ? samples * format->bits / 4 : samples;
}
