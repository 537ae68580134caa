/* SPDX-License-Identifier: GPL-2.0-only */
/* From the X keysyms that VNC sends to the keys of a US keyboard. */
#ifndef VCRTC_CLI_SERVE_KEYMAP_H
#define VCRTC_CLI_SERVE_KEYMAP_H

#include "errors.h"

/* What a keysym needs of the shift keys. */
enum keymap_shift { KEYMAP_ANY_SHIFT, KEYMAP_NO_SHIFT, KEYMAP_SHIFT };

struct keymap_key {
	u16 code;		/* such as KEY_A, or 0 if no key gives the keysym */
	enum keymap_shift shift;
};

struct keymap_key keymap_find(u32 keysym);

/* Return true if some keysym has the key @code. */
bool keymap_has(u16 code);

#endif
