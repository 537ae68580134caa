// SPDX-License-Identifier: GPL-2.0-only
/*
 * Serves one connection of a browser: noVNC's files with libmicrohttpd, or the WebSocket that noVNC
 * then opens. libvncserver has a web server too, but that closes each connection when the next one
 * comes, and a browser opens several at once.
 */
#include <fcntl.h>
#include <microhttpd.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "file.h"
#include "server.h"

#define PAGE		"vnc.html"
#define WEBSOCKET	"websockify"
#define IDLE_SECONDS	15
#define REQUEST_SIZE	4096

/* Of noVNC's folder, only the page and what is in these folders is served. */
static const char *const folders[] = { "/app/", "/core/", "/vendor/" };

static const struct {
	const char *extension, *type;
} types[] = {
	{ ".html", "text/html; charset=utf-8" },
	{ ".js", "text/javascript" },
	{ ".css", "text/css" },
	{ ".json", "application/json" },
	{ ".svg", "image/svg+xml" },
	{ ".png", "image/png" },
	{ ".ico", "image/x-icon" },
	{ ".ttf", "font/ttf" },
	{ ".woff", "font/woff" },
	{ ".oga", "audio/ogg" },
	{ ".mp3", "audio/mpeg" },
};

static bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

static bool belongs_to_page(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(folders); i++)
		if (starts_with(name, folders[i]))
			return true;
	return !strcmp(name, "/" PAGE);
}

static const char *type_of(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (vcrtc_file_has_extension(name, types[i].extension))
			return types[i].type;
	return NULL;
}

