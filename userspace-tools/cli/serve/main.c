// SPDX-License-Identifier: GPL-2.0-only
/* The entry point of vcrtc-serve: opens the device and the sockets, and says how to connect. */
#include <arpa/inet.h>
#include <signal.h>
#include <unistd.h>

#include "../call.h"
#include "input.h"
#include "password.h"
#include "server.h"

#define ADDRESS_SIZE	(INET6_ADDRSTRLEN + sizeof("[]:65535"))

static void format_address(const union serve_address *address, char text[ADDRESS_SIZE])
{
	char host[INET6_ADDRSTRLEN];

	if (address->any.sa_family == AF_INET)
		scnprintf(text, ADDRESS_SIZE, "%s:%u",
			  inet_ntop(AF_INET, &address->v4.sin_addr, host, sizeof(host)),
			  ntohs(address->v4.sin_port));
	else
		scnprintf(text, ADDRESS_SIZE, "[%s]:%u",
			  inet_ntop(AF_INET6, &address->v6.sin6_addr, host, sizeof(host)),
			  ntohs(address->v6.sin6_port));
}

/* A port of 0 in @address is replaced by the one that the kernel chose. */
static int open_listener(union serve_address *address, int *listener)
{
	socklen_t size = sizeof(*address);
	char text[ADDRESS_SIZE];
	const int on = 1;

	format_address(address, text);
	*listener = socket(address->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (*listener < 0 || setsockopt(*listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) ||
	    bind(*listener, &address->any, size) || listen(*listener, SOMAXCONN) ||
	    getsockname(*listener, &address->any, &size))
		return vcrtc_fail_errno("cannot listen on %s", text);
	return 0;
}

static int open_web(struct server *server)
{
	int error;

	if (server->settings.no_web)
		return 0;
	error = web_find_page(server);
	if (!error)
		return open_listener(&server->settings.web, &server->web_listener);
	if (server->settings.needs_web)
		return error;
	fprintf(stderr, "vcrtc: %s; only VNC clients can connect\n", vcrtc_last_error());
	return 0;
}

/* Find out now, and not at a viewer's first request, whether the mode may be set. */
static int check_writable(struct vcrtc *device)
{
	struct vcrtc_change *change;
	int result = vcrtc_change_new(0, &change);

	if (result)
		return result;
	result = vcrtc_apply(device, change, VCRTC_COMMIT_TEST_ONLY);
	vcrtc_change_free(change);
	return result < 0 ? vcrtc_fail_within(result, "--resize") : 0;
}

static int open_device(struct server *server)
{
	struct vcrtc_info info;
	int error;

	error = cli_open(&server->device) ?: vcrtc_get_info(server->device, &info, sizeof(info));
	if (error)
		return error;
	scnprintf(server->title, sizeof(server->title), "%s:%u", info.card_name, info.head);
	return server->settings.resize ? check_writable(server->device) : 0;
}

/* The password goes in the URL's fragment, which a browser does not send. */
static int announce(const struct server *server)
{
	bool made_up = !server->settings.password_file;
	char text[ADDRESS_SIZE];

	format_address(&server->settings.vnc, text);
	printf("vnc       %s\n", text);
	if (made_up)
		printf("password  %s\n", server->password);
	if (server->page_folder) {
		format_address(&server->settings.web, text);
		printf("browser   http://%s/%s%s\n", text, made_up ? "#password=" : "",
		       made_up ? server->password : "");
	}
	return fflush(stdout) ? vcrtc_fail_errno("standard output") : 0;
}

static int run(int argc, char **argv)
{
	struct server server = { .vnc_listener = -1, .web_listener = -1 };
	const struct serve_settings *settings = &server.settings;
	struct input *input = NULL;
	int error;

	serve_parse(argc, argv, &server.settings);
	cli_catch_signals();
	signal(SIGPIPE, SIG_IGN);

	if (settings->password_file)
		error = password_read(settings->password_file, server.password);
	else
		error = password_make(server.password);
	error = error ?: open_device(&server) ?:
		open_listener(&server.settings.vnc, &server.vnc_listener) ?: open_web(&server);
	if (!error && settings->input)
		error = input_open(&input);
	error = error ?: announce(&server) ?: supervisor_run(&server, input);

	input_close(input);
	close(server.vnc_listener);
	close(server.web_listener);
	free(server.page_folder);
	vcrtc_close(server.device);
	return cli_finish(error);
}

int main(int argc, char **argv)
{
	struct cli_command command = cli_serve;

	command.run = run;
	return cli_run(&command, argc - 1, argv + 1);
}
