/* SPDX-License-Identifier: GPL-2.0-only */
/* Processes that each use a head in one way, over and over, until that fails. */
#ifndef VCRTC_TESTS_WORKER_H
#define VCRTC_TESTS_WORKER_H

#include <sys/types.h>

enum worker_kind {
	WORKER_TRANSACT,
	WORKER_HOTPLUG,
	WORKER_CAPTURE,
	WORKER_DRAW,
	WORKER_INSPECT,
	WORKER_WAIT,
	WORKER_POLL,
	/* A card has one master and one fb, so these two kinds use all of its heads. */
	WORKER_FLIP,
	WORKER_FBDEV,
	WORKER_KINDS,
};

/* In memory that the process shares. */
struct worker {
	enum worker_kind kind;
	unsigned int node;	/* N of the head's /dev/vcrtcN */
	unsigned int seed;
	pid_t pid;
	unsigned long rounds;
};

/* The module must have been loaded with these. */
#define WORKER_PARAMETERS	"memory_mb=1 mode=64x48@240"

struct worker *workers_new(unsigned int count);
void worker_start(struct worker *worker, enum worker_kind kind, unsigned int node,
		  unsigned int seed);

/* Waits until it has done @rounds. Returns 0, or if it ends before, as worker_join(). */
int worker_await(struct worker *worker, unsigned long rounds);

/*
 * Waits for its end. Returns the -errno that stopped it, or the number of the
 * signal that did. Before it ends, it uses every mapping that it holds once more.
 */
int worker_join(struct worker *worker);

#endif
