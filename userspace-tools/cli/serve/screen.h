/* SPDX-License-Identifier: GPL-2.0-only */
/* One viewer's copy of the picture, which is libvncserver's framebuffer. */
#ifndef VCRTC_CLI_SERVE_SCREEN_H
#define VCRTC_CLI_SERVE_SCREEN_H

#include <rfb/rfb.h>
#include <rfb/rfbregion.h>

#include "errors.h"

struct screen {
	rfbScreenInfoPtr rfb;
	struct vcrtc *device;
	struct vcrtc_picture *picture;
	u32 width, height;	/* of @picture. @rfb has others if the viewer cannot resize. */
	u64 whole_ns;		/* for vcrtc_follow() */
};

/* Make a screen of one pixel, and compose nothing yet. Call screen_close(), even after an error. */
int screen_open(struct screen *screen, struct vcrtc *device);
void screen_close(struct screen *screen);

/* Capture the next frame, and mark what has changed as to be sent to @client. */
int screen_update(struct screen *screen, rfbClientPtr client);

#endif
