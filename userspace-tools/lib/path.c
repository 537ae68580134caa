// SPDX-License-Identifier: GPL-2.0-only
/* Tries other spellings of a file name: with slashes for backslashes, and other Unicode forms. */
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#include "path.h"
#include "unicode.h"

char *vcrtc_path_join(const char *ini, const char *name, size_t *folder)
{
	char *path;

	*folder = ini && *name != '/' ? basename(ini) - ini : 0;
	if (ini && !*folder && !strcmp(name, "-"))
		name = "./-";
	return asprintf(&path, "%.*s%s", (int)*folder, ini ?: "", name) < 0 ? NULL : path;
}

bool vcrtc_path_is_file(const char *path)
{
	struct stat status;

	return !stat(path, &status) && !S_ISDIR(status.st_mode);
}

static void put_character(FILE *out, u32 code, bool decompose)
{
	const u32 mark = decompose ? vcrtc_unicode_decompose(&code) : 0;
	char bytes[VCRTC_UTF8_SIZE];

	if (mark)
		put_character(out, code, true);
	fwrite(bytes, 1, vcrtc_utf8_put(bytes, mark ?: code), out);
}

/* Bytes that are not UTF-8 are copied as they are. */
static void put_respelt(FILE *out, const char *text, bool compose)
{
	const u8 *at = (const u8 *)text, *end = at + strlen(text);

	while (at < end) {
		const int code = vcrtc_utf8_take_composed(&at, end);

		if (code < 0)
			fputc(*at++, out);
		else
			put_character(out, code, !compose);
	}
}

bool vcrtc_is_utf8(const char *text)
{
	iconv_t converter = iconv_open("UTF-8", "UTF-8");
	size_t size = strlen(text), room = PATH_MAX;
	char copy[PATH_MAX], *out = copy;

	if (converter == (iconv_t)-1)
		return true;
	iconv(converter, (char **)&text, &size, &out, &room);
	iconv_close(converter);
	return !size;
}

/* Compose or decompose the accents in @path after @folder, and return true if that file exists. */
static bool respell(char path[PATH_MAX], size_t folder, bool compose)
{
	char rest[PATH_MAX] = "";
	FILE *out = fmemopen(rest, sizeof(rest) - 1, "w");

	if (!out)
		return false;
	put_respelt(out, path + folder, compose);
	fclose(out);
	scnprintf(path + folder, PATH_MAX - folder, "%s", rest);
	return !access(path, F_OK);
}

int vcrtc_path_find(const char *path, size_t folder, char found[PATH_MAX])
{
	if (strlen(path) >= PATH_MAX)
		return vcrtc_fail(-ENAMETOOLONG, "the file's name is too long");
	strcpy(found, path);
	if (!access(found, F_OK) || errno != ENOENT)
		return 0;

	for (char *at = found + folder; (at = strchr(at, '\\'));)
		*at = '/';
	if (!access(found, F_OK) || respell(found, folder, true) || respell(found, folder, false))
		return 0;

	strcpy(found, path);
	if (vcrtc_is_utf8(path + folder))
		return 0;
	return vcrtc_fail(-ENOENT, "%s: %s, and the name is not UTF-8: save the scene as UTF-8",
			  path, strerror(ENOENT));
}
