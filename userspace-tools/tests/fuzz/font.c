// SPDX-License-Identifier: GPL-2.0-only
/*
 * libFuzzer's way into the reader of fonts, and into the layout of text. The input is tried as a
 * font, and its end as a text in that font or else in the built-in one.
 */
#include "change.h"
#include "script.h"
#include "support/files.h"

#define TEXT_SIZE	64

static int set(struct vcrtc_model *model, const char *name, const char *value)
{
	struct vcrtc_change *change;
	int error = vcrtc_change_new(0, &change) ?: vcrtc_change_set(change, name, value) ?:
		    vcrtc_model_apply(model, change);

	vcrtc_change_free(change);
	return error;
}

static void draw(struct vcrtc_model *model, const char *text)
{
	struct vcrtc_script *script;

	if (!vcrtc_script_new(&script) && !vcrtc_script_add(script, "text -3 1 %s", text))
		vcrtc_model_draw(model, 1, script, &(struct vcrtc_counters){ });
	vcrtc_script_free(script);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static const char *const formats[] = { "c1", "rgb888", "text", "text16" };
	const size_t text_size = min_t(size_t, size, TEXT_SIZE);
	struct vcrtc_model model;

	if (!size || vcrtc_model_init(&model, 1, "64x48"))
		return 0;
	files_write("font.input", bytes, size);
	files_write("text.input", bytes + size - text_size, text_size);
	set(&model, "source1.pitch", "30");
	set(&model, "source1.format", formats[size % ARRAY_SIZE(formats)]);
	set(&model, "source1.font", "font.input");
	set(&model, "source1.text", "text.input");
	draw(&model, strndupa((const char *)bytes + size - text_size, text_size));
	vcrtc_model_free(&model);
	return 0;
}
