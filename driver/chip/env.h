/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that the chip's files take from their surroundings. They use no DRM and no
 * locks, and compile unchanged into the module and into libvcrtc.
 */
#ifndef VCRTC_CHIP_ENV_H
#define VCRTC_CHIP_ENV_H

#ifdef __KERNEL__
#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/err.h>
#include <linux/kernel.h>
#include <linux/kref.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/mm.h>
#include <linux/nospec.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/sort.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/types.h>
#else
#include "kernel_shim.h"
#endif

#include "vcrtc_ioctl.h"

/* Division and remainder that round down, as positions left of zero need. @d > 0. */
static inline s32 vcrtc_div_floor(s32 n, s32 d)
{
	return n / d - (n % d < 0);
}

static inline s32 vcrtc_mod_floor(s32 n, s32 d)
{
	return n % d + (n % d < 0 ? d : 0);
}

/* Words at any alignment, in the CPU's byte order. */
static __always_inline u32 vcrtc_load32(const void *from)
{
	u32 word;

	__builtin_memcpy(&word, from, sizeof(word));
	return word;
}

static __always_inline u64 vcrtc_load64(const void *from)
{
	u64 word;

	__builtin_memcpy(&word, from, sizeof(word));
	return word;
}

static __always_inline void vcrtc_store64(void *to, u64 word)
{
	__builtin_memcpy(to, &word, sizeof(word));
}

#endif
