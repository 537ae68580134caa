// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded ioctls with extreme values, wild microcode, bad pointers and sizes that
 * overflow, under a rain of signals. CALLS and SEED in the environment ask for others.
 * module: unloaded
 */
#include <setjmp.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cmocka.h>

#include "monitor/modes.h"
#include "support/control.h"
#include "support/harness.h"
#include "support/wild.h"

#define MEMORY_SIZE	(1 << 20)
/* What the driver may write to. No size or pitch reaches past the void that follows. */
#define ARENA_SIZE	(1 << 17)
#define VOID_SIZE	(1ULL << 45)

union argument {
	struct vcrtc_commit commit;
	struct vcrtc_read read;
	struct vcrtc_vblank vblank;
	struct vcrtc_capture capture;
	struct vcrtc_draw draw;
	u8 room[1 << _IOC_SIZEBITS];
};

static struct wild_transaction wild;
static struct dice dice;
static u8 *arena;

static u64 number(u64 usual)
{
	return dice_one_in(&dice, 24) ? wild_extreme(&dice) : usual;
}

static u64 pointer(const void *usual)
{
	if (!dice_one_in(&dice, 24))
		return (uintptr_t)usual;
	return dice_pick(&dice, 0, 1, -1, 0xffffffff81000000, 0x7ffffffff000, 1ULL << 63,
			 (uintptr_t)arena + ARENA_SIZE - dice_between(&dice, 0, 64));
}

static void spoil_blobs(bool for_reading)
{
	for (u32 i = 0; i < wild.t.blob_count; i++) {
		wild.blobs[i].data = pointer(for_reading ? arena : (void *)&wild.data[i]);
		wild.blobs[i].size = number(wild.blobs[i].size);
	}
}

static void make_modes(struct vcrtc_blob *blob, struct vcrtc_timing *modes)
{
	const int count = dice_between(&dice, 1, 4);

	for (int i = 0; i < count; i++) {
		vcrtc_mode_timing(dice_between(&dice, 1, 300), dice_between(&dice, 1, 300),
				  1000 * dice_between(&dice, 1, 1000), &modes[i], NULL);
		if (dice_one_in(&dice, 8))
			((s32 *)&modes[i])[dice_roll(&dice) % (sizeof(*modes) / 4)] =
				wild_extreme(&dice);
	}
	blob->type = VCRTC_BLOB_MODES;
	blob->size = count * sizeof(*modes);
}

/* wild_transaction() leaves these out, since its other users have KMS clients that must work. */
static void make_transaction(void)
{
	u32 field;

	wild_transaction(&dice, MEMORY_SIZE, &wild);
	if (wild.t.reg_count < WILD_REGS && dice_one_in(&dice, 6)) {
		field = dice_between(&dice, VCRTC_FAULT_COMMITS, VCRTC_FAULT_LATE + 1);
		wild.regs[wild.t.reg_count++] = (struct vcrtc_reg){
			VCRTC_REG(VCRTC_UNIT_FAULT, 0, field), number(0),
			number(dice_between(&dice, 0, 5)),
		};
	}
	if (wild.t.blob_count || !dice_one_in(&dice, 6))
		return;

	wild.blobs[wild.t.blob_count++] = (struct vcrtc_blob){
		.type = VCRTC_BLOB_EDID, .size = strlen(VCRTC_EDID_NONE),
	};
	if (dice_one_in(&dice, 3))
		memcpy(wild.data, VCRTC_EDID_NONE, strlen(VCRTC_EDID_NONE));
	else
		make_modes(wild.blobs, (struct vcrtc_timing *)wild.data);
}

static unsigned long make_commit(union argument *argument)
{
	make_transaction();
	spoil_blobs(false);
	argument->commit = (struct vcrtc_commit){
		.flags = number(wild.t.reset | dice_pick(&dice, 0, VCRTC_COMMIT_TEST_ONLY,
							 VCRTC_COMMIT_NO_WAIT)),
		.reg_count = number(wild.t.reg_count), .regs = pointer(wild.regs),
		.blob_count = number(wild.t.blob_count), .blobs = pointer(wild.blobs),
		.refusal = pointer(arena),
	};
	return VCRTC_IOCTL_COMMIT;
}

static unsigned long make_read(union argument *argument)
{
	u8 *regs = arena + ARENA_SIZE - sizeof(wild.regs), *blobs = regs - sizeof(wild.blobs);

	make_transaction();
	spoil_blobs(true);
	memcpy(regs, wild.regs, sizeof(wild.regs));
	memcpy(blobs, wild.blobs, sizeof(wild.blobs));
	argument->read = (struct vcrtc_read){
		.flags = number(0), .reg_count = number(wild.t.reg_count), .regs = pointer(regs),
		.blob_count = number(wild.t.blob_count), .blobs = pointer(blobs),
		.refusal = pointer(arena),
	};
	return VCRTC_IOCTL_READ;
}

