// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc create and vcrtc destroy, which add and remove cards at run time. */
#include <signal.h>

#include "card/profile.h"
#include "cli.h"
#include "reference.h"

static int print_description(const struct vcrtc_profile *profile)
{
	char *text;
	int error = vcrtc_profile_text(profile, &text);

	if (!error)
		fputs(text, stdout);
	free(text);
	return error;
}

/* A caller that does not get the path takes the command to have failed, so the card must go. */
static int create(const char *name, const struct vcrtc_profile *profile)
{
	int card, error;

	cli_catch_signals();
	signal(SIGPIPE, SIG_IGN);
	card = vcrtc_create(name, profile, VCRTC_CREATE_LOAD);
	if (card < 0)
		return card;
	if (!cli_stopped() && printf("/dev/dri/card%d\n", card) > 0 && !fflush(stdout))
		return 0;

	error = cli_stopped() ? EINTR : errno;
	return vcrtc_destroy(name) ?:
	       vcrtc_fail(-error, "%s, so card '%s' was not created",
			  error == EINTR ? "interrupted" : "cannot write to standard output", name);
}

static int check_name(const char *name)
{
	struct vcrtc_refusal why;

	return vcrtc_description_check_name(name, &why) ? vcrtc_fail_refusal(-EINVAL, &why) : 0;
}

static int run_create(int argc, char **argv)
{
	bool dry_run = false, profiles = false, reference = false;
	const char *like = NULL, *card = NULL, *note;
	s64 heads = 0;
	const struct cli_option options[] = {
		{ "heads", .number = &heads, .min = 1, .max = VCRTC_MAX_HEADS },
		{ "like", .text = &like },
		{ "card", .text = &card },
		{ "dry-run", .flag = &dry_run },
		{ "profiles", .flag = &profiles },
		{ "reference", .flag = &reference },
		{ }
	};
	int error, count = cli_parse(argc, argv, options, 0, 1);
	struct vcrtc_profile *profile = NULL;

	if (profiles + reference + (count || like || card || heads || dry_run) > 1)
		return cli_usage_error("--profiles and --reference go with nothing else");
	for (unsigned int i = 0; profiles && vcrtc_profile_name(i); i++)
		puts(vcrtc_profile_name(i));
	if (reference)
		cli_print_attributes();
	if (profiles || reference)
		return CLI_DONE;
	if (!count && !dry_run)
		return cli_usage_error("the card needs a name");
	if (card && !like)
		return cli_usage_error("--card chooses from the dump that --like names");

	error = (count ? check_name(argv[0]) : 0) ?:
		vcrtc_profile_read(like, card, heads, &profile);
	for (unsigned int i = 0; !error && (note = vcrtc_profile_note(profile, i)); i++)
		fprintf(stderr, "vcrtc: %s\n", note);
	if (!error)
		error = dry_run ? print_description(profile) : create(argv[0], profile);
	vcrtc_profile_free(profile);
	return cli_finish(error);
}

const struct cli_command cli_create = {
	.name = "create",
	.arguments = "NAME [--heads N] [--like PROFILE|FILE] [--card CARD] [--dry-run]",
	.summary = "add a card, and print its path in /dev/dri",
	.help = "The card is like the module's own, unless --like names a profile, a card\n"
		"description, or the output of 'drm_info -j'. What the new card lacks of a dump\n"
		"is listed on standard error. This needs root. It loads the modules and mounts\n"
		"configfs if need be, and leaves no card behind if it fails.\n\n"
		"  --heads N     1 to 8 heads, each with a connected monitor\n"
		"  --like WHAT   vkms, laptop, phone, panel, hdr, a file, or - for standard input\n"
		"  --card CARD   which card of a dump: a path, its number, or a driver's name\n"
		"  --dry-run     print the card description instead; needs no name and no root\n"
		"  --profiles    only list the profiles\n"
		"  --reference   only describe the keys of a card description\n",
	.example = "  card=$(vcrtc create ci --like vkms --heads 2)\n"
		   "  vcrtc create --like report.json --dry-run >report.ini\n",
	.run = run_create,
};

static int run_destroy(int argc, char **argv)
{
	cli_parse(argc, argv, NULL, 1, 1);
	/* Catch signals, so that one cannot leave half of the card's folder behind. */
	cli_catch_signals();
	return cli_finish(vcrtc_destroy(argv[0]));
}

const struct cli_command cli_destroy = {
	.name = "destroy",
	.arguments = "NAME",
	.summary = "remove a card that was added at run time",
	.help = "Removes the card and its folder in configfs, whether 'vcrtc create' or a script\n"
		"made them. Programs that have the card open see it unplugged. This needs root.\n",
	.example = "  vcrtc destroy ci\n",
	.run = run_destroy,
};
