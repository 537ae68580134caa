/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Times several cases side by side, and prints the results in the form that table.py reads. A
 * peer is whatever vcrtc is compared with, such as vkms, pixman or memcpy().
 */
#ifndef VCRTC_BENCH_MEASURE_H
#define VCRTC_BENCH_MEASURE_H

#include <stddef.h>
#include <stdio.h>

/* One operation to be timed. */
struct bench_case {
	void (*run)(void *context);
	void *context;
	/* Called before each run, and not timed. May be NULL. */
	void (*prepare)(void *context);
	double ms;		/* the result: the median time of a run */
};

double bench_now_ms(void);
/* This sorts @values. */
double bench_median(double *values, size_t count);

/*
 * Run all of @cases in turn, once to warm up and then @rounds more times, and set the @ms of
 * each. Alternating them spreads any change in the machine's speed over all of them.
 */
void bench_measure(struct bench_case *cases, size_t count, unsigned int rounds);

/* Print a row of the table. @where is "native", "sweep" or "guest". @peer may be NULL. */
void bench_row(const char *where, const char *scene, double ms, const char *peer, double peer_ms);

/* Print a single named value that has no peer. */
void bench_figure(const char *where, const char *name, double value);

/* Open a file to read, or read one number from it with a scanf() format. Both exit on failure. */
FILE *bench_open(const char *path);
double bench_read_number(const char *path, const char *format);

/* Return @allocation, or exit if it is NULL. */
void *bench_checked(void *allocation);

/* Return zeroed memory that starts on a page, as the kernel's buffers do. Exits on failure. */
void *bench_buffer(size_t size);

#endif
