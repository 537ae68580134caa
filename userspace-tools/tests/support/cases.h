/* SPDX-License-Identifier: GPL-2.0-only */
/* cmocka, with the headers that it needs before it, and assertions on the library's answers. */
#ifndef VCRTC_TESTS_CASES_H
#define VCRTC_TESTS_CASES_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "model.h"
#include "support/files.h"

static inline void assert_done(int result)
{
	if (result < 0)
		fail_msg("refused: %s", vcrtc_last_error());
}

static inline void assert_refused(int result, const char *pattern)
{
	if (result >= 0)
		fail_msg("accepted, where this was expected: %s", pattern);
	assert_true(last_error_is(pattern));
}

/* Loads @text as the file s.ini, into a chip with 1 MiB. */
static inline int load_scene(struct vcrtc_model *model, const char *text)
{
	files_write_text("s.ini", text);
	return vcrtc_model_load(model, "s.ini", 1, "64x48@60");
}

static inline void assert_same_registers(const struct vcrtc_regs *a, const struct vcrtc_regs *b)
{
	assert_memory_equal(&a->timing, &b->timing,
			    offsetof(struct vcrtc_regs, microcode) + sizeof(a->microcode) -
			    offsetof(struct vcrtc_regs, timing));
}

#endif
