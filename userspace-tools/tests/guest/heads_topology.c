// SPDX-License-Identifier: GPL-2.0-only
/*
 * The KMS objects, control nodes and fbs of cards with several heads, and how they are linked.
 * module: unloaded
 * kernel: stock
 */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "support/control.h"
#include "support/harness.h"
#include "support/kms_fixture.h"

#define OVERLAYS	8

static void assert_possible_crtcs(const struct kms *kms)
{
	for (unsigned int i = 0; i < KMS_PLANES; i++) {
		drmModePlane *plane = drmModeGetPlane(kms->fd, kms->plane[i].id);
		bool own = i == KMS_PRIMARY || i == KMS_CURSOR;

		assert_non_null(plane);
		assert_int_equal(plane->possible_crtcs,
				 own ? 1 << kms->head : (1 << kms->head_count) - 1);
		drmModeFreePlane(plane);
	}
}

/* kms_open_head() has found a monitor and a writeback connector for each head, and no more. */
static void assert_object_counts(const struct kms *kms, unsigned int heads)
{
	drmModePlaneRes *planes = drmModeGetPlaneResources(kms->fd);
	drmModeRes *resources = drmModeGetResources(kms->fd);

	assert_true(planes && resources);
	assert_int_equal(resources->count_crtcs, heads);
	assert_int_equal(resources->count_connectors, 2 * heads);
	assert_int_equal(planes->count_planes, 2 * heads + OVERLAYS);
	drmModeFreePlaneResources(planes);
	drmModeFreeResources(resources);
}

/* The serial number is in bytes 12 to 15 of the EDID. */
static void assert_monitor(struct kms *kms, const struct vcrtc_info *info)
{
	drmModeConnector *connector = drmModeGetConnector(kms->fd, kms->connector.id);
	drmModePropertyBlobRes *edid;
	char name[32];

	assert_non_null(connector);
	assert_int_equal(connector->connector_type, DRM_MODE_CONNECTOR_VIRTUAL);
	assert_int_equal(info->connector_id, connector->connector_id);
	snprintf(name, sizeof(name), "Virtual-%u", connector->connector_type_id);
	assert_string_equal(info->connector, name);
	drmModeFreeConnector(connector);

	edid = drmModeGetPropertyBlob(kms->fd, kms_get(kms, &kms->connector, "EDID"));
	assert_non_null(edid);
	assert_memory_equal((uint8_t *)edid->data + 12, &info->serial, 4);
	drmModeFreePropertyBlob(edid);
}

static void check_head(struct kms *kms, unsigned int card, unsigned int node)
{
	int fd = control_open(node);
	struct vcrtc_info info;
	char path[64];

	assert_ok(control_call(fd, VCRTC_IOCTL_INFO, &info));
	close(fd);
	assert_int_equal(info.index, node);
	assert_int_equal(info.serial, node + 1);
	assert_int_equal(info.card, card);
	assert_int_equal(info.fb, card);
	assert_int_equal(info.head, kms->head);

	assert_monitor(kms, &info);
	assert_possible_crtcs(kms);
	snprintf(path, sizeof(path), "/sys/kernel/debug/dri/%u/crtc-%u/crc/data", card, kms->head);
	assert_ok(access(path, F_OK));
}

/* The last pixel lies outside the console's cursor. */
static void assert_fb_shows_on_every_head(unsigned int card, unsigned int heads)
{
	const uint32_t pixel = 0xff123450 + card;
	static uint32_t pixels[64 * 48];
	char path[32];
	int fd;

	snprintf(path, sizeof(path), "/dev/fb%u", card);
	fd = open(path, O_WRONLY);
	assert_int_equal(pwrite(fd, &pixel, 4, sizeof(pixels) - 4), 4);
	close(fd);
	for (unsigned int head = 0; head < heads; head++) {
		fd = control_open(card * heads + head);
		assert_ok(control_capture(fd, pixels, sizeof(pixels), NULL));
		close(fd);
		assert_int_equal(pixels[COUNT_OF(pixels) - 1], pixel);
	}
}

static void check_cards(unsigned int cards, unsigned int heads)
{
	char text[80];

	snprintf(text, sizeof(text), "devices=%u heads=%u memory_mb=1 mode=64x48@240", cards,
		 heads);
	assert_ok(harness_reload(text));
	for (unsigned int card = 0; card < cards; card++) {
		struct kms first, kms;

		assert_fb_shows_on_every_head(card, heads);
		assert_ok(kms_open(&first, card));
		assert_object_counts(&first, heads);
		for (unsigned int head = 0; head < heads; head++) {
			assert_ok(kms_open_head(&kms, &first, head));
			check_head(&kms, card, card * heads + head);
			kms_close(&kms);
		}
		kms_close(&first);
	}
	assert_int_equal(control_open(cards * heads), -ENOENT);
	snprintf(text, sizeof(text), "/dev/fb%u", cards);
	assert_int_equal(access(text, F_OK), -1);
}

static void one_card_with_eight_heads(void **state)
{
	check_cards(1, 8);
}

static void two_cards_with_two_heads_each(void **state)
{
	check_cards(2, 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(one_card_with_eight_heads),
		cmocka_unit_test(two_cards_with_two_heads_each),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
