// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each attribute of a created card, as libdrm sees it. Commits are tried just inside and just
 * outside each limit.
 * module: unloaded
 * kernel: stock
 */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <linux/fb.h>

#include "monitor/modes.h"
#include "support/card_fixture.h"
#include "support/harness.h"

#define OVERLAY		1
#define O0		"planes/o0/options/"
#define N0		"connectors/n0/options/"
#define XRGB		DRM_FORMAT_XRGB8888

#define assert_passes(f)	assert_ok(kms_commit(&(f)->kms, DRM_MODE_ATOMIC_TEST_ONLY))
#define assert_fails(f, error)	assert_int_equal(kms_commit(&(f)->kms, 0), error)

/* Opens a card of one head and one overlay, after @steps. */
static struct kms *open_with(struct card_fixture *f, const char *steps)
{
	card_sketch(CARD, 1);
	card_add_overlays(CARD, 1, 1);
	card_do(CARD, "%s", steps);
	card_open(f);
	return &f->kms;
}

/* @wanted has the names of the property's values, each followed by a space. */
static void assert_offers(const struct kms_object *object, const char *name, const char *wanted)
{
	const drmModePropertyRes *property = kms_property(object, name);
	char names[256] = "", *end = names;

	assert_non_null(property);
	for (int i = 0; i < property->count_enums; i++)
		end = stpcpy(stpcpy(end, property->enums[i].name), " ");
	assert_string_equal(names, wanted);
}

static uint64_t cap(const struct kms *kms, uint64_t name)
{
	uint64_t value;

	assert_ok(drmGetCap(kms->fd, name, &value));
	return value;
}

static int try_framebuffer(struct kms *kms, uint32_t fourcc, uint32_t width, uint32_t height)
{
	struct kms_buffer buffer;
	int ret;

	kms_buffer_lay_out(&buffer, fourcc, width, height, 0, 0);
	ret = kms_buffer_allocate(kms, &buffer);
	kms_buffer_free(kms, &buffer);
	return ret;
}

static void set_scaled(struct kms *kms, const struct kms_buffer *buffer, int width, int height)
{
	kms_set_plane(kms, OVERLAY, buffer, 0, 0);
	kms_set(kms, &kms->plane[OVERLAY], "CRTC_W", width);
	kms_set(kms, &kms->plane[OVERLAY], "CRTC_H", height);
}

static void a_plane_takes_only_its_formats(void **state)
{
	static const uint32_t listed[] = { DRM_FORMAT_NV12, DRM_FORMAT_RGB565 };
	struct card_fixture *f = *state;
	struct kms *kms = open_with(f, O0 "formats=nv12 rgb565;"
				    "planes/p0/options/formats=xrgb8888");
	drmModePlane *plane = drmModeGetPlane(kms->fd, kms->plane[OVERLAY].id);
	const struct kms_buffer *desktop = card_light(f, kms, 240, 0);

	assert_int_equal(plane->count_formats, COUNT_OF(listed));
	assert_memory_equal(plane->formats, listed, sizeof(listed));
	drmModeFreePlane(plane);

	for (size_t i = 0; i < COUNT_OF(listed); i++) {
		kms_set_plane(kms, OVERLAY, card_buffer(f, listed[i], 16, 16, 0), 0, 0);
		assert_passes(f);
	}
	kms_set_plane(kms, OVERLAY, desktop, 0, 0);
	assert_fails(f, -EINVAL);
	assert_int_equal(try_framebuffer(kms, DRM_FORMAT_XBGR8888, 16, 16), -EINVAL);
}

