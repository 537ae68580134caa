/* SPDX-License-Identifier: GPL-2.0-only */
/* A change as the chip takes it: its files read and converted, in one transaction. */
#ifndef VCRTC_LIB_REQUEST_H
#define VCRTC_LIB_REQUEST_H

#include "change.h"
#include "chip/registers/transaction.h"

struct vcrtc_request {
	const struct vcrtc_change *change;
	struct vcrtc_transaction transaction;
	struct vcrtc_blob blobs[VCRTC_MAX_BLOBS];
	struct {
		const struct vcrtc_setting *setting;	/* NULL for vcrtc_change_write() */
		void *owned;				/* to be freed */
	} origin[VCRTC_MAX_BLOBS];
	/* The registers as the change leaves them, or NULL if it was made without @now. */
	struct vcrtc_regs *after;
};

/* Whether @change depends on the chip's present registers, or on its configuration. */
bool vcrtc_request_needs_regs(const struct vcrtc_change *change);

/* @now may be NULL if the change does not need it. */
int vcrtc_request_make(const struct vcrtc_change *change, const struct vcrtc_regs *now,
		       struct vcrtc_request **request);
void vcrtc_request_free(struct vcrtc_request *request);

/* Puts the place that @why is about before the message, and returns @error. */
int vcrtc_request_fail(const struct vcrtc_request *request, int error,
		       const struct vcrtc_refusal *why);

#endif
