// SPDX-License-Identifier: GPL-2.0-only
/* Reads a device's registers back into a struct vcrtc_regs, and implements vcrtc_get(). */
#include "mode.h"
#include "monitor/modes.h"
#include "node.h"
#include "value.h"

/* Both types of each font, two programs, the EDID and the modes */
#define STORED_BLOBS	(2 * VCRTC_SOURCES + 4)

/* The argument of one VCRTC_IOCTL_READ that asks for everything, and space for the results. */
struct readback {
	struct vcrtc_read read;
	struct vcrtc_reg regs[VCRTC_MAX_REGS];
	struct vcrtc_blob blobs[STORED_BLOBS];
	void *data[STORED_BLOBS];
};

/* Before API version 4, only the module's "mode" parameter has the timing after reset. */
static void read_reset_timing(struct vcrtc_timing *timing)
{
	FILE *file = fopen(VCRTC_MODULE_FOLDER "/parameters/mode", "re");
	char mode[256];

	if (!file || !fgets(mode, sizeof(mode), file) || vcrtc_mode_read(mode, timing))
		vcrtc_mode_parse(VCRTC_DEFAULT_MODE, timing, NULL);
	if (file)
		fclose(file);
}

static void add_register(struct readback *readback, u32 id)
{
	const struct vcrtc_field_info *field = vcrtc_field_info(id);
	u32 *count = &readback->read.reg_count;

	if (field->alias)
		return;
	if (field->capacity)
		readback->regs[(*count)++] = (struct vcrtc_reg){ id, VCRTC_LIST_LENGTH, 0 };
	for (u32 i = 0; i < (field->capacity ?: 1); i++)
		readback->regs[(*count)++] = (struct vcrtc_reg){ id, i, 0 };
}

/* The driver stores the plain font too, so the full font must come after it to take its place. */
static void add_blobs(struct readback *readback, struct vcrtc_key key, u32 api_version)
{
	struct vcrtc_blob blob = vcrtc_key_blob(key);

	readback->blobs[readback->read.blob_count++] = blob;
	blob.type = VCRTC_BLOB_FULL_FONT;
	if (key.kind == VCRTC_KEY_FONT && api_version >= VCRTC_FULL_FONT_SINCE)
		readback->blobs[readback->read.blob_count++] = blob;
}

/* Give each blob room for the size that the last call reported. */
static int make_room(struct readback *readback)
{
	for (u32 i = 0; i < readback->read.blob_count; i++) {
		struct vcrtc_blob *blob = &readback->blobs[i];

		free(readback->data[i]);
		readback->data[i] = blob->size ? malloc(blob->size) : NULL;
		if (blob->size && !readback->data[i])
			return vcrtc_fail_memory();
		blob->data = (uintptr_t)readback->data[i];
	}
	return 0;
}

/* The first call has no room for any blob. Another is needed only if some blob did not fit. */
static int read_until_whole(struct vcrtc *device, struct readback *readback)
{
	struct vcrtc_refusal why;
	u64 room[STORED_BLOBS];
	bool whole = false;
	int error = 0;

	readback->read.refusal = (uintptr_t)&why;
	while (!error && !whole) {
		for (u32 i = 0; i < readback->read.blob_count; i++)
			room[i] = readback->blobs[i].size;
		error = make_room(readback) ?:
			vcrtc_ioctl(device, VCRTC_IOCTL_READ, &readback->read, &why);
		whole = true;
		for (u32 i = 0; i < readback->read.blob_count; i++)
			whole &= readback->blobs[i].size <= room[i];
	}
	return error;
}