static void a_plane_offers_only_the_listed_values(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = open_with(f, O0 "rotations=rotate-0 rotate-180 reflect-y;"
				    O0 "blend_modes=premultiplied opaque;"
				    O0 "encodings=bt709 bt2020;" O0 "ranges=full");
	const struct kms_object *plane = &kms->plane[OVERLAY];

	assert_offers(plane, "rotation", "rotate-0 rotate-180 reflect-y ");
	assert_offers(plane, "pixel blend mode", "None Pre-multiplied ");
	assert_offers(plane, "COLOR_ENCODING", "ITU-R BT.709 YCbCr ITU-R BT.2020 YCbCr ");
	assert_offers(plane, "COLOR_RANGE", "YCbCr full range ");
	assert_int_equal(kms_get(kms, plane, "COLOR_ENCODING"), 1);
	assert_int_equal(kms_get(kms, plane, "COLOR_RANGE"), 1);

	kms_set_plane(kms, OVERLAY, card_buffer(f, XRGB, 16, 16, 0), 0, 0);
	card_light(f, kms, 240, 0);
	kms_set(kms, plane, "rotation", DRM_MODE_ROTATE_180 | DRM_MODE_REFLECT_Y);
	kms_set_enum(kms, plane, "pixel blend mode", "None");
	assert_passes(f);
	kms_set(kms, plane, "rotation", DRM_MODE_ROTATE_90);
	assert_fails(f, -EINVAL);
	kms_set(kms, plane, "rotation", DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_X);
	assert_fails(f, -EINVAL);
	kms_set(kms, plane, "pixel blend mode", 1);	/* Coverage */
	assert_fails(f, -EINVAL);
}

static void a_plane_without_properties_is_shown_plainly(void **state)
{
	static const char *const names[] = {
		"rotation", "alpha", "pixel blend mode", "SCALING_FILTER", "FB_DAMAGE_CLIPS",
		"COLOR_ENCODING", "COLOR_RANGE",
	};
	struct card_fixture *f = *state;
	struct kms *kms;

	/* Linux 7.3 asks for the property wherever a format has alpha. */
	assert_ok(harness_expect_message("alpha exposed but blend mode not setup"));
	kms = open_with(f, O0 "rotations=none;" O0 "alpha=off;" O0 "blend_modes=none;"
			O0 "scaling_filter=off;" O0 "damage_clips=off;" O0 "encodings=none");
	for (size_t i = 0; i < COUNT_OF(names); i++) {
		assert_non_null(kms_property(&kms->plane[KMS_PRIMARY], names[i]));
		assert_null(kms_property(&kms->plane[OVERLAY], names[i]));
	}

	/* Its alpha is premultiplied. */
	kms_set_plane(kms, OVERLAY, card_buffer(f, DRM_FORMAT_ARGB8888, 8, 8, 0x33330000), 0, 0);
	card_light(f, kms, 240, 0x0000ff);
	card_capture(f);
	assert_int_equal(f->pixels[7][7], 0xff3300cc);
	assert_int_equal(f->pixels[8][8], 0xff0000ff);
}

static void a_plane_scales_only_within_its_range(void **state)
{
	static const struct {
		int width, height, result;
	} sizes[] = {
		{ 45, 45, 0 }, { 46, 45, -ERANGE }, { 45, 46, -ERANGE },
		{ 10, 10, 0 }, { 9, 10, -ERANGE }, { 10, 9, -ERANGE }, { 45, 10, 0 },
	};
	struct card_fixture *f = *state;
	struct kms *kms = open_with(f, O0 "max_upscale=1.5;" O0 "max_downscale=3;"
				    "planes/p0/options/max_upscale=1;"
				    "planes/p0/options/max_downscale=1");
	const struct kms_buffer *buffer = card_buffer(f, XRGB, 30, 30, 0);

	card_light(f, kms, 240, 0);
	for (size_t i = 0; i < COUNT_OF(sizes); i++) {
		set_scaled(kms, buffer, sizes[i].width, sizes[i].height);
		assert_int_equal(kms_commit(kms, 0), sizes[i].result);
	}
	kms_set(kms, &kms->plane[KMS_PRIMARY], "CRTC_W", CARDS_WIDTH + 1);
	assert_fails(f, -ERANGE);
	kms_set(kms, &kms->plane[KMS_PRIMARY], "CRTC_H", CARDS_HEIGHT - 1);
	assert_fails(f, -ERANGE);
}

