// SPDX-License-Identifier: GPL-2.0-only
/* Reads any bytes as a profile, and checks what must hold for every profile. */
#include "card/profile.h"
#include "support/profile_trial.h"

static void require(bool condition, const char *what)
{
	if (condition)
		return;
	fprintf(stderr, "%s; the last error was: %s\n", what, vcrtc_last_error());
	abort();
}

/* Return the card description that @bytes give, or NULL if they are refused. */
static char *convert(const void *bytes, size_t size, unsigned int heads)
{
	struct vcrtc_profile *profile = NULL;
	struct vcrtc_text text;
	char *printed = NULL;
	const char *note;

	if (!vcrtc_text_decode(&text, "trial", bytes, size) &&
	    !vcrtc_profile_parse(&text, NULL, heads, &profile)) {
		require(!heads || profile->description->count[VCRTC_PART_CRTC] == heads,
			"the number of heads is wrong");
		for (unsigned int i = 0; (note = vcrtc_profile_note(profile, i)); i++)
			for (; *note; note++)
				require(!vcrtc_control_size(note), "a note is not plain text");
		require(!vcrtc_profile_text(profile, &printed), "a profile cannot be printed");
	}
	vcrtc_profile_free(profile);
	vcrtc_text_free(&text);
	return printed;
}

/* A slash could name a file outside the fuzzer's folder, so only a dump may have one. */
void profile_trial(const uint8_t *bytes, size_t size)
{
	const unsigned int heads = size % 2 ? 0 : size / 2 % VCRTC_MAX_HEADS + 1;
	const bool dump = size > 2 && bytes[0] == '{' && !memchr(bytes, 0, size);
	char *first = dump || !memchr(bytes, '/', size) ? convert(bytes, size, heads) : NULL;
	char *second = first ? convert(first, strlen(first), 0) : NULL;

	require(!first || (second && !strcmp(first, second)), "a description does not read back");
	free(first);
	free(second);
}
