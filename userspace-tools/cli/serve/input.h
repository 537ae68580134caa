/* SPDX-License-Identifier: GPL-2.0-only */
/* The keyboard and the pointer that all viewers share. Only the supervisor uses them. */
#ifndef VCRTC_CLI_SERVE_INPUT_H
#define VCRTC_CLI_SERVE_INPUT_H

#include <linux/input-event-codes.h>

#include "errors.h"

/* Every key and button that is used has a lower code than this. */
#define INPUT_CODES	(BTN_SIDE + 1)

struct input;

/* What one viewer is pressing. It starts as all zeros. */
struct input_user {
	bool down[INPUT_CODES];		/* the keys and buttons that are down on its behalf */
	bool left_shift, right_shift;	/* as the viewer holds them, whatever a character needs */
	u16 last_key;			/* the key that was pressed last */
	u8 buttons;
};

/* Create the two uinput devices. Call input_close(), even after an error. */
int input_open(struct input **input);
void input_close(struct input *input);

void input_key(struct input *input, struct input_user *user, u32 keysym, bool down);

/* @x and @y are in 65536ths of the picture's size, and @buttons is VNC's mask. */
void input_pointer(struct input *input, struct input_user *user, u16 x, u16 y, u8 buttons);

/* Let go of everything that @user is pressing. */
void input_release(struct input *input, struct input_user *user);

#endif