/* Return the open file, or -1. The real path is checked too, so that no link leads outside. */
static int open_page_file(const char *folder, const char *name, struct stat *status)
{
	char path[PATH_MAX], real[PATH_MAX];
	int fd;

	if (!belongs_to_page(name) || !type_of(name) || strstr(name, "/.") ||
	    snprintf(path, sizeof(path), "%s%s", folder, name) >= sizeof(path) ||
	    !realpath(path, real) || !starts_with(real, folder) ||
	    !belongs_to_page(real + strlen(folder)))
		return -1;

	fd = open(real, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (fd >= 0 && (fstat(fd, status) || !S_ISREG(status->st_mode))) {
		close(fd);
		return -1;
	}
	return fd;
}

int web_find_page(struct server *server)
{
	const char *folder = server->settings.novnc ?: SERVE_NOVNC;
	char *real = realpath(folder, NULL);
	struct stat status;
	int fd = real ? open_page_file(real, "/" PAGE, &status) : -1;

	if (fd < 0) {
		free(real);
		return vcrtc_fail(-ENOENT, "noVNC (Debian's novnc) is missing: there is no %s/%s",
				  folder, PAGE);
	}
	close(fd);
	server->page_folder = real;
	return 0;
}

/* Send @response, or an empty one if that is NULL, with one more header. */
static enum MHD_Result respond(struct MHD_Connection *connection, unsigned int code,
			       struct MHD_Response *response, const char *header, const char *value)
{
	enum MHD_Result result;

	response = response ?: MHD_create_response_from_buffer(0, NULL, MHD_RESPMEM_PERSISTENT);
	if (!response)
		return MHD_NO;
	MHD_add_response_header(response, header, value);
	/* No other site may put the screen in a frame, and so collect the user's clicks. */
	MHD_add_response_header(response, "X-Frame-Options", "DENY");
	result = MHD_queue_response(connection, code, response);
	MHD_destroy_response(response);
	return result;
}

/* noVNC takes its settings from the query. A browser keeps the fragment, which has the password. */
static enum MHD_Result redirect_to_page(const struct serve_settings *settings,
					struct MHD_Connection *connection)
{
	char location[128];

	scnprintf(location, sizeof(location),
		  PAGE "?autoconnect=1&path=" WEBSOCKET "&show_dot=1&resize=%s&view_only=%d",
		  settings->resize ? "remote" : "scale",
		  !settings->input && !settings->resize);
	return respond(connection, MHD_HTTP_FOUND, NULL, MHD_HTTP_HEADER_LOCATION, location);
}

static enum MHD_Result answer(void *context, struct MHD_Connection *connection, const char *name,
			      const char *method, const char *version, const char *upload,
			      size_t *upload_size, void **request)
{
	const struct server *server = context;
	struct MHD_Response *response;
	struct stat status;
	int fd;

	if (strcmp(method, MHD_HTTP_METHOD_GET) && strcmp(method, MHD_HTTP_METHOD_HEAD))
		return respond(connection, MHD_HTTP_METHOD_NOT_ALLOWED, NULL, MHD_HTTP_HEADER_ALLOW,
			       "GET, HEAD");
	/* An answer in the first call, before the request's end, would close the connection. */
	if (!*request || *upload_size) {
		*request = context;
		*upload_size = 0;
		return MHD_YES;
	}
	if (!strcmp(name, "/"))
		return redirect_to_page(&server->settings, connection);

	fd = open_page_file(server->page_folder, name, &status);
	if (fd < 0)
		return respond(connection, MHD_HTTP_NOT_FOUND, NULL, MHD_HTTP_HEADER_CONTENT_TYPE,
			       "text/plain");
	response = MHD_create_response_from_fd(status.st_size, fd);
	if (!response) {
		close(fd);
		return MHD_NO;
	}
	return respond(connection, MHD_HTTP_OK, response, MHD_HTTP_HEADER_CONTENT_TYPE,
		       type_of(name));
}

static bool has_connection(struct MHD_Daemon *daemon)
{
	return MHD_get_daemon_info(daemon, MHD_DAEMON_INFO_CURRENT_CONNECTIONS)->num_connections;
}

static int serve_files(const struct server *server, int socket)
{
	union serve_address peer;
	socklen_t size = sizeof(peer);
	struct MHD_Daemon *daemon;

	if (getpeername(socket, &peer.any, &size))
		return 0;
	daemon = MHD_start_daemon(MHD_USE_NO_LISTEN_SOCKET, 0, NULL, NULL, answer, (void *)server,
				  MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, MHD_OPTION_END);
	if (!daemon)
		return vcrtc_fail(-EIO, "libmicrohttpd does not start");
	if (MHD_add_connection(daemon, socket, &peer.any, size) == MHD_YES)
		while (MHD_run_wait(daemon, IDLE_SECONDS * 1000) == MHD_YES &&
		       has_connection(daemon))
			continue;
	MHD_stop_daemon(daemon);
	return 0;
}

/*
 * Wait until the whole head of the first request has come, and copy it to @text without taking it.
 * libvncserver would wait only a tenth of a second for it. Return false if it does not come.
 */
static bool peek_request(int socket, char text[REQUEST_SIZE])
{
	struct pollfd fd = { .fd = socket, .events = POLLIN | POLLRDHUP };
	const int one = 1;
	int wanted = 1;
	bool complete;

	do {
		ssize_t size;

		setsockopt(socket, SOL_SOCKET, SO_RCVLOWAT, &wanted, sizeof(wanted));
		if (poll(&fd, 1, IDLE_SECONDS * 1000) <= 0)
			return false;
		size = recv(socket, text, REQUEST_SIZE - 1, MSG_PEEK | MSG_DONTWAIT);
		if (size < wanted)
			return false;
		text[size] = '\0';
		wanted = size + 1;
		complete = wanted == REQUEST_SIZE || strstr(text, "\n\r\n") || strstr(text, "\n\n");
	} while (!complete);
	return !setsockopt(socket, SOL_SOCKET, SO_RCVLOWAT, &one, sizeof(one));
}

int web_run(const struct server *server, int socket, int channel)
{
	char request[REQUEST_SIZE];

	if (!peek_request(socket, request))
		return 0;
	/* A browser opens a new connection for a WebSocket. */
	if (starts_with(request, "GET /" WEBSOCKET " "))
		return viewer_run(server, socket, channel);
	return serve_files(server, socket);
}
