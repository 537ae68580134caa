// SPDX-License-Identifier: GPL-2.0-only
/* Splits the source into tokens, matches tokens, and reports errors at a token's position. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tools/asm/assembly.h"

static const char punctuators[] = "+-*/%&|^~<>=()[],:@\"";
static const char *const pairs[] = { "<<", ">>", "==", "!=", "<=", ">=" };

void asm_fail(struct assembly *as, const struct asm_token *token, const char *format, ...)
{
	va_list args;

	as->result->line = token->line;
	as->result->column = token->column;
	va_start(args, format);
	vsnprintf(as->result->message, sizeof(as->result->message), format, args);
	va_end(args);
	longjmp(as->failed, EINVAL);
}

/*
 * Return the text of @token for an error message, truncated so that the rest of the message
 * fits. The next call overwrites the text.
 */
const char *asm_text(struct assembly *as, const struct asm_token *token)
{
	snprintf(as->quoted, sizeof(as->quoted), "%.*s", token->length, token->text);
	return as->quoted;
}

/* Fail at the current token, with a message that says what was expected instead. */
void asm_expected(struct assembly *as, const char *format, ...)
{
	char what[200];
	va_list args;

	va_start(args, format);
	vsnprintf(what, sizeof(what), format, args);
	va_end(args);
	if (as->at->kind == ASM_END_OF_LINE)
		asm_fail(as, as->at, "expected %s before the end of the line", what);
	asm_fail(as, as->at, "expected %s, not '%s'", what, asm_text(as, as->at));
}

/* Avoid <ctype.h>: with it, the caller's locale would change what the assembler accepts. */
static char lower(char c)
{
	return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static bool is_letter(char c)
{
	return (lower(c) >= 'a' && lower(c) <= 'z') || c == '_';
}

bool asm_same(const struct asm_token *a, const struct asm_token *b)
{
	int i;

	if (a->length != b->length)
		return false;
	for (i = 0; i < a->length; i++)
		if (lower(a->text[i]) != lower(b->text[i]))
			return false;
	return true;
}

/* Compare @token with @text, ignoring the token's case. @text must be in lower case. */
bool asm_is(const struct asm_token *token, const char *text)
{
	int i;

	for (i = 0; i < token->length; i++)
		if (!text[i] || lower(token->text[i]) != text[i])
			return false;
	return !text[i];
}

/* Return the index of @token in @texts, or ASM_NONE. */
int asm_index(const struct asm_token *token, const char *const *texts, int count)
{
	while (count--)
		if (texts[count] && asm_is(token, texts[count]))
			return count;
	return ASM_NONE;
}

/* If the current token is @text, consume it and return true. */
bool asm_accept(struct assembly *as, const char *text)
{
	if (!asm_is(as->at, text))
		return false;
	as->at++;
	return true;
}

void asm_expect(struct assembly *as, const char *text)
{
	if (!asm_accept(as, text))
		asm_expected(as, "'%s'", text);
}

static int32_t value_of(struct assembly *as, const struct asm_token *token)
{
	unsigned int base = 10;
	uint64_t value = 0;
	int i = 0;

	if (token->length > 2 && token->text[0] == '0' && strchr("xXbB", token->text[1])) {
		base = lower(token->text[1]) == 'x' ? 16 : 2;
		i = 2;
	}
	for (; i < token->length; i++) {
		char c = lower(token->text[i]);
		unsigned int digit = is_digit(c) ? c - '0' : c >= 'a' ? c - 'a' + 10 : 16;

		value = value * base + digit;
		if (digit >= base || value > UINT32_MAX)
			asm_fail(as, token,
				 "expected a whole number of 32 bits, such as 12, 0x0c or 0b1100, not '%s'",
				 asm_text(as, token));
	}
	return (int32_t)value;
}

/* Fill in the kind, length and value of @token, whose text starts with no space or comment. */
static void scan(struct assembly *as, struct asm_token *token, const char *end)
{
	const char *p = token->text;

	if (is_letter(*p) || is_digit(*p) || *p == '.') {
		token->kind = is_digit(*p) ? ASM_NUMBER : *p == '.' ? ASM_DIRECTIVE : ASM_NAME;
		do
			p++;
		while (p < end && (is_letter(*p) || is_digit(*p) ||
				   (*p == '.' && token->kind == ASM_NUMBER)));
		token->length = p - token->text;
		if (token->kind == ASM_NUMBER)
			token->value = value_of(as, token);
		return;
	}

	token->kind = ASM_PUNCTUATOR;
	token->length = 2;
	if (end - p >= 2 && asm_index(token, pairs, ASM_COUNT(pairs)) != ASM_NONE)
		return;
	token->length = 1;
	if (*p && strchr(punctuators, *p))
		return;
	if (*p > ' ' && *p <= '~')
		asm_fail(as, token, "expected a name, a number or an operator, not '%c'", *p);
	asm_fail(as, token, "expected ASCII outside comments, not the byte 0x%02x", (uint8_t)*p);
}

static void append(struct assembly *as, const struct asm_token *token)
{
	if (as->token_count == as->token_capacity) {
		size_t capacity = 2 * as->token_capacity + 256;
		struct asm_token *tokens = realloc(as->tokens, capacity * sizeof(*tokens));

		if (!tokens)
			longjmp(as->failed, ENOMEM);
		as->tokens = tokens;
		as->token_capacity = capacity;
	}
	as->tokens[as->token_count++] = *token;
}

/*
 * Return true if the line that starts with @first continues a .table. A line that starts with a
 * name does so only after ',' or '='. Any other does, unless it starts with a directive or '@'.
 */
static bool continues_table(const struct assembly *as, const struct asm_token *first)
{
	const struct asm_token *last = &as->tokens[as->token_count - 2];

	if (first->kind == ASM_NAME)
		return asm_is(last, ",") || asm_is(last, "=");
	return first->kind != ASM_DIRECTIVE && !asm_is(first, "@");
}

static bool starts_comment(const char *p, const char *end)
{
	return *p == ';' || *p == '#' || (*p == '/' && end - p > 1 && p[1] == '/');
}

/* Split @text into tokens. Empty lines produce none, and the lines of a table are joined. */
void asm_tokenize(struct assembly *as, const char *text, size_t size)
{
	const char *text_end = text + size;
	unsigned int line = 0;
	bool in_table = false;

	while (text < text_end) {
		const char *newline = memchr(text, '\n', text_end - text);
		const char *end = newline ? newline : text_end;
		struct asm_token token = { .line = ++line };
		const char *p = text;

		while (p < end && !starts_comment(p, end)) {
			bool first = !token.text;

			if (*p == ' ' || *p == '\t' || *p == '\r' || *p == '\f') {
				p++;
				continue;
			}
			token.text = p;
			token.column = p - text + 1;
			scan(as, &token, end);
			if (first && in_table && continues_table(as, &token))
				as->token_count--;
			else if (first)
				in_table = asm_is(&token, ".table");
			append(as, &token);
			p += token.length;
		}
		if (token.text) {
			token.kind = ASM_END_OF_LINE;
			token.text += token.length;
			token.column += token.length;
			token.length = 0;
			append(as, &token);
		}
		text = newline ? newline + 1 : text_end;
	}
}
