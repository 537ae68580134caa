// SPDX-License-Identifier: GPL-2.0-only
/* The attributes of a card, the rules for its description, and lists of modes. */
#include "card/profile.h"
#include "mode.h"
#include "monitor/edid.h"
#include "monitor/modes.h"
#include "support/cases.h"

#define PLANE(index)		(&card->part[VCRTC_PART_PLANE][index])
#define ENCODER(index)		(&card->part[VCRTC_PART_ENCODER][index])
#define CONNECTOR(index)	(&card->part[VCRTC_PART_CONNECTOR][index])

/* Each test starts with the module's own card of two heads, whose planes are these. */
enum { PRIMARY0, PRIMARY1, OVERLAY0, OVERLAY1, CURSOR0 = OVERLAY0 + 8, CURSOR1 };

static struct vcrtc_description *card;
static struct vcrtc_refusal why;

union object {
	struct vcrtc_card_attributes card;
	struct vcrtc_part part;
};

static int renew(void **state)
{
	vcrtc_description_put(card);
	card = vcrtc_description_create();
	vcrtc_description_add_default_parts(card, 2);
	return vcrtc_description_check(card, NULL);
}

/* Pass a refusal on as the library's error, for assert_done() and assert_refused(). */
static int told(int result)
{
	return result < 0 ? vcrtc_fail_refusal(result, &why) : result;
}

static const struct vcrtc_attribute *find(enum vcrtc_part_kind kind, const char *name)
{
	const struct vcrtc_attribute *attribute;

	vcrtc_for_each_attribute(attribute, kind)
		if (!strcmp(attribute->name, name))
			return attribute;
	fail_msg("there is no attribute %s", name);
	return NULL;
}

static void set_plane(u32 index, const char *name, const char *text)
{
	assert_done(told(vcrtc_attribute_parse(find(VCRTC_PART_PLANE, name), PLANE(index), text,
					       &why)));
}

static void assert_round_trip(const struct vcrtc_attribute *attribute, const union object *object)
{
	char text[VCRTC_ATTRIBUTE_TEXT_SIZE];
	union object copy;

	memset(&copy, 0, sizeof(copy));
	vcrtc_attribute_print(attribute, object, text);
	assert_done(told(vcrtc_attribute_parse(attribute, &copy, text, &why)));
	assert_memory_equal(&copy, object, sizeof(copy));
}

static void assert_values_round_trip(const struct vcrtc_attribute *attribute, union object *object)
{
	const s32 last = attribute->type == VCRTC_ATTRIBUTE_SET ? BIT(attribute->max + 1) - 1 :
								  attribute->max;
	s32 *value = (s32 *)((u8 *)object + attribute->offset);

	for (*value = attribute->min; *value <= last; *value += 1 + (last - *value) / 50)
		if (attribute->type != VCRTC_ATTRIBUTE_CHOICE || attribute->words[*value])
			assert_round_trip(attribute, object);
}

static void each_default_and_each_value_reads_back(void **state)
{
	const struct vcrtc_attribute *attribute;
	union object object;

	for (int kind = 0; kind <= VCRTC_PART_CARD; kind++) {
		vcrtc_for_each_attribute(attribute, kind) {
			memset(&object, 0, sizeof(object));
			assert_done(told(vcrtc_attribute_parse(attribute, &object,
							       attribute->initial, &why)));
			assert_round_trip(attribute, &object);
			if (attribute->type < VCRTC_ATTRIBUTE_FORMATS)
				assert_values_round_trip(attribute, &object);
		}
	}
}

static void a_bad_value_changes_nothing(void **state)
{
	const struct vcrtc_attribute *attribute;
	static const char *const bad[] = {
		"", " ", "-1", "1 1", "1.", ".5", "1.0001", "99999999999999999999999999999999999",
		"4294967297.0", "none none", "text16,", "a/b",
	};
	union object object, before;
	int result;

	memset(&before, 0x11, sizeof(before));
	for (int kind = 0; kind <= VCRTC_PART_CARD; kind++) {
		vcrtc_for_each_attribute(attribute, kind) {
			for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
				if (attribute->type == VCRTC_ATTRIBUTE_NAME && *bad[i] == '-')
					continue;
				memcpy(&object, &before, sizeof(object));
				result = vcrtc_attribute_parse(attribute, &object, bad[i], &why);
				assert_refused(told(result), "*it takes *");
				assert_memory_equal(&object, &before, sizeof(object));
			}
		}
	}
	set_plane(0, "max_upscale", " 1.25\n");
	assert_int_equal(PLANE(0)->plane.max_upscale, 1250);
	set_plane(0, "formats", "NV12,rgb565 nv12");
	assert_int_equal(PLANE(0)->plane.formats.count, 2);
}

static void assert_broken(const char *pattern)
{
	assert_refused(told(vcrtc_description_check(card, &why)), pattern);
	renew(NULL);
}

