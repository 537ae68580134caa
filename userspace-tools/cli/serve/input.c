// SPDX-License-Identifier: GPL-2.0-only
/* Turns the viewers' keysyms and pointer positions into the events of two uinput devices. */
#include <fcntl.h>
#include <linux/uinput.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "input.h"
#include "keymap.h"

#define UINPUT		"/dev/uinput"
#define KEY_REPEATED	2

struct input {
	int keyboard, pointer;
	unsigned int users[INPUT_CODES];	/* a key is down while any viewer holds it */
};

/* The bits of VNC's button mask. A step of a wheel is a press of a button. */
static const struct {
	u16 type, code;
	s32 step;
} buttons[] = {
	{ EV_KEY, BTN_LEFT, 0 },
	{ EV_KEY, BTN_MIDDLE, 0 },
	{ EV_KEY, BTN_RIGHT, 0 },
	{ EV_REL, REL_WHEEL, 1 },
	{ EV_REL, REL_WHEEL, -1 },
	{ EV_REL, REL_HWHEEL, -1 },
	{ EV_REL, REL_HWHEEL, 1 },
	{ EV_KEY, BTN_SIDE, 0 },
};

/* It has no EV_REP. The viewer repeats keys, so a release that is slow to come repeats none. */
static bool describe_keyboard(int fd)
{
	for (u16 code = 0; code < BTN_MISC; code++)
		if (keymap_has(code) && ioctl(fd, UI_SET_KEYBIT, code))
			return false;
	return true;
}

static bool describe_pointer(int fd)
{
	if (ioctl(fd, UI_SET_EVBIT, EV_REL) || ioctl(fd, UI_SET_EVBIT, EV_ABS))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(buttons); i++)
		if (ioctl(fd, buttons[i].type == EV_KEY ? UI_SET_KEYBIT : UI_SET_RELBIT,
			  buttons[i].code))
			return false;
	for (u16 code = ABS_X; code <= ABS_Y; code++) {
		const struct uinput_abs_setup axis = { code, { .maximum = U16_MAX } };

		if (ioctl(fd, UI_SET_ABSBIT, code) || ioctl(fd, UI_ABS_SETUP, &axis))
			return false;
	}
	return true;
}

static int add_device(int *fd, const char *name, bool (*describe)(int fd))
{
	struct uinput_setup setup = { .id.bustype = BUS_VIRTUAL };

	*fd = open(UINPUT, O_WRONLY | O_CLOEXEC);
	if (*fd < 0 && (errno == ENOENT || errno == ENODEV))
		return vcrtc_fail(-ENODEV, "--input needs " UINPUT "; try 'modprobe uinput'");
	if (*fd < 0)
		return vcrtc_fail_errno("--input needs " UINPUT);

	scnprintf(setup.name, sizeof(setup.name), "%s", name);
	if (ioctl(*fd, UI_SET_EVBIT, EV_KEY) || !describe(*fd) ||
	    ioctl(*fd, UI_DEV_SETUP, &setup) || ioctl(*fd, UI_DEV_CREATE, 0))
		return vcrtc_fail_errno("cannot create the %s", name);
	return 0;
}

int input_open(struct input **opened)
{
	struct input *input = malloc(sizeof(*input));

	*opened = input;
	if (!input)
		return vcrtc_fail_memory();
	*input = (struct input){ .keyboard = -1, .pointer = -1 };
	return add_device(&input->keyboard, "vcrtc keyboard", describe_keyboard) ?:
	       add_device(&input->pointer, "vcrtc pointer", describe_pointer);
}

/* The kernel removes a device when its last descriptor is closed. */
void input_close(struct input *input)
{
	if (!input)
		return;
	close(input->keyboard);
	close(input->pointer);
	free(input);
}

static void write_events(int fd, const struct input_event *events, size_t size)
{
	if (write(fd, events, size) != size)
		fprintf(stderr, "vcrtc: " UINPUT ": %s\n", strerror(errno));
}

static void report(int fd, u16 type, u16 code, s32 value)
{
	const struct input_event events[] = {
		{ .type = type, .code = code, .value = value },
		{ .type = EV_SYN, .code = SYN_REPORT },
	};

	write_events(fd, events, sizeof(events));
}

static void set_key(struct input *input, struct input_user *user, u16 code, bool down)
{
	if (user->down[code] == down)
		return;
	user->down[code] = down;
	if (down ? !input->users[code]++ : !--input->users[code])
		report(code < BTN_MISC ? input->keyboard : input->pointer, EV_KEY, code, down);
}

/* With another layout, or with Caps Lock on, a viewer holds Shift for other characters. */
static void set_shift(struct input *input, struct input_user *user, enum keymap_shift shift)
{
	bool left = user->left_shift || (shift == KEYMAP_SHIFT && !user->right_shift);

	set_key(input, user, KEY_LEFTSHIFT, shift != KEYMAP_NO_SHIFT && left);
	set_key(input, user, KEY_RIGHTSHIFT, shift != KEYMAP_NO_SHIFT && user->right_shift);
}

void input_key(struct input *input, struct input_user *user, u32 keysym, bool down)
{
	const struct keymap_key key = keymap_find(keysym);

	if (!key.code)
		return;
	if (key.code == KEY_LEFTSHIFT || key.code == KEY_RIGHTSHIFT) {
		*(key.code == KEY_LEFTSHIFT ? &user->left_shift : &user->right_shift) = down;
		set_shift(input, user, KEYMAP_ANY_SHIFT);
	} else if (down) {
		set_shift(input, user, key.shift);
		if (user->down[key.code])
			report(input->keyboard, EV_KEY, key.code, KEY_REPEATED);
		set_key(input, user, key.code, true);
		user->last_key = key.code;
	} else {
		set_key(input, user, key.code, false);
		if (key.code == user->last_key)
			set_shift(input, user, KEYMAP_ANY_SHIFT);
	}
}

void input_pointer(struct input *input, struct input_user *user, u16 x, u16 y, u8 mask)
{
	const struct input_event motion[] = {
		{ .type = EV_ABS, .code = ABS_X, .value = x },
		{ .type = EV_ABS, .code = ABS_Y, .value = y },
		{ .type = EV_SYN, .code = SYN_REPORT },
	};

	write_events(input->pointer, motion, sizeof(motion));
	for (size_t i = 0; i < ARRAY_SIZE(buttons); i++) {
		if (buttons[i].type == EV_KEY)
			set_key(input, user, buttons[i].code, mask & BIT(i));
		else if (mask & ~user->buttons & BIT(i))
			report(input->pointer, EV_REL, buttons[i].code, buttons[i].step);
	}
	user->buttons = mask;
}

void input_release(struct input *input, struct input_user *user)
{
	for (u16 code = 0; code < INPUT_CODES; code++)
		set_key(input, user, code, false);
}