static void a_plane_is_limited_in_its_buffer_and_on_the_screen(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = open_with(f, O0 "max_width=20;" O0 "max_height=10");
	const struct kms_buffer *largest = card_buffer(f, XRGB, 20, 10, 0);

	card_light(f, kms, 240, 0);
	set_scaled(kms, largest, 20, 10);
	assert_passes(f);
	set_scaled(kms, largest, 21, 10);
	assert_fails(f, -EINVAL);
	set_scaled(kms, largest, 20, 11);
	assert_fails(f, -EINVAL);
	set_scaled(kms, card_buffer(f, XRGB, 21, 10, 0), 20, 10);
	assert_fails(f, -EINVAL);
	set_scaled(kms, card_buffer(f, XRGB, 20, 11, 0), 20, 10);
	assert_fails(f, -EINVAL);
}

static void a_plane_may_have_to_cover_the_mode(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = open_with(f, "planes/p0/options/must_cover=on");
	const struct kms_buffer *desktop = card_light(f, kms, 240, 0);

	kms_set_plane(kms, OVERLAY, desktop, 1, 1);
	assert_passes(f);
	kms_set_plane(kms, KMS_PRIMARY, desktop, 1, 0);
	assert_fails(f, -EINVAL);
	kms_set_plane(kms, KMS_PRIMARY, desktop, 0, -1);
	assert_fails(f, -EINVAL);
	kms_set_mode(kms, CARDS_WIDTH + 1, CARDS_HEIGHT, 240);
	assert_fails(f, -EINVAL);
	kms_set_mode(kms, CARDS_WIDTH - 1, CARDS_HEIGHT, 240);
	assert_passes(f);
}

static void zpos_has_its_range_or_is_immutable(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = open_with(f, O0 "zpos=4;" O0 "zpos_min=3;" O0 "zpos_max=6;"
				    "planes/p0/options/zpos=2");
	const struct kms_object *primary = &kms->plane[KMS_PRIMARY], *plane = &kms->plane[OVERLAY];

	assert_true(kms_property(primary, "zpos")->flags & DRM_MODE_PROP_IMMUTABLE);
	assert_int_equal(kms_get(kms, primary, "zpos"), 2);
	assert_int_equal(kms_get(kms, plane, "zpos"), 4);
	for (int zpos = 2; zpos <= 7; zpos++) {
		kms_set(kms, plane, "zpos", zpos);
		assert_int_equal(kms_commit(kms, 0), zpos == 2 || zpos == 7 ? -EINVAL : 0);
	}
}

static void modes_and_framebuffers_keep_to_the_cards_sizes(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = open_with(f, "options/max_width=800; options/max_height=600;"
				    "options/min_fb_width=8; options/min_fb_height=4;"
				    "options/max_fb_width=1100; options/max_fb_height=900;"
				    N0 "modes=default");
	drmModeConnector *connector = drmModeGetConnector(kms->fd, kms->connector.id);

	assert_true(connector->count_modes > 1);
	assert_string_equal(connector->modes[0].name, "800x600");
	assert_true(connector->modes[0].type & DRM_MODE_TYPE_PREFERRED);
	for (int i = 0; i < connector->count_modes; i++)
		assert_true(connector->modes[i].hdisplay <= 800 &&
			    connector->modes[i].vdisplay <= 600);
	drmModeFreeConnector(connector);

	kms_set_mode(kms, 800, 600, 60);
	assert_passes(f);
	kms_set_mode(kms, 801, 600, 60);
	assert_fails(f, -EINVAL);
	kms_set_mode(kms, 800, 601, 60);
	assert_fails(f, -EINVAL);

	assert_ok(try_framebuffer(kms, XRGB, 8, 900));
	assert_ok(try_framebuffer(kms, XRGB, 1100, 4));
	assert_int_equal(try_framebuffer(kms, XRGB, 7, 4), -EINVAL);
	assert_int_equal(try_framebuffer(kms, XRGB, 8, 3), -EINVAL);
	assert_int_equal(try_framebuffer(kms, XRGB, 1101, 4), -EINVAL);
	assert_int_equal(try_framebuffer(kms, XRGB, 8, 901), -EINVAL);
}

