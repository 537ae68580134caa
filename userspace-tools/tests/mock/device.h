/* SPDX-License-Identifier: GPL-2.0-only */
/* The names by which the linker's --wrap gives the mock the C library's own functions. */
#ifndef VCRTC_TESTS_MOCK_DEVICE_H
#define VCRTC_TESTS_MOCK_DEVICE_H

int __real_open(const char *path, int flags, ...);
int __real_ioctl(int fd, unsigned long request, void *argument);

#endif
