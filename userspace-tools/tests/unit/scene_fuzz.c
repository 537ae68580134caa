// SPDX-License-Identifier: GPL-2.0-only
/* A short, seeded run of damaged scenes and files. `make fuzz` goes on from here. */
#include "support/cases.h"
#include "support/scene_trial.h"

#define ROOM		1024
#define TRIALS		200	/* for each seed */

static size_t mutate(u8 *bytes, size_t size)
{
	static const char marks[] = "\n\r\t \"';#=,.-[]\\@x0199\xff\xfe";
	size_t at = random() % size, from = random() % size, count = random() % 12;

	switch (random() % 4) {
	case 0:
		bytes[at] = random();
		return size;
	case 1:
		bytes[at] = marks[random() % sizeof(marks)];
		return size;
	case 2:
		count = min(count, size - at - 1);
		memmove(bytes + at, bytes + at + count, size - at - count);
		return size - count;
	default:
		count = min(count, size - from);
		memmove(bytes + at + count, bytes + at, size - at);
		memmove(bytes + at, bytes + from, count);
		return size + count;
	}
}

static void damaged_scenes_are_refused_or_survive_a_save(void **state)
{
	int accepted = 0, trials = 0;
	u8 seed[ROOM], bytes[ROOM];
	size_t seed_size;

	srandom(5);
	for (int number = 0; (seed_size = scene_trial_seed(number, seed, ROOM)); number++) {
		if (!scene_trial(seed, seed_size))
			fail_msg("seed %d: %s", number, vcrtc_last_error());
		for (int i = 0; i < TRIALS; i++, trials++) {
			size_t size = seed_size;

			memcpy(bytes, seed, size);
			for (int changes = 1 + random() % 3; changes--;)
				size = mutate(bytes, size);
			accepted += scene_trial(bytes, size);
		}
	}
	assert_in_range(accepted, trials / 50, trials / 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(damaged_scenes_are_refused_or_survive_a_save),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