static void assert_driver(const struct kms *kms, const char *name)
{
	drmVersion *version = drmGetVersion(kms->fd);

	assert_string_equal(version->name, name);
	drmFreeVersion(version);
}

static void the_card_reports_its_name_and_capabilities(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = open_with(f, "options/driver=rockchip; options/cursor_width=64;"
				    "options/cursor_height=32; options/async_flip=off;"
				    "options/modifiers=off; options/prefer_shadow=on;"
				    "options/memory_mb=3");
	const struct kms_buffer *desktop = card_light(f, kms, 240, 0);
	struct kms usual;

	assert_driver(kms, "rockchip");
	assert_int_equal(f->info.memory_size, 3 << 20);
	assert_int_equal(cap(kms, DRM_CAP_CURSOR_WIDTH), 64);
	assert_int_equal(cap(kms, DRM_CAP_CURSOR_HEIGHT), 32);
	assert_int_equal(cap(kms, DRM_CAP_ASYNC_PAGE_FLIP), 0);
	assert_int_equal(cap(kms, DRM_CAP_ADDFB2_MODIFIERS), 0);
	assert_int_equal(cap(kms, DRM_CAP_DUMB_PREFER_SHADOW), 1);
	assert_null(kms_property(&kms->plane[KMS_PRIMARY], "IN_FORMATS"));
	assert_int_equal(drmModePageFlip(kms->fd, kms->crtc.id, desktop->fb,
					 DRM_MODE_PAGE_FLIP_ASYNC, NULL), -EINVAL);

	card_sketch("usual", 1);
	card_do("usual", "enabled=1");
	assert_ok(kms_open_any(&usual, card_info("usual", 0).card));
	assert_driver(&usual, "vcrtc");
	assert_int_equal(cap(&usual, DRM_CAP_CURSOR_WIDTH), 256);
	assert_int_equal(cap(&usual, DRM_CAP_ASYNC_PAGE_FLIP), 1);
	assert_int_equal(cap(&usual, DRM_CAP_ADDFB2_MODIFIERS), 1);
	assert_int_equal(cap(&usual, DRM_CAP_DUMB_PREFER_SHADOW), 0);
	assert_int_equal(cap(&usual, DRM_CAP_DUMB_PREFERRED_DEPTH), 24);
	assert_non_null(kms_property(&usual.plane[KMS_PRIMARY], "IN_FORMATS"));
	kms_close(&usual);
}

static void connectors_and_encoders_have_their_types(void **state)
{
	static const struct {
		const char *connector, *encoder;
		uint32_t connector_type, encoder_type;
	} types[] = {
		{ "HDMI-A", "TMDS", DRM_MODE_CONNECTOR_HDMIA, DRM_MODE_ENCODER_TMDS },
		{ "DP", "DP-MST", DRM_MODE_CONNECTOR_DisplayPort, DRM_MODE_ENCODER_DPMST },
		{ "eDP", "None", DRM_MODE_CONNECTOR_eDP, DRM_MODE_ENCODER_NONE },
		{ "DSI", "DSI", DRM_MODE_CONNECTOR_DSI, DRM_MODE_ENCODER_DSI },
		{ "VGA", "DAC", DRM_MODE_CONNECTOR_VGA, DRM_MODE_ENCODER_DAC },
		{ "Unknown", "DPI", DRM_MODE_CONNECTOR_Unknown, DRM_MODE_ENCODER_DPI },
		{ "USB", "Virtual", DRM_MODE_CONNECTOR_USB, DRM_MODE_ENCODER_VIRTUAL },
	};
	struct card_fixture *f = *state;
	drmModeRes *resources;

	card_sketch(CARD, 1);
	for (size_t i = 0; i < COUNT_OF(types); i++) {
		if (i)
			card_do(CARD, "encoders/e%zu; encoders/e%zu>crtcs/c0; connectors/n%zu;"
				"connectors/n%zu>encoders/e%zu", i, i, i, i, i);
		card_do(CARD, "connectors/n%zu/options/type=%s; encoders/e%zu/options/type=%s", i,
			types[i].connector, i, types[i].encoder);
	}
	card_open(f);
	assert_string_equal(f->info.connector, "HDMI-A-1");

	resources = drmModeGetResources(f->kms.fd);
	assert_int_equal(resources->count_connectors, COUNT_OF(types));
	for (size_t i = 0; i < COUNT_OF(types); i++) {
		drmModeConnector *connector =
			drmModeGetConnectorCurrent(f->kms.fd, resources->connectors[i]);
		drmModeEncoder *encoder = drmModeGetEncoder(f->kms.fd, connector->encoders[0]);

		assert_int_equal(connector->connector_type, types[i].connector_type);
		assert_int_equal(encoder->encoder_type, types[i].encoder_type);
		drmModeFreeEncoder(encoder);
		drmModeFreeConnector(connector);
	}
	drmModeFreeResources(resources);
}

