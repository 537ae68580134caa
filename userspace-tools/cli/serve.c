// SPDX-License-Identifier: GPL-2.0-only
/*
 * vcrtc serve: checks the arguments, and starts the server in serve/. That is a program of its
 * own, so that the other commands neither need its libraries nor spend time on loading them.
 */
#include <arpa/inet.h>
#include <unistd.h>

#include "serve.h"
#include "text.h"

/* By VNC's convention, the page of the server on port 5900 is on port 5800. */
#define WEB_PORT_OFFSET	100

static bool read_host(char *host, union serve_address *address)
{
	size_t length = strlen(host);

	if (length > 2 && host[0] == '[' && host[length - 1] == ']') {
		host[length - 1] = '\0';
		address->any.sa_family = AF_INET6;
		return inet_pton(AF_INET6, host + 1, &address->v6.sin6_addr) == 1;
	}
	address->any.sa_family = AF_INET;
	return inet_pton(AF_INET, strcmp(host, "localhost") ? host : "127.0.0.1",
			 &address->v4.sin_addr) == 1;
}

static in_port_t *port_of(union serve_address *address)
{
	return address->any.sa_family == AF_INET ? &address->v4.sin_port : &address->v6.sin6_port;
}

static bool is_loopback(const union serve_address *address)
{
	if (address->any.sa_family == AF_INET6)
		return IN6_IS_ADDR_LOOPBACK(&address->v6.sin6_addr);
	return ntohl(address->v4.sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

static void parse_address(const char *option, const char *text, bool unencrypted,
			  union serve_address *address)
{
	const char *colon = strrchr(text, ':');
	char host[2 * INET6_ADDRSTRLEN];
	s64 port;

	scnprintf(host, sizeof(host), "%.*s", colon ? (int)(colon - text) : 0, text);
	if (!colon || !read_host(host, address) || !vcrtc_text_number(colon + 1, &port) ||
	    port != (u16)port)
		exit(cli_usage_error("--%s takes HOST:PORT, such as 127.0.0.1:5900, not '%s'",
				     option, text));
	*port_of(address) = htons(port);
	if (!unencrypted && !is_loopback(address))
		exit(cli_usage_error("%s is not the loopback, and VNC is not encrypted; %s", text,
				     "use an SSH tunnel, or add --unencrypted"));
}

static void choose_web_address(struct serve_settings *settings)
{
	unsigned int port = ntohs(*port_of(&settings->vnc));

	if (port && port <= WEB_PORT_OFFSET)
		exit(cli_usage_error("port %u leaves none for the page; add --web or --no-web",
				     port));
	settings->web = settings->vnc;
	*port_of(&settings->web) = htons(port ? port - WEB_PORT_OFFSET : 0);
}

void serve_parse(int argc, char **argv, struct serve_settings *settings)
{
	const char *listen = "127.0.0.1:5900", *web = NULL;
	bool unencrypted = false;
	const struct cli_option options[] = {
		{ "listen", .text = &listen },
		{ "web", .text = &web },
		{ "no-web", .flag = &settings->no_web },
		{ "novnc", .text = &settings->novnc },
		{ "password-file", .text = &settings->password_file },
		{ "unencrypted", .flag = &unencrypted },
		{ "input", .flag = &settings->input },
		{ "resize", .flag = &settings->resize },
		{ }
	};

	*settings = (struct serve_settings){ };
	cli_parse(argc, argv, options, 0, 0);
	settings->needs_web = web || settings->novnc;
	if (settings->no_web && settings->needs_web)
		exit(cli_usage_error("--no-web does not go with --web or --novnc"));

	parse_address("listen", listen, unencrypted, &settings->vnc);
	if (web)
		parse_address("web", web, unencrypted, &settings->web);
	else if (!settings->no_web)
		choose_web_address(settings);
}

/* The server is beside this program in a checkout, and in libexec once it is installed. */
static int start_server(char **arguments)
{
	static const char *const places[] = { "vcrtc-serve", "../libexec/vcrtc/vcrtc-serve" };
	char self[PATH_MAX] = "", path[2 * PATH_MAX];

	if (readlink("/proc/self/exe", self, sizeof(self) - 1) < 0)
		return vcrtc_fail_errno("/proc/self/exe");
	*strrchr(self, '/') = '\0';

	arguments[0] = path;
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		scnprintf(path, sizeof(path), "%s/%s", self, places[i]);
		execv(path, arguments);
		if (errno != ENOENT)
			return vcrtc_fail_errno("%s", path);
	}
	return vcrtc_fail(-ENOENT,
			  "vcrtc-serve is missing; it is built only with libvncserver and libmicrohttpd (Debian's libvncserver-dev and libmicrohttpd-dev)");
}

static int run_serve(int argc, char **argv)
{
	struct serve_settings settings;
	char *arguments[argc + 2];

	/* Copy the arguments and their NULL first, because parsing overwrites them. */
	memcpy(arguments + 1, argv, (argc + 1) * sizeof(*argv));
	serve_parse(argc, argv, &settings);
	return cli_finish(start_server(arguments));
}

const struct cli_command cli_serve = {
	.name = "serve",
	.arguments = "[OPTION...]",
	.summary = "show the picture to VNC clients and browsers, until stopped",
	.help = "Prints the VNC address, a new password and the browser's URL once it is ready.\n"
		"Nothing is encrypted, so reach it from another machine through an SSH tunnel.\n"
		"HOST is a numeric address or localhost, and port 0 stands for any free one.\n\n"
		"  --listen HOST:PORT     for VNC clients (127.0.0.1:5900)\n"
		"  --web HOST:PORT        for browsers (the same host, and 100 below that port)\n"
		"  --no-web               serve only VNC clients\n"
		"  --novnc DIR            where noVNC is (" SERVE_NOVNC ")\n"
		"  --password-file FILE   take the password from the file's first line\n"
		"  --unencrypted          allow an address that is not the loopback\n"
		"  --input                pass the keyboard and the pointer on, through uinput\n"
		"  --resize               let a viewer's window set the monitor's mode\n",
	.example = "  vcrtc serve --input\n",
	.run = run_serve,
};
