// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/sync_file.h>

#include "support/kms.h"

int kms_read_object(struct kms *kms, struct kms_object *object, uint32_t id)
{
	drmModeObjectProperties *list;

	list = drmModeObjectGetProperties(kms->fd, id, DRM_MODE_OBJECT_ANY);
	if (!list)
		return -errno;
	object->id = id;
	while (object->count < list->count_props) {
		drmModePropertyRes *property;

		property = drmModeGetProperty(kms->fd, list->props[object->count]);
		if (!property)
			break;
		object->property[object->count++] = property;
	}
	id = list->count_props;
	drmModeFreeObjectProperties(list);
	return object->count == id ? 0 : -EIO;
}

void kms_free_object(struct kms_object *object)
{
	while (object->count)
		drmModeFreeProperty(object->property[--object->count]);
}

/* Reads the connector, if it is the monitor or the writeback connector of this head. */
static int read_connector(struct kms *kms, uint32_t id)
{
	drmModeConnector *connector = drmModeGetConnectorCurrent(kms->fd, id);
	drmModeEncoder *encoder = NULL;
	int ret = -ENODEV;

	if (connector && (connector->count_encoders == 1 || kms->any_shape))
		encoder = drmModeGetEncoder(kms->fd, connector->encoders[0]);
	if (encoder) {
		bool writeback = connector->connector_type == DRM_MODE_CONNECTOR_WRITEBACK;
		struct kms_object *object = writeback ? &kms->writeback : &kms->connector;

		if (!(encoder->possible_crtcs & 1 << kms->head))
			ret = 0;
		else if (!object->id)
			ret = kms_read_object(kms, object, id);
		else if (kms->any_shape)
			ret = 0;
	}
	drmModeFreeEncoder(encoder);
	drmModeFreeConnector(connector);
	return ret;
}

/* Reads the plane, if this head can use it. @overlays counts those that were read before. */
static int read_plane(struct kms *kms, uint32_t id, unsigned int *overlays)
{
	drmModePlane *plane = drmModeGetPlane(kms->fd, id);
	struct kms_object object = {}, *slot = NULL;
	bool usable;
	int ret;

	if (!plane)
		return -errno;
	usable = plane->possible_crtcs & 1 << kms->head;
	drmModeFreePlane(plane);
	if (!usable)
		return 0;

	ret = kms_read_object(kms, &object, id);
	if (!ret) {
		uint64_t type = kms_get(kms, &object, "type");

		if (type == DRM_PLANE_TYPE_PRIMARY)
			slot = &kms->plane[KMS_PRIMARY];
		else if (type == DRM_PLANE_TYPE_CURSOR)
			slot = &kms->plane[KMS_CURSOR];
		else if (++*overlays < KMS_CURSOR)
			slot = &kms->plane[*overlays];
	}
	if (!slot || slot->id) {
		kms_free_object(&object);
		return ret ?: kms->any_shape ? 0 : -ENODEV;
	}
	*slot = object;
	return 0;
}

static bool has_every_object(const struct kms *kms)
{
	for (unsigned int i = 0; i < KMS_PLANES; i++)
		if (!kms->plane[i].id)
			return false;
	return kms->connector.id && kms->writeback.id;
}

/* Fails with ENODEV unless the head has exactly the objects that vcrtc gives one. */
static int read_objects(struct kms *kms)
{
	drmModePlaneRes *planes = drmModeGetPlaneResources(kms->fd);
	drmModeRes *resources = drmModeGetResources(kms->fd);
	unsigned int overlays = 0;
	int ret = -ENODEV;

	if (planes && resources && kms->head < (unsigned int)resources->count_crtcs) {
		kms->head_count = resources->count_crtcs;
		ret = kms_read_object(kms, &kms->crtc, resources->crtcs[kms->head]);
		for (int i = 0; i < resources->count_connectors && !ret; i++)
			ret = read_connector(kms, resources->connectors[i]);
		for (unsigned int i = 0; i < planes->count_planes && !ret; i++)
			ret = read_plane(kms, planes->planes[i], &overlays);
	}
	drmModeFreePlaneResources(planes);
	drmModeFreeResources(resources);
	return ret ?: kms->any_shape || has_every_object(kms) ? 0 : -ENODEV;
}

