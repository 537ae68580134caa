/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A small atomic client of vcrtc's card. What returns an int returns 0 or -errno, and
 * nothing here uses cmocka, so child processes and threads may call it too.
 */
#ifndef VCRTC_TESTS_KMS_H
#define VCRTC_TESTS_KMS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define KMS_PRIMARY	0
#define KMS_CURSOR	9
#define KMS_PLANES	10	/* that one head can use */
#define KMS_MAX_HEADS	8

/* How long to wait for what must happen, on the slowest machine. */
#define KMS_PATIENCE_MS	60000

struct kms_object {
	uint32_t id;
	unsigned int count;
	drmModePropertyPtr property[32];
};

/* One head of an open card. The overlays are the same objects for every head. */
struct kms {
	int fd;
	unsigned int head, head_count;
	bool borrowed;				/* @fd and @request belong to another head */
	bool any_shape;				/* the ids of missing objects are 0 */
	struct kms_object crtc, connector, writeback;
	struct kms_object plane[KMS_PLANES];	/* the primary, the overlays, the cursor */
	drmModeModeInfo mode;			/* the last one asked for */
	drmModeAtomicReq *request;		/* what the next commit holds */
};

struct kms_buffer {
	uint32_t fourcc, width, height;
	uint32_t pitch[4], offset[4];
	size_t size;
	uint32_t handle, fb;
	uint8_t *bytes;
};

/* Opens head 0 of /dev/dri/card@card, as the card's master if it has none. */
int kms_open(struct kms *kms, unsigned int card);

/* The same for a card of any shape. It has the first connector, and up to eight overlays. */
int kms_open_any(struct kms *kms, unsigned int card);

/*
 * Opens another head of the card that @first has open. The two share the file, its events
 * and the request, so a commit through either holds what was set through both. Close
 * @first last.
 */
int kms_open_head(struct kms *kms, const struct kms *first, unsigned int head);
void kms_close(struct kms *kms);

/* For objects beyond those in struct kms. @object must be zeroed at first. */
int kms_read_object(struct kms *kms, struct kms_object *object, uint32_t id);
void kms_free_object(struct kms_object *object);

/* NULL if there is no such property. Those below end the program instead. */
const drmModePropertyRes *kms_property(const struct kms_object *object, const char *name);
uint64_t kms_get(struct kms *kms, const struct kms_object *object, const char *name);

/* These add to the next commit. A blob lasts as long as the card is open. */
void kms_set(struct kms *kms, const struct kms_object *object, const char *name, uint64_t value);
void kms_set_enum(struct kms *kms, const struct kms_object *object, const char *name,
		  const char *value);
void kms_set_blob(struct kms *kms, const struct kms_object *object, const char *name,
		  const void *data, size_t size);

/* A mode that no list holds, of exactly that whole rate, on the monitor. */
void kms_set_mode(struct kms *kms, unsigned int width, unsigned int height, unsigned int hz);

/* All of @buffer, unscaled, or nothing if it is NULL. */
void kms_set_plane(struct kms *kms, unsigned int plane, const struct kms_buffer *buffer, int x,
		   int y);

/* A writeback job, whose fence the commit stores. Attaching the connector is a modeset. */
void kms_set_writeback(struct kms *kms, const struct kms_buffer *buffer, int *fence);

/* Commits with @flags, a modeset allowed, and starts an empty request. */
int kms_commit(struct kms *kms, uint32_t flags);

/* The same with a writeback job, which is done when it returns. */
int kms_write_back(struct kms *kms, const struct kms_buffer *buffer);

/* The next event. */
int kms_wait_flip(struct kms *kms, struct drm_event_vblank *event);

/* Waits for a fence, closes it, and returns its error. */
int kms_wait_fence(int fence);
bool kms_is_readable(int fd, int timeout_ms);

/* Start the CRCs of head 0, or of @head. Both return the debugfs data file, or -errno. */
int kms_crc_open(unsigned int card);
int kms_crc_open_head(unsigned int card, unsigned int head);

/* Reads the next line from that file. */
int kms_crc_read(int fd, uint32_t *frame, uint32_t *crc);

/* Fills in the sizes: each plane's rows have @padding spare bytes, and @gap lie before it. */
void kms_buffer_lay_out(struct kms_buffer *buffer, uint32_t fourcc, uint32_t width,
			uint32_t height, uint32_t padding, uint32_t gap);

/* For a buffer that is laid out: the first gives it mapped memory, and calls the second. */
int kms_buffer_allocate(struct kms *kms, struct kms_buffer *buffer);
int kms_buffer_add_fb(struct kms *kms, struct kms_buffer *buffer);

/* XRGB8888 with no gaps, all of one colour. */
int kms_buffer_solid(struct kms *kms, struct kms_buffer *buffer, uint32_t width, uint32_t height,
		     uint32_t colour);
void kms_buffer_free(struct kms *kms, struct kms_buffer *buffer);

/* For formats of 32 bits a pixel. */
void kms_buffer_fill(const struct kms_buffer *buffer, uint32_t pixel);
uint32_t kms_buffer_pixel(const struct kms_buffer *buffer, uint32_t x, uint32_t y);

/* The CRC that the driver reports for a picture whose every pixel is @pixel. */
uint32_t kms_crc_of_solid(uint32_t width, uint32_t height, uint32_t pixel);

#endif
