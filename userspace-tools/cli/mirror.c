// SPDX-License-Identifier: GPL-2.0-only
/* Shows pictures on another card, through legacy KMS calls and one dumb buffer. */
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>

#include "mirror.h"

#define PIXEL_SIZE	4
#define DEPTH		24

static u32 find_crtc(int fd, const drmModeRes *resources, const drmModeConnector *connector)
{
	u32 possible = drmModeConnectorGetPossibleCrtcs(fd, connector);

	for (int i = 0; i < resources->count_crtcs; i++)
		if (possible & BIT(i))
			return resources->crtcs[i];
	return 0;
}

static bool find_output(struct mirror *mirror)
{
	drmModeRes *resources = drmModeGetResources(mirror->fd);

	for (int i = 0; resources && i < resources->count_connectors && !mirror->crtc; i++) {
		drmModeConnector *connector =
			drmModeGetConnector(mirror->fd, resources->connectors[i]);

		if (connector && connector->connection != DRM_MODE_DISCONNECTED &&
		    connector->count_modes)
			mirror->crtc = find_crtc(mirror->fd, resources, connector);
		if (mirror->crtc)
			mirror->connector = connector;
		else
			drmModeFreeConnector(connector);
	}
	drmModeFreeResources(resources);
	return mirror->crtc;
}

int mirror_open(struct mirror *mirror, unsigned int card)
{
	int error = 0;

	*mirror = (struct mirror){ };
	scnprintf(mirror->path, sizeof(mirror->path), "/dev/dri/card%u", card);
	mirror->fd = open(mirror->path, O_RDWR | O_CLOEXEC);
	if (mirror->fd < 0 && (errno == ENOENT || errno == ENODEV || errno == ENXIO))
		return vcrtc_fail(-ENODEV, "there is no %s", mirror->path);
	if (mirror->fd < 0)
		return vcrtc_fail_errno("%s", mirror->path);

	if (!find_output(mirror))
		error = vcrtc_fail(-ENODEV, "%s has no connected output", mirror->path);
	else if (!drmIsMaster(mirror->fd))
		error = vcrtc_fail(-EBUSY, "%s is in use: another program is its DRM master",
				   mirror->path);
	if (error)
		mirror_close(mirror);
	return error;
}

static void free_buffer(struct mirror *mirror)
{
	struct mirror_buffer *buffer = &mirror->buffer;

	if (buffer->pixels)
		munmap(buffer->pixels, buffer->size);
	if (buffer->id)
		drmModeRmFB(mirror->fd, buffer->id);
	if (buffer->handle)
		drmModeDestroyDumbBuffer(mirror->fd, buffer->handle);
	*buffer = (struct mirror_buffer){ };
}

/* Closing the card drops DRM master, and the kernel then restores the card's console. */
void mirror_close(struct mirror *mirror)
{
	free_buffer(mirror);
	drmModeFreeConnector(mirror->connector);
	close(mirror->fd);
}

static int make_buffer(struct mirror *mirror)
{
	u32 width = mirror->mode.hdisplay, height = mirror->mode.vdisplay;
	struct mirror_buffer *buffer = &mirror->buffer;
	void *pixels = MAP_FAILED;
	uint64_t offset;

	if (!drmModeCreateDumbBuffer(mirror->fd, width, height, 8 * PIXEL_SIZE, 0, &buffer->handle,
				     &buffer->pitch, &buffer->size) &&
	    !drmModeAddFB(mirror->fd, width, height, DEPTH, 8 * PIXEL_SIZE, buffer->pitch,
			  buffer->handle, &buffer->id) &&
	    !drmModeMapDumbBuffer(mirror->fd, buffer->handle, &offset))
		pixels = mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, mirror->fd,
			      offset);
	if (pixels == MAP_FAILED)
		return vcrtc_fail_errno("%s: cannot make a %ux%u framebuffer", mirror->path, width,
					height);
	/* Clear the buffer, because video memory may still hold an old picture. */
	buffer->pixels = memset(pixels, 0, buffer->size);
	return 0;
}

/*
 * Rate how badly @mode fits the picture; lower is better. The number of picture pixels that are
 * clipped counts first, and the number of unused screen pixels breaks a tie.
 */
static u64 mode_cost(const struct mirror *mirror, const drmModeModeInfo *mode)
{
	u64 shown = min_t(u32, mirror->width, mode->hdisplay) *
		    min_t(u32, mirror->height, mode->vdisplay);

	return (mirror->width * mirror->height - shown) << 32 |
	       ((u64)mode->hdisplay * mode->vdisplay - shown);
}

static void choose_mode(struct mirror *mirror)
{
	const drmModeConnector *connector = mirror->connector;

	mirror->mode = connector->modes[0];
	for (int i = 1; i < connector->count_modes; i++)
		if (mode_cost(mirror, &connector->modes[i]) < mode_cost(mirror, &mirror->mode))
			mirror->mode = connector->modes[i];
}

/* Copy the changed rows, or @all rows, and return their bounding rectangle, which may be empty. */
static drmModeClip copy_rows(struct mirror *mirror, const struct vcrtc_picture *picture, bool all)
{
	unsigned int width, height;
	const u32 *pixels = vcrtc_picture_pixels(picture, &width, &height);
	drmModeClip clip = { .x2 = min_t(u32, width, mirror->mode.hdisplay) };

	for (size_t y = 0; y < min_t(u32, height, mirror->mode.vdisplay); y++) {
		if (!all && !vcrtc_picture_row_changed(picture, y))
			continue;
		memcpy(mirror->buffer.pixels + y * mirror->buffer.pitch, pixels + y * width,
		       clip.x2 * PIXEL_SIZE);
		if (!clip.y2)
			clip.y1 = y;
		clip.y2 = y + 1;
	}
	return clip;
}

/* Free the old buffer before making the new one, because a small card has no room for both. */
static int resize(struct mirror *mirror, u32 width, u32 height)
{
	int error;

	mirror->width = width;
	mirror->height = height;
	choose_mode(mirror);
	free_buffer(mirror);
	error = make_buffer(mirror);
	if (!error && drmModeSetCrtc(mirror->fd, mirror->crtc, mirror->buffer.id, 0, 0,
				     &mirror->connector->connector_id, 1, &mirror->mode))
		return vcrtc_fail_errno("%s: cannot set the mode %s", mirror->path,
					mirror->mode.name);
	return error;
}

int mirror_show(struct mirror *mirror, const struct vcrtc_picture *picture)
{
	unsigned int width, height;
	drmModeClip clip;
	bool resized;
	int error;

	/* Set the mode before copying pixels: QEMU's card clears its memory on a mode set. */
	vcrtc_picture_pixels(picture, &width, &height);
	resized = width != mirror->width || height != mirror->height;
	error = resized ? resize(mirror, width, height) : 0;
	if (error)
		return error;
	clip = copy_rows(mirror, picture, resized);

	/*
	 * A card that scans out directly from the buffer does not support DirtyFB, so ignore
	 * every error except the one that means that the card is gone.
	 */
	if (clip.y2 && drmModeDirtyFB(mirror->fd, mirror->buffer.id, &clip, 1) && errno == ENODEV)
		return vcrtc_fail_errno("%s", mirror->path);
	return 0;
}
