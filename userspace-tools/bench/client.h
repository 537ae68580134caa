/* SPDX-License-Identifier: GPL-2.0-only */
/* The one atomic client that both drivers get. Any failure ends the program. */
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
	bool flipping;
};

/*
 * Shows @scene at 60 Hz, on the writeback connector alone, or with @monitor on the
 * other. NULL if @driver refuses it.
 */
struct client *client_open(const char *driver, const struct bench_scene *scene, bool monitor);
void client_close(struct client *client);

/* From a commit of every plane to its writeback fence. */
void client_frame(void *client);

/* Returns when the driver has done all that the last frame gave it to do. */
void client_settle(struct client *client);

void client_check(int result, const char *what);

#endif