static uint32_t encoder_of(struct kms *kms)
{
	drmModeConnector *connector = drmModeGetConnectorCurrent(kms->fd, kms->connector.id);
	uint32_t id = connector->encoder_id;

	drmModeFreeConnector(connector);
	return id;
}

/* e0 reaches both CRTCs, and is all that n1 has. So n0 must do with e1, which reaches only c0. */
static void connectors_share_their_encoders_out(void **state)
{
	struct card_fixture *f = *state;
	struct kms *first = &f->kms, second;
	drmModeRes *resources;

	card_sketch(CARD, 2);
	card_do(CARD, "encoders/e0>crtcs/c1; -encoders/e1/possible_crtcs/c1; encoders/e1>crtcs/c0;"
		"-connectors/n1/possible_encoders/e1; connectors/n1>encoders/e0;"
		"connectors/n0>encoders/e1");
	card_open(f);
	resources = drmModeGetResources(first->fd);
	assert_ok(kms_open_head(&second, first, 1));
	kms_free_object(&second.connector);
	assert_ok(kms_read_object(&second, &second.connector, resources->connectors[1]));

	kms_set_mode(&second, CARDS_WIDTH, CARDS_HEIGHT, 240);
	card_light(f, first, 240, 0);
	assert_int_equal(encoder_of(first), resources->encoders[1]);
	assert_int_equal(encoder_of(&second), resources->encoders[0]);

	/* The other way round, both would need e0. */
	kms_set(first, &first->connector, "CRTC_ID", second.crtc.id);
	kms_set(first, &second.connector, "CRTC_ID", first->crtc.id);
	assert_fails(f, -EINVAL);
	drmModeFreeResources(resources);
	kms_close(&second);
}

static void a_panel_has_its_orientation_and_its_size(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = open_with(f, N0 "orientation=right-side-up;" N0 "modes=720x1440;"
				    N0 "width_mm=68;" N0 "height_mm=1361");
	drmModeConnector *connector = drmModeGetConnector(kms->fd, kms->connector.id);
	const drmModePropertyRes *property = kms_property(&kms->connector, "panel orientation");
	uint64_t orientation = kms_get(kms, &kms->connector, "panel orientation");
	drmModePropertyBlobRes *blob;
	const uint8_t *edid;

	assert_string_equal(property->enums[orientation].name, "Right Side Up");
	assert_int_equal(connector->mmWidth, 68);
	assert_int_equal(connector->mmHeight, 1361);
	drmModeFreeConnector(connector);

	/* The base block has centimetres, and its first detailed timing has millimetres. */
	blob = drmModeGetPropertyBlob(kms->fd, kms_get(kms, &kms->connector, "EDID"));
	edid = blob->data;
	assert_int_equal(edid[21], 7);
	assert_int_equal(edid[22], 136);
	assert_int_equal(edid[66] | (edid[68] & 0xf0) << 4, 68);
	assert_int_equal(edid[67] | (edid[68] & 0x0f) << 8, 1361);
	drmModeFreePropertyBlob(blob);
}

