/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A request is a change that has been turned into one transaction for the chip: its values have
 * become register writes, and its files have been read and converted into blobs.
 */
#ifndef VCRTC_LIB_REQUEST_H
#define VCRTC_LIB_REQUEST_H

#include "change.h"
#include "chip/registers/transaction.h"
#include "tools/asm/microasm.h"

struct vcrtc_symbols;

/**
 * struct vcrtc_request - a transaction, and the settings that it was made from
 * @change: the change, which must outlive the request
 * @transaction: the register writes and the blobs
 * @blobs: the array that @transaction points to
 * @origin: where each blob came from
 * @origin.setting: the setting that named the file, or NULL for vcrtc_change_write()
 * @origin.owned: memory to free with the request, or NULL
 * @symbols: for each processor, the source of its new program, or NULL
 * @new_regs: the registers as they will be after the change, or NULL if the request was made
 *	without the current registers
 */
struct vcrtc_request {
	const struct vcrtc_change *change;
	struct vcrtc_transaction transaction;
	struct vcrtc_blob blobs[VCRTC_MAX_BLOBS];
	struct {
		const struct vcrtc_setting *setting;
		void *owned;
	} origin[VCRTC_MAX_BLOBS];
	struct vcrtc_symbols *symbols[VCRTC_ASM_PROCESSORS];
	struct vcrtc_regs *new_regs;
};

/* Return true if @change depends on the chip's current registers or on its configuration. */
bool vcrtc_request_needs_regs(const struct vcrtc_change *change);

/**
 * vcrtc_request_make() - turn a change into a transaction, reading the files that it names
 * @change: the change
 * @current_regs: the chip's registers. It may be NULL if vcrtc_request_needs_regs() is false.
 * @request: receives the request, or NULL after an error
 *
 * Return: 0 or an error.
 */
int vcrtc_request_make(const struct vcrtc_change *change, const struct vcrtc_regs *current_regs,
		       struct vcrtc_request **request);

/**
 * vcrtc_request_free() - free a request and the file contents that it holds
 * @request: the request, or NULL
 */
void vcrtc_request_free(struct vcrtc_request *request);

/**
 * vcrtc_request_fail() - add the origin of a refusal to the error message
 * @request: the request that was refused
 * @error: the negative errno
 * @why: the refusal. If it has no message, the error message is left alone.
 *
 * The current message is prefixed with the scene and the line of the setting that @why is about.
 * If @why names a microaddress of a program that came from source, that line is appended.
 *
 * Return: @error.
 */
int vcrtc_request_fail(const struct vcrtc_request *request, int error,
		       const struct vcrtc_refusal *why);

#endif
