/* SPDX-License-Identifier: GPL-2.0-only */
/* Timing things side by side, and the lines that table.py reads. */
#ifndef VCRTC_BENCH_RACE_H
#define VCRTC_BENCH_RACE_H

#include <stddef.h>

struct bench_runner {
	void (*run)(void *context);
	void *context;
	/* Called before each lap, off the clock. May be NULL. */
	void (*prepare)(void *context);
	double ms;		/* the result */
};

double bench_now_ms(void);
double bench_median(double *values, size_t count);

/* After a lap to warm up, the runners take turns for @laps more. Each gets its median. */
void bench_race(struct bench_runner *runners, size_t count, unsigned int laps);

/* @peer may be NULL. */
void bench_row(const char *where, const char *scene, double ms, const char *peer, double peer_ms);
void bench_figure(const char *where, const char *name, double value);

/* These end the program if there is no memory. Buffers start on a page, as the kernel's do. */
void *bench_checked(void *allocation);
void *bench_buffer(size_t size);

#endif
