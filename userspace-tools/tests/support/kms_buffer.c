// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <zlib.h>

#include "support/kms.h"
#include "support/kms_formats.h"

#define DUMB_ROW	4096

void kms_buffer_lay_out(struct kms_buffer *buffer, uint32_t fourcc, uint32_t width,
			uint32_t height, uint32_t padding, uint32_t gap)
{
	const struct kms_format *format = kms_format_find(fourcc);

	if (!format)
		errx(1, "the tests do not know the format %#x", fourcc);
	*buffer = (struct kms_buffer){ .fourcc = fourcc, .width = width, .height = height };

	for (unsigned int plane = 0; plane < kms_format_planes(format); plane++) {
		uint32_t rows = plane ? (height + format->vsub - 1) / format->vsub : height;

		buffer->pitch[plane] = kms_format_row_size(format, plane, width) + padding;
		buffer->offset[plane] = buffer->size + gap;
		buffer->size += gap + (size_t)buffer->pitch[plane] * rows;
	}
}

int kms_buffer_add_fb(struct kms *kms, struct kms_buffer *buffer)
{
	uint32_t handles[4] = {};

	for (unsigned int plane = 0; buffer->pitch[plane]; plane++)
		handles[plane] = buffer->handle;
	return drmModeAddFB2(kms->fd, buffer->width, buffer->height, buffer->fourcc, handles,
			     buffer->pitch, buffer->offset, &buffer->fb, 0);
}

int kms_buffer_allocate(struct kms *kms, struct kms_buffer *buffer)
{
	struct drm_mode_create_dumb create = {
		.width = DUMB_ROW, .height = (buffer->size + DUMB_ROW - 1) / DUMB_ROW, .bpp = 8,
	};
	struct drm_mode_map_dumb map = {};
	void *bytes;

	if (drmIoctl(kms->fd, DRM_IOCTL_MODE_CREATE_DUMB, &create))
		return -errno;
	buffer->handle = create.handle;

	map.handle = create.handle;
	if (drmIoctl(kms->fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return -errno;
	bytes = mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, kms->fd, map.offset);
	if (bytes == MAP_FAILED)
		return -errno;
	buffer->bytes = bytes;
	return kms_buffer_add_fb(kms, buffer);
}

int kms_buffer_solid(struct kms *kms, struct kms_buffer *buffer, uint32_t width, uint32_t height,
		     uint32_t colour)
{
	int ret;

	kms_buffer_lay_out(buffer, DRM_FORMAT_XRGB8888, width, height, 0, 0);
	ret = kms_buffer_allocate(kms, buffer);
	if (!ret && colour)
		kms_buffer_fill(buffer, colour);
	return ret;
}

void kms_buffer_free(struct kms *kms, struct kms_buffer *buffer)
{
	if (buffer->fb)
		drmModeRmFB(kms->fd, buffer->fb);
	if (buffer->bytes)
		munmap(buffer->bytes, buffer->size);
	if (buffer->handle)
		drmCloseBufferHandle(kms->fd, buffer->handle);
	memset(buffer, 0, sizeof(*buffer));
}

static uint8_t *pixel_at(const struct kms_buffer *buffer, uint32_t x, uint32_t y)
{
	return buffer->bytes + buffer->offset[0] + (size_t)y * buffer->pitch[0] + x * 4;
}

void kms_buffer_fill(const struct kms_buffer *buffer, uint32_t pixel)
{
	for (uint32_t y = 0; y < buffer->height; y++)
		for (uint32_t x = 0; x < buffer->width; x++)
			memcpy(pixel_at(buffer, x, y), &pixel, sizeof(pixel));
}

uint32_t kms_buffer_pixel(const struct kms_buffer *buffer, uint32_t x, uint32_t y)
{
	uint32_t pixel;

	memcpy(&pixel, pixel_at(buffer, x, y), sizeof(pixel));
	return pixel;
}

uint32_t kms_crc_of_solid(uint32_t width, uint32_t height, uint32_t pixel)
{
	uint32_t row_crc = 0, crc = 0;

	for (uint32_t x = 0; x < width; x++)
		row_crc = crc32(row_crc, (const uint8_t *)&pixel, sizeof(pixel));
	for (uint32_t y = 0; y < height; y++)
		crc = crc32_combine(crc, row_crc, width * sizeof(pixel));
	return crc;
}