static void fbdev_can_be_off_and_follows_the_primary_plane(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = open_with(f, "planes/p0/options/formats=rgb565");
	struct fb_var_screeninfo screen;
	const uint16_t red = 0xf800;
	char path[32];
	int fb;

	assert_int_equal(f->info.fb, -1);
	assert_int_equal(access("/sys/devices/platform/" CARD "/graphics", F_OK), -1);
	assert_null(kms_property(&kms->connector, "panel orientation"));
	assert_int_equal(cap(kms, DRM_CAP_DUMB_PREFERRED_DEPTH), 16);
	card_close(f);

	card_do(CARD, "enabled=0; options/fbdev=on");
	card_open(f);
	sprintf(path, "/dev/fb%d", f->info.fb);
	fb = open(path, O_RDWR);
	assert_ok(control_call(fb, FBIOGET_VSCREENINFO, &screen));
	assert_int_equal(screen.bits_per_pixel, 16);
	assert_int_equal(screen.xres, CARDS_WIDTH);

	/* The console's cursor is not in the last column. */
	assert_int_equal(pwrite(fb, &red, 2, 2 * (CARDS_WIDTH - 1)), 2);
	card_capture(f);
	assert_int_equal(f->pixels[0][CARDS_WIDTH - 1], 0xffff0000);
	close(fb);
}

static void a_crtc_has_only_its_colour_properties(void **state)
{
	struct card_fixture *f = *state;
	uint16_t ramp[256] = {};
	struct kms second;

	card_sketch(CARD, 2);
	card_do(CARD, "crtcs/c0/options/gamma_size=0; crtcs/c1/options/degamma_size=0;"
		"crtcs/c1/options/ctm=off");
	card_open(f);
	assert_ok(kms_open_head(&second, &f->kms, 1));

	assert_null(kms_property(&f->kms.crtc, "GAMMA_LUT"));
	assert_non_null(kms_property(&f->kms.crtc, "CTM"));
	assert_int_equal(kms_get(&f->kms, &f->kms.crtc, "DEGAMMA_LUT_SIZE"), 256);
	assert_true(drmModeCrtcSetGamma(second.fd, f->kms.crtc.id, 256, ramp, ramp, ramp) < 0);

	assert_null(kms_property(&second.crtc, "DEGAMMA_LUT"));
	assert_null(kms_property(&second.crtc, "CTM"));
	assert_int_equal(kms_get(&second, &second.crtc, "GAMMA_LUT_SIZE"), 256);
	assert_ok(drmModeCrtcSetGamma(second.fd, second.crtc.id, 256, ramp, ramp, ramp));
	assert_int_equal(second.writeback.id, 0);
	kms_close(&second);
}

static void writeback_takes_formats_that_no_plane_has(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = open_with(f, "crtcs/c0/writeback=1;" O0 "formats=rgb565;"
				    "planes/p0/options/formats=xrgb8888");
	const struct kms_buffer *output =
		card_buffer(f, DRM_FORMAT_ABGR8888, CARDS_WIDTH, CARDS_HEIGHT, 0);

	card_light(f, kms, 240, 0x123456);
	assert_ok(kms_write_back(kms, output));
	kms_assert_solid(output, 0xff563412);

	kms_set_plane(kms, KMS_PRIMARY, output, 0, 0);
	assert_fails(f, -EINVAL);
	assert_int_equal(try_framebuffer(kms, DRM_FORMAT_NV12, 16, 16), -EINVAL);
}

static int load_blob(struct card_fixture *f, uint32_t type, const void *data, size_t size)
{
	struct vcrtc_blob blob = { .type = type, .data = (uintptr_t)data, .size = size };
	struct vcrtc_commit commit = { .blob_count = 1, .blobs = (uintptr_t)&blob };

	return control_call(f->control, VCRTC_IOCTL_COMMIT, &commit);
}

static void assert_modes(struct kms *kms, int count, const char *preferred)
{
	drmModeConnector *connector = drmModeGetConnector(kms->fd, kms->connector.id);

	assert_int_equal(connector->count_modes, count);
	assert_string_equal(connector->modes[0].name, preferred);
	for (int i = 0; i < count; i++)
		assert_int_equal(!!(connector->modes[i].type & DRM_MODE_TYPE_PREFERRED), !i);
	drmModeFreeConnector(connector);
}

