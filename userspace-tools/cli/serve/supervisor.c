// SPDX-License-Identifier: GPL-2.0-only
/* Accepts connections, gives each a process, and acts on the messages of those processes. */
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "follow.h"
#include "input.h"
#include "node.h"
#include "password.h"

#define CONNECTIONS		64
/* A connection ends if it has not given the password by then. A person may have to type it. */
#define LOGIN_SECONDS		120
/* A peer that has vanished without a word is dropped after this long, so its keys go up. */
#define SILENCE_SECONDS		20
#define KEEPALIVE_SECONDS	5
/* How often to check that the device is still there. poll() would keep its vblank timer on. */
#define DEVICE_CHECK_NS		NSEC_PER_SEC

enum connection_state { UNUSED, CONNECTED, GUESSED, ADMITTED };

struct connection {
	enum connection_state state;
	pid_t pid;
	int channel;
	u64 since_ns;		/* when it entered this state */
	bool right;		/* in GUESSED, whether the password is */
	struct input_user user;
};

struct supervisor {
	const struct server *server;
	struct input *input;
	sigset_t signals;	/* the mask to wait with; the stop signals are blocked otherwise */
	struct password_pause pause;
	struct connection connections[CONNECTIONS];
};

static void enter(struct connection *connection, enum connection_state state)
{
	connection->state = state;
	connection->since_ns = vcrtc_now_ns();
}

static struct connection *oldest(struct supervisor *supervisor, enum connection_state state)
{
	struct connection *found = NULL;

	for (size_t i = 0; i < CONNECTIONS; i++) {
		struct connection *connection = &supervisor->connections[i];

		if (connection->state == state &&
		    (!found || connection->since_ns < found->since_ns))
			found = connection;
	}
	return found;
}

static void drop(struct supervisor *supervisor, struct connection *connection)
{
	int status = 0;

	kill(connection->pid, SIGKILL);
	if (supervisor->input)
		input_release(supervisor->input, &connection->user);
	close(connection->channel);
	waitpid(connection->pid, &status, 0);
	if (WIFSIGNALED(status) && WTERMSIG(status) != SIGKILL && WTERMSIG(status) != SIGALRM &&
	    WTERMSIG(status) != SIGPROF)
		fprintf(stderr, "vcrtc: a connection's process died: %s\n",
			strsignal(WTERMSIG(status)));
	*connection = (struct connection){ };
}

/* A connection that has not been admitted gives way, so that idle ones cannot keep viewers out. */
static struct connection *make_room(struct supervisor *supervisor)
{
	struct connection *connection = oldest(supervisor, UNUSED) ?:
					oldest(supervisor, CONNECTED) ?:
					oldest(supervisor, GUESSED);

	if (connection && connection->state != UNUSED)
		drop(supervisor, connection);
	return connection;
}

static void set_option(int socket, int level, int name, int value)
{
	setsockopt(socket, level, name, &value, sizeof(value));
}

static void run_connection(const struct supervisor *supervisor, int listener, int socket,
			   int channel)
{
	const struct server *server = supervisor->server;
	int error;

	close(server->vnc_listener);
	close(server->web_listener);
	input_close(supervisor->input);
	for (size_t i = 0; i < CONNECTIONS; i++)
		if (supervisor->connections[i].state != UNUSED)
			close(supervisor->connections[i].channel);

	set_option(socket, SOL_SOCKET, SO_KEEPALIVE, true);
	set_option(socket, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_SECONDS);
	set_option(socket, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_SECONDS);
	set_option(socket, IPPROTO_TCP, TCP_USER_TIMEOUT, SILENCE_SECONDS * 1000);
	alarm(LOGIN_SECONDS);

	if (listener == server->web_listener)
		error = web_run(server, socket, channel);
	else
		error = viewer_run(server, socket, channel);
	/* The supervisor reports the removal of the device, once for all. */
	_exit(cli_finish(error == -ENODEV ? 0 : error));
}

