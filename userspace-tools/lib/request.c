// SPDX-License-Identifier: GPL-2.0-only
/*
 * Builds a transaction from a change. The EDID and the fonts come first, and then the register
 * writes, because modes and the conversion of other files depend on what the same change sets.
 */
#include "edid_file.h"
#include "image.h"
#include "memory_file.h"
#include "microcode/symbols.h"
#include "monitor/modes.h"
#include "page.h"
#include "path.h"
#include "psf.h"
#include "request.h"

#define TIMING_FIELDS	(VCRTC_TIMING_VSYNC + 1)
#define EDID_CHECK	VCRTC_REG(VCRTC_UNIT_CONNECTOR, 0, VCRTC_CONNECTOR_EDID_CHECK)

static bool is_alias(struct vcrtc_key key)
{
	return key.kind == VCRTC_KEY_REGISTER && vcrtc_field_info(key.id)->alias;
}

bool vcrtc_request_needs_regs(const struct vcrtc_change *change)
{
	const struct vcrtc_setting *setting;

	vcrtc_for_each_setting(setting, change)
		if (vcrtc_key_is_file(setting->key) || setting->to_default || setting->modes ||
		    is_alias(setting->key))
			return true;
	return false;
}

void vcrtc_request_free(struct vcrtc_request *request)
{
	if (!request)
		return;
	for (u32 i = 0; i < request->transaction.blob_count; i++)
		free(request->origin[i].owned);
	for (int i = 0; i < VCRTC_ASM_PROCESSORS; i++)
		vcrtc_symbols_free(request->symbols[i]);
	vcrtc_regs_put(request->new_regs);
	free(request->transaction.regs);
	free(request);
}

/* Prefix the error message with the setting's line and, unless it has it already, its key. */
static int fail_at_setting(const struct vcrtc_request *request, const struct vcrtc_setting *setting,
			   int error)
{
	char name[VCRTC_REG_NAME_SIZE];

	vcrtc_key_name(setting->key, name);
	if (strncmp(vcrtc_last_error(), name, strlen(name)))
		vcrtc_fail_within(error, "%s", name);
	return vcrtc_change_fail_at(request->change, setting, error);
}

int vcrtc_request_fail(const struct vcrtc_request *request, int error,
		       const struct vcrtc_refusal *why)
{
	const struct vcrtc_setting *setting = NULL;

	if (!why->message[0])
		return error;
	for (int i = 0; i < VCRTC_ASM_PROCESSORS; i++)
		if (why->blob_type == vcrtc_blob_type_of(i))
			vcrtc_symbols_fail(request->symbols[i], error, why);
	for (u32 i = 0; why->blob_type && i < request->transaction.blob_count; i++)
		if (why->item >= 0 ? why->item == i : request->blobs[i].type == why->blob_type)
			setting = request->origin[i].setting;
	if (setting)
		return fail_at_setting(request, setting, error);
	if (why->reg)
		setting = vcrtc_change_blame(request->change, why->reg);
	return vcrtc_change_fail_at(request->change, setting, error);
}

static void add_reg(struct vcrtc_request *request, u32 id, u32 element, s32 value)
{
	struct vcrtc_transaction *transaction = &request->transaction;

	transaction->regs[transaction->reg_count++] = (struct vcrtc_reg){ id, element, value };
}

/* The text has parsed before, and an EDID never makes it fail. */
static void add_mode(struct vcrtc_request *request, const struct vcrtc_setting *setting)
{
	struct vcrtc_timing timing = vcrtc_regs_default_timing(request->new_regs);

	if (!setting->to_default)
		vcrtc_mode_parse_for(request->new_regs->edid, setting->modes, &timing, NULL);
	for (u32 field = 0; field < TIMING_FIELDS; field++) {
		u32 id = VCRTC_REG(VCRTC_UNIT_TIMING, 0, field);

		add_reg(request, id, 0,
			*(const s32 *)((const u8 *)&timing + vcrtc_field_info(id)->offset));
	}
}

