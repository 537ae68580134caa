/* SPDX-License-Identifier: GPL-2.0-only */
/* Seeded choices that are the same everywhere, or that a fuzzer's bytes dictate. */
#ifndef VCRTC_TESTS_DICE_H
#define VCRTC_TESTS_DICE_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

struct dice {
	uint64_t state;		/* the seed, at first */
	const uint8_t *bytes;	/* used up before the seed is */
	size_t left;
};

static inline uint32_t dice_roll(struct dice *dice)
{
	uint64_t mixed = 0;

	if (dice->left >= 4) {
		for (int i = 0; i < 4; i++)
			mixed = mixed << 8 | *dice->bytes++;
		dice->left -= 4;
		return mixed;
	}
	dice->state = dice->state * 6364136223846793005ULL + 1442695040888963407ULL;
	mixed = (dice->state ^ dice->state >> 29) * 0x9e3779b97f4a7c15ULL;
	return mixed >> 32;
}

/* Both ends are inclusive. */
static inline int32_t dice_between(struct dice *dice, int32_t low, int32_t high)
{
	return low + dice_roll(dice) % ((int64_t)high - low + 1);
}

static inline uint32_t dice_below(struct dice *dice, uint32_t n)
{
	return dice_roll(dice) % n;
}

static inline bool dice_one_in(struct dice *dice, uint32_t n)
{
	return dice_roll(dice) % n == 0;
}

/* From @low, which is 1 or more, to @high, with every order of magnitude as likely. */
static inline uint32_t dice_spread(struct dice *dice, uint32_t low, uint32_t high)
{
	return lround(low * pow((double)high / low, dice_roll(dice) / 0x1p32));
}

static inline void dice_fill(struct dice *dice, uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < size; i += 4) {
		uint32_t word = dice_roll(dice);

		memcpy(bytes + i, &word, size - i < 4 ? size - i : 4);
	}
}

#define dice_pick(dice, ...) ({						\
	const int64_t choices_[] = { __VA_ARGS__ };			\
	choices_[dice_roll(dice) % (sizeof(choices_) / sizeof(*choices_))];	\
})

#endif
