// SPDX-License-Identifier: GPL-2.0-only
/* Saves the chip's state as a scene, with the memory, fonts, microcode and EDID in files. */
#include "chip/registers/edid_check.h"
#include "memory_file.h"
#include "microcode.h"
#include "mode.h"
#include "node.h"
#include "path.h"
#include "psf.h"
#include "save.h"
#include "value.h"

/* The scene, the memory, the fonts, two programs and the EDID */
#define MAX_FILES	(2 + VCRTC_SOURCES + 3)

struct saver {
	const char *path;
	const struct vcrtc_regs *regs;
	const u8 *memory;
	struct vcrtc_regs *reset;	/* registers that have these values are left out */
	u32 section;			/* the section whose heading was written last */
	struct vcrtc_output_file file[MAX_FILES];	/* the scene is the first */
	unsigned int file_count;
};

static FILE *start_line(struct saver *saver, struct vcrtc_key key)
{
	FILE *scene = saver->file[0].stream;
	char name[VCRTC_REG_NAME_SIZE];

	if (saver->section != vcrtc_section_of(key.id)) {
		saver->section = vcrtc_section_of(key.id);
		vcrtc_section_name(saver->section, name);
		fprintf(scene, "\n[%s]\n", name);
	}
	vcrtc_key_name(key, name);
	fprintf(scene, "%s = ", strchr(name, '.') + 1);
	return scene;
}

/* The timing is always written, since its reset value differs from card to card. */
static void save_register(struct saver *saver, struct vcrtc_key key)
{
	bool blocks = key.id == VCRTC_REG(VCRTC_UNIT_LATTICE, 0, VCRTC_LATTICE_BLOCKS);
	struct vcrtc_value value, reset;
	FILE *scene;

	vcrtc_value_read(saver->regs, key.id, &value);
	vcrtc_value_read(saver->reset, key.id, &reset);
	if (vcrtc_field_info(key.id)->alias || vcrtc_field_info(key.id)->transient ||
	    (vcrtc_value_equal(&value, &reset) && VCRTC_REG_UNIT(key.id) != VCRTC_UNIT_TIMING))
		return;
	scene = start_line(saver, key);
	vcrtc_value_print(scene, key.id, &value,
			  blocks ? saver->regs->lattice.column_count + 1 : 0);
	fputc('\n', scene);
}

static void print_suffix(FILE *out, struct vcrtc_key key)
{
	if (key.kind == VCRTC_KEY_CONTENTS)
		fputs(".mem", out);
	else if (key.kind == VCRTC_KEY_FONT)
		fprintf(out, ".source%u.psf", VCRTC_REG_INDEX(key.id));
	else
		fprintf(out, ".%s%s", vcrtc_key_info[key.kind].name,
			key.kind == VCRTC_KEY_EDID ? "" : ".s");
}

/*
 * Return the path of the file for @key: the scene's full name plus a suffix. Control characters
 * in the name are escaped as %xx, because a value in a scene cannot contain a line break.
 */
static char *path_beside(const char *scene, struct vcrtc_key key)
{
	const char *name = basename(scene);
	char *path = NULL;
	size_t size;
	FILE *out = open_memstream(&path, &size);

	if (!out)
		return NULL;
	fwrite(scene, 1, name - scene, out);
	for (; *name; name++)
		fprintf(out, (u8)*name < ' ' ? "%%%02x" : "%c", *name);
	print_suffix(out, key);
	fclose(out);
	return path;
}

static void print_quoted(FILE *out, const char *text)
{
	fputc('"', out);
	for (; *text; text++)
		fprintf(out, *text == '"' ? "\"%c" : "%c", *text);
	fputs("\"\n", out);
}

static int open_file(struct saver *saver, const char *path)
{
	struct vcrtc_output_file *file = &saver->file[saver->file_count];
	int error = vcrtc_output_open(file, path);

	if (error)
		return error;
	saver->file_count++;
	if (file->in_place)
		return vcrtc_fail(-EINVAL,
				  "%s: not an ordinary file, so nothing can be saved beside it",
				  path);
	return 0;
}

/* @bytes is NULL for the memory. */
static int fill_file(struct saver *saver, struct vcrtc_output_file *file, struct vcrtc_key key,
		     const struct vcrtc_bytes *bytes)
{
	struct vcrtc_blob blob = vcrtc_key_blob(key);

	switch (key.kind) {
	case VCRTC_KEY_CONTENTS:
		return vcrtc_memory_file_write(file, saver->memory,
					       saver->regs->config.memory_size);
	case VCRTC_KEY_FONT:
		return vcrtc_psf_write(file->stream, vcrtc_regs_font(saver->regs, blob.index));
	case VCRTC_KEY_EDID:
		fwrite(bytes->data, 1, bytes->size, file->stream);
		return 0;
	default:
		return vcrtc_microcode_write(file->stream, blob.type,
					     (const struct vcrtc_microcode *)bytes->data);
	}
}

