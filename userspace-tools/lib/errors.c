// SPDX-License-Identifier: GPL-2.0-only
/* The per-thread error message, notes, and the library's version. */
#include "errors.h"

/* A message may hold the path of a scene, the path of a file that it names, and a refusal. */
#define MESSAGE_SIZE	(2 * PATH_MAX + 1024)

static __thread char message[MESSAGE_SIZE];
static __thread FILE *notes;

const char *vcrtc_version(void)
{
	return VCRTC_VERSION;
}

const char *vcrtc_last_error(void)
{
	return message;
}

size_t vcrtc_control_size(const char *text)
{
	if ((u8)text[0] == 0xc2)
		return (u8)text[1] >= 0x80 && (u8)text[1] < 0xa0 ? 2 : 0;
	return (u8)text[0] < ' ' || text[0] == 0x7f;
}

/* A message may quote a file, so keep escape sequences from reaching the terminal. */
static void copy_printable(char *out, const char *text)
{
	while (*text) {
		const size_t control = vcrtc_control_size(text);

		*out++ = control ? '?' : *text;
		text += control ?: 1;
	}
	*out = '\0';
}

/* Format into a temporary buffer, because @tail and @args may point into the old message. */
static __printf(2, 0) void set_message(const char *tail, const char *format, va_list args)
{
	char text[MESSAGE_SIZE];
	size_t length;

	vsnprintf(text, sizeof(text), format, args);
	length = strlen(text);
	if (tail)
		scnprintf(text + length, sizeof(text) - length, ": %s", tail);
	copy_printable(message, text);
}

void vcrtc_print_notes(FILE *out)
{
	notes = out;
}

void vcrtc_note(const char *format, ...)
{
	char text[MESSAGE_SIZE];
	va_list args;

	if (!notes)
		return;
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	copy_printable(text, text);
	fprintf(notes, "vcrtc: %s\n", text);
}

int vcrtc_fail(int error, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	set_message(NULL, format, args);
	va_end(args);
	return error;
}

int vcrtc_fail_errno(const char *format, ...)
{
	int error = errno ?: EIO;
	va_list args;

	va_start(args, format);
	set_message(strerror(error), format, args);
	va_end(args);
	return -error;
}

int vcrtc_fail_within(int error, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	set_message(message, format, args);
	va_end(args);
	return error;
}

int vcrtc_fail_memory(void)
{
	return vcrtc_fail(-ENOMEM, "out of memory");
}

int vcrtc_check_flags(unsigned int flags, unsigned int known)
{
	return flags & ~known ? vcrtc_fail(-EINVAL, "unknown flags %#x", flags & ~known) : 0;
}

int vcrtc_fail_refusal(int error, const struct vcrtc_refusal *why)
{
	if (why && why->message[0])
		return vcrtc_fail(error, "%.*s", (int)sizeof(why->message), why->message);
	return vcrtc_fail(error, "%s", strerror(-error));
}
