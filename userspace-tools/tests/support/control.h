/* SPDX-License-Identifier: GPL-2.0-only */
/* The control node by its bare ioctls. Each returns 0, a descriptor, or -errno. */
#ifndef VCRTC_TESTS_CONTROL_H
#define VCRTC_TESTS_CONTROL_H

#include <stddef.h>
#include <stdint.h>

#include "vcrtc_ioctl.h"

#define REG(unit, index, field, number) \
	{ .id = VCRTC_REG(VCRTC_UNIT_##unit, index, VCRTC_##unit##_##field), .value = (number) }
#define COUNT_OF(array)	(sizeof(array) / sizeof(*(array)))

/* Opens /dev/vcrtc@index. The nodes are numbered card by card, one for each head. */
int control_open(unsigned int index);
int control_call(int fd, unsigned long request, void *argument);

/* One transaction of registers alone. */
int control_set(int fd, const struct vcrtc_reg *regs, size_t count);

/* The value of one register, as REG() names it, or INT64_MIN. */
int64_t control_get(int fd, struct vcrtc_reg reg);

/* Fills the top left 16 x 16 pixels of source1 with @colour, and waits for that. */
int control_draw(int fd, uint32_t colour);

/* The next frame, with no gaps between its rows. @result may be NULL. */
int control_capture(int fd, void *pixels, size_t size, struct vcrtc_capture *result);

/* Writes @text to a file of /sys or /proc. */
int control_write(const char *path, const char *text);

/* Binds the driver to card @index with all its heads, or unbinds it. */
int control_bind(unsigned int index, int bind);

/*
 * Has SIGALRM interrupt this process every so many @microseconds; 0 ends that.
 * @flags are those of sigaction().
 */
void control_rain_signals(long microseconds, int flags);

/* The number in the environment variable @name, by which a long run is asked for. */
long control_effort(const char *name, long usual);

#endif
