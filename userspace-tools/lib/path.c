// SPDX-License-Identifier: GPL-2.0-only
/* Tries other spellings of a file name: with slashes for backslashes, and other Unicode forms. */
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#include "path.h"

/* In UTF-8, each of the marks and accented letters below has this many bytes. */
#define ACCENT_SIZE	2

/* macOS writes a letter and a combining mark where others write one accented letter. */
static const struct {
	const char *mark;
	const char *pairs;	/* each plain letter, and then that letter with the mark */
} accents[] = {
	{ "\u0300", "AÀEÈIÌOÒUÙaàeèiìoòuù" },
	{ "\u0301", "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzź" },
	{ "\u0302", "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ" },
	{ "\u0303", "AÃNÑOÕaãnñoõIĨiĩUŨuũ" },
	{ "\u0304", "AĀaāEĒeēIĪiīOŌoōUŪuū" },
	{ "\u0306", "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭ" },
	{ "\u0307", "CĊcċEĖeėGĠgġIİZŻzż" },
	{ "\u0308", "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸ" },
	{ "\u030a", "AÅaåUŮuů" },
	{ "\u030b", "OŐoőUŰuű" },
	{ "\u030c", "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž" },
	{ "\u0326", "SȘsșTȚtț" },
	{ "\u0327", "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ" },
	{ "\u0328", "AĄaąEĘeęIĮiįUŲuų" },
};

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

static void replace(char text[PATH_MAX], const char *old, const char *new)
{
	size_t old_size = strlen(old), new_size = strlen(new);

	for (char *at = text; (at = strstr(at, old)); at += new_size) {
		if (strlen(text) - old_size + new_size >= PATH_MAX)
			return;
		memmove(at + new_size, at + old_size, strlen(at + old_size) + 1);
		memcpy(at, new, new_size);
	}
}

static void respell_accents(char text[PATH_MAX], bool compose)
{
	for (size_t i = 0; i < ARRAY_SIZE(accents); i++) {
		for (const char *pair = accents[i].pairs; *pair; pair += 1 + ACCENT_SIZE) {
			const char *mark = accents[i].mark;
			const char decomposed[] = { pair[0], mark[0], mark[1], 0 };
			const char composed[] = { pair[1], pair[2], 0 };

			replace(text, compose ? decomposed : composed,
				compose ? composed : decomposed);
		}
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
	char rest[PATH_MAX];

	strcpy(rest, path + folder);
	respell_accents(rest, compose);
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
