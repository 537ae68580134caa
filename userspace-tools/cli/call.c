// SPDX-License-Identifier: GPL-2.0-only
/* Runs one command: parses its options, prints its help, catches signals and reports errors. */
#include <ctype.h>
#include <signal.h>

#include "call.h"
#include "node.h"
#include "text.h"

static const struct cli_command *running;
static const char *device_text, *device_card;
static s64 device_index = -1;
static bool wants_help;
static sig_atomic_t stopped;

static const struct cli_option common_options[] = {
	{ "device", 'd', .text = &device_text },
	{ "help", 'h', .flag = &wants_help },
	{ }
};

static void print_usage(FILE *out)
{
	fprintf(out, "Usage: vcrtc %s%s%s\n", running->name, *running->arguments ? " " : "",
		running->arguments);
}

static void print_help(void)
{
	print_usage(stdout);
	printf("\n%c%s.\n\n%s\nExample:\n%s", toupper(running->summary[0]), running->summary + 1,
	       running->help, running->example);
}

int cli_usage_error(const char *format, ...)
{
	va_list args;

	fputs("vcrtc: ", stderr);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);
	if (running)
		print_usage(stderr);
	fprintf(stderr, "Try 'vcrtc %s%s--help'.\n", running ? running->name : "",
		running ? " " : "");
	return CLI_USAGE_ERROR;
}

static const struct cli_option *find_option(const struct cli_option *option, const char *word)
{
	size_t length = strcspn(word, "=");

	for (; option && option->name; option++) {
		if (word[1] != '-' && word[1] == option->letter && length == 2)
			return option;
		if (word[1] == '-' && length == 2 + strlen(option->name) &&
		    !strncmp(word + 2, option->name, length - 2))
			return option;
	}
	return NULL;
}

/* Parse the option in @words[0], and return the number of words used. @words ends with NULL. */
static int take_option(const struct cli_option *options, char **words)
{
	const struct cli_option *option = find_option(options, words[0]) ?:
					  find_option(common_options, words[0]);
	const char *equals = strchr(words[0], '=');
	const char *value = equals ? equals + 1 : words[1];

	if (!option)
		exit(cli_usage_error("there is no option %s", words[0]));
	if (option->flag) {
		if (equals)
			exit(cli_usage_error("--%s takes no value", option->name));
		*option->flag = true;
		return 1;
	}
	if (!value)
		exit(cli_usage_error("--%s needs a value", option->name));

	if (option->text)
		*option->text = value;
	else if (!vcrtc_text_number(value, option->number) || *option->number < option->min ||
		 *option->number > option->max)
		exit(cli_usage_error("--%s takes %lld to %lld, not '%s'", option->name, option->min,
				     option->max, value));
	return equals ? 1 : 2;
}

/* Some operands start with a dash: "-", a negative number, and the sync flags of a modeline. */
static bool is_operand(const char *word)
{
	return word[0] != '-' || !word[1] || isdigit((u8)word[1]) || !strcasecmp(word, "-hsync") ||
	       !strcasecmp(word, "-vsync");
}

int cli_flush_output(int status)
{
	if (status == CLI_DONE && (fflush(stdout) || ferror(stdout)))
		return cli_finish(vcrtc_fail_errno("standard output"));
	return status;
}

/* Return the index of the node that @text names, as NAME or as NAME:HEAD, or an error. */
static int find_head(const char *text)
{
	const char *colon = strrchr(text, ':');
	char name[2 * VCRTC_CARD_NAME_SIZE];
	int index = vcrtc_find(text, 0);
	s64 head;

	if (index >= 0)
		device_card = text;
	if (index >= 0 || !colon || !vcrtc_text_number(colon + 1, &head) || head != (u32)head)
		return index;
	scnprintf(name, sizeof(name), "%.*s", (int)(colon - text), text);
	return vcrtc_find(name, head);
}

/* A number is always that of a node. A card whose name is a number needs its head, as in 7:0. */
static void select_device(const char *text)
{
	if (!vcrtc_text_number(text, &device_index)) {
		device_index = find_head(text);
		if (device_index < 0 && device_index != -ENODEV)
			exit(cli_finish(device_index));
	}
	if (device_index < 0 || device_index >= VCRTC_NODES)
		exit(cli_usage_error("--device takes 0 to %d or a card's name, not '%s'",
				     VCRTC_NODES - 1, text));
}

int cli_parse(int argc, char **argv, const struct cli_option *options, int min_count,
	      int max_count)
{
	bool only_operands = false;
	int count = 0;

	for (int i = 0; i < argc;) {
		const char *word = argv[i];

		if (only_operands || is_operand(word)) {
			argv[count++] = argv[i++];
		} else if (!strcmp(word, "--")) {
			only_operands = true;
			i++;
		} else {
			i += take_option(options, argv + i);
		}
		if (wants_help) {
			print_help();
			exit(cli_flush_output(CLI_DONE));
		}
	}
	argv[count] = NULL;
	if (device_text)
		select_device(device_text);

	if (count < min_count)
		exit(cli_usage_error("%s needs more arguments", running->name));
	if (count > max_count)
		exit(cli_usage_error("'%s' is one argument too many", argv[max_count]));
	return count;
}

int cli_device_index(void)
{
	return device_index;
}

const char *cli_device_card(void)
{
	return device_card;
}

int cli_open(struct vcrtc **device)
{
	return vcrtc_open(max_t(s64, device_index, 0), device);
}

int cli_finish(int error)
{
	if (error >= 0)
		return CLI_DONE;
	fprintf(stderr, "vcrtc: %s\n", vcrtc_last_error());
	return CLI_REFUSED;
}

static void stop(int signal)
{
	__atomic_store_n(&stopped, 1, __ATOMIC_RELAXED);
}

void cli_catch_signals(void)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP };
	const struct sigaction action = { .sa_handler = stop };

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		struct sigaction old;

		/* Leave SIGHUP ignored under nohup, so that the command outlives its terminal. */
		sigaction(signals[i], NULL, &old);
		if (signals[i] != SIGHUP || old.sa_handler != SIG_IGN)
			sigaction(signals[i], &action, NULL);
	}
}

bool cli_stopped(void)
{
	return __atomic_load_n(&stopped, __ATOMIC_RELAXED);
}

int cli_run(const struct cli_command *command, int argc, char **argv)
{
	/* Make a write past `ulimit -f` fail with an error, so that the usual cleanup runs. */
	signal(SIGXFSZ, SIG_IGN);
	running = command;
	return cli_flush_output(command->run(argc, argv));
}
