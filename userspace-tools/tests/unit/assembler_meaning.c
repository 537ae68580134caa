// SPDX-License-Identifier: GPL-2.0-only
/*
 * Programs do what their source says. Random ones are worked out here while they are
 * written, and the interpreters must end with the same registers.
 */
#include <math.h>
#include <setjmp.h>

#include "microcode.h"

#include <cmocka.h>

#define VARIABLES	3	/* t0 to t2 */
#define TABLE		4
#define PROGRAMS	3000

struct writer {
	FILE *out;
	bool timing;
	s32 t[VARIABLES], table[TABLE];
};

struct watcher {
	struct vcrtc_probe probe;
	int first_register;
	s32 t[VARIABLES], table[TABLE];
};

static const struct vcrtc_screen screen = {
	.timing = { 1000, 24, 2, 2, 16, 4, 1, 1, 1 }, .rect = { 0, 0, 16, 1 },
};

static int pick(int count)
{
	return random() % count;
}

static s32 expression(struct writer *w, int depth);

/* Returns the index. */
static int element(struct writer *w, int depth)
{
	int index = pick(TABLE);

	if (w->timing || pick(2)) {
		fprintf(w->out, "k[%d]", index);
		return index;
	}
	fputs("k[1 + (", w->out);
	index = 1 + (expression(w, depth) & 1);
	fputs(" & 1)]", w->out);
	return index;
}

static s32 leaf(struct writer *w, int depth)
{
	int n = pick(VARIABLES);

	switch (pick(5)) {
	case 0:
		fprintf(w->out, "%d", n);
		return n;
	case 1:
		fputs("hbw", w->out);
		return screen.timing.hbw;
	case 2:
		return w->table[element(w, depth)];
	default:
		fprintf(w->out, "t%d", n);
		return w->t[n];
	}
}

static s32 expression(struct writer *w, int depth)
{
	static const char *const signs[] = { "+", "-", "&", "/", "*", "|", "^", "<<", ">>", "%" };
	int op = pick(w->timing ? 4 : ARRAY_SIZE(signs));
	s64 x, y;

	if (depth <= 0 || !pick(4))
		return leaf(w, depth - 1);
	fputc('(', w->out);
	x = expression(w, depth - 1);
	fprintf(w->out, " %s ", signs[op]);
	if (strchr("/%", *signs[op])) {
		y = w->timing ? 2 : 1 + pick(5);
		fprintf(w->out, "%lld", y);
	} else {
		y = expression(w, depth - 1);
	}
	fputc(')', w->out);

	switch (*signs[op]) {
	case '+':
		return x + y;
	case '-':
		return x - y;
	case '&':
		return x & y;
	case '/':
		return floor((double)x / y);
	case '*':
		return x * y;
	case '|':
		return x | y;
	case '^':
		return x ^ y;
	case '<':
		return x * (1LL << (y & 31));
	case '>':
		return floor(ldexp(x, -(y & 31)));
	default:
		return (x % y + y) % y;
	}
}

static void assignment(struct writer *w, bool runs)
{
	int n = pick(VARIABLES);
	s32 *to = &w->t[n], value;

	if (pick(4))
		fprintf(w->out, "t%d", n);
	else
		to = &w->table[element(w, 0)];
	fputs(" = ", w->out);
	value = expression(w, w->timing ? 2 : 3);
	fputc('\n', w->out);
	if (runs)
		*to = value;
}

static bool condition(struct writer *w)
{
	static const char *const signs[] = { "==", "!=", "<", "<=", ">", ">=" };
	int sign = pick(ARRAY_SIZE(signs));
	u32 x;
	s32 d;

	if (!pick(4)) {
		fputs(sign % 2 ? "odd " : "even ", w->out);
		return (expression(w, 1) & 1) == sign % 2;
	}
	x = expression(w, 1);
	fprintf(w->out, " %s ", signs[sign]);
	d = x - expression(w, 0);
	return d ? strchr(signs[sign], d < 0 ? '<' : '>') || *signs[sign] == '!' :
		   signs[sign][1] && *signs[sign] != '!';
}

/* Branches lead forward to one of two labels, so that their targets have to be cloned. */
static void write_program(struct writer *w)
{
	int statements = w->timing ? 2 : 5, skipped_to = 0;

	fputs(".table k =", w->out);
	for (int i = 0; i < TABLE; i++) {
		w->table[i] = pick(200) - 100;
		fprintf(w->out, " %d", w->table[i]);
	}
	fputs(w->timing ? "\nhorizontal: end\nvertical:\n" : "\nraster: end\nframe:\n", w->out);
	for (int i = 0; i < VARIABLES; i++) {
		w->t[i] = w->table[i];
		fprintf(w->out, "t%d = k[%d]\n", i, i);
	}

	for (int i = 0; i < statements; i++) {
		int target = i >= statements / 2 || pick(2) ? statements : statements / 2;

		if (pick(2)) {
			fputs("if ", w->out);
			if (condition(w) && i >= skipped_to)
				skipped_to = target;
			fprintf(w->out, " goto at%d\n", target);
		}
		assignment(w, i >= skipped_to);
		if (i + 1 == statements / 2 || i + 1 == statements)
			fprintf(w->out, "at%d:\n", i + 1);
	}
	fputs("end\n", w->out);
}

static void watch(struct vcrtc_probe *probe, const struct vcrtc_step *step)
{
	struct watcher *watcher = container_of(probe, struct watcher, probe);

	memcpy(watcher->t, step->registers + watcher->first_register, sizeof(watcher->t));
	memcpy(watcher->table, step->ram + VCRTC_RAM_CONSTANTS, sizeof(watcher->table));
}

/* False for a program that is too large. */
static bool try_program(bool timing)
{
	struct watcher watcher = { { .step = watch }, timing ? 0 : VCRTC_DP_T0, { }, { } };
	struct vcrtc_bands gate = { }, track = { };
	struct writer w = { .timing = timing };
	struct vcrtc_microcode program;
	char source[4096];
	int error;

	w.out = fmemopen(source, sizeof(source), "w");
	write_program(&w);
	fclose(w.out);
	error = vcrtc_microcode_assemble(source, strlen(source),
					 timing ? VCRTC_BLOB_TIMING : VCRTC_BLOB_DISPLAY, &program);
	if (error && strstr(vcrtc_last_error(), " words in the "))
		return false;
	if (error)
		fail_msg("%s\n%s", vcrtc_last_error(), source);

	error = timing ? vcrtc_timing_run(&program, &screen, &gate, &watcher.probe, NULL) :
			 vcrtc_display_run(&program, &screen, &gate, &track, &watcher.probe, NULL);
	if (error || memcmp(watcher.t, w.t, sizeof(w.t)) ||
	    memcmp(watcher.table, w.table, sizeof(w.table)))
		fail_msg("another result from:\n%s", source);
	return true;
}

static void random_programs(bool timing)
{
	int ran = 0;

	srandom(5);
	for (int i = 0; i < PROGRAMS; i++)
		ran += try_program(timing);
	assert_in_range(ran, PROGRAMS * 9 / 10, PROGRAMS);
}

static void display_programs(void **state)
{
	random_programs(false);
}

static void timing_programs(void **state)
{
	random_programs(true);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(display_programs),
		cmocka_unit_test(timing_programs),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
