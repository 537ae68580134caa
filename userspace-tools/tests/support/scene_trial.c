// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <png.h>

#include "change.h"
#include "model.h"
#include "save.h"
#include "support/files.h"
#include "support/scene_trial.h"

#define MODE	"64x48@60"

static const char *const scenes[] = {
	"[timing]\r\nmode = Modeline \"a\" 1.5 64 66 70 80 48 49 50 60 -hsync +vsync\r\n"
	"[lattice]\r\ncolumns = 8, 16\r\nrows = '9' ; cut\r\nblocks = 0 1 2\r\n\t3 4 5\r\n"
	"[window1]\r\nsource = 1\r\nhws = 12\r\nwidth = 010\r\nheight = 0x8\r\nmix = XOR\r\n",
	"timing.mode = 40x30@59,94\n[bus]\naccess = interleaved\npaced = yes\nslots = auto\n"
	"[palette]\n7 = #a0b0c0 # grey\n[source3]\ncursor = off\nwrap_x = 9\npan_x: -4\nzoom = 2",
	"[source1]\nimage = \"f\"\nformat = c4\npitch = 16\nstart = 1048000\n\f",
	"[source2]\nfont = f\ndata = f\nformat = text\n\f",
	"[memory]\ncontents = f\n\f",
};

static size_t seed_file(unsigned int number, u8 *bytes, size_t room)
{
	static const u8 font[4 + VCRTC_GLYPHS] = { 0x36, 0x04, 0, 1, 0xff };
	static const u8 memory[24 + 16 + 2 + 16] = "VCRTCMEM\1\0\0\0\0\0\0\0\0\0\x10\0\0\0\0\0"
						   "\xff\x1f\0\0\0\0\0\0\2\0\0\0\0\0\0\0ab";
	png_image image = {
		.version = PNG_IMAGE_VERSION, .width = 4, .height = 4, .format = PNG_FORMAT_GA,
	};

	switch (number) {
	case 2:
		png_image_write_to_memory(&image, bytes, &room, 0, memory, 0, NULL);
		return room;
	case 3:
		return (u8 *)mempcpy(bytes, font, sizeof(font)) - bytes;
	case 4:
		return (u8 *)mempcpy(bytes, memory, sizeof(memory)) - bytes;
	}
	return 0;
}

size_t scene_trial_seed(unsigned int number, uint8_t *bytes, size_t room)
{
	size_t size;

	if (number >= ARRAY_SIZE(scenes))
		return 0;
	size = stpcpy((char *)bytes, scenes[number]) - (char *)bytes;
	return size + seed_file(number, bytes + size, room - size);
}

static void check_round_trip(const struct vcrtc_model *model)
{
	const struct vcrtc_regs *regs = model->plan->regs;
	struct vcrtc_value before, after;
	struct vcrtc_model again;
	u32 id;

	if (vcrtc_scene_write("saved", regs, model->memory) ||
	    vcrtc_model_load(&again, "saved", 1, MODE)) {
		warnx("%s", vcrtc_last_error());
		abort();
	}
	for (id = vcrtc_reg_next(0); id; id = vcrtc_reg_next(id)) {
		vcrtc_value_read(regs, id, &before);
		vcrtc_value_read(again.plan->regs, id, &after);
		if (!vcrtc_value_equal(&before, &after))
			abort();
	}
	if (memcmp(model->memory, again.memory, regs->config.memory_size))
		abort();
	vcrtc_model_free(&again);
}

static int apply(struct vcrtc_change *change, const u8 *file, size_t size)
{
	struct vcrtc_setting *setting;
	struct vcrtc_model model;
	int error;

	/* Whatever name the bytes spell, no other file of this machine is opened. */
	vcrtc_for_each_setting(setting, change) {
		if (!setting->path)
			continue;
		files_write("f", file, size);
		strcpy(setting->path, "f");
	}
	error = vcrtc_model_init(&model, 1, MODE) ?: vcrtc_model_apply(&model, change);
	if (!error && change->setting_count)
		check_round_trip(&model);
	vcrtc_model_free(&model);
	return error;
}

bool scene_trial(const uint8_t *bytes, size_t size)
{
	const u8 *end = memchr(bytes, SCENE_TRIAL_SEPARATOR, size) ?: bytes + size;
	const u8 *file = end + (end < bytes + size);
	struct vcrtc_change *change = NULL;
	struct vcrtc_text text;
	int error;

	error = vcrtc_text_decode(&text, "scene", bytes, end - bytes) ?:
		vcrtc_scene_parse(&text, &change) ?: apply(change, file, bytes + size - file);
	if (error && !last_error_is("scene:*"))
		abort();
	vcrtc_change_free(change);
	vcrtc_text_free(&text);
	return !error;
}