/* An older driver refuses to read a register that it lacks, so leave those as after a reset. */
static int read_all(struct vcrtc *device, u32 api_version, struct readback *readback)
{
	struct vcrtc_key key = { };

	while (vcrtc_key_next(&key)) {
		if (key.kind == VCRTC_KEY_REGISTER &&
		    vcrtc_field_info(key.id)->since <= api_version)
			add_register(readback, key.id);
		else if (vcrtc_key_is_stored_blob(key) &&
			 vcrtc_key_info[key.kind].since <= api_version)
			add_blobs(readback, key, api_version);
	}
	readback->read.regs = (uintptr_t)readback->regs;
	readback->read.blobs = (uintptr_t)readback->blobs;
	return read_until_whole(device, readback);
}

static int copy_to_regs(const struct readback *readback, struct vcrtc_regs *regs)
{
	struct vcrtc_refusal why = { };
	struct vcrtc_timing timing;
	s64 list_length = 0;
	int error = 0;

	for (u32 i = 0; i < readback->read.reg_count && !error; i++) {
		const struct vcrtc_reg *reg = &readback->regs[i];

		if (reg->element == VCRTC_LIST_LENGTH)
			list_length = reg->value;
		else if (vcrtc_field_info(reg->id)->capacity && reg->element >= list_length)
			continue;
		error = vcrtc_regs_write(regs, reg, &why);
	}
	for (u32 i = 0; i < readback->read.blob_count && !error; i++)
		if (readback->blobs[i].size)
			error = vcrtc_regs_write_blob(regs, &readback->blobs[i],
						      readback->data[i], &why);
	if (error)
		return vcrtc_fail_within(vcrtc_fail_refusal(error, &why),
					 "cannot interpret the driver's registers");

	/* The driver does not say whether the timing was programmed, but usually it shows. */
	timing = vcrtc_regs_default_timing(regs);
	regs->timing_programmed = memcmp(&timing, &regs->timing, sizeof(timing));
	return 0;
}

int vcrtc_read_regs(struct vcrtc *device, struct vcrtc_regs **read)
{
	struct vcrtc_config config;
	struct readback *readback;
	struct vcrtc_regs *regs;
	struct vcrtc_info info;
	int error;

	*read = NULL;
	error = vcrtc_get_info(device, &info, sizeof(info));
	if (error)
		return error;
	config.memory_size = info.memory_size;
	config.reset_timing = info.reset_timing;
	config.api_version = info.api_version;
	if (info.api_version < 4)
		read_reset_timing(&config.reset_timing);
	regs = vcrtc_regs_reset(&config);
	if (!regs)
		return vcrtc_fail_memory();

	readback = calloc(1, sizeof(*readback));
	error = !readback ? vcrtc_fail_memory() :
			    read_all(device, info.api_version, readback) ?:
			    copy_to_regs(readback, regs);
	for (u32 i = 0; readback && i < STORED_BLOBS; i++)
		free(readback->data[i]);
	free(readback);
	if (error)
		vcrtc_regs_put(regs);
	else
		*read = regs;
	return error;
}

int vcrtc_get(struct vcrtc *device, const char *name, char **value)
{
	struct vcrtc_regs *regs;
	struct vcrtc_key key;
	size_t size;
	FILE *out;
	int error;

	*value = NULL;
	error = vcrtc_key_find(name, &key) ?: vcrtc_read_regs(device, &regs);
	if (error)
		return error;
	out = open_memstream(value, &size);
	error = out ? vcrtc_key_print(out, regs, key) : vcrtc_fail_memory();
	if (out && fclose(out) && !error)
		error = vcrtc_fail_memory();
	vcrtc_regs_put(regs);
	if (error) {
		free(*value);
		*value = NULL;
	}
	return error;
}

int vcrtc_get_number(struct vcrtc *device, const char *name, int64_t *value)
{
	struct vcrtc_reg reg = { };
	struct vcrtc_read read = { .reg_count = 1, .regs = (uintptr_t)&reg };
	struct vcrtc_key key;
	int error = vcrtc_key_find_number(name, &key);

	if (error)
		return error;
	reg.id = key.id;
	error = vcrtc_ioctl(device, VCRTC_IOCTL_READ, &read, NULL);
	if (!error)
		*value = reg.value;
	return error;
}