/* Beside a file that is called none, that word would name the file. */
static bool none_is_a_word(const char *scene)
{
	size_t folder;
	char *path = vcrtc_path_join(scene, VCRTC_EDID_NONE, &folder);
	bool word = path && !vcrtc_path_is_file(path);

	free(path);
	return word;
}

/* Write a blob that needs no file into the scene itself, and return true if it was one. */
static bool save_in_scene(struct saver *saver, struct vcrtc_key key,
			  const struct vcrtc_bytes *bytes)
{
	if (key.kind == VCRTC_KEY_MODES)
		vcrtc_mode_list_print(start_line(saver, key),
				      (const struct vcrtc_timing *)bytes->data,
				      bytes->size / sizeof(struct vcrtc_timing), "\n\t", true);
	else if (key.kind == VCRTC_KEY_EDID && vcrtc_edid_is_none(bytes->data, bytes->size) &&
		 none_is_a_word(saver->path))
		fputs(VCRTC_EDID_NONE, start_line(saver, key));
	else
		return false;
	fputc('\n', saver->file[0].stream);
	return true;
}

static int save_file(struct saver *saver, struct vcrtc_key key)
{
	struct vcrtc_output_file *file = &saver->file[saver->file_count];
	const struct vcrtc_bytes *bytes = NULL;
	char *path;
	int error;

	if (key.kind != VCRTC_KEY_CONTENTS) {
		bytes = vcrtc_key_bytes(saver->regs, key);
		if (!bytes || save_in_scene(saver, key, bytes))
			return 0;
	}
	path = path_beside(saver->path, key);
	if (!path)
		return vcrtc_fail_memory();
	print_quoted(start_line(saver, key), basename(path));

	/* Flush each file before opening the next, while errno still says why a write failed. */
	error = vcrtc_output_flush(&saver->file[0]) ?: open_file(saver, path) ?:
		fill_file(saver, file, key, bytes) ?: vcrtc_output_flush(file);
	free(path);
	return error;
}

static int save_section(struct saver *saver, u32 section)
{
	struct vcrtc_key key = { };
	int error = 0;

	while (!error && vcrtc_key_next(&key)) {
		if (vcrtc_section_of(key.id) != section)
			continue;
		if (key.kind == VCRTC_KEY_REGISTER)
			save_register(saver, key);
		else if (key.kind == VCRTC_KEY_CONTENTS || vcrtc_key_is_stored_blob(key))
			error = save_file(saver, key);
	}
	return error;
}

static int save_all(struct saver *saver)
{
	char mode[VCRTC_MODE_NAME_SIZE];
	u32 id, section = 0;
	int error = 0;

	vcrtc_mode_name(&saver->regs->timing, mode);
	fprintf(saver->file[0].stream,
		"; A vcrtc scene for %s. Registers that it leaves out are as after a reset.\n",
		mode);
	for (id = vcrtc_reg_next(0); id && !error; id = vcrtc_reg_next(id)) {
		if (vcrtc_section_of(id) == section)
			continue;
		section = vcrtc_section_of(id);
		error = save_section(saver, section);
	}
	return error ?: save_section(saver, VCRTC_REG(VCRTC_SECTION_MEMORY, 0, 0));
}

int vcrtc_scene_write(const char *path, const struct vcrtc_regs *regs, const u8 *memory)
{
	struct saver saver = {
		.path = path,
		.regs = regs,
		.memory = memory,
		.reset = vcrtc_regs_reset(&regs->config),
	};
	int error;

	if (!saver.reset)
		return vcrtc_fail_memory();
	error = open_file(&saver, path) ?: save_all(&saver);

	/* Complete every file before renaming any of them, and rename the scene last. */
	for (unsigned int i = 0; !error && i < saver.file_count; i++)
		error = vcrtc_output_finish(&saver.file[i]);
	while (saver.file_count)
		error = vcrtc_output_close(&saver.file[--saver.file_count], error);
	vcrtc_regs_put(saver.reset);
	return error;
}

int vcrtc_save(struct vcrtc *device, const char *path)
{
	struct vcrtc_regs *regs;
	const u8 *memory;
	int error;

	error = vcrtc_map_for_reading(device, &memory) ?: vcrtc_read_regs(device, &regs);
	if (error)
		return error;
	/*
	 * The registers of an accepted transaction can be read at once, but its memory writes
	 * happen at its vblank. Wait for that, so that the memory matches the registers.
	 */
	error = vcrtc_wait_vblank(device, NULL) ?: vcrtc_scene_write(path, regs, memory);
	vcrtc_regs_put(regs);
	return error;
}
