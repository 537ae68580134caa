/* SPDX-License-Identifier: GPL-2.0-only */
/* Has the compiler vectorise the loops that convert every pixel of every frame. */
#ifndef VCRTC_LIB_VECTORISE_H
#define VCRTC_LIB_VECTORISE_H

/* This tells whether the C library is glibc, which can choose among a function's versions. */
#include <features.h>

/*
 * At -O2, clang vectorises a loop of unknown length, but GCC has to be asked. GCC also vectorises
 * a choice between floats only if it knows that they do not trap.
 */
#define VECTOR_OPTIONS	optimize("tree-vectorize", "vect-cost-model=dynamic", "no-trapping-math")

/*
 * Put this before a static function. On x86-64 it also gets an AVX2 version, which runs if the CPU
 * has that. AVX2 alone has no fused multiply-add, so both versions give the same bytes.
 */
#if defined(__clang__)
#define VECTORISED
#elif defined(__x86_64__) && defined(__GLIBC__)
#define VECTORISED	__attribute__((VECTOR_OPTIONS, target_clones("avx2", "default")))
#else
#define VECTORISED	__attribute__((VECTOR_OPTIONS))
#endif

#endif
