/* SPDX-License-Identifier: GPL-2.0-only */
/* What the guest's commands (userspace-tools/guest/bin) do, for C. Each returns 0 or -1. */
#ifndef VCRTC_TESTS_HARNESS_H
#define VCRTC_TESTS_HARNESS_H

/* Close the device first. @parameters are as for insmod: "devices=2 memory_mb=8", or "". */
int harness_reload(const char *parameters);

/* Save what QEMU's own card shows, as PPM or PNG by the name. */
int harness_screendump(const char *path);

/* For the rest of this test, the kernel's errors and warnings that match do not fail it. */
int harness_expect_message(const char *regex);

/* Load another driver, such as "bochs" or "vgem". It is unloaded after the test. */
int harness_modprobe(const char *module);

#endif
