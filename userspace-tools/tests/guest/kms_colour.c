// SPDX-License-Identifier: GPL-2.0-only
/*
 * The card of the hdr profile against the oracle, at 16 bits: its formats, its large tables and,
 * on kernels that have them, its colour pipelines and background colour.
 *
 * module: devices=0
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/utsname.h>

#include "support/card_fixture.h"
#include "support/kms_formats.h"
#include "support/kms_layer.h"

#define WIDTH		CARDS_WIDTH
#define HEIGHT		CARDS_HEIGHT
#define DOTS		(WIDTH * HEIGHT)
#define OPS		9
#define LUT_SIZE	4096

#define CLIENT_CAP_PLANE_COLOR_PIPELINE	7	/* newer than libdrm's header */

static struct kms kms;
static struct kms_buffer output;
static struct vcrtc *device;
static struct kms_dot screen[DOTS];
static struct kms_object plane, colorops[OPS];

static int setup(void **state)
{
	struct vcrtc_profile *profile;
	int card;

	assert_ok(system("vcrtc-configfs load"));
	assert_ok(vcrtc_profile_read("hdr", NULL, 0, &profile));
	card = vcrtc_create(CARD, profile, 0);
	vcrtc_profile_free(profile);
	assert_true(card >= 0);
	assert_ok(vcrtc_open(vcrtc_find(CARD, 0), &device));
	assert_ok(kms_open_any(&kms, card));
	kms_buffer_lay_out(&output, DRM_FORMAT_XRGB16161616, WIDTH, HEIGHT, 0, 0);
	assert_ok(kms_buffer_allocate(&kms, &output));
	kms_set_mode(&kms, WIDTH, HEIGHT, 240);
	return kms_commit(&kms, 0);
}

/* The card goes while its state still holds tables. */
static int teardown(void **state)
{
	assert_ok(vcrtc_destroy(CARD));
	kms_buffer_free(&kms, &output);
	kms_close(&kms);
	vcrtc_close(device);
	return 0;
}

static void expect_layer(struct kms_layer *layer, bool first)
{
	if (first)
		memset(screen, 0, sizeof(screen));
	layer->deep = true;
	kms_oracle_blend(layer, NULL, screen, WIDTH, HEIGHT);
}

static void compare(const uint64_t *pixels, const char *what)
{
	for (int i = 0; i < DOTS; i++) {
		for (int c = 0; c < 3 && !screen[i].tie; c++) {
			const int got = (uint16_t)(pixels[i] >> (32 - 16 * c));

			if (fabs(got - screen[i].rgb[c] * 65535) > 2 * screen[i].layers + 0.000001)
				fail_msg("%s: channel %d of (%d, %d) is %d, not %.2f", what, c,
					 i % WIDTH, i / WIDTH, got, screen[i].rgb[c] * 65535);
		}
	}
}

static void write_back_and_compare(const char *what)
{
	assert_ok(kms_write_back(&kms, &output));
	compare((const uint64_t *)output.bytes, what);
}

/* A capture of the changed rows must notice a commit that changes nothing but a colour. */
static void commit_and_compare_capture(const char *what)
{
	static uint64_t pixels[DOTS];
	static struct vcrtc_capture args = { .flags = VCRTC_CAPTURE_DEEP, .size = sizeof(pixels) };

	args.pixels = (uintptr_t)pixels;
	assert_ok(kms_commit(&kms, 0));
	assert_ok(ioctl(vcrtc_fd(device), VCRTC_IOCTL_CAPTURE, &args));
	compare(pixels, what);
}

static void show_plain(struct kms_layer *layer, uint32_t fourcc)
{
	kms_layer_plain(&kms, layer, fourcc, WIDTH, HEIGHT);
	kms_layer_set(&kms, KMS_PRIMARY, layer);
	kms_set_plane(&kms, 1, NULL, 0, 0);
	assert_ok(kms_commit(&kms, 0));
	assert_ok(drmModeDirtyFB(kms.fd, layer->buffer.fb, NULL, 0));
}

