// SPDX-License-Identifier: GPL-2.0-only
/* Serves one VNC viewer with libvncserver, in the process of its connection. */
#include <poll.h>
#include <sys/time.h>
#include <unistd.h>

#include "follow.h"
#include "mode.h"
#include "screen.h"
#include "server.h"

/* A fast mode is captured no more often than this. At 60 Hz, every frame is. */
#define CAPTURE_INTERVAL_NS	(12 * NSEC_PER_MSEC)
/*
 * While the picture is still, the rests between captures grow to this. The driver cannot tell which
 * rows of the console have changed, so it would otherwise compose all of them at every frame.
 */
#define LONGEST_REST_NS		(4 * CAPTURE_INTERVAL_NS)
/* A viewer that never stops talking still gets a frame after this many messages. */
#define MESSAGES_PER_FRAME	256
/* libinput takes a button that changes again within 25 ms for a bouncing contact. */
#define BUTTON_INTERVAL_NS	(30 * NSEC_PER_MSEC)
#define WHEEL_MASK		GENMASK(6, 3)
#define GREETING_CPU_SECONDS	2
/* The protocol's answer to a request for a size that may be granted later. */
#define RESIZE_FORWARDED	4

struct viewer {
	const struct server *server;
	int channel;
	struct screen screen;
	rfbClientPtr client;
	u64 next_capture_ns, next_button_ns;
	u64 rest_ns;		/* 0 after a change or an input */
	u8 buttons;		/* without the wheels */
	int error;		/* of a callback that cannot return one */
};

static struct viewer *viewer_of(rfbClientPtr client)
{
	return client->screen->screenData;
}

static void tell_supervisor(const struct viewer *viewer, const struct serve_message *message)
{
	send(viewer->channel, message, sizeof(*message), 0);
}

/* Return false if the viewer leaves before the supervisor lets it have its answer. */
static bool wait_for_turn(const struct viewer *viewer, int socket, bool right)
{
	struct pollfd fds[] = {
		{ .fd = viewer->channel, .events = POLLIN },
		{ .fd = socket, .events = POLLRDHUP },
	};
	char byte;

	tell_supervisor(viewer, &(struct serve_message){ SERVE_PASSWORD, .right = right });
	if (poll(fds, ARRAY_SIZE(fds), -1) > 0 && fds[0].revents)
		return recv(viewer->channel, &byte, 1, 0) == 1;
	return false;
}

static rfbBool check_password(rfbClientPtr client, const char *response, int size)
{
	struct viewer *viewer = viewer_of(client);
	bool right = rfbCheckPasswordByList(client, response, size);

	if (!wait_for_turn(viewer, client->sock, right) || !right)
		return false;
	alarm(0);
	/* The next message gives the viewer the picture's size. */
	viewer->error = screen_update(&viewer->screen, client);
	return true;
}

static void pass_input(struct viewer *viewer, const struct serve_message *message)
{
	tell_supervisor(viewer, message);
	viewer->next_capture_ns -= viewer->rest_ns;
	viewer->rest_ns = 0;
}

static void take_key(rfbBool down, rfbKeySym keysym, rfbClientPtr client)
{
	const struct serve_message message = { SERVE_KEY, .down = down, .keysym = keysym };

	pass_input(viewer_of(client), &message);
}

/* Return the middle of the pixel, which any rounding takes back to that pixel. */
static u16 fraction(int position, u32 size)
{
	return (2 * clamp_t(int, position, 0, size - 1) + 1) * (U16_MAX + 1ULL) / (2 * size);
}

/* The clicks of a double click arrive together if the network or an update has held them up. */
static void space_clicks(struct viewer *viewer, u8 buttons)
{
	s64 left_ns = viewer->next_button_ns - vcrtc_now_ns();

	if (buttons == viewer->buttons)
		return;
	if (left_ns > 0)
		nanosleep(&(struct timespec){ 0, left_ns }, NULL);
	viewer->buttons = buttons;
	viewer->next_button_ns = vcrtc_now_ns() + BUTTON_INTERVAL_NS;
}

static void take_pointer(int buttons, int x, int y, rfbClientPtr client)
{
	struct viewer *viewer = viewer_of(client);
	const struct serve_message message = {
		.type = SERVE_POINTER,
		.x = fraction(x, viewer->screen.width),
		.y = fraction(y, viewer->screen.height),
		.buttons = buttons,
	};

	space_clicks(viewer, buttons & ~WHEEL_MASK);
	pass_input(viewer, &message);
}

/* Program a mode of that size, at the rate that is running. Return its status, or an error. */
static int set_mode(struct vcrtc *device, int width, int height)
{
	char running[VCRTC_MODE_NAME_SIZE], mode[2 * VCRTC_MODE_NAME_SIZE];
	struct vcrtc_change *change = NULL;
	struct vcrtc_info info;
	int result = vcrtc_get_info(device, &info, sizeof(info));

	if (result)
		return result;
	vcrtc_mode_name(&info.timing, running);
	scnprintf(mode, sizeof(mode), "%dx%d%s", width, height, strchrnul(running, '@'));
	result = vcrtc_change_new(0, &change) ?: vcrtc_change_set(change, "timing.mode", mode) ?:
		 vcrtc_apply(device, change, 0);
	vcrtc_change_free(change);
	return result;
}

