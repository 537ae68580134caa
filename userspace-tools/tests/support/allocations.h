/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes the kernel's allocations fail. For cmocka tests on the checking kernel. */
#ifndef VCRTC_TESTS_ALLOCATIONS_H
#define VCRTC_TESTS_ALLOCATIONS_H

#include <stdbool.h>

/* The first also lets the kernel's messages about failed allocations pass. */
void allocations_begin(void);
void allocations_end(void);

/* No allocation fails inside this function of the kernel. Returns false on Linux 6.1. */
bool allocations_spare(const char *function);

/* Fails the @nth allocation or copy of this thread from now on. */
void allocations_fail(int nth);

/* Undoes that, and returns whether the failure has struck. */
bool allocations_restore(void);

#endif