static int add_regs(struct vcrtc_request *request)
{
	const struct vcrtc_setting *setting;
	size_t room = TIMING_FIELDS;

	vcrtc_for_each_setting(setting, request->change)
		room += 1 + setting->value.count;
	request->transaction.regs = calloc(room, sizeof(*request->transaction.regs));
	if (!request->transaction.regs)
		return vcrtc_fail_memory();

	vcrtc_for_each_setting(setting, request->change) {
		if (setting->key.kind == VCRTC_KEY_MODE)
			add_mode(request, setting);
		if (vcrtc_key_is_list(setting->key))
			add_reg(request, setting->key.id, VCRTC_LIST_LENGTH, setting->value.count);
		for (u32 i = 0; i < setting->value.count; i++)
			add_reg(request, setting->key.id, i, setting->value.element[i]);
	}
	return 0;
}

/*
 * A change may set one register through two of its forms, such as x and hws. Refuse the change
 * if the two disagree, instead of letting one silently override the other.
 */
static int check_alias(const struct vcrtc_request *request, const struct vcrtc_setting *alias)
{
	const struct vcrtc_setting *setting;
	char name[VCRTC_REG_NAME_SIZE];
	struct vcrtc_value value;

	vcrtc_for_each_setting(setting, request->change) {
		if (setting->key.kind != VCRTC_KEY_REGISTER ||
		    vcrtc_section_of(setting->key.id) != vcrtc_section_of(alias->key.id) ||
		    vcrtc_field_info(setting->key.id)->offset !=
		    vcrtc_field_info(alias->key.id)->offset)
			continue;
		vcrtc_value_read(request->new_regs, setting->key.id, &value);
		if (vcrtc_value_equal(&value, &setting->value))
			continue;
		vcrtc_key_name(setting->key, name);
		vcrtc_fail(-EINVAL, "makes %s %d, but that is set to %d; give one of the two", name,
			   value.element[0], setting->value.element[0]);
		return fail_at_setting(request, alias, -EINVAL);
	}
	return 0;
}

/* Make all the transaction's writes so far in the new registers. */
static int update_new_regs(struct vcrtc_request *request)
{
	struct vcrtc_refusal why = { };
	int error = vcrtc_transaction_write(&request->transaction, request->new_regs, &why);

	return error ? vcrtc_request_fail(request, vcrtc_fail_refusal(error, &why), &why) : 0;
}

static int check_aliases(const struct vcrtc_request *request)
{
	const struct vcrtc_setting *setting;
	int error = 0;

	vcrtc_for_each_setting(setting, request->change)
		if (!error && is_alias(setting->key))
			error = check_alias(request, setting);
	return error;
}

/* The request takes ownership of @owned, which is freed here if there is an error. */
static int add_blob(struct vcrtc_request *request, const struct vcrtc_setting *setting,
		    struct vcrtc_blob blob, void *owned)
{
	u32 at = request->transaction.blob_count;

	if (at == VCRTC_MAX_BLOBS) {
		free(owned);
		return vcrtc_fail(-E2BIG, "a transaction takes up to %d files and writes",
				  VCRTC_MAX_BLOBS);
	}
	request->blobs[at] = blob;
	request->origin[at].setting = setting;
	request->origin[at].owned = owned;
	request->transaction.blob_count++;
	return 0;
}

static struct vcrtc_blob memory_blob(u64 start, const u8 *data, size_t size)
{
	return (struct vcrtc_blob){
		.type = VCRTC_BLOB_MEMORY, .data = (uintptr_t)data, .size = size, .start = start,
	};
}

static int add_contents(struct vcrtc_request *request, const struct vcrtc_setting *setting,
			const char *path)
{
	u32 size = request->new_regs->config.memory_size;
	struct vcrtc_contents contents;
	void *owned;
	int error;

	error = vcrtc_memory_file_read(path, size, &contents);
	if (error)
		return error;
	owned = contents.memory;
	if (!request->change->reset)
		return add_blob(request, setting, memory_blob(0, contents.memory, size), owned);

	/* The reset clears the memory, so send only the parts that are not zero. */
	for (u32 i = 0; i < VCRTC_CONTENTS_PARTS && !error; i++) {
		u32 start = contents.used[i].start, end = contents.used[i].end;

		if (start == end)
			continue;
		error = add_blob(request, setting,
				 memory_blob(start, contents.memory + start, end - start), owned);
		owned = NULL;
	}
	free(owned);
	return error;
}

