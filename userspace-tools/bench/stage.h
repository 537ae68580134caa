/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A stage is a scene that has been set up in this process's memory, with its buffers, its plan
 * and an output picture. The driver's composer and its peers all work on the same stage.
 */
#ifndef VCRTC_BENCH_STAGE_H
#define VCRTC_BENCH_STAGE_H

#include "chip/compose/compose.h"
#include "scenes.h"

struct stage {
	const struct bench_scene *scene;
	u8 *buffer[BENCH_LAYERS];
	u32 pitch[BENCH_LAYERS];
	u8 *memory;
	u16 lut[256][4];
	struct vcrtc_planes planes;
	struct vcrtc_plan *plan;
	struct vcrtc_frame frame;
	u32 *picture;
	size_t size;		/* of the picture, in bytes */
	size_t primary_size;	/* of the primary plane's buffer */
};

struct stage *stage_open(const struct bench_scene *scene);
void stage_close(struct stage *stage);

/*
 * Produce the whole picture: on the widest path, on the general path, with the exact engine,
 * with pixman or with libyuv. Each call includes the set-up that a real frame would need.
 */
void stage_compose(void *stage);
void stage_compose_general(void *stage);
void stage_exact(void *stage);
void stage_pixman(void *stage);
void stage_libyuv(void *stage);

/* Copy as many bytes as the picture or the primary plane has, whichever is the larger. */
void stage_memcpy(void *stage);

/* Exit unless the picture of @peer is within @tolerance of the composer's. */
void stage_check(struct stage *stage, void (*peer)(void *stage), const char *name,
		 unsigned int tolerance);

/* Return whether pixman can produce the stage's picture. */
bool stage_suits_pixman(const struct stage *stage);

#endif
