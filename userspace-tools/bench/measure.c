// SPDX-License-Identifier: GPL-2.0-only
/* The benchmark's timing loop, its output and its allocation helpers. */
#include <err.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "measure.h"

double bench_now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static int compare(const void *a, const void *b)
{
	double difference = *(const double *)a - *(const double *)b;

	return (difference > 0) - (difference < 0);
}

double bench_median(double *values, size_t count)
{
	qsort(values, count, sizeof(*values), compare);
	return values[count / 2];
}

void bench_measure(struct bench_case *cases, size_t count, unsigned int rounds)
{
	double *times = bench_checked(calloc(count * rounds, sizeof(*times)));

	for (unsigned int round = 0; round <= rounds; round++) {
		for (size_t i = 0; i < count; i++) {
			double start;

			if (cases[i].prepare)
				cases[i].prepare(cases[i].context);
			start = bench_now_ms();
			cases[i].run(cases[i].context);
			if (round)
				times[i * rounds + round - 1] = bench_now_ms() - start;
		}
	}
	for (size_t i = 0; i < count; i++)
		cases[i].ms = bench_median(times + i * rounds, rounds);
	free(times);
}

void bench_row(const char *where, const char *scene, double ms, const char *peer, double peer_ms)
{
	printf("row\t%s\t%s\t%.4f", where, scene, ms);
	if (peer)
		printf("\t%s\t%.4f", peer, peer_ms);
	printf("\n");
	fflush(stdout);
}

void bench_figure(const char *where, const char *name, double value)
{
	printf("figure\t%s\t%s\t%.4f\n", where, name, value);
	fflush(stdout);
}

FILE *bench_open(const char *path)
{
	FILE *file = fopen(path, "r");

	if (!file)
		err(1, "%s", path);
	return file;
}

double bench_read_number(const char *path, const char *format)
{
	FILE *file = bench_open(path);
	double number;

	if (fscanf(file, format, &number) != 1)
		errx(1, "%s holds no number", path);
	fclose(file);
	return number;
}

void *bench_checked(void *allocation)
{
	if (!allocation)
		errx(1, "out of memory");
	return allocation;
}

void *bench_buffer(size_t size)
{
	return memset(bench_checked(valloc(size)), 0, size);
}
