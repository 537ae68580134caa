/* SPDX-License-Identifier: GPL-2.0-only */
/* The primitives that are one instruction in both SSE2 and AVX2, which define INSTRUCTION(). */
#ifndef VCRTC_CHIP_COMPOSE_X86_H
#define VCRTC_CHIP_COMPOSE_X86_H

#define add8_saturated(a, b)		INSTRUCTION("paddusb", a, b)
#define add16_saturated(a, b)		INSTRUCTION("paddusw", a, b)
#define average16(a, b)			INSTRUCTION("pavgw", a, b)
#define mul16_high(a, b)		INSTRUCTION("pmulhuw", a, b)
#define mul16_high_signed(a, b)		INSTRUCTION("pmulhw", a, b)
#define equal32(a, b)			INSTRUCTION("pcmpeqd", a, b)
#define pack16_clamped(a, b)		INSTRUCTION("packuswb", a, b)
#define zip8_low(a, b)			INSTRUCTION("punpcklbw", a, b)
#define zip8_high(a, b)			INSTRUCTION("punpckhbw", a, b)
#define zip16_low(a, b)			INSTRUCTION("punpcklwd", a, b)
#define zip16_high(a, b)		INSTRUCTION("punpckhwd", a, b)
#define zip32_low(a, b)			INSTRUCTION("punpckldq", a, b)
#define zip32_high(a, b)		INSTRUCTION("punpckhdq", a, b)
#define zip64_low(a, b)			INSTRUCTION("punpcklqdq", a, b)
#define zip64_high(a, b)		INSTRUCTION("punpckhqdq", a, b)
#define multiply_add16(a, b)		INSTRUCTION("pmaddwd", a, b)
#define min16_signed(a, b)		INSTRUCTION("pminsw", a, b)
#define max16_signed(a, b)		INSTRUCTION("pmaxsw", a, b)
#define pack32_signed(a, b)		INSTRUCTION("packssdw", a, b)

#endif
