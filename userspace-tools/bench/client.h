/* SPDX-License-Identifier: GPL-2.0-only */
/* An atomic KMS client that drives vcrtc and vkms in the same way. It exits on any failure. */
#ifndef VCRTC_BENCH_CLIENT_H
#define VCRTC_BENCH_CLIENT_H

#include "scenes.h"
#include "support/kms.h"

struct client {
	const char *driver;
	const struct bench_scene *scene;
	struct kms kms;
	struct kms_buffer buffer[BENCH_LAYERS];
	struct kms_buffer output;
	bool flipping;		/* a non-blocking commit may still be in progress */
};

/*
 * Show @scene at 60 Hz. The CRTC drives the monitor's connector if @monitor is set, and
 * otherwise only the writeback connector. Returns NULL if @driver refuses the scene.
 */
struct client *client_open(const char *driver, const struct bench_scene *scene, bool monitor);
void client_close(struct client *client);

/* Commit every plane with a writeback job, and wait for the writeback fence. */
void client_frame(void *client);

/* Wait until the driver has finished all the work that the last frame caused. */
void client_settle(struct client *client);

/* Exit with a message about @what if @result is a negative error number. */
void client_check(int result, const char *what);

#endif
