/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * User-space versions of the few kernel types and helpers that driver/chip/ uses, so that the
 * chip's files build unchanged into the library. Each behaves like the kernel's helper of the
 * same name, as far as the chip relies on it.
 */
#ifndef VCRTC_KERNEL_SHIM_H
#define VCRTC_KERNEL_SHIM_H

#include <errno.h>
#include <limits.h>
#include <linux/types.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/cdefs.h>	/* __always_inline */

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;
typedef __s8 s8;
typedef __s16 s16;
typedef __s32 s32;
typedef __s64 s64;

#define U16_MAX			UINT16_MAX
#define U32_MAX			UINT32_MAX
#define S32_MAX			INT32_MAX
#define S32_MIN			INT32_MIN
#define NSEC_PER_MSEC		1000000L
#define NSEC_PER_SEC		1000000000L

#define __printf(text, rest)	__attribute__((format(printf, text, rest)))
#define __aligned(bytes)	__attribute__((aligned(bytes)))
#define fallthrough		__attribute__((__fallthrough__))
#define IGNORE_ARGUMENTS(...)
#define EXPORT_SYMBOL_GPL	IGNORE_ARGUMENTS
#define unlikely(x)		__builtin_expect(!!(x), 0)

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define GENMASK(high, low)	((2UL << (high)) - (1UL << (low)))
#define FIELD_GET(mask, word)	(((word) & (mask)) >> __builtin_ctzl(mask))
#define hweight32(word)		__builtin_popcount(word)
#define hweight64(word)		__builtin_popcountll(word)
#define __ffs(word)		__builtin_ctzl(word)
#define __ffs64(word)		__builtin_ctzll(word)
#define __fls(word)		(31 - __builtin_clz(word))
#define DIV_ROUND_UP(n, d)	({ __auto_type d_ = (d); ((n) + d_ - 1) / d_; })
#define array_index_nospec(index, size)	((void)(size), (index))
#define container_of(inner, type, member) ((type *)((char *)(inner) - offsetof(type, member)))

#define min(a, b)		({ __auto_type l_ = (a); __auto_type r_ = (b); l_ < r_ ? l_ : r_; })
#define max(a, b)		({ __auto_type p_ = (a); __auto_type q_ = (b); p_ > q_ ? p_ : q_; })
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define clamp(v, low, high)	min(max(v, low), high)
#define clamp_t(type, v, low, high) clamp((type)(v), (type)(low), (type)(high))
#define swap(a, b)		\
	do { __auto_type a_ = &(a); __auto_type b_ = &(b); __auto_type t_ = *a_; \
	     *a_ = *b_; *b_ = t_; } while (0)

static inline u64 div_u64(u64 n, u32 d)
{
	return n / d;
}

static inline u64 div_u64_rem(u64 n, u32 d, u32 *remainder)
{
	*remainder = n % d;
	return n / d;
}

static inline u64 div64_u64(u64 n, u64 d)
{
	return n / d;
}

static inline s64 div_s64(s64 n, s32 d)
{
	return n / d;
}

static inline s64 div_s64_rem(s64 n, s32 d, s32 *remainder)
{
	*remainder = n % d;
	return n / d;
}

static inline void *ERR_PTR(long error)
{
	return (void *)error;
}

static inline long PTR_ERR(const void *pointer)
{
	return (long)pointer;
}

static inline bool IS_ERR(const void *pointer)
{
	return PTR_ERR(pointer) < 0 && PTR_ERR(pointer) > -4096;
}

static inline bool IS_ERR_OR_NULL(const void *pointer)
{
	return !pointer || IS_ERR(pointer);
}

static inline void sort(void *array, size_t count, size_t size,
			int (*compare)(const void *a, const void *b), void *exchange)
{
	qsort(array, count, size, compare);
}

#define GFP_KERNEL_ACCOUNT 0
#define __GFP_NOWARN 0
#define __GFP_RETRY_MAYFAIL 0

static inline void *kvmalloc(size_t size, int flags)
{
	return malloc(size);
}

static inline void *kvmalloc_array(size_t count, size_t size, int flags)
{
	return reallocarray(NULL, count, size);
}

static inline void *kvzalloc(size_t size, int flags)
{
	return calloc(1, size);
}

static inline void *kvcalloc(size_t count, size_t size, int flags)
{
	return calloc(count, size);
}

static inline void kvfree(const void *memory)
{
	free((void *)memory);
}

struct kref {
	int count;
};

static inline void kref_init(struct kref *ref)
{
	ref->count = 1;
}

static inline void kref_get(struct kref *ref)
{
	__atomic_add_fetch(&ref->count, 1, __ATOMIC_RELAXED);
}

static inline void kref_put(struct kref *ref, void (*release)(struct kref *ref))
{
	if (!__atomic_sub_fetch(&ref->count, 1, __ATOMIC_ACQ_REL))
		release(ref);
}

static inline void cond_resched(void)
{
}

/* Unlike snprintf(), return the number of characters that were actually stored. */
static inline __printf(3, 4) int scnprintf(char *text, size_t size, const char *format, ...)
{
	va_list args;
	int wanted;

	if (!size)
		return 0;
	va_start(args, format);
	wanted = vsnprintf(text, size, format, args);
	va_end(args);
	return min_t(size_t, wanted, size - 1);
}

#endif