static void the_monitor_has_hdr_and_variable_refresh(void **state)
{
	drmModePropertyBlobRes *edid;

	drmModeFreeConnector(drmModeGetConnector(kms.fd, kms.connector.id));
	edid = drmModeGetPropertyBlob(kms.fd, kms_get(&kms, &kms.connector, "EDID"));
	assert_non_null(edid);
	/* This byte is for a digital input with 10 bits a channel. */
	assert_int_equal(((const uint8_t *)edid->data)[20] & 0xf0, 0xb0);
	drmModeFreePropertyBlob(edid);
	assert_int_equal(kms_get(&kms, &kms.connector, "vrr_capable"), 1);
}

static void deep_formats(void **state)
{
	static const uint32_t formats[] = {
		DRM_FORMAT_P010, DRM_FORMAT_P012, DRM_FORMAT_P016, DRM_FORMAT_XRGB16161616F,
		DRM_FORMAT_ARGB16161616F, DRM_FORMAT_XBGR16161616F, DRM_FORMAT_ABGR16161616F,
		DRM_FORMAT_ABGR2101010,
	};

	for (size_t i = 0; i < sizeof(formats) / sizeof(*formats); i++) {
		struct kms_layer layers[2];

		srand48(i);
		kms_layer_plain(&kms, &layers[0], formats[i], WIDTH, HEIGHT);
		kms_layer_random(&kms, &layers[1], formats[i], WIDTH, HEIGHT);
		for (int n = 0; n < 2; n++) {
			kms_layer_set(&kms, n, &layers[n]);
			expect_layer(&layers[n], !n);
		}
		write_back_and_compare(strndupa((const char *)&formats[i], 4));
	}
}

static void large_tables(void **state)
{
	static struct drm_color_lut degamma[LUT_SIZE], gamma[LUT_SIZE];
	struct drm_color_ctm ctm;
	struct kms_layer layer;

	show_plain(&layer, DRM_FORMAT_XRGB2101010);
	assert_int_equal(kms_get(&kms, &kms.crtc, "GAMMA_LUT_SIZE"), LUT_SIZE);
	kms_set_blob(&kms, &kms.crtc, "GAMMA_LUT", gamma, 256 * sizeof(*gamma));
	assert_int_equal(kms_commit(&kms, 0), -EINVAL);

	/* After the first round, each changes one stage. */
	for (int round = 0; round < 4; round++) {
		if (round == 0 || round == 1)
			kms_random_lut(degamma, LUT_SIZE);
		if (round == 0 || round == 2)
			kms_random_ctm(&ctm);
		if (round == 0 || round == 3)
			kms_random_lut(gamma, LUT_SIZE);
		kms_set_blob(&kms, &kms.crtc, "DEGAMMA_LUT", degamma, sizeof(degamma));
		kms_set_blob(&kms, &kms.crtc, "CTM", &ctm, sizeof(ctm));
		kms_set_blob(&kms, &kms.crtc, "GAMMA_LUT", gamma, sizeof(gamma));
		expect_layer(&layer, true);
		for (int i = 0; i < DOTS; i++)
			kms_oracle_colour(screen[i].rgb, degamma, &ctm, gamma, LUT_SIZE);
		commit_and_compare_capture("tables");
	}
	kms_set(&kms, &kms.crtc, "DEGAMMA_LUT", 0);
	kms_set(&kms, &kms.crtc, "CTM", 0);
	kms_set(&kms, &kms.crtc, "GAMMA_LUT", 0);
}

static void the_background_is_behind_the_primary_plane(void **state)
{
	struct kms_layer layer;

	show_plain(&layer, DRM_FORMAT_ARGB8888);
	layer.x = 9;
	kms_layer_set(&kms, KMS_PRIMARY, &layer);
	for (uint64_t red = 0x1234; red <= UINT16_MAX; red += 0x8000) {
		kms_set(&kms, &kms.crtc, "BACKGROUND_COLOR", 0xffff00005678fedc | red << 32);
		for (int i = 0; i < DOTS; i++)
			screen[i] = (struct kms_dot){
				{ red / 65535.0, 0x5678 / 65535.0, 0xfedc / 65535.0 }, 1, false
			};
		expect_layer(&layer, false);
		commit_and_compare_capture("background");
	}
	kms_set(&kms, &kms.crtc, "BACKGROUND_COLOR", 0xffffULL << 48);
}

static uint64_t sign_and_magnitude(double value)
{
	return llrint(fabs(value) * 0x1p32) | (uint64_t)(value < 0) << 63;
}