static int open_card(struct kms *kms, unsigned int card, bool any_shape)
{
	char path[32];
	int ret;

	*kms = (struct kms){ .any_shape = any_shape };
	snprintf(path, sizeof(path), "/dev/dri/card%u", card);
	kms->fd = open(path, O_RDWR | O_CLOEXEC);
	if (kms->fd < 0)
		return -errno;

	kms->request = drmModeAtomicAlloc();
	if (!kms->request || drmSetClientCap(kms->fd, DRM_CLIENT_CAP_ATOMIC, 1) ||
	    drmSetClientCap(kms->fd, DRM_CLIENT_CAP_WRITEBACK_CONNECTORS, 1))
		ret = -errno;
	else
		ret = read_objects(kms);
	if (ret)
		kms_close(kms);
	return ret;
}

int kms_open(struct kms *kms, unsigned int card)
{
	return open_card(kms, card, false);
}

int kms_open_any(struct kms *kms, unsigned int card)
{
	return open_card(kms, card, true);
}

int kms_open_head(struct kms *kms, const struct kms *first, unsigned int head)
{
	int ret;

	*kms = (struct kms){
		.fd = first->fd, .request = first->request, .head = head, .borrowed = true,
		.any_shape = first->any_shape,
	};
	ret = read_objects(kms);
	if (ret)
		kms_close(kms);
	return ret;
}

void kms_close(struct kms *kms)
{
	kms_free_object(&kms->crtc);
	kms_free_object(&kms->connector);
	kms_free_object(&kms->writeback);
	for (unsigned int i = 0; i < KMS_PLANES; i++)
		kms_free_object(&kms->plane[i]);
	if (!kms->borrowed) {
		drmModeAtomicFree(kms->request);
		close(kms->fd);
	}
	kms->request = NULL;
	kms->fd = -1;
}

const drmModePropertyRes *kms_property(const struct kms_object *object, const char *name)
{
	for (unsigned int i = 0; i < object->count; i++)
		if (!strcmp(object->property[i]->name, name))
			return object->property[i];
	return NULL;
}

static const drmModePropertyRes *need_property(const struct kms_object *object, const char *name)
{
	const drmModePropertyRes *property = kms_property(object, name);

	if (!property)
		errx(1, "KMS object %u has no property %s", object->id, name);
	return property;
}

uint64_t kms_get(struct kms *kms, const struct kms_object *object, const char *name)
{
	uint32_t id = need_property(object, name)->prop_id;
	drmModeObjectProperties *list;
	uint64_t value = 0;

	list = drmModeObjectGetProperties(kms->fd, object->id, DRM_MODE_OBJECT_ANY);
	if (!list)
		err(1, "reading %s", name);
	for (unsigned int i = 0; i < list->count_props; i++)
		if (list->props[i] == id)
			value = list->prop_values[i];
	drmModeFreeObjectProperties(list);
	return value;
}

void kms_set(struct kms *kms, const struct kms_object *object, const char *name, uint64_t value)
{
	uint32_t id = need_property(object, name)->prop_id;

	if (drmModeAtomicAddProperty(kms->request, object->id, id, value) < 0)
		errx(1, "no memory to set %s", name);
}

void kms_set_enum(struct kms *kms, const struct kms_object *object, const char *name,
		  const char *value)
{
	const drmModePropertyRes *property = need_property(object, name);

	for (int i = 0; i < property->count_enums; i++) {
		if (!strcmp(property->enums[i].name, value)) {
			kms_set(kms, object, name, property->enums[i].value);
			return;
		}
	}
	errx(1, "%s has no value %s", name, value);
}

/* If the blob cannot be made, the commit is given an id that it refuses. */
void kms_set_blob(struct kms *kms, const struct kms_object *object, const char *name,
		  const void *data, size_t size)
{
	uint32_t id;

	if (drmModeCreatePropertyBlob(kms->fd, data, size, &id))
		id = UINT32_MAX;
	kms_set(kms, object, name, id);
}

void kms_set_mode(struct kms *kms, unsigned int width, unsigned int height, unsigned int hz)
{
	/* Totals whose product is whole thousands make the clock whole kilohertz. */
	unsigned int htotal = (width + 139) / 100 * 100, vtotal = (height + 19) / 10 * 10;

	kms->mode = (drmModeModeInfo) {
		.clock = (uint64_t)htotal * vtotal * hz / 1000,
		.hdisplay = width,
		.hsync_start = width + 8,
		.hsync_end = width + 24,
		.htotal = htotal,
		.vdisplay = height,
		.vsync_start = height + 2,
		.vsync_end = height + 5,
		.vtotal = vtotal,
		.vrefresh = hz,
	};
	snprintf(kms->mode.name, sizeof(kms->mode.name), "%ux%u", width, height);
	kms_set_blob(kms, &kms->crtc, "MODE_ID", &kms->mode, sizeof(kms->mode));
	kms_set(kms, &kms->crtc, "ACTIVE", 1);
	kms_set(kms, &kms->connector, "CRTC_ID", kms->crtc.id);
}

