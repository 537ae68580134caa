// SPDX-License-Identifier: GPL-2.0-only
/* Runs the trials of unit/paths.c on the widest path, with nothing but the C library. */
#include <err.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tests/path_trials.h"

/* Return a page between two guard pages. */
static u8 *guarded_page(size_t size)
{
	u8 *area = mmap(NULL, 3 * size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (area == MAP_FAILED || mprotect(area + size, size, PROT_READ | PROT_WRITE))
		err(1, "a guarded page");
	return area + size;
}

int main(void)
{
	const struct vcrtc_path *path = vcrtc_path_get(1);
	struct trial t = { .page_size = getpagesize(), .seed = 1 };

	if (!path)
		errx(1, "there is no vector path");
	for (int i = 0; i < TRIAL_PAGES; i++)
		t.page[i] = guarded_page(t.page_size);
	for (size_t i = 0; i < ARRAY_SIZE(trial_loops); i++) {
		int variant = trial_sweep(&t, path, &trial_loops[i], 1);

		if (variant >= 0)
			errx(1, "%s %d differs at width %u, margin %u", trial_loops[i].name,
			     variant, t.count, t.margin);
	}
	printf("%s agrees\n", path->name);
	return 0;
}
