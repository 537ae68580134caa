// SPDX-License-Identifier: GPL-2.0-only
/* The connector's keys and the faults, in scenes and in saved scenes. */
#include <sys/stat.h>
#include <unistd.h>

#include "monitor/edid.h"
#include "save.h"
#include "support/cases.h"
#include "value.h"

#define ODD_MODE	"12.345 480 490 510 560 320 323 330 367 +hsync -vsync"

static void assert_key(const struct vcrtc_model *model, const char *name, const char *expected)
{
	char text[256] = "";
	FILE *out = fmemopen(text, sizeof(text), "w");
	struct vcrtc_key key;

	assert_done(vcrtc_key_find(name, &key) ?: vcrtc_key_print(out, model->plan->regs, key));
	fclose(out);
	assert_string_equal(text, expected);
}

static void save_and_load(struct vcrtc_model *model, const char *path)
{
	assert_done(vcrtc_scene_write(path, model->plan->regs, model->memory));
	vcrtc_model_free(model);
	assert_done(vcrtc_model_load(model, path, 1, NULL));
}

static void modes_are_saved_and_faults_are_not(void **state)
{
	struct vcrtc_model model;
	char saved[1024] = "";

	assert_done(load_scene(&model, "[connector]\nlink = BAD\nedid = None\n"
				       "modes = 640x480 376x240@59.94, ; two\n"
				       "  Modeline \"odd\" " ODD_MODE "\n"
				       "[fault]\ncommits = 2\nerror = enospc\nlate = 1"));
	assert_key(&model, "fault.error", "ENOSPC");
	assert_key(&model, "connector.link", "bad");
	save_and_load(&model, "saved.ini");
	assert_key(&model, "connector.modes", "640x480@60, 376x240@59.94, " ODD_MODE);
	assert_key(&model, "connector.edid", "none");
	vcrtc_model_free(&model);

	files_read("saved.ini", saved, sizeof(saved) - 1);
	assert_non_null(strstr(saved, "[connector]\nedid = none\nmodes = 25.175 640 656 752 800 "));
	assert_null(strstr(saved, "[fault]"));
}

static void hdr_and_variable_refresh_are_saved(void **state)
{
	struct vcrtc_model model;
	char saved[1024] = "";

	assert_done(load_scene(&model, ""));
	assert_key(&model, "connector.min_nits", "0.05");
	assert_key(&model, "connector.vrr", "off");
	save_and_load(&model, "plain.ini");
	files_read("plain.ini", saved, sizeof(saved) - 1);
	assert_null(strstr(saved, "[connector]"));
	vcrtc_model_free(&model);

	assert_done(load_scene(&model, "[connector]\nhdr = on\nmax_nits = 600\naverage_nits = 350\n"
				       "min_nits = 1,00050\nvrr = 48 - 144 Hz"));
	save_and_load(&model, "saved.ini");
	assert_memory_equal(&model.plan->regs->connector,
			    (&(struct vcrtc_connector_regs){
				1, 0, 1, 600, 350, 10005, 48 << 16 | 144, 1 }),
			    sizeof(struct vcrtc_connector_regs));
	assert_key(&model, "connector.min_nits", "1.0005");
	assert_key(&model, "connector.vrr", "48-144");
	vcrtc_model_free(&model);
}

static void bad_ranges_and_decimals_are_refused(void **state)
{
	static const char *const settings[] = {
		"vrr = 0-60", "vrr = 0-0", "vrr = 60-60", "vrr = 61-60", "vrr = 1-1001", "vrr = 60",
		"vrr = on", "vrr = 1-65596", "min_nits = 0.00001", "min_nits = 100.0001",
		"min_nits = -1", "min_nits = .", "min_nits = 1e-2", "min_nits = 429497",
	};
	struct vcrtc_model model;
	char scene[64];

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		snprintf(scene, sizeof(scene), "connector.%s", settings[i]);
		assert_refused(load_scene(&model, scene),
			       "s.ini:1: connector.*is refused; it takes*");
	}
}

static void bad_modes_name_their_line(void **state)
{
	struct vcrtc_model model;

	assert_refused(load_scene(&model, "[connector]\nmodes = 64x48\n\n big"),
		       "s.ini:4: connector.modes: 'big' is no mode*");
	assert_refused(load_scene(&model, "[connector]\nmodes = default\n 64x48"),
		       "s.ini:3: '64x48' is neither*");
}

static void a_file_called_none_is_still_a_file(void **state)
{
	u8 edid[VCRTC_EDID_GENERATED_SIZE];
	struct vcrtc_model model;

	assert_done(load_scene(&model, "connector.edid = none"));
	mkdir("old", 0777);
	files_write("old/none", edid,
		    vcrtc_edid_generate(&model.plan->regs->timing,
					&(struct vcrtc_edid_monitor){ .serial = 1 }, edid));
	save_and_load(&model, "old/saved.ini");
	assert_key(&model, "connector.edid", "none");
	vcrtc_model_free(&model);

	files_write_text("old/s.ini", "connector.edid = none");
	assert_done(vcrtc_model_load(&model, "old/s.ini", 1, NULL));
	assert_key(&model, "connector.edid", "custom");
	vcrtc_model_free(&model);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(modes_are_saved_and_faults_are_not),
		cmocka_unit_test(hdr_and_variable_refresh_are_saved),
		cmocka_unit_test(bad_ranges_and_decimals_are_refused),
		cmocka_unit_test(bad_modes_name_their_line),
		cmocka_unit_test(a_file_called_none_is_still_a_file),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