static void each_rule_for_links_refuses(void **state)
{
	card->count[VCRTC_PART_CONNECTOR] = 0;
	assert_broken("a card needs at least one connector");
	PLANE(OVERLAY1)->links = 0;
	assert_broken("plane 'overlay1' has no possible crtc");
	CONNECTOR(1)->links = 0;
	assert_broken("connector 'connector1' has no possible encoder");
	PLANE(CURSOR0)->links = 3;
	assert_broken("plane 'cursor0' has several possible crtcs*");
	PLANE(PRIMARY1)->links = 1;
	assert_broken("crtc 'crtc0' has 2 primary planes*");
	set_plane(PRIMARY1, "type", "overlay");
	assert_broken("crtc 'crtc1' has 0 primary planes*");
	PLANE(CURSOR0)->links = 2;
	assert_broken("crtc 'crtc1' has 2 cursor planes*");
	ENCODER(1)->links = 1;
	assert_broken("crtc 'crtc1' is no encoder's possible crtc");

	while (card->count[VCRTC_PART_ENCODER] < VCRTC_MAX_PARTS)
		vcrtc_description_add(card, VCRTC_PART_ENCODER, "more", NULL)->links = 1;
	assert_null(vcrtc_description_add(card, VCRTC_PART_ENCODER, "more", NULL));
	assert_broken("DRM allows 32 encoders*writeback takes 2*");
}

static void each_rule_for_attributes_refuses(void **state)
{
	set_plane(OVERLAY0, "rotations", "rotate-90");
	assert_broken("plane 'overlay0': rotations must include rotate-0");
	set_plane(OVERLAY0, "blend_modes", "coverage");
	assert_broken("plane 'overlay0': blend_modes must include premultiplied");
	set_plane(OVERLAY0, "zpos", "2");
	set_plane(OVERLAY0, "zpos_min", "3");
	assert_broken("plane 'overlay0': zpos 2 is not in its range, 3 to 3");
	CONNECTOR(0)->connector.width_mm = 10;
	assert_broken("connector 'connector0': width_mm and height_mm go together");
	assert_done(vcrtc_monitor_set_modes(&card->monitor[1], "640x480", 7, NULL));
	card->card.max_fb_height = 479;
	assert_broken("connector 'connector1' prefers 640x480, and *8192x479");
	card->card.min_fb_width = 11;
	card->card.max_fb_width = 10;
	assert_broken("the smallest framebuffer, 11x1, exceeds the largest, 10x16384");
	set_plane(PRIMARY1, "formats", "c8");
	assert_broken("fbdev needs xrgb8888 or rgb565 *");
	set_plane(PRIMARY1, "formats", "rgb565");
	assert_int_equal(vcrtc_description_bpp(card, 0), 16);
	card->card.fbdev_bpp = 32;
	assert_broken("fbdev needs xrgb8888 on *");
	set_plane(PRIMARY1, "formats", "xrgb8888 c1");
	assert_int_equal(vcrtc_description_bpp(card, 1), 1);
	card->card.fbdev_bpp = 8;
	card->part[VCRTC_PART_CRTC][1].crtc.gamma_size = 0;
	assert_broken("crtc 'crtc1': fbdev_bpp 8 needs gamma_size 256");
	set_plane(PRIMARY1, "formats", "xrgb8888");
	card->card.fbdev_bpp = 24;
	assert_broken("fbdev needs rgb888 on *");
	set_plane(PRIMARY1, "must_cover", "on");
	set_plane(PRIMARY1, "max_width", "1023");
	assert_broken("plane '*' is too small to cover 1024x768");
}

static void a_monitor_prefers_the_timing_of_its_edid_if_that_fits(void **state)
{
	const struct vcrtc_edid_monitor monitor = { .serial = 1 };
	u8 edid[VCRTC_EDID_GENERATED_SIZE];
	struct vcrtc_timing timing;
	u32 size;

	assert_done(vcrtc_mode_parse("2560x1440", &timing, NULL));
	size = vcrtc_edid_generate(&timing, &monitor, edid);
	assert_done(vcrtc_monitor_set_edid(&card->monitor[1], edid, size, NULL));
	assert_int_equal(vcrtc_description_timing(card, 1)->hbw, 2560);
	assert_int_equal(vcrtc_description_timing(card, 0)->hbw, 1024);
	card->card.max_height = 1439;
	assert_int_equal(vcrtc_description_timing(card, 1)->hbw, 1024);
	card->card.max_height = 1440;
	assert_done(vcrtc_monitor_set_edid(&card->monitor[1], "none", 4, NULL));
	assert_int_equal(vcrtc_description_timing(card, 1)->hbw, 1024);
}

