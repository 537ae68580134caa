// SPDX-License-Identifier: GPL-2.0-only
/* From a device back to a struct vcrtc_regs, and from there to words and numbers. */
#include "mode.h"
#include "monitor/modes.h"
#include "node.h"
#include "value.h"

#define BLOB_ROOM	VCRTC_MAX_EDID_SIZE	/* the largest but memory */
#define KEPT_BLOBS	(VCRTC_SOURCES + 3)

struct reading {
	struct vcrtc_read read;
	struct vcrtc_reg regs[VCRTC_MAX_REGS];
	struct vcrtc_blob blobs[KEPT_BLOBS];
	u8 data[KEPT_BLOBS][BLOB_ROOM] __aligned(8);
};

/* No ioctl tells the timing after reset; it is the module's parameter. */
static void read_reset_timing(struct vcrtc_timing *timing)
{
	FILE *file = fopen(VCRTC_MODULE_FOLDER "/parameters/mode", "re");
	char mode[256];

	if (!file || !fgets(mode, sizeof(mode), file) || vcrtc_mode_read(mode, timing))
		vcrtc_mode_parse(VCRTC_DEFAULT_MODE, timing, NULL);
	if (file)
		fclose(file);
}

static void ask_for_register(struct reading *reading, u32 id)
{
	const struct vcrtc_field_info *field = vcrtc_field_info(id);
	u32 *count = &reading->read.reg_count;

	if (field->alias)
		return;
	if (field->capacity)
		reading->regs[(*count)++] = (struct vcrtc_reg){ id, VCRTC_LIST_LENGTH, 0 };
	for (u32 i = 0; i < (field->capacity ?: 1); i++)
		reading->regs[(*count)++] = (struct vcrtc_reg){ id, i, 0 };
}

static void ask_for_blob(struct reading *reading, struct vcrtc_key key)
{
	u32 at = reading->read.blob_count++;

	reading->blobs[at] = vcrtc_key_blob(key);
	reading->blobs[at].data = (uintptr_t)reading->data[at];
	reading->blobs[at].size = BLOB_ROOM;
}

static int ask(struct vcrtc *device, struct reading *reading)
{
	struct vcrtc_key key = { };
	struct vcrtc_refusal why;

	while (vcrtc_key_next(&key)) {
		if (key.kind == VCRTC_KEY_REGISTER)
			ask_for_register(reading, key.id);
		else if (vcrtc_key_is_kept(key))
			ask_for_blob(reading, key);
	}
	reading->read.regs = (uintptr_t)reading->regs;
	reading->read.blobs = (uintptr_t)reading->blobs;
	reading->read.refusal = (uintptr_t)&why;
	return vcrtc_ioctl(device, VCRTC_IOCTL_READ, &reading->read, &why);
}

static int take_answer(const struct reading *reading, struct vcrtc_regs *regs)
{
	struct vcrtc_refusal why = { };
	s64 list_length = 0;
	int error = 0;

	for (u32 i = 0; i < reading->read.reg_count && !error; i++) {
		const struct vcrtc_reg *reg = &reading->regs[i];

		if (reg->element == VCRTC_LIST_LENGTH)
			list_length = reg->value;
		else if (vcrtc_field_info(reg->id)->capacity && reg->element >= list_length)
			continue;
		error = vcrtc_regs_write(regs, reg, &why);
	}
	for (u32 i = 0; i < reading->read.blob_count && !error; i++) {
		if (reading->blobs[i].size > BLOB_ROOM)
			error = -EOVERFLOW;
		else
			error = vcrtc_regs_write_blob(regs, &reading->blobs[i], reading->data[i],
						      &why);
	}
	if (error)
		return vcrtc_fail_within(vcrtc_fail_refusal(error, &why),
					 "cannot follow the driver's programming");
	return 0;
}

int vcrtc_read_regs(struct vcrtc *device, struct vcrtc_regs **read)
{
	struct vcrtc_config config;
	struct reading *reading;
	struct vcrtc_regs *regs;
	struct vcrtc_info info;
	int error;

	*read = NULL;
	error = vcrtc_get_info(device, &info, sizeof(info));
	if (error)
		return error;
	config.memory_size = info.memory_size;
	read_reset_timing(&config.reset_timing);
	regs = vcrtc_regs_reset(&config);
	if (!regs)
		return vcrtc_fail_memory();

	reading = calloc(1, sizeof(*reading));
	error = !reading ? vcrtc_fail_memory() : ask(device, reading) ?: take_answer(reading, regs);
	free(reading);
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
