// SPDX-License-Identifier: GPL-2.0-only
/* Reading the registers of a driver that is older than the library. The driver is a mock. */
#include <sys/mman.h>

#include "support/cases.h"

static u32 api_version;

int open(const char *path, int flags, ...)
{
	return memfd_create("node", MFD_CLOEXEC);
}

static u32 first_version(u32 id)
{
	if (VCRTC_REG_UNIT(id) == VCRTC_UNIT_FAULT ||
	    id == VCRTC_REG(VCRTC_UNIT_CONNECTOR, 0, VCRTC_CONNECTOR_LINK))
		return 4;
	if (VCRTC_REG_UNIT(id) > VCRTC_UNIT_PALETTE ||
	    (VCRTC_REG_UNIT(id) == VCRTC_UNIT_BUS && VCRTC_REG_FIELD(id) > VCRTC_BUS_PACED))
		return 3;
	return 1;
}

/* Answer as a chip that has been reset, but for one parameter. */
static int read_registers(const struct vcrtc_read *call)
{
	struct vcrtc_blob *blobs = (void *)(uintptr_t)call->blobs;
	struct vcrtc_reg *regs = (void *)(uintptr_t)call->regs;
	struct vcrtc_model model;
	int error = 0;

	assert_done(vcrtc_model_init(&model, 1, NULL));
	model.plan->regs->microcode.param[4] = -44;
	for (u32 i = 0; i < call->reg_count && !error; i++)
		error = api_version < first_version(regs[i].id) ? -EINVAL :
			vcrtc_regs_read(model.plan->regs, &regs[i], NULL);
	for (u32 i = 0; i < call->blob_count; i++) {
		blobs[i].size = 0;
		if (api_version < 4 && blobs[i].type == VCRTC_BLOB_MODES)
			error = -EINVAL;
	}
	vcrtc_model_free(&model);
	return error;
}

int ioctl(int fd, unsigned long request, void *argument)
{
	if (request == VCRTC_IOCTL_READ) {
		errno = -read_registers(argument);
		return errno ? -1 : 0;
	}
	*(struct vcrtc_info *)argument = (struct vcrtc_info){
		.api_version = api_version, .memory_size = 1 << 20,
	};
	return 0;
}

static void registers_that_the_driver_lacks_read_as_after_a_reset(void **state)
{
	struct vcrtc *device;
	char *value;

	assert_done(vcrtc_open(0, &device));
	for (api_version = 1; api_version <= 4; api_version++) {
		assert_done(vcrtc_get(device, "microcode.param4", &value));
		assert_string_equal(value, api_version < 3 ? "0" : "-44");
		free(value);
	}
	vcrtc_close(device);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(registers_that_the_driver_lacks_read_as_after_a_reset),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