static void names_are_checked(void **state)
{
	char name[VCRTC_CARD_NAME_SIZE + 1] = "";

	assert_refused(told(vcrtc_description_check_name(name, &why)), "*1 to 63 bytes, not 0");
	memset(name, 'x', VCRTC_CARD_NAME_SIZE);
	assert_refused(told(vcrtc_description_check_name(name, &why)), "*not 64");
	assert_done(told(vcrtc_description_check_name(name + 1, &why)));
	assert_refused(told(vcrtc_description_check_name("vkms", &why)), "*reserved");
	assert_refused(told(vcrtc_description_check_name("12", &why)), "*cannot be a number");
	assert_done(told(vcrtc_description_check_name("12a", &why)));
	assert_refused(told(vcrtc_description_check_name("..", &why)), "*reserved");
	assert_refused(told(vcrtc_description_check_name("a/b", &why)), "*no slash*");
	assert_refused(told(vcrtc_description_check_name("a\n", &why)), "*no control character");
}

static void assert_zpos(u32 index, s32 initial, s32 low, s32 high)
{
	const struct vcrtc_zpos zpos = vcrtc_description_zpos(card, PLANE(index));

	assert_int_equal(zpos.initial, initial);
	assert_int_equal(zpos.min, low);
	assert_int_equal(zpos.max, high);
}

static void zpos_follows_from_what_is_given(void **state)
{
	assert_zpos(PRIMARY1, 0, 0, 0);
	assert_zpos(OVERLAY1, 2, 1, 8);
	assert_zpos(CURSOR1, 9, 9, 9);
	set_plane(OVERLAY0, "zpos", "5");
	assert_zpos(OVERLAY0, 5, 5, 5);
	set_plane(OVERLAY1, "zpos_min", "20");
	assert_zpos(OVERLAY1, 20, 20, 20);
	set_plane(PRIMARY0, "zpos_max", "3");
	assert_zpos(PRIMARY0, 0, 0, 3);
	set_plane(CURSOR0, "zpos_max", "4");
	assert_zpos(CURSOR0, 4, 4, 4);
}

static void assert_connectors(int first, int second)
{
	assert_int_equal(vcrtc_description_connector_of(card, 0), first);
	assert_int_equal(vcrtc_description_connector_of(card, 1), second);
}

static void heads_take_connectors_in_turn(void **state)
{
	CONNECTOR(0)->connector.status = VCRTC_DISCONNECTED;
	assert_connectors(0, 1);
	ENCODER(1)->links = 3;
	assert_connectors(1, -1);
	ENCODER(0)->links = 3;
	assert_connectors(1, 0);

	assert_done(vcrtc_monitor_set_modes(&card->monitor[1], "320x200 640x480", 15, NULL));
	assert_int_equal(vcrtc_description_timing(card, 1)->hbw, 320);
	assert_int_equal(vcrtc_description_timing(card, -1)->hbw, 1024);
	assert_done(vcrtc_monitor_set_modes(&card->monitor[1], "default\n", 8, NULL));
	assert_int_equal(vcrtc_description_timing(card, 1)->hbw, 1024);
}

static int parse_modes(const char *text, struct vcrtc_timing *modes)
{
	return told(vcrtc_mode_list_parse(text, strlen(text), modes, &why));
}

static void lists_of_modes_are_split(void **state)
{
	static const s32 widths[] = { 320, 376, 800, 640, 641, 642, 100 };
	struct vcrtc_timing modes[VCRTC_MAX_MODES];
	char text[8 * (VCRTC_MAX_MODES + 1)] = "";

	assert_int_equal(parse_modes(" 320x200 376X240@59.94,800x600\r\n\n"
				     "640x480 25.175 640 656 752 800 480 490 492 525 -hsync\n"
				     "25 641 656 752 800 480 490 492 525,\n"
				     "Modeline \"a b\" 25 642 656 752 800 480 490 492 525 ,, 100x100",
				     modes), ARRAY_SIZE(widths));
	for (size_t i = 0; i < ARRAY_SIZE(widths); i++)
		assert_int_equal(modes[i].hbw, widths[i]);
	assert_int_equal(parse_modes(" ,\n", modes), 0);
	assert_refused(parse_modes("640x480, big", modes), "'big' is no mode*");
	assert_refused(told(vcrtc_mode_list_parse("64x48\0", 6, modes, &why)), "mode 1 is not a*");

	for (int i = 0; i < VCRTC_MAX_MODES; i++)
		strcat(text, "64x48 ");
	assert_int_equal(parse_modes(text, modes), VCRTC_MAX_MODES);
	assert_refused(parse_modes(strcat(text, "64x48"), modes), "a list has at most 128 modes");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_default_and_each_value_reads_back),
		cmocka_unit_test_setup(a_bad_value_changes_nothing, renew),
		cmocka_unit_test_setup(each_rule_for_links_refuses, renew),
		cmocka_unit_test_setup(each_rule_for_attributes_refuses, renew),
		cmocka_unit_test(a_monitor_prefers_the_timing_of_its_edid_if_that_fits),
		cmocka_unit_test(names_are_checked),
		cmocka_unit_test_setup(zpos_follows_from_what_is_given, renew),
		cmocka_unit_test_setup(heads_take_connectors_in_turn, renew),
		cmocka_unit_test(lists_of_modes_are_split),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
