/* SPDX-License-Identifier: GPL-2.0-only */
/* Cards that are made through configfs, by bare system calls. For cmocka tests. */
#ifndef VCRTC_TESTS_CARDS_H
#define VCRTC_TESTS_CARDS_H

#include "support/control.h"
#include "support/kms_fixture.h"

#define CARDS_ROOT	"/sys/kernel/config/vcrtc"
#define CARDS_WIDTH	64
#define CARDS_HEIGHT	48

/* For a group of tests: loads vcrtc with no card and then vcrtc_configfs, and unloads that. */
int cards_setup(void **state);
int cards_teardown(void **state);

/* For the end of a test: removes every card. */
int cards_remove_all(void **state);

/*
 * Carries out steps in the folder of @card, and returns 0 or the -errno of the first that fails.
 * The steps are separated by semicolons, and are one of:
 *
 *	planes/p		make a folder; "." is the card's own
 *	planes/p/type=1		write a file, after making its folder "options" if need be
 *	planes/p>crtcs/c	link to a possible CRTC or encoder
 *	-planes/p		remove a folder or a link
 */
int card_try(const char *card, const char *format, ...) __attribute__((format(printf, 2, 3)));
#define card_do(...)	assert_ok(card_try(__VA_ARGS__))

/* Returns the text of a file in the card's folder, without its newline, until the next call. */
const char *card_read(const char *card, const char *file);

/*
 * Makes the folders of a small card without fbdev, and does not enable it. Head N has crtcs/cN,
 * encoders/eN, connectors/nN with one mode of CARDS_WIDTH x CARDS_HEIGHT, and the primary plane
 * planes/pN.
 */
void card_sketch(const char *card, unsigned int heads);

/* Adds the overlays planes/oN for all @heads, or planes/cursorN to each. */
void card_add_overlays(const char *card, unsigned int heads, unsigned int count);
void card_add_cursors(const char *card, unsigned int heads);

/* Removes the card's whole tree, whether it is enabled or not. */
void card_remove(const char *card);

/* Whether the card's platform device exists. */
bool card_exists(const char *card);

/* What the control node of a head of an enabled card says. */
struct vcrtc_info card_info(const char *card, unsigned int head);

/* The first line of a file, without its newline, until the next call of this or card_read(). */
const char *cards_read_line(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Starts to collect uevents. The second returns the connector of the next hotplug event. */
int cards_watch_hotplugs(void);
uint32_t cards_next_hotplug(int watch);

#endif