void kms_set_plane(struct kms *kms, unsigned int plane, const struct kms_buffer *buffer, int x,
		   int y)
{
	const struct kms_object *object = &kms->plane[plane];

	kms_set(kms, object, "CRTC_ID", buffer ? kms->crtc.id : 0);
	kms_set(kms, object, "FB_ID", buffer ? buffer->fb : 0);
	if (!buffer)
		return;
	kms_set(kms, object, "SRC_X", 0);
	kms_set(kms, object, "SRC_Y", 0);
	kms_set(kms, object, "SRC_W", buffer->width << 16);
	kms_set(kms, object, "SRC_H", buffer->height << 16);
	kms_set(kms, object, "CRTC_X", x);
	kms_set(kms, object, "CRTC_Y", y);
	kms_set(kms, object, "CRTC_W", buffer->width);
	kms_set(kms, object, "CRTC_H", buffer->height);
}

void kms_set_writeback(struct kms *kms, const struct kms_buffer *buffer, int *fence)
{
	kms_set(kms, &kms->writeback, "CRTC_ID", kms->crtc.id);
	kms_set(kms, &kms->writeback, "WRITEBACK_FB_ID", buffer->fb);
	kms_set(kms, &kms->writeback, "WRITEBACK_OUT_FENCE_PTR", (uintptr_t)fence);
}

int kms_commit(struct kms *kms, uint32_t flags)
{
	int ret;

	if (!(flags & DRM_MODE_PAGE_FLIP_ASYNC))
		flags |= DRM_MODE_ATOMIC_ALLOW_MODESET;
	ret = drmModeAtomicCommit(kms->fd, kms->request, flags, NULL);
	drmModeAtomicSetCursor(kms->request, 0);
	return ret;
}

int kms_write_back(struct kms *kms, const struct kms_buffer *buffer)
{
	int fence = -1;

	kms_set_writeback(kms, buffer, &fence);
	return kms_commit(kms, 0) ?: kms_wait_fence(fence);
}

bool kms_is_readable(int fd, int timeout_ms)
{
	struct pollfd watch = { .fd = fd, .events = POLLIN };

	return poll(&watch, 1, timeout_ms) == 1;
}

int kms_wait_flip(struct kms *kms, struct drm_event_vblank *event)
{
	if (!kms_is_readable(kms->fd, KMS_PATIENCE_MS))
		return -ETIME;
	if (read(kms->fd, event, sizeof(*event)) != sizeof(*event))
		return -EIO;
	return event->base.type == DRM_EVENT_FLIP_COMPLETE ? 0 : -EBADMSG;
}

int kms_wait_fence(int fence)
{
	struct sync_file_info info = {};
	int ret;

	if (!kms_is_readable(fence, KMS_PATIENCE_MS))
		ret = -ETIME;
	else if (ioctl(fence, SYNC_IOC_FILE_INFO, &info))
		ret = -errno;
	else
		ret = info.status < 0 ? info.status : 0;
	close(fence);
	return ret;
}

int kms_crc_open(unsigned int card)
{
	return kms_crc_open_head(card, 0);
}

int kms_crc_open_head(unsigned int card, unsigned int head)
{
	char path[64];
	int fd, length;

	snprintf(path, sizeof(path), "/sys/kernel/debug/dri/%u/crtc-%u/crc/control", card, head);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return -errno;
	length = write(fd, "auto", 4);
	close(fd);
	if (length != 4)
		return -EIO;

	snprintf(path, sizeof(path), "/sys/kernel/debug/dri/%u/crtc-%u/crc/data", card, head);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

int kms_crc_read(int fd, uint32_t *frame, uint32_t *crc)
{
	char line[32] = "";

	if (!kms_is_readable(fd, KMS_PATIENCE_MS))
		return -ETIME;
	if (read(fd, line, sizeof(line) - 1) < 0)
		return -errno;
	return sscanf(line, "%x %x", frame, crc) == 2 ? 0 : -EBADMSG;
}