static int read_data(const char *path, const struct vcrtc_regs *regs, struct vcrtc_blob *blob,
		     struct vcrtc_buffer *bytes)
{
	u32 start = regs->source[blob->index].start, size = regs->config.memory_size;
	int error = vcrtc_file_read(path, size, bytes);

	if (!error && start + bytes->size > size)
		error = vcrtc_fail(-EINVAL,
				   "%s: its %zu bytes run past the memory's end; start may be 0 to %zu",
				   vcrtc_file_name(path), bytes->size, size - bytes->size);
	blob->start = start;
	return error;
}

static int read_program(struct vcrtc_request *request, const char *path, enum vcrtc_blob_type type,
			struct vcrtc_buffer *bytes)
{
	bytes->size = sizeof(struct vcrtc_microcode);
	bytes->data = malloc(bytes->size);
	if (!bytes->data)
		return vcrtc_fail_memory();
	return vcrtc_symbols_read(path, type, (struct vcrtc_microcode *)bytes->data,
				  &request->symbols[vcrtc_processor_of(type)]);
}

/* Send the plain blob if that loses nothing, or if it is the only one that the driver knows. */
static int read_font(const char *path, const struct vcrtc_regs *regs, struct vcrtc_blob *blob,
		     struct vcrtc_buffer *bytes)
{
	const u32 version = regs->config.api_version ?: VCRTC_API_VERSION;
	const int error = vcrtc_psf_read(path, bytes);
	struct vcrtc_font font;

	if (error)
		return error;
	font = vcrtc_font_of(bytes->data);
	if (font.width != VCRTC_GLYPH_WIDTH ||
	    (version >= VCRTC_FULL_FONT_SINCE &&
	     (font.character_count || font.glyph_count > VCRTC_GLYPHS))) {
		blob->type = VCRTC_BLOB_FULL_FONT;
		return 0;
	}
	bytes->size = VCRTC_GLYPHS * font.height;
	memmove(bytes->data, font.glyphs, bytes->size);
	return 0;
}

static int add_file(struct vcrtc_request *request, const struct vcrtc_setting *setting,
		    const char *path)
{
	struct vcrtc_blob blob = vcrtc_key_blob(setting->key);
	struct vcrtc_buffer bytes = { };
	int error;

	switch (setting->key.kind) {
	case VCRTC_KEY_CONTENTS:
		return add_contents(request, setting, path);
	case VCRTC_KEY_DATA:
		error = read_data(path, request->new_regs, &blob, &bytes);
		break;
	case VCRTC_KEY_IMAGE:
		error = vcrtc_image_read(path, request->new_regs, &blob, &bytes);
		break;
	case VCRTC_KEY_TEXT:
		error = vcrtc_page_read(path, request->new_regs, &blob, &bytes);
		break;
	case VCRTC_KEY_FONT:
		error = read_font(path, request->new_regs, &blob, &bytes);
		break;
	case VCRTC_KEY_EDID:
		error = vcrtc_edid_file_read(path, request->new_regs->connector.edid_check, &bytes);
		break;
	default:
		error = read_program(request, path, blob.type, &bytes);
		break;
	}
	if (error || !bytes.size) {
		free(bytes.data);
		return error;
	}
	if (blob.type == VCRTC_BLOB_MEMORY)
		blob.index = 0;
	blob.data = (uintptr_t)bytes.data;
	blob.size = bytes.size;
	return add_blob(request, setting, blob, bytes.data);
}

static int add_named_file(struct vcrtc_request *request, const struct vcrtc_setting *setting)
{
	char path[PATH_MAX];

	if (!setting->line)
		return add_file(request, setting, setting->path);
	return vcrtc_path_find(setting->path, setting->folder, path) ?:
	       add_file(request, setting, path);
}

