/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes the kernel's allocations fail. For cmocka tests on the checking kernel. */
#ifndef VCRTC_TESTS_ALLOCATIONS_H
#define VCRTC_TESTS_ALLOCATIONS_H

#include <stdbool.h>

/* The first also lets the kernel's messages about failed allocations pass. */
void allocations_begin(void);
void allocations_end(void);

/*
 * By the @rule "reject", no allocation fails inside a function of the kernel, and by "require" no
 * other does. A NULL @function lifts the rule. Returns 0, or an error on Linux 6.1, which has none.
 */
int allocations_filter(const char *rule, const char *function);

/* By this allocation of a probe, drm_sysfs_minor_alloc() is well in the past. */
#define ALLOCATIONS_PAST_MINORS	300

/* Fails the @nth allocation or copy of this thread from now on. */
void allocations_fail(int nth);

/* Undoes that, and returns whether the failure has struck. */
bool allocations_restore(void);

#endif
