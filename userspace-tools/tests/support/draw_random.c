// SPDX-License-Identifier: GPL-2.0-only
/* Seeded lists of drawing commands. Far ones are aimed, so that most still cross the canvas. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "draw_oracle.h"

struct maker {
	struct dice *dice;
	int32_t extent[2];	/* the canvas's width and rows */
	struct draw_list *list;
};

void draw_random_bytes(struct dice *dice, uint8_t *bytes, size_t size)
{
	for (size_t done = 0; done < size;) {
		uint8_t value = dice_below(dice, 3) ? 0 : dice_below(dice, 256);

		for (uint32_t run = 1 + dice_below(dice, value ? 3 : 40); run-- && done < size;)
			bytes[done++] = value;
	}
}

static bool one_in(struct maker *m, uint32_t n)
{
	return dice_one_in(m->dice, n);
}

static int32_t saturate(double n)
{
	return fmin(fmax(round(n), INT32_MIN), INT32_MAX);
}

static int32_t far(struct maker *m)
{
	return INT32_MAX >> dice_below(m->dice, 2) * dice_below(m->dice, 28) ^
	       dice_below(m->dice, 4);
}

static int32_t near(struct maker *m, int axis)
{
	return (int32_t)dice_below(m->dice, m->extent[axis] + 16) - 8;
}

static int32_t position(struct maker *m, int axis)
{
	return one_in(m, 12) ? far(m) ^ -(int32_t)one_in(m, 2) : near(m, axis);
}

static int32_t size(struct maker *m, int axis)
{
	if (one_in(m, 10))
		return far(m);
	return dice_below(m->dice, one_in(m, 5) ? 4 : m->extent[axis] + 8);
}

static void make_box(struct maker *m, int32_t *arg)
{
	for (int axis = 0; axis < 2; axis++) {
		arg[axis] = position(m, axis) / (1 + one_in(m, 2));
		arg[axis + 2] = size(m, axis);
		if (arg[axis] < -100)
			arg[axis + 2] = saturate((double)near(m, axis) - arg[axis]);
	}
}

/* Some points lie far away, on the other side of the canvas from the one before. */
static void make_points(struct maker *m, int32_t *p, int count)
{
	for (int i = 0; i < 2 * count; i++) {
		p[i] = position(m, i % 2);
		if (i % 2 == 0 || i < 2 || !one_in(m, 4))
			continue;
		for (int n = i - 1; n <= i; n++) {
			p[n - 2] = far(m) / (1 + one_in(m, 3)) ^ -(int32_t)one_in(m, 2);
			p[n] = saturate(2.0 * near(m, n % 2) - p[n - 2]);
		}
	}
	if (one_in(m, 5))
		memcpy(p + 2 * count - 2, p, 2 * sizeof(*p));
}

static void make_curve(struct maker *m, struct vcrtc_command *command)
{
	int32_t *arg = command->arg, degrees = 15 * dice_below(m->dice, 24);
	bool huge = one_in(m, 3);
	int32_t rx = huge ? far(m) : size(m, 0) / 2, ry = rx;

	if (command->type == VCRTC_DRAW_ELLIPSE) {
		ry = huge && one_in(m, 2) ? far(m) : size(m, 1) / 2;
		arg[3] = ry;
	}
	if (one_in(m, 2))
		degrees += dice_below(m->dice, 15);
	arg[0] = saturate(near(m, 0) - huge * rx * cos(degrees * M_PI / 180));
	arg[1] = saturate(near(m, 1) + huge * ry * sin(degrees * M_PI / 180));
	arg[2] = rx;

	if (command->type != VCRTC_DRAW_ARC)
		return;
	for (int i = 3; i < 5; i++)
		arg[i] = one_in(m, 3) ? degrees : one_in(m, 16) ? position(m, 0) :
			 one_in(m, 2) ? 45 * ((int)dice_below(m->dice, 12) - 2) :
					dice_below(m->dice, 360);
}

static void make_arguments(struct maker *m, struct vcrtc_command *command)
{
	struct draw_list *list = m->list;
	int32_t *arg = command->arg, *data = list->data + list->data_size / 4;

	switch (command->type) {
	case VCRTC_DRAW_LINE:
		make_points(m, arg, 2);
		break;
	case VCRTC_DRAW_POLYLINE:
	case VCRTC_DRAW_POLYGON:
		arg[0] = list->data_size;
		arg[1] = 3 + dice_below(m->dice, 5);
		make_points(m, data, arg[1]);
		list->data_size += 8 * arg[1];
		break;
	case VCRTC_DRAW_COPY:
		make_box(m, arg);
		for (int axis = 0; axis < 2; axis++)
			arg[4 + axis] = one_in(m, 4) ? position(m, axis) :
					one_in(m, 3) ? arg[axis] :
					saturate(arg[axis] - 9.0 + dice_below(m->dice, 19));
		break;
	case VCRTC_DRAW_RECT:
	case VCRTC_DRAW_FILL:
	case VCRTC_DRAW_CLIP:
		make_box(m, arg);
		break;
	case VCRTC_DRAW_CIRCLE:
	case VCRTC_DRAW_ELLIPSE:
	case VCRTC_DRAW_ARC:
		make_curve(m, command);
		break;
	case VCRTC_DRAW_OP:
		arg[0] = dice_below(m->dice, 4);
		break;
	case VCRTC_DRAW_PATTERN:
		arg[0] = dice_roll(m->dice);
		arg[1] = one_in(m, 2) ? -1 : dice_roll(m->dice);
		break;
	case VCRTC_DRAW_TEXT:
		arg[2] = list->data_size;
		arg[3] = dice_below(m->dice, 9);
		data[0] = dice_roll(m->dice);
		data[1] = dice_roll(m->dice);
		list->data_size += 8;
		__attribute__((fallthrough));
	default:
		arg[0] = position(m, 0);
		arg[1] = position(m, 1);
	}
}

void draw_random_list(struct dice *dice, const struct draw_canvas *canvas, struct draw_list *list)
{
	int bits = draw_oracle_bits(canvas->format);
	uint32_t indices = canvas->format[0] == 'c' ? 1 << bits : 256;
	struct maker m = { dice, { canvas->pitch * 8 / bits, canvas->size / canvas->pitch }, list };

	memset(list, 0, sizeof(*list));
	list->count = 1 + dice_below(dice, DRAW_LIST_COMMANDS);
	for (uint32_t i = 0; i < list->count; i++) {
		struct vcrtc_command *command = &list->commands[i];

		command->type = i || one_in(&m, 2) ? 1 + dice_below(dice, VCRTC_DRAW_PATTERN) :
						     VCRTC_DRAW_OP;
		make_arguments(&m, command);
		if (command->type < VCRTC_DRAW_TEXT && command->type != VCRTC_DRAW_COPY)
			command->colour = one_in(&m, 2) ? dice_below(dice, 1 << 24) :
					  VCRTC_COLOUR_INDEX | dice_below(dice, indices);
	}
}
