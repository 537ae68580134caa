// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads and writes a saved refresh memory. The file is gzipped, and holds a header and then the
 * extents of the memory that are not zero.
 */
#include <endian.h>

#include "gzip.h"
#include "memory_file.h"

#define MAGIC		"VCRTCMEM"
#define VERSION		1
#define CHUNK		4096	/* bytes; a chunk that is all zeros is not stored */

struct header {
	char magic[8];
	__le32 version;
	__le32 reserved;
	__le64 memory_size;
};

/*
 * In the file, each extent is followed by its bytes. Extents are in ascending order and do not
 * overlap. An extent of size 0 ends the list.
 */
struct extent {
	__le64 start;
	__le64 size;
};

static void mark_used(struct vcrtc_contents *contents, u32 start, u32 end)
{
	u32 part_size = DIV_ROUND_UP(contents->size, VCRTC_CONTENTS_PARTS);

	for (u32 part = start / part_size; start < end; part++) {
		if (!contents->used[part].end)
			contents->used[part].start = start;
		start = min(end, (part + 1) * part_size);
		contents->used[part].end = start;
	}
}

static int read_extents(gzFile file, struct vcrtc_contents *contents, u64 saved_size)
{
	for (u64 done = 0;;) {
		struct extent extent;
		u64 start, size;
		int error = vcrtc_gzip_read(file, &extent, sizeof(extent));

		if (error || !extent.size)
			return error;
		start = le64toh(extent.start);
		size = le64toh(extent.size);
		if (start < done || start > saved_size || size > saved_size - start)
			return vcrtc_fail(-EINVAL, "a damaged memory: %llu bytes at %llu", size,
					  start);
		done = start + size;
		if (done > contents->size)
			return vcrtc_fail(-EINVAL,
					  "it runs past the memory's end, at %u MiB; it was saved with memory_mb=%llu",
					  contents->size >> 20, saved_size >> 20);
		error = vcrtc_gzip_read(file, contents->memory + start, size);
		if (error)
			return error;
		mark_used(contents, start, done);
	}
}

static int read_memory(gzFile file, void *contents)
{
	struct header header = { };
	int result = vcrtc_gzip_read_some(file, &header, sizeof(header));
	u8 extra;

	if (result < 0)
		return result;
	if (result < sizeof(header) || memcmp(header.magic, MAGIC, sizeof(header.magic)))
		return vcrtc_fail(-EINVAL, "not a memory that `vcrtc save` wrote");
	if (le32toh(header.version) != VERSION)
		return vcrtc_fail(-EINVAL, "its format is version %u, and this release reads %d",
				  le32toh(header.version), VERSION);

	/* Try to read one byte more, because zlib checks the CRC only at the end of the file. */
	result = read_extents(file, contents, le64toh(header.memory_size)) ?:
		 vcrtc_gzip_read_some(file, &extra, 1);
	return result > 0 ? vcrtc_fail(-EINVAL, "a damaged memory: bytes follow its end") : result;
}

int vcrtc_memory_file_read(const char *path, u32 size, struct vcrtc_contents *contents)
{
	int error;

	*contents = (struct vcrtc_contents){ .memory = calloc(1, size), .size = size };
	if (!contents->memory)
		return vcrtc_fail_memory();
	error = vcrtc_gzip_read_file(path, read_memory, contents);
	if (error)
		free(contents->memory);
	return error;
}

static bool is_zero(const u8 *chunk)
{
	static const u8 zeros[CHUNK];

	return !memcmp(chunk, zeros, CHUNK);
}

/*
 * Copy each chunk before zlib sees it. The memory may change while it is saved, and zlib reads
 * its input twice, so the checksum could otherwise disagree with the data.
 */
static bool write_extent(gzFile file, const u8 *memory, u32 start, u32 end)
{
	const struct extent extent = { htole64(start), htole64(end - start) };
	bool good = gzwrite(file, &extent, sizeof(extent));
	u8 copy[CHUNK];

	for (; good && start < end; start += CHUNK)
		good = gzwrite(file, memcpy(copy, memory + start, CHUNK), CHUNK);
	return good;
}

int vcrtc_memory_file_write(struct vcrtc_output_file *out, const u8 *memory, u32 size)
{
	struct header header = { .version = htole32(VERSION), .memory_size = htole64(size) };
	gzFile file = vcrtc_gzip_fdopen(fileno(out->stream), "w1");
	bool good;

	if (!file)
		return vcrtc_fail_errno("%s", out->path);
	memcpy(header.magic, MAGIC, sizeof(header.magic));
	good = gzwrite(file, &header, sizeof(header));

	for (u32 start = 0, end; good && start < size; start = end + CHUNK) {
		for (end = start; end < size && !is_zero(memory + end);)
			end += CHUNK;
		if (end > start)
			good = write_extent(file, memory, start, end);
	}
	good = good && write_extent(file, memory, 0, 0);
	if (gzclose(file) != Z_OK || !good)
		return vcrtc_fail_errno("%s", out->path);
	return 0;
}
