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
	struct vcrtc_planes planes;
	struct vcrtc_plan *plan;
	struct vcrtc_frame frame;
	u32 *picture;
	size_t size;		/* of the picture, in bytes */
};

struct stage *stage_open(const struct bench_scene *scene);
void stage_close(struct stage *stage);

/*
 * Produce the whole picture: on the widest path, on the general path, with the exact engine or
 * with pixman. Each call includes the set-up that a real frame would need.
 */
void stage_compose(void *stage);
void stage_compose_general(void *stage);
void stage_exact(void *stage);
void stage_pixman(void *stage);

/* Copy a picture's worth of bytes: the primary plane if it has that size, else refresh memory. */
void stage_memcpy(void *stage);

/* Return whether pixman can produce the stage's picture. */
bool stage_suits_pixman(const struct stage *stage);

#endif
