/* SPDX-License-Identifier: GPL-2.0-only */
/* Another device that shares buffers with ours, and draws into them for as long as it is told. */
#ifndef VCRTC_TESTS_VGEM_H
#define VCRTC_TESTS_VGEM_H

#include "support/kms_fixture.h"

struct drawing {
	int vgem;
	uint32_t fence;
	int sync_file;	/* of the fence, or -1 */
};

/* A cmocka group's set-up, for all below. vgem becomes card1. */
int load_exporters(void **state);

/* A buffer of the screen's size in plain memory. Returns its dma-buf. */
int import_buffer(struct kms *kms, struct kms_buffer *buffer, uint32_t colour);

/* vgem signals a fence itself after ten seconds, and finishing then fails. */
struct drawing start_drawing(int dmabuf);
void finish_drawing(struct drawing *drawing);

/*
 * Gives the primary plane an in-fence in the next commit, which signals when the drawing is
 * finished. finish_drawing() thus fails if the test has waited for that commit meanwhile.
 */
struct drawing set_in_fence(struct kms *kms);

#endif