static void set_op(const struct kms_object *object, const struct colour_op *op)
{
	const size_t cube = COLOUR_CUBE_SIZE * COLOUR_CUBE_SIZE * COLOUR_CUBE_SIZE;
	uint64_t matrix[12];

	for (int i = 0; i < 12; i++)
		matrix[i] = sign_and_magnitude(op->factor[i / 4][i % 4]);
	kms_set(&kms, object, "BYPASS", 0);
	if (op->kind == COLOUR_CURVE)
		kms_set_enum(&kms, object, "CURVE_1D_TYPE", colour_curve_names[op->curve]);
	else if (op->kind == COLOUR_MULTIPLIER)
		kms_set(&kms, object, "MULTIPLIER", matrix[0]);
	else if (op->kind == COLOUR_MATRIX)
		kms_set_blob(&kms, object, "DATA", matrix, sizeof(matrix));
	else
		kms_set_blob(&kms, object, "DATA", op->table,
			     (op->kind == COLOUR_CUBE ? cube : COLOUR_TABLE_SIZE) * 16);
}

/* Find the primary plane's pipeline as a compositor would, and choose it. */
static void choose_pipeline(enum colour_op_kind kinds[OPS])
{
	/* These are in the order of DRM's types. */
	static const enum colour_op_kind kind_of_type[] = {
		COLOUR_CURVE, COLOUR_TABLE, COLOUR_MATRIX, COLOUR_MULTIPLIER, COLOUR_CUBE,
	};
	uint64_t id;

	assert_ok(drmSetClientCap(kms.fd, CLIENT_CAP_PLANE_COLOR_PIPELINE, 1));
	assert_ok(kms_read_object(&kms, &plane, kms.plane[KMS_PRIMARY].id));
	id = kms_property(&plane, "COLOR_PIPELINE")->enums[1].value;
	kms_set(&kms, &plane, "COLOR_PIPELINE", id);
	for (int i = 0; i < OPS; id = kms_get(&kms, &colorops[i++], "NEXT")) {
		assert_ok(kms_read_object(&kms, &colorops[i], id));
		kinds[i] = kind_of_type[kms_get(&kms, &colorops[i], "TYPE")];
	}
	assert_int_equal(id, 0);
}

static void the_colour_pipeline(void **state)
{
	enum colour_op_kind kinds[OPS];
	struct colour_op ops[OPS];
	struct kms_layer layer;

	srand48(1);
	show_plain(&layer, DRM_FORMAT_XBGR16161616F);
	choose_pipeline(kinds);
	expect_layer(&layer, true);
	commit_and_compare_capture("all bypassed");

	layer.ops = ops;
	layer.op_count = 1;
	for (unsigned int curve = 0; curve < COLOUR_CURVES; curve++) {
		ops[0] = (struct colour_op){ COLOUR_CURVE, .curve = curve };
		set_op(&colorops[0], &ops[0]);
		expect_layer(&layer, true);
		commit_and_compare_capture(colour_curve_names[curve]);
	}

	/* Each commit names one more operation, and not the plane or the earlier ones. */
	for (int i = 0; i < OPS; i++) {
		ops[i] = colour_op_random(kinds[i]);
		ops[i].curve = i == 4 ? 1 : i == 7 ? 4 : 0;
		set_op(&colorops[i], &ops[i]);
		layer.op_count = i + 1;
		expect_layer(&layer, true);
		commit_and_compare_capture("one more operation");
	}

	/* The plane has a pipeline, and this commit names neither. */
	write_back_and_compare("writeback");
	layer.op_count = 0;
	expect_layer(&layer, true);
	kms_set(&kms, &plane, "COLOR_PIPELINE", 0);
	commit_and_compare_capture("no pipeline");
	kms_set(&kms, &plane, "COLOR_PIPELINE", colorops[0].id);
	assert_ok(kms_commit(&kms, 0));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_monitor_has_hdr_and_variable_refresh),
		cmocka_unit_test(deep_formats),
		cmocka_unit_test(large_tables),
		cmocka_unit_test(the_background_is_behind_the_primary_plane),
		cmocka_unit_test(the_colour_pipeline),
	};
	struct utsname kernel;

	/* Of the kernels that the tests run on, only the latest has what the last two need. */
	return uname(&kernel) ?:
	       _cmocka_run_group_tests("tests", tests,
				       COUNT_OF(tests) - (atoi(kernel.release) < 7 ? 2 : 0), setup,
				       teardown);
}
