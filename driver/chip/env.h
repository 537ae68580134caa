/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Everything that the files under chip/ need from their environment. They use no DRM and no
 * locks, so they compile unchanged into the module and into libvcrtc. In user space,
 * kernel_shim.h supplies the kernel's types and helpers.
 */
#ifndef VCRTC_CHIP_ENV_H
#define VCRTC_CHIP_ENV_H

#ifdef __KERNEL__
#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/err.h>
#include <linux/export.h>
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

/**
 * vcrtc_div_floor() - divide, rounding towards minus infinity
 * @n: the dividend
 * @d: the divisor, which must be positive
 *
 * C's division rounds towards zero, which gives the wrong pixel for a negative position.
 *
 * Return: the quotient.
 */
static inline s32 vcrtc_div_floor(s32 n, s32 d)
{
	return n / d - (n % d < 0);
}

/**
 * vcrtc_mod_floor() - compute the remainder that goes with vcrtc_div_floor()
 * @n: the dividend
 * @d: the divisor, which must be positive
 *
 * Return: the remainder, from 0 to @d - 1.
 */
static inline s32 vcrtc_mod_floor(s32 n, s32 d)
{
	return n % d + (n % d < 0 ? d : 0);
}

/**
 * vcrtc_load32() - read a 32-bit word in the CPU's byte order
 * @from: the address, at any alignment
 *
 * Return: the word.
 */
static __always_inline u32 vcrtc_load32(const void *from)
{
	u32 word;

	__builtin_memcpy(&word, from, sizeof(word));
	return word;
}

/**
 * vcrtc_load64() - read a 64-bit word in the CPU's byte order
 * @from: the address, at any alignment
 *
 * Return: the word.
 */
static __always_inline u64 vcrtc_load64(const void *from)
{
	u64 word;

	__builtin_memcpy(&word, from, sizeof(word));
	return word;
}

/**
 * vcrtc_load_le64() - read a little-endian 64-bit word
 * @from: the address, at any alignment
 *
 * Return: the word.
 */
static __always_inline u64 vcrtc_load_le64(const void *from)
{
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
	return vcrtc_load64(from);
#else
	return __builtin_bswap64(vcrtc_load64(from));
#endif
}

/**
 * vcrtc_store64() - write a 64-bit word in the CPU's byte order
 * @to: the address, at any alignment
 * @word: the value to write
 */
static __always_inline void vcrtc_store64(void *to, u64 word)
{
	__builtin_memcpy(to, &word, sizeof(word));
}

#endif
