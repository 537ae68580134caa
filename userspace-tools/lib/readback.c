// SPDX-License-Identifier: GPL-2.0-only
/* Reads a device's registers back into a struct vcrtc_regs, and implements vcrtc_get(). */
#include "mode.h"
#include "monitor/modes.h"
#include "node.h"
#include "value.h"

#define MAX_BLOB_SIZE	VCRTC_MAX_EDID_SIZE	/* the other blobs are smaller */
#define STORED_BLOBS	(VCRTC_SOURCES + 4)	/* fonts, two programs, the EDID and the modes */

/* The argument of one VCRTC_IOCTL_READ that asks for everything, and space for the results. */
struct readback {
	struct vcrtc_read read;
	struct vcrtc_reg regs[VCRTC_MAX_REGS];
	struct vcrtc_blob blobs[STORED_BLOBS];
	u8 data[STORED_BLOBS][MAX_BLOB_SIZE] __aligned(8);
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

static void add_blob(struct readback *readback, struct vcrtc_key key)
{
	u32 at = readback->read.blob_count++;

	readback->blobs[at] = vcrtc_key_blob(key);
	readback->blobs[at].data = (uintptr_t)readback->data[at];
	readback->blobs[at].size = MAX_BLOB_SIZE;
}

/* An older driver refuses to read a register that it lacks, so leave those as after a reset. */
static int read_all(struct vcrtc *device, u32 api_version, struct readback *readback)
{
	struct vcrtc_key key = { };
	struct vcrtc_refusal why;

	while (vcrtc_key_next(&key)) {
		if (key.kind == VCRTC_KEY_REGISTER &&
		    vcrtc_field_info(key.id)->since <= api_version)
			add_register(readback, key.id);
		else if (vcrtc_key_is_stored_blob(key) &&
			 vcrtc_key_info[key.kind].since <= api_version)
			add_blob(readback, key);
	}
	readback->read.regs = (uintptr_t)readback->regs;
	readback->read.blobs = (uintptr_t)readback->blobs;
	readback->read.refusal = (uintptr_t)&why;
	return vcrtc_ioctl(device, VCRTC_IOCTL_READ, &readback->read, &why);
}

static int copy_to_regs(const struct readback *readback, struct vcrtc_regs *regs)
{
	struct vcrtc_refusal why = { };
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
	for (u32 i = 0; i < readback->read.blob_count && !error; i++) {
		if (readback->blobs[i].size > MAX_BLOB_SIZE)
			error = -EOVERFLOW;
		else
			error = vcrtc_regs_write_blob(regs, &readback->blobs[i],
						      readback->data[i], &why);
	}
	if (error)
		return vcrtc_fail_within(vcrtc_fail_refusal(error, &why),
					 "cannot interpret the driver's registers");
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
	if (info.api_version < 4)
		read_reset_timing(&config.reset_timing);
	regs = vcrtc_regs_reset(&config);
	if (!regs)
		return vcrtc_fail_memory();

	readback = calloc(1, sizeof(*readback));
	error = !readback ? vcrtc_fail_memory() :
			    read_all(device, info.api_version, readback) ?:
			    copy_to_regs(readback, regs);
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