/* The new process keeps the stop signals blocked. It is the supervisor that ends it. */
static void accept_connection(struct supervisor *supervisor, int listener)
{
	int socket = accept4(listener, NULL, NULL, SOCK_CLOEXEC), pair[2];
	struct connection *connection = socket < 0 ? NULL : make_room(supervisor);
	pid_t parent = getpid();

	if (!connection || socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, pair)) {
		close(socket);
		return;
	}
	connection->pid = fork();
	if (!connection->pid) {
		if (prctl(PR_SET_PDEATHSIG, SIGKILL) || getppid() != parent)
			_exit(CLI_REFUSED);
		close(pair[0]);
		run_connection(supervisor, listener, socket, pair[1]);
	}
	close(socket);
	close(pair[1]);
	if (connection->pid < 0) {
		cli_finish(vcrtc_fail_errno("cannot start a process for a connection"));
		close(pair[0]);
		return;
	}
	connection->channel = pair[0];
	enter(connection, CONNECTED);
}

static void take_message(struct supervisor *supervisor, struct connection *connection)
{
	bool has_input = supervisor->input && connection->state == ADMITTED;
	struct serve_message message;

	if (recv(connection->channel, &message, sizeof(message), 0) != sizeof(message)) {
		drop(supervisor, connection);
	} else if (message.type == SERVE_PASSWORD && connection->state == CONNECTED) {
		connection->right = message.right;
		enter(connection, GUESSED);
	} else if (message.type == SERVE_KEY && has_input) {
		input_key(supervisor->input, &connection->user, message.keysym, message.down);
	} else if (message.type == SERVE_POINTER && has_input) {
		input_pointer(supervisor->input, &connection->user, message.x, message.y,
			      message.buttons);
	}
}

/* Let the waiting guesses be answered in turn, and return how long the supervisor may sleep. */
static u64 answer_guesses(struct supervisor *supervisor)
{
	struct connection *connection;

	while ((connection = oldest(supervisor, GUESSED))) {
		u64 now_ns = vcrtc_now_ns();

		if (now_ns < supervisor->pause.next_ns)
			return min_t(u64, supervisor->pause.next_ns - now_ns, DEVICE_CHECK_NS);
		if (!connection->right)
			password_pause(&supervisor->pause, now_ns);
		enter(connection, connection->right ? ADMITTED : CONNECTED);
		send(connection->channel, "", 1, MSG_DONTWAIT);
	}
	return DEVICE_CHECK_NS;
}

static int wait_and_dispatch(struct supervisor *supervisor)
{
	struct pollfd fds[CONNECTIONS + 2] = {
		[CONNECTIONS] = { .fd = supervisor->server->vnc_listener, .events = POLLIN },
		[CONNECTIONS + 1] = { .fd = supervisor->server->web_listener, .events = POLLIN },
	};
	u64 sleep_ns = answer_guesses(supervisor);
	const struct timespec timeout = { sleep_ns / NSEC_PER_SEC, sleep_ns % NSEC_PER_SEC };

	for (size_t i = 0; i < CONNECTIONS; i++) {
		const struct connection *connection = &supervisor->connections[i];

		fds[i].fd = connection->state == UNUSED ? -1 : connection->channel;
		fds[i].events = POLLIN;
	}
	if (ppoll(fds, ARRAY_SIZE(fds), &timeout, &supervisor->signals) < 0)
		return errno == EINTR ? 0 : vcrtc_fail_errno("poll");

	for (size_t i = 0; i < ARRAY_SIZE(fds); i++) {
		if (fds[i].revents && i < CONNECTIONS)
			take_message(supervisor, &supervisor->connections[i]);
		else if (fds[i].revents)
			accept_connection(supervisor, fds[i].fd);
	}
	return 0;
}

static int check_device(struct vcrtc *device)
{
	return vcrtc_ioctl(device, VCRTC_IOCTL_VBLANK, &(struct vcrtc_vblank){ }, NULL);
}

int supervisor_run(const struct server *server, struct input *input)
{
	struct supervisor supervisor = { .server = server, .input = input };
	sigset_t stops;
	int error = 0;

	/* If SIGCHLD were ignored, a process's id could be reused before drop() has killed it. */
	signal(SIGCHLD, SIG_DFL);
	sigemptyset(&stops);
	sigaddset(&stops, SIGINT);
	sigaddset(&stops, SIGTERM);
	sigaddset(&stops, SIGHUP);
	sigprocmask(SIG_BLOCK, &stops, &supervisor.signals);

	while (!error && !cli_stopped())
		error = wait_and_dispatch(&supervisor) ?: check_device(server->device);

	for (size_t i = 0; i < CONNECTIONS; i++)
		if (supervisor.connections[i].state != UNUSED)
			drop(&supervisor, &supervisor.connections[i]);
	return error;
}
