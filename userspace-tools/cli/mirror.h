/* SPDX-License-Identifier: GPL-2.0-only */
/* Another card's screen, as a place to show pictures. */
#ifndef VCRTC_CLI_MIRROR_H
#define VCRTC_CLI_MIRROR_H

#include <xf86drmMode.h>

#include "errors.h"

struct mirror_buffer {
	u32 handle, pitch, id;		/* @handle is 0 while there is none */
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

/* Returns -ENODEV if the card is missing, or has no connected output. */
int mirror_open(struct mirror *mirror, unsigned int card);
void mirror_close(struct mirror *mirror);

/* Shows @picture at the top left of the nearest mode. It must see each capture of @picture. */
int mirror_show(struct mirror *mirror, const struct vcrtc_picture *picture);

#endif
