// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the columns of a plane that is rotated by 90 or 270 degrees.
 *
 * A single column would take a cache line and a TLB entry for each pixel, so its neighbours are
 * copied into a cache with it. Pixels of 32 bits are transposed on the way, and each column is then
 * read as a row. Other formats keep their layout, as a narrow image.
 */
#include "chip/compose/composer.h"
#include "chip/compose/plane_copy.h"

#define CACHED_COLUMNS	16
#define PREFETCH_ROWS	16

static bool can_transpose(const struct vcrtc_format *format)
{
	return format->kind == VCRTC_KIND_RGB && format->bits == 32;
}

/* Find the part of the buffer's plane @index that a whole group of columns takes. */
static struct vcrtc_extent group_extent(const struct vcrtc_plane_sampler *sampler,
					unsigned int index, u32 group)
{
	return vcrtc_find_extent(sampler->reader.format, index, group, group + CACHED_COLUMNS,
				 sampler->h_axis.first, sampler->h_axis.last + 1);
}

int vcrtc_column_cache_init(struct vcrtc_plane_sampler *sampler)
{
	const struct vcrtc_format *format = sampler->reader.format;
	struct vcrtc_column_cache *cache = &sampler->column_cache;
	struct vcrtc_extent extent;
	size_t size = 0;
	unsigned int i;

	for (i = 0; i < vcrtc_format_planes(format); i++) {
		extent = group_extent(sampler, i, 0);
		size += extent.row_size * extent.rows;
	}
	if (can_transpose(format)) {
		/* With an odd number of cache lines, the columns map to different sets. */
		cache->stride = (DIV_ROUND_UP(size / CACHED_COLUMNS, VCRTC_CACHE_LINE) | 1) *
				VCRTC_CACHE_LINE / sizeof(u32);
		size = CACHED_COLUMNS * cache->stride * sizeof(u32);
	}
	cache->reader = sampler->reader;
	cache->storage = kvmalloc(size, GFP_KERNEL_ACCOUNT);
	return cache->storage ? 0 : -ENOMEM;
}

/* Empty the cache, and assign it to the group that has the column of @line. */
static void start_group(struct vcrtc_plane_sampler *sampler, const struct vcrtc_line *line)
{
	struct vcrtc_column_cache *cache = &sampler->column_cache;
	const u32 group = line->x - line->x % CACHED_COLUMNS;
	const u8 *storage = cache->storage;
	unsigned int i;

	cache->column = max(group, sampler->v_axis.first);
	cache->columns = min(group + CACHED_COLUMNS, sampler->v_axis.last + 1) - cache->column;
	cache->y0 = line->y;
	cache->y1 = line->y;

	/* The source coordinates stay, so the origin of the narrow image precedes the storage. */
	for (i = 0; i < vcrtc_format_planes(sampler->reader.format); i++) {
		const struct vcrtc_extent extent = group_extent(sampler, i, group);

		cache->reader.pitch[i] = extent.row_size;
		cache->reader.pixels[i] = storage - (size_t)extent.first_row * extent.row_size -
					  extent.first_byte;
		storage += extent.row_size * extent.rows;
	}
}

static void copy_extent(u8 *to, size_t to_pitch, const u8 *from, size_t from_pitch,
			struct vcrtc_extent extent)
{
	size_t i;

	to += extent.first_row * to_pitch + extent.first_byte;
	from += extent.first_row * from_pitch + extent.first_byte;
	for (; extent.rows; extent.rows--, to += to_pitch, from += from_pitch) {
		__builtin_prefetch(from + PREFETCH_ROWS * from_pitch);
		__builtin_prefetch(from + PREFETCH_ROWS * from_pitch + extent.row_size - 1);
		for (i = 0; i + sizeof(u64) <= extent.row_size; i += sizeof(u64))
			vcrtc_store64(to + i, vcrtc_load64(from + i));
		for (; i < extent.row_size; i++)
			to[i] = from[i];
	}
}

static u32 *transposed_at(const struct vcrtc_plane_sampler *sampler, u32 x, u32 y)
{
	const struct vcrtc_column_cache *cache = &sampler->column_cache;

	return (u32 *)cache->storage + (x - cache->column) * cache->stride +
	       (y - sampler->h_axis.first);
}

static void fetch_rows(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler, u32 y0,
		       u32 y1)
{
	const struct vcrtc_column_cache *cache = &sampler->column_cache;
	const struct vcrtc_line corner = { .x = cache->column, .y = y0 };
	const struct vcrtc_reader *from = &sampler->reader, *to = &cache->reader;
	unsigned int i;

	composer->work += cache->columns * (y1 - y0);
	if (cache->stride) {
		from->path->transpose(transposed_at(sampler, cache->column, y0), cache->stride,
				      vcrtc_line_address(from, &corner), from->pitch[0],
				      cache->columns, y1 - y0);
		return;
	}
	for (i = 0; i < vcrtc_format_planes(from->format); i++)
		copy_extent((u8 *)to->pixels[i], to->pitch[i], from->pixels[i], from->pitch[i],
			    vcrtc_find_extent(from->format, i, cache->column,
					      cache->column + cache->columns, y0, y1));
}

/* Extend the cached rows upwards and downwards until they cover @line. */
static void fetch(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
		  const struct vcrtc_line *line)
{
	struct vcrtc_column_cache *cache = &sampler->column_cache;
	const u32 end = line->y + line->count;

	if (line->x - cache->column >= cache->columns)
		start_group(sampler, line);
	if (line->y < cache->y0) {
		fetch_rows(composer, sampler, line->y, cache->y0);
		cache->y0 = line->y;
	}
	if (end > cache->y1) {
		fetch_rows(composer, sampler, cache->y1, end);
		cache->y1 = end;
	}
}

const void *vcrtc_read_column(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			      const struct vcrtc_line *line, u32 *buf)
{
	fetch(composer, sampler, line);
	if (sampler->column_cache.stride)
		return vcrtc_read_packed(&sampler->reader, transposed_at(sampler, line->x, line->y),
					 line->count, buf);
	return vcrtc_read_line(&sampler->column_cache.reader, line, buf);
}

void vcrtc_read_column_wide(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			    const struct vcrtc_line *line, u64 *dst)
{
	fetch(composer, sampler, line);
	if (sampler->column_cache.stride)
		vcrtc_read_packed_wide(&sampler->reader, transposed_at(sampler, line->x, line->y),
				       line->count, dst);
	else
		vcrtc_read_wide(&sampler->column_cache.reader, line, dst);
}
