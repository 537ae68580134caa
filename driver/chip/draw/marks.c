// SPDX-License-Identifier: GPL-2.0-only
/* The sparse bitmap that the flood fill in paint.c uses. */
#include "chip/draw/marks.h"

#define PAGE_BITS	32768
#define WORD_BITS	64

/* A flood fill that needs too much memory should fail, and not invoke the OOM killer. */
#define MARKS_GFP	(GFP_KERNEL_ACCOUNT | __GFP_RETRY_MAYFAIL | __GFP_NOWARN)

int vcrtc_marks_init(struct vcrtc_marks *marks, u64 bits)
{
	marks->pages = bits / PAGE_BITS + 1;
	marks->page = kvcalloc(marks->pages, sizeof(*marks->page), MARKS_GFP);
	return marks->page ? 0 : -ENOMEM;
}

void vcrtc_marks_free(struct vcrtc_marks *marks)
{
	u32 n;

	for (n = 0; marks->page && n < marks->pages; n++) {
		if (!marks->page[n])
			continue;
		kvfree(marks->page[n]);
		cond_resched();
	}
	kvfree(marks->page);
}

int vcrtc_marks_set(struct vcrtc_marks *marks, u64 from, u64 to)
{
	while (from < to) {
		u64 **page = &marks->page[from / PAGE_BITS];
		u32 first = from % WORD_BITS;
		u32 count = min_t(u64, to - from, WORD_BITS - first);

		if (!*page) {
			*page = kvzalloc(PAGE_BITS / 8, MARKS_GFP);
			if (!*page)
				return -ENOMEM;
			cond_resched();
		}
		(*page)[from % PAGE_BITS / WORD_BITS] |= ~0ULL >> (WORD_BITS - count) << first;
		from += count;
	}
	return 0;
}

u64 vcrtc_marks_find(const struct vcrtc_marks *marks, u64 from, u64 to, bool set)
{
	while (from < to) {
		const u64 *page = marks->page[from / PAGE_BITS];
		u64 word;

		if (!page) {
			if (!set)
				return from;
			from += PAGE_BITS - from % PAGE_BITS;
			continue;
		}
		word = page[from % PAGE_BITS / WORD_BITS];
		word = (set ? word : ~word) >> from % WORD_BITS;
		if (word)
			return min(from + __ffs64(word), to);
		from += WORD_BITS - from % WORD_BITS;
	}
	return to;
}
