/* SPDX-License-Identifier: GPL-2.0-only */
/* A reference is a picture from a file, with which captured frames are compared. */
#ifndef VCRTC_LIB_ASSERTIONS_REFERENCE_H
#define VCRTC_LIB_ASSERTIONS_REFERENCE_H

#include "area.h"

struct vcrtc_reference {
	u32 *pixels;			/* the whole file's, which the owner passes to free() */
	struct vcrtc_area area;		/* the part that is compared */
	u32 tolerance;
};

/* Read @path, and choose the part for the region. Free the pixels even after an error. */
int vcrtc_reference_read(struct vcrtc_reference *reference, const char *path,
			 const struct vcrtc_wait_options *options);

/* Return true if @actual is of the reference's size, and each pixel is within the tolerance. */
bool vcrtc_reference_matches(const struct vcrtc_reference *reference,
			     const struct vcrtc_area *actual);

#endif