static unsigned long make_capture(union argument *argument)
{
	static u64 picture;

	argument->capture = (struct vcrtc_capture){
		.flags = number(0), .pitch = number(dice_pick(&dice, 0, 0, 400, 4)),
		.pixels = pointer(arena + 4 * dice_between(&dice, 0, 9)),
		.size = dice_one_in(&dice, 4) ? -1ULL : number(ARENA_SIZE / 2),
		.picture = number(picture++ % 64), .changed = pointer(arena + ARENA_SIZE / 2),
	};
	return VCRTC_IOCTL_CAPTURE;
}

static unsigned long make_draw(union argument *argument)
{
	static const u8 arguments[] = { 0, 2, 4, 2, 2, 4, 4, 6, 2, 3, 4, 5, 4, 1, 4, 2 };
	static struct vcrtc_command commands[3];
	static s32 data[32];

	for (int i = 0; i < 32; i++)
		data[i] = number(dice_between(&dice, -9, 40));
	for (struct vcrtc_command *c = commands; c < commands + 3; c++) {
		u32 type = dice_between(&dice, VCRTC_DRAW_DOT, VCRTC_DRAW_PATTERN);

		/* A flood of the whole memory would be all that there is time for. */
		if (type == VCRTC_DRAW_PAINT && !dice_one_in(&dice, 200))
			type = VCRTC_DRAW_LINE;
		*c = (struct vcrtc_command){ .type = number(type) };
		if (type < VCRTC_DRAW_TEXT && type != VCRTC_DRAW_COPY)
			c->colour = number(dice_pick(&dice, 0x336699, VCRTC_COLOUR_INDEX | 1));
		for (int i = 0; i < arguments[type]; i++)
			c->arg[i] = number(4 * dice_between(&dice, 0, 5));
	}
	argument->draw = (struct vcrtc_draw){
		.flags = number(0), .source = number(dice_between(&dice, 0, 3)),
		.command_count = number(dice_between(&dice, 1, 3)), .commands = pointer(commands),
		.data_size = number(sizeof(data)), .data = pointer(data), .refusal = pointer(arena),
	};
	return VCRTC_IOCTL_DRAW;
}

static unsigned long make_other(union argument *argument)
{
	argument->vblank = (struct vcrtc_vblank){
		.flags = number(0), .reserved = number(0),
		.frame = dice_one_in(&dice, 20) ? number(1) : 0,
	};
	return dice_pick(&dice, VCRTC_IOCTL_INFO, VCRTC_IOCTL_VBLANK, VCRTC_IOCTL_STATS,
			 VCRTC_IOCTL_DRAW_WAIT,
			 _IOWR(VCRTC_IOCTL_BASE, dice_roll(&dice) % 256, u64));
}

static bool is_documented(int error)
{
	static const int errors[] = {
		0, EINVAL, EFAULT, ENOTTY, E2BIG, ENOSPC, EINTR, EBUSY, ECANCELED,
	};

	for (size_t i = 0; i < COUNT_OF(errors); i++)
		if (error == -errors[i])
			return true;
	return false;
}

static void random_calls_fail_cleanly_or_work(void **state)
{
	static unsigned long (*const makers[])(union argument *argument) = {
		make_commit, make_commit, make_commit, make_read, make_read, make_capture,
		make_draw, make_draw, make_other, make_other,
	};
	long calls = control_effort("CALLS", 2500), worked = 0;
	static union argument argument;
	int fd;

	assert_int_equal(harness_reload("heads=2 memory_mb=1 mode=64x48@1000"), 0);
	arena = mmap(NULL, VOID_SIZE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1,
		     0);
	assert_int_equal(mprotect(arena, ARENA_SIZE, PROT_READ | PROT_WRITE), 0);
	dice.state = control_effort("SEED", 1);
	fd = control_open(0);
	control_rain_signals(30000, 0);

	for (long n = 0; n < calls; n++) {
		unsigned long request;
		int ret;

		memset(&argument, 0, 256);
		request = makers[dice_roll(&dice) % COUNT_OF(makers)](&argument);
		if (dice_one_in(&dice, 40))
			request ^= BIT(dice_between(&dice, _IOC_SIZESHIFT, 31));
		ret = control_call(fd, request, (void *)(uintptr_t)pointer(&argument));
		if (!is_documented(ret))
			fail_msg("call %ld, ioctl %#lx: error %d", n, request, ret);
		worked += !ret;
		if (n % 50000 == 49999)
			print_message("# %ld calls\n", n + 1);
		/* Closing stops the drawing that has piled up. The heads take turns. */
		if (n % 500 == 499) {
			close(fd);
			fd = control_open((n + 1) / 500 % 2);
		}
	}
	control_rain_signals(0, 0);
	close(fd);
	print_message("# %ld of %ld calls worked\n", worked, calls);
	assert_in_range(worked, calls / 5, calls * 4 / 5);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(random_calls_fail_cleanly_or_work),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