/* libvncserver answers a refusal at once, and a success with the next framebuffer. */
static int take_size(int width, int height, int count, struct rfbExtDesktopScreen *screens,
		     rfbClientPtr client)
{
	int status = set_mode(viewer_of(client)->server->device, width, height);

	if (status < 0)
		return rfbExtDesktopSize_InvalidScreenLayout;
	if (width == client->screen->width && height == client->screen->height)
		client->newFBSizePending = true;
	else if (status & VCRTC_STATUS_MASTER)
		return RESIZE_FORWARDED;
	return rfbExtDesktopSize_Success;
}

/* Most viewers ask for JPEG, but the point of this screen is its exact pixels. */
static void refuse_jpeg(rfbClientPtr client)
{
	client->tightQualityLevel = -1;
#ifdef LIBVNCSERVER_HAVE_LIBJPEG
	client->turboQualityLevel = -1;
#endif
}

static void configure(struct viewer *viewer, const char **passwords)
{
	const struct serve_settings *settings = &viewer->server->settings;
	rfbScreenInfoPtr rfb = viewer->screen.rfb;

	rfb->screenData = viewer;
	rfb->desktopName = viewer->server->title;
	rfb->authPasswdData = passwords;
	rfb->passwordCheck = check_password;
	rfb->displayHook = refuse_jpeg;
	rfb->deferUpdateTime = 0;
	rfb->ptrAddEvent = take_pointer;
	rfb->kbdAddEvent = take_key;
	if (settings->resize)
		rfb->setDesktopSizeHook = take_size;
}

/*
 * libvncserver peeks at the first four bytes, to tell a WebSocket from plain VNC, and spins if
 * fewer come. SIGPROF then ends the process.
 */
static rfbClientPtr greet(rfbScreenInfoPtr rfb, int socket)
{
	struct itimerval limit = { .it_value.tv_sec = GREETING_CPU_SECONDS };
	rfbClientPtr client;

	setitimer(ITIMER_PROF, &limit, NULL);
	client = rfbNewClient(rfb, socket);
	setitimer(ITIMER_PROF, &(struct itimerval){ }, NULL);
	return client;
}

static bool is_connected(const struct viewer *viewer)
{
	return !viewer->error && viewer->client->sock != RFB_INVALID_SOCKET;
}

static bool wants_frame(const struct viewer *viewer)
{
	return is_connected(viewer) && !sraRgnEmpty(viewer->client->requestedRegion);
}

/* Wait for a message, and return false if it is time for a capture first. */
static bool has_message(const struct viewer *viewer)
{
	struct pollfd fd = { .fd = viewer->client->sock, .events = POLLIN };
	s64 left_ns = max_t(s64, viewer->next_capture_ns - vcrtc_now_ns(), 0);

	return webSocketsHasDataInBuffer(viewer->client) ||
	       ppoll(&fd, 1, wants_frame(viewer) ? &(struct timespec){ 0, left_ns } : NULL,
		     NULL) > 0;
}

static void send_frame(struct viewer *viewer)
{
	u64 start_ns = vcrtc_now_ns();

	viewer->error = screen_update(&viewer->screen, viewer->client);
	if (viewer->error)
		return;
	if (rfbUpdateClient(viewer->client)) {
		viewer->rest_ns = 0;
		viewer->next_capture_ns = start_ns + CAPTURE_INTERVAL_NS;
	} else {
		viewer->rest_ns = clamp_t(u64, 2 * viewer->rest_ns, CAPTURE_INTERVAL_NS,
					  LONGEST_REST_NS);
		viewer->next_capture_ns = vcrtc_now_ns() + viewer->rest_ns;
	}
}

static int serve(struct viewer *viewer)
{
	while (is_connected(viewer)) {
		for (int i = 0; i < MESSAGES_PER_FRAME; i++) {
			if (!is_connected(viewer) || !has_message(viewer))
				break;
			rfbProcessClientMessage(viewer->client);
		}
		if (wants_frame(viewer))
			send_frame(viewer);
	}
	return viewer->error;
}

int viewer_run(const struct server *server, int socket, int channel)
{
	struct viewer viewer = { .server = server, .channel = channel };
	const char *passwords[] = { server->password, NULL };
	int error;

	rfbLogEnable(false);
	error = screen_open(&viewer.screen, server->device);
	if (!error) {
		configure(&viewer, passwords);
		viewer.client = greet(viewer.screen.rfb, socket);
	}
	if (viewer.client)
		error = serve(&viewer);
	screen_close(&viewer.screen);
	return error;
}
