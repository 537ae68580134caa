// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps a viewer's framebuffer equal to the head's picture. The driver's rows are only those that
 * may have changed, so each is compared with the framebuffer, and what really differs is marked.
 */
#include "follow.h"
#include "screen.h"

#define CHANNEL_BITS	8
#define CHANNELS	3
#define PIXEL_SIZE	4

/* Adjacent rows that have changed, and the columns in which they have. Empty if @right is 0. */
struct band {
	u32 left, top, right, bottom;
};

/* libvncserver puts red in the low byte whenever it is given a framebuffer. */
static void use_capture_format(rfbScreenInfoPtr rfb)
{
	rfb->depth = CHANNELS * CHANNEL_BITS;
	rfb->serverFormat.depth = rfb->depth;
	rfb->serverFormat.redShift = 2 * CHANNEL_BITS;
	rfb->serverFormat.greenShift = CHANNEL_BITS;
	rfb->serverFormat.blueShift = 0;
}

int screen_open(struct screen *screen, struct vcrtc *device)
{
	*screen = (struct screen){
		.device = device,
		.rfb = rfbGetScreen(NULL, NULL, 1, 1, CHANNEL_BITS, CHANNELS, PIXEL_SIZE),
	};
	if (!screen->rfb)
		return vcrtc_fail_memory();
	use_capture_format(screen->rfb);
	/* The picture already has the cursor plane in it. */
	screen->rfb->cursor = NULL;
	screen->rfb->frameBuffer = calloc(1, PIXEL_SIZE);
	return screen->rfb->frameBuffer ? vcrtc_picture_new(&screen->picture) : vcrtc_fail_memory();
}

void screen_close(struct screen *screen)
{
	char *pixels = screen->rfb ? screen->rfb->frameBuffer : NULL;

	if (screen->rfb)
		rfbScreenCleanup(screen->rfb);
	free(pixels);
	vcrtc_picture_free(screen->picture);
}

/* A viewer that cannot be told of a new size sees the picture clipped or padded. */
static bool can_resize(rfbClientPtr client)
{
	return client->state != RFB_NORMAL ||
	       (client->useNewFBSize && client->scaledScreen == client->screen);
}

static int resize(struct screen *screen, rfbClientPtr client)
{
	char *pixels = calloc((size_t)screen->width * screen->height, PIXEL_SIZE);
	char *old = screen->rfb->frameBuffer;

	if (!pixels)
		return vcrtc_fail_memory();
	rfbNewFramebuffer(screen->rfb, pixels, screen->width, screen->height, CHANNEL_BITS,
			  CHANNELS, PIXEL_SIZE);
	free(old);
	use_capture_format(screen->rfb);
	screen->rfb->setTranslateFunction(client);
	/* A viewer ignores a new size that comes with the refusal of one of its requests. */
	client->lastDesktopSizeChangeError = rfbExtDesktopSize_Success;
	return 0;
}

static void clear(rfbScreenInfoPtr rfb)
{
	memset(rfb->frameBuffer, 0, (size_t)rfb->paddedWidthInBytes * rfb->height);
	rfbMarkRectAsModified(rfb, 0, 0, rfb->width, rfb->height);
}

static void mark_band(rfbScreenInfoPtr rfb, struct band *band)
{
	if (band->right)
		rfbMarkRectAsModified(rfb, band->left, band->top, band->right, band->bottom);
	*band = (struct band){ };
}

/* @from and @to are known to differ. */
static void copy_row(u32 *to, const u32 *from, u32 width, u32 y, struct band *band)
{
	u32 left = 0, right = width;

	while (to[left] == from[left])
		left++;
	while (to[right - 1] == from[right - 1])
		right--;
	memcpy(to + left, from + left, (right - left) * PIXEL_SIZE);

	if (!band->right)
		*band = (struct band){ .left = left, .top = y };
	band->left = min(band->left, left);
	band->right = max(band->right, right);
	band->bottom = y + 1;
}

static void copy_rows(struct screen *screen, const u32 *pixels, bool all)
{
	rfbScreenInfoPtr rfb = screen->rfb;
	u32 width = min_t(u32, screen->width, rfb->width);
	u32 height = min_t(u32, screen->height, rfb->height);
	struct band band = { };

	for (size_t y = 0; y < height; y++) {
		u32 *to = (u32 *)rfb->frameBuffer + y * rfb->width;
		const u32 *from = pixels + y * screen->width;

		if ((all || vcrtc_picture_row_changed(screen->picture, y)) &&
		    !vcrtc_rows_equal(to, from, width))
			copy_row(to, from, width, y, &band);
		else if (band.right)
			mark_band(rfb, &band);
	}
	mark_band(rfb, &band);
}

int screen_update(struct screen *screen, rfbClientPtr client)
{
	const u32 old_width = screen->width, old_height = screen->height;
	rfbScreenInfoPtr rfb = screen->rfb;
	const u32 *pixels;
	bool all = true;
	int error;

	error = vcrtc_follow(screen->picture, screen->device, VCRTC_PICTURE_SRGB,
			     &screen->whole_ns);
	if (error)
		return error;
	pixels = vcrtc_picture_pixels(screen->picture, &screen->width, &screen->height);

	if ((screen->width != rfb->width || screen->height != rfb->height) && can_resize(client))
		error = resize(screen, client);
	else if (screen->width != old_width || screen->height != old_height)
		clear(rfb);
	else
		all = false;
	if (!error)
		copy_rows(screen, pixels, all);
	return error;
}
