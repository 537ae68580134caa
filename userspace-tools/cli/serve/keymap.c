// SPDX-License-Identifier: GPL-2.0-only
/*
 * The US layout. A keysym already shows the effect of Caps Lock, Num Lock and AltGr at the viewer,
 * so those keys are not passed on, and the keypad gives the keys that it stands for.
 */
#include <linux/input-event-codes.h>

#include "keymap.h"

#define KEYSYM_KEYPAD	0xff80	/* plus the ASCII code, from '*' to '9' */

/* The keys of each row have consecutive codes. An ASCII character is its own keysym. */
static const struct {
	u16 first;
	const char *plain, *shifted;
} rows[] = {
	{ KEY_1, "1234567890-=", "!@#$%^&*()_+" },
	{ KEY_Q, "qwertyuiop[]", "QWERTYUIOP{}" },
	{ KEY_A, "asdfghjkl;'`", "ASDFGHJKL:\"~" },
	{ KEY_BACKSLASH, "\\zxcvbnm,./", "|ZXCVBNM<>?" },
};

/* Each entry is for @count consecutive keysyms and codes. */
static const struct {
	u16 keysym, code, count;
} others[] = {
	{ ' ', KEY_SPACE, 1 },
	{ 0xff08, KEY_BACKSPACE, 2 },	/* and Tab */
	{ 0xfe20, KEY_TAB, 1 },		/* ISO_Left_Tab, which comes with Shift */
	{ 0xff0a, KEY_ENTER, 1 },	/* Linefeed, which scripts send for a newline */
	{ 0xff0d, KEY_ENTER, 1 },
	{ 0xff13, KEY_PAUSE, 1 },
	{ 0xff14, KEY_SCROLLLOCK, 1 },
	{ 0xff1b, KEY_ESC, 1 },
	{ 0xff50, KEY_HOME, 1 },
	{ 0xff51, KEY_LEFT, 1 },
	{ 0xff52, KEY_UP, 1 },
	{ 0xff53, KEY_RIGHT, 1 },
	{ 0xff54, KEY_DOWN, 1 },
	{ 0xff55, KEY_PAGEUP, 1 },
	{ 0xff56, KEY_PAGEDOWN, 1 },
	{ 0xff57, KEY_END, 1 },
	{ 0xff61, KEY_SYSRQ, 1 },	/* Print */
	{ 0xff63, KEY_INSERT, 1 },
	{ 0xff67, KEY_COMPOSE, 1 },	/* Menu */
	{ 0xffff, KEY_DELETE, 1 },
	{ 0xffbe, KEY_F1, 10 },
	{ 0xffc8, KEY_F11, 2 },

	/* The keypad */
	{ 0xff8d, KEY_KPENTER, 1 },
	{ 0xff95, KEY_HOME, 1 },
	{ 0xff96, KEY_LEFT, 1 },
	{ 0xff97, KEY_UP, 1 },
	{ 0xff98, KEY_RIGHT, 1 },
	{ 0xff99, KEY_DOWN, 1 },
	{ 0xff9a, KEY_PAGEUP, 1 },
	{ 0xff9b, KEY_PAGEDOWN, 1 },
	{ 0xff9c, KEY_END, 1 },
	{ 0xff9e, KEY_INSERT, 2 },	/* and Delete */

	/* The modifiers */
	{ 0xffe1, KEY_LEFTSHIFT, 1 },
	{ 0xffe2, KEY_RIGHTSHIFT, 1 },
	{ 0xffe3, KEY_LEFTCTRL, 1 },
	{ 0xffe4, KEY_RIGHTCTRL, 1 },
	{ 0xffe7, KEY_LEFTALT, 1 },	/* Meta_L, which is Alt with Shift */
	{ 0xffe8, KEY_RIGHTALT, 1 },
	{ 0xffe9, KEY_LEFTALT, 1 },
	{ 0xffea, KEY_RIGHTALT, 1 },
	{ 0xffeb, KEY_LEFTMETA, 2 },	/* Super_L and Super_R */
};

static struct keymap_key find_character(char character)
{
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		for (u16 n = 0; rows[i].plain[n]; n++) {
			if (rows[i].plain[n] == character)
				return (struct keymap_key){ rows[i].first + n, KEYMAP_NO_SHIFT };
			if (rows[i].shifted[n] == character)
				return (struct keymap_key){ rows[i].first + n, KEYMAP_SHIFT };
		}
	}
	return (struct keymap_key){ };
}

struct keymap_key keymap_find(u32 keysym)
{
	if (keysym > ' ' && keysym <= '~')
		return find_character(keysym);
	if (keysym >= KEYSYM_KEYPAD + '*' && keysym <= KEYSYM_KEYPAD + '9')
		return find_character(keysym - KEYSYM_KEYPAD);

	for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
		u32 n = keysym - others[i].keysym;

		if (n < others[i].count)
			return (struct keymap_key){ others[i].code + n, KEYMAP_ANY_SHIFT };
	}
	return (struct keymap_key){ };
}

bool keymap_has(u16 code)
{
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		if (code >= rows[i].first && code < rows[i].first + strlen(rows[i].plain))
			return true;
	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		if (code >= others[i].code && code < others[i].code + others[i].count)
			return true;
	return false;
}
