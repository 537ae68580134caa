// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer's way into the scene reader, and into the readers of the files that a scene names. */
#include <stdio.h>
#include <sys/stat.h>

#include "support/files.h"
#include "support/scene_trial.h"

#define CORPUS	"scene.corpus"

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	uint8_t seed[1024];
	char path[64];
	size_t size;

	mkdir(CORPUS, 0777);
	for (unsigned int i = 0; (size = scene_trial_seed(i, seed, sizeof(seed))); i++) {
		snprintf(path, sizeof(path), CORPUS "/seed%u", i);
		files_write(path, seed, size);
	}
	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	scene_trial(bytes, size);
	return 0;
}
