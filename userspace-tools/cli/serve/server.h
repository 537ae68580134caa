/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of vcrtc-serve share. */
#ifndef VCRTC_CLI_SERVE_SERVER_H
#define VCRTC_CLI_SERVE_SERVER_H

#include "../serve.h"

/**
 * DOC: The server
 *
 * ``vcrtc-serve`` has one *supervisor* process, which accepts connections and reads from none of
 * them. It forks a process for each. That process serves either the page's files, with
 * libmicrohttpd, or one viewer, with libvncserver. libvncserver blocks while it reads or writes,
 * so only a process of its own keeps a stalled or faulty viewer apart from the others.
 *
 * A viewer's process captures frames itself, and only while the viewer is waiting for an update.
 * It sends the supervisor a ``struct serve_message`` for the two things that viewers share: their
 * turn to try a password, and the input devices. However the process ends, the supervisor sees
 * its channel close, and releases its keys.
 */

/* VNC's authentication uses no more of a password than this. */
#define SERVE_PASSWORD_SIZE	8

/* This is constant once the supervisor runs. */
struct server {
	struct serve_settings settings;
	struct vcrtc *device;
	char title[2 * VCRTC_CARD_NAME_SIZE];
	char password[SERVE_PASSWORD_SIZE + 1];
	char *page_folder;		/* noVNC's real path, or NULL if there is no page */
	int vnc_listener, web_listener;	/* the second is -1 if there is no page */
};

enum serve_message_type {
	SERVE_PASSWORD,		/* the supervisor answers with one byte, when it is time to tell */
	SERVE_KEY,
	SERVE_POINTER,
};

struct serve_message {
	enum serve_message_type type;
	bool right;		/* SERVE_PASSWORD */
	bool down;		/* SERVE_KEY */
	u32 keysym;
	u16 x, y;		/* SERVE_POINTER, in 65536ths of the picture's size */
	u8 buttons;		/* VNC's mask */
};

struct input;

/* Accept connections until a signal comes or the device is removed. @input may be NULL. */
int supervisor_run(const struct server *server, struct input *input);

/* Serve the VNC client on @socket until it leaves. @channel leads to the supervisor. */
int viewer_run(const struct server *server, int socket, int channel);

/* Serve the browser on @socket until it leaves, as a viewer if it asks for the WebSocket. */
int web_run(const struct server *server, int socket, int channel);

/* Set @server->page_folder, or fail if noVNC is not there. */
int web_find_page(struct server *server);

#endif
