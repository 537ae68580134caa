// SPDX-License-Identifier: GPL-2.0-only
/* The SSE2 path: the primitives that vector.h asks for, and the vector loops at 16 bytes. */
#include "chip/compose/path.h"

#ifdef VCRTC_X86_PATHS

#define VECTOR_BYTES	16
#define VECTOR		__attribute__((target("sse2")))

#define INSTRUCTION(mnemonic, a, b) ({						\
	vec result;								\
	asm(mnemonic " %2, %0" : "=x" (result) : "0" (a), "x" (b));		\
	result;									\
})

#include "chip/compose/vector.h"
#include "chip/compose/x86.h"

static __always_inline VECTOR vec fix_lane_order(vec v)
{
	return v;
}

static __always_inline VECTOR vec load_half(const void *from)
{
	vec v;

	asm("movq %1, %0" : "=x" (v) : "m" (BYTES_AT(from, 8)));
	return v;
}

static __always_inline VECTOR vec load_lanes(const void *from, size_t step)
{
	return load(from);
}

static __always_inline VECTOR void store_lanes(void *to, size_t step, vec v)
{
	store(to, v);
}

static __always_inline VECTOR vec load_pairs(const u8 *src, const struct vcrtc_tap *taps)
{
	return zip64_low(load_half(src + sizeof(u32) * taps[0].index),
			 load_half(src + sizeof(u32) * taps[1].index));
}

static __always_inline VECTOR vec load_weights(const struct vcrtc_tap *taps)
{
	vec v = load_half(taps);

	v = zip16_low(v, v);
	asm("pshufd $0xf5, %0, %0" : "+x" (v));
	return v;
}

static __always_inline VECTOR vec reverse(vec v)
{
	asm("pshufd $0x1b, %0, %0" : "+x" (v));
	return v;
}

static __always_inline VECTOR vec splat_alpha(vec wide)
{
	vec v;

	asm("pshuflw $0xff, %1, %0; pshufhw $0xff, %0, %0" : "=x" (v) : "x" (wide));
	return v;
}

#include "chip/compose/vector_loops.h"

const struct vcrtc_path vcrtc_sse2_path = { .name = "sse2", VECTOR_LOOPS };

#endif