static int add_stored_blob(struct vcrtc_request *request, const struct vcrtc_setting *setting,
			   const void *data, size_t size)
{
	struct vcrtc_blob blob = vcrtc_key_blob(setting->key);

	blob.data = (uintptr_t)data;
	blob.size = size;
	return add_blob(request, setting, blob, NULL);
}

static int add_modes(struct vcrtc_request *request, const struct vcrtc_setting *setting)
{
	struct vcrtc_timing *modes = calloc(VCRTC_MAX_MODES, sizeof(*modes));
	struct vcrtc_blob blob = vcrtc_key_blob(setting->key);

	if (!modes)
		return vcrtc_fail_memory();
	vcrtc_mode_list_parse_for(request->new_regs->edid, setting->modes, strlen(setting->modes),
				  modes, NULL);
	blob.data = (uintptr_t)modes;
	blob.size = setting->mode_count * sizeof(*modes);
	return add_blob(request, setting, blob, modes);
}

static int add_setting_blob(struct vcrtc_request *request, const struct vcrtc_setting *setting)
{
	if (setting->modes)
		return add_modes(request, setting);
	if (setting->to_default || setting->key.kind == VCRTC_KEY_MODES)
		return add_stored_blob(request, setting, NULL, 0);
	/* A scene from before the word had a meaning may name a file that is called none. */
	if (setting->none && !vcrtc_path_is_file(setting->path))
		return add_stored_blob(request, setting, VCRTC_EDID_NONE, strlen(VCRTC_EDID_NONE));
	return add_named_file(request, setting);
}

/* Add the blobs of the EDID and the fonts if @early is set, or else those of all other settings. */
static int add_blobs(struct vcrtc_request *request, bool early)
{
	const struct vcrtc_setting *setting;

	vcrtc_for_each_setting(setting, request->change) {
		const enum vcrtc_key_kind kind = setting->key.kind;
		int error;

		if (!vcrtc_key_info[kind].blob_type ||
		    (kind == VCRTC_KEY_EDID || kind == VCRTC_KEY_FONT) != early)
			continue;
		error = add_setting_blob(request, setting);
		if (error)
			return fail_at_setting(request, setting, error);
	}
	return 0;
}

static int add_writes(struct vcrtc_request *request)
{
	int error = 0;

	for (u32 i = 0; i < request->change->write_count && !error; i++) {
		const struct vcrtc_write *write = &request->change->writes[i];

		error = add_blob(request, NULL,
				 memory_blob(write->start, write->bytes.data, write->bytes.size),
				 NULL);
	}
	return error;
}

static int fill(struct vcrtc_request *request, const struct vcrtc_regs *current_regs)
{
	const struct vcrtc_key check_key = { VCRTC_KEY_REGISTER, EDID_CHECK };
	const struct vcrtc_setting *check = vcrtc_change_find(request->change, check_key);

	if (!current_regs)
		return add_regs(request) ?: add_blobs(request, false) ?: add_writes(request);

	request->new_regs = request->change->reset ? vcrtc_regs_reset(&current_regs->config) :
						     vcrtc_regs_copy(current_regs);
	if (!request->new_regs)
		return vcrtc_fail_memory();
	if (check)
		request->new_regs->connector.edid_check = check->value.element[0];
	return add_blobs(request, true) ?: update_new_regs(request) ?:
	       add_regs(request) ?: update_new_regs(request) ?: check_aliases(request) ?:
	       add_blobs(request, false) ?: add_writes(request);
}

int vcrtc_request_make(const struct vcrtc_change *change, const struct vcrtc_regs *current_regs,
		       struct vcrtc_request **made)
{
	struct vcrtc_request *request = calloc(1, sizeof(*request));
	int error;

	*made = NULL;
	if (!request)
		return vcrtc_fail_memory();
	request->change = change;
	request->transaction.reset = change->reset;
	request->transaction.blobs = request->blobs;

	error = fill(request, current_regs);
	if (error)
		vcrtc_request_free(request);
	else
		*made = request;
	return error;
}
