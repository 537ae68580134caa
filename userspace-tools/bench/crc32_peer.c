// SPDX-License-Identifier: GPL-2.0-only
/*
 * A module that gives the CRC benchmark its peer. Reading its parameter "ns" runs the kernel's
 * crc32_le() over as many bytes as a 1080p frame has, and returns the time in nanoseconds.
 */
#include <linux/crc32.h>
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/timekeeping.h>
#include <linux/vmalloc.h>

#define FRAME_BYTES	(1920 * 1080 * 4)

static int get_ns(char *text, const struct kernel_param *param)
{
	u8 *frame = vmalloc(FRAME_BYTES);
	struct rnd_state state;
	u64 ns;
	u32 crc;

	if (!frame)
		return -ENOMEM;
	prandom_seed_state(&state, 1);
	prandom_bytes_state(&state, frame, FRAME_BYTES);

	ns = ktime_get_ns();
	crc = crc32_le(~0U, frame, FRAME_BYTES);
	WRITE_ONCE(*frame, crc);	/* use the result, or the compiler drops the call */
	ns = ktime_get_ns() - ns;
	vfree(frame);
	return sysfs_emit(text, "%llu\n", ns);
}

static const struct kernel_param_ops ns_ops = { .get = get_ns };
module_param_cb(ns, &ns_ops, NULL, 0400);

MODULE_DESCRIPTION("The peer for vcrtc's CRC benchmark");
MODULE_LICENSE("GPL");