static void the_edid_register_takes_none(void **state)
{
	struct card_fixture *f = *state;
	struct kms *kms = open_with(f, "");
	int watch = cards_watch_hotplugs();

	assert_int_equal(load_blob(f, VCRTC_BLOB_EDID, "none", 5), -EINVAL);
	assert_int_equal(load_blob(f, VCRTC_BLOB_EDID, "nope", 4), -EINVAL);
	assert_int_not_equal(kms_get(kms, &kms->connector, "EDID"), 0);

	for (int size = 4; size >= 0; size -= 4) {
		assert_ok(load_blob(f, VCRTC_BLOB_EDID, VCRTC_EDID_NONE, size));
		assert_int_equal(cards_next_hotplug(watch), kms->connector.id);
		assert_int_equal(!kms_get(kms, &kms->connector, "EDID"), !!size);
		assert_modes(kms, 1, "64x48");
	}
	close(watch);
}

static void the_modes_register_overrides_the_cards_list(void **state)
{
	static struct vcrtc_timing modes[VCRTC_MAX_MODES + 1];
	const size_t one = sizeof(*modes);
	struct card_fixture *f = *state;
	struct kms *kms = open_with(f, "");
	int watch = cards_watch_hotplugs();
	struct vcrtc_timing bad[4];

	for (size_t i = 0; i < COUNT_OF(modes); i++)
		assert_ok(vcrtc_mode_timing(100 + i, 80, 60000, &modes[i], NULL));
	assert_ok(load_blob(f, VCRTC_BLOB_MODES, modes, VCRTC_MAX_MODES * one));
	assert_int_equal(cards_next_hotplug(watch), kms->connector.id);
	assert_modes(kms, VCRTC_MAX_MODES, "100x80");
	assert_ok(load_blob(f, VCRTC_BLOB_MODES, modes + 7, 2 * one));
	close(watch);

	for (size_t i = 0; i < COUNT_OF(bad); i++)
		bad[i] = modes[0];
	bad[0].hbw = bad[0].hc + 1;
	bad[1].clock = 0;
	bad[2].vsync = 2;
	bad[3].reserved = 1;
	for (size_t i = 0; i < COUNT_OF(bad); i++) {
		const struct vcrtc_timing pair[] = { modes[1], bad[i] };

		assert_int_equal(load_blob(f, VCRTC_BLOB_MODES, pair, sizeof(pair)), -EINVAL);
	}
	assert_int_equal(load_blob(f, VCRTC_BLOB_MODES, modes, sizeof(modes)), -EINVAL);
	assert_int_equal(load_blob(f, VCRTC_BLOB_MODES, modes, one + 4), -EINVAL);
	assert_int_equal(load_blob(f, VCRTC_BLOB_MODES, NULL, one), -EFAULT);
	assert_modes(kms, 2, "107x80");

	assert_ok(load_blob(f, VCRTC_BLOB_MODES, NULL, 0));
	assert_modes(kms, 1, "64x48");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		card_test(a_plane_takes_only_its_formats),
		card_test(a_plane_offers_only_the_listed_values),
		card_test(a_plane_without_properties_is_shown_plainly),
		card_test(a_plane_scales_only_within_its_range),
		card_test(a_plane_is_limited_in_its_buffer_and_on_the_screen),
		card_test(a_plane_may_have_to_cover_the_mode),
		card_test(zpos_has_its_range_or_is_immutable),
		card_test(modes_and_framebuffers_keep_to_the_cards_sizes),
		card_test(the_card_reports_its_name_and_capabilities),
		card_test(connectors_and_encoders_have_their_types),
		card_test(connectors_share_their_encoders_out),
		card_test(a_panel_has_its_orientation_and_its_size),
		card_test(fbdev_can_be_off_and_follows_the_primary_plane),
		card_test(a_crtc_has_only_its_colour_properties),
		card_test(writeback_takes_formats_that_no_plane_has),
		card_test(the_edid_register_takes_none),
		card_test(the_modes_register_overrides_the_cards_list),
	};

	return cmocka_run_group_tests(tests, cards_setup, cards_teardown);
}
