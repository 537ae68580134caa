/* SPDX-License-Identifier: GPL-2.0-only */
/* A mirror shows captured pictures on an output of another DRM card. */
#ifndef VCRTC_CLI_MIRROR_H
#define VCRTC_CLI_MIRROR_H

#include <xf86drmMode.h>

#include "errors.h"

/* A mapped dumb buffer, and the framebuffer that was made from it. */
struct mirror_buffer {
	u32 handle, pitch, id;		/* @handle is 0 while there is no buffer */
	uint64_t size;
	u8 *pixels;
};

struct mirror {
	char path[sizeof("/dev/dri/card4294967295")];
	int fd;
	drmModeConnector *connector;
	u32 crtc;
	drmModeModeInfo mode;
	struct mirror_buffer buffer;
	u32 width, height;		/* of the picture that is shown */
};

/*
 * Open /dev/dri/card@card as its master. Return -ENODEV if the card is missing or has no connected
 * output, and -EBUSY if another program is its master.
 */
int mirror_open(struct mirror *mirror, unsigned int card);
void mirror_close(struct mirror *mirror);

/*
 * Show @picture at the top left of the mode that fits it best. Only the rows that changed in the
 * last capture are copied, so call this after every capture into @picture.
 */
int mirror_show(struct mirror *mirror, const struct vcrtc_picture *picture);

#endif
