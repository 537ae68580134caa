// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs in the guest, and measures the CPU time of an idle screen and of repeated captures. On a
 * card with several heads it compares capturing all of them with capturing one instead.
 */
#include <err.h>
#include <pthread.h>
#include <unistd.h>

#include "client.h"
#include "measure.h"
#include "vcrtc.h"

#define IDLE_SECONDS	10
#define ROUNDS		7
#define CAPTURES	60
#define HEAD_CAPTURES	40
#define CURSOR_SIZE	64
#define FRAME_US	(1000000 / 60)

struct viewer {
	struct vcrtc *device;
	struct vcrtc_picture *picture;
	pthread_t thread;
};

/*
 * Return the busy time of all CPUs together, from an arbitrary origin. It is derived from the
 * idle time, which a tickless kernel measures with the clock instead of sampling it.
 */
static double busy_ms(void)
{
	double idle = bench_read_number("/proc/stat", "cpu %*f %*f %*f %lf") / sysconf(_SC_CLK_TCK);

	return bench_now_ms() * sysconf(_SC_NPROCESSORS_ONLN) - idle * 1e3;
}

static void capture(struct viewer *viewer, unsigned int flags)
{
	client_check(vcrtc_picture_capture(viewer->picture, viewer->device, flags), "capture");
}

static void viewer_open(struct viewer *viewer, unsigned int head)
{
	if (vcrtc_open(head, &viewer->device) || vcrtc_picture_new(&viewer->picture))
		errx(1, "%s", vcrtc_last_error());
	capture(viewer, 0);
}

static u64 compositions(struct viewer *viewer)
{
	struct vcrtc_info info;

	client_check(vcrtc_get_info(viewer->device, &info, sizeof(info)), "info");
	return info.compositions;
}

static void measure_idle(struct viewer *viewer)
{
	double start;
	u64 composed;

	sleep(1);
	composed = compositions(viewer);
	start = busy_ms();
	sleep(IDLE_SECONDS);
	bench_figure("guest", "idle/percent", (busy_ms() - start) / (IDLE_SECONDS * 10));
	bench_figure("guest", "idle/compositions", compositions(viewer) - composed);
}

/* Return a frame's CPU time. @viewer captures it, and @kms moves the cursor, unless NULL. */
static double frame_ms(struct viewer *viewer, unsigned int flags, struct kms *kms)
{
	double start = busy_ms();

	for (unsigned int i = 0; i < CAPTURES; i++) {
		const int y = 2 * abs((int)i - CAPTURES / 2);

		if (kms)
			client_check(drmModeMoveCursor(kms->fd, kms->crtc.id, 4 * i, y), "cursor");
		if (viewer)
			capture(viewer, flags);
		else
			usleep(FRAME_US);
	}
	return (busy_ms() - start) / CAPTURES;
}

static void measure_one_head(void)
{
	struct client *client = bench_checked(client_open("vcrtc", bench_scene("blend"), true));
	struct kms *kms = &client->kms;
	drmModeClip dot = { 0, 0, 1, 1 };
	struct kms_buffer cursor;
	struct viewer viewer;
	double whole[ROUNDS], still[ROUNDS], moved[ROUNDS], whole_ms;

	kms_buffer_lay_out(&cursor, DRM_FORMAT_ARGB8888, CURSOR_SIZE, CURSOR_SIZE, 0, 0);
	client_check(kms_buffer_allocate(kms, &cursor), "the cursor");
	kms_buffer_fill(&cursor, 0x80402010);
	kms_set_plane(kms, KMS_CURSOR, &cursor, 0, 0);
	client_check(kms_commit(kms, 0), "the cursor");
	viewer_open(&viewer, 0);
	measure_idle(&viewer);

	client_check(drmModeDirtyFB(kms->fd, cursor.fb, &dot, 1), "DIRTYFB");
	for (unsigned int n = 0; client->buffer[n].fb; n++)
		client_check(drmModeDirtyFB(kms->fd, client->buffer[n].fb, &dot, 1), "DIRTYFB");
	for (unsigned int round = 0; round < ROUNDS; round++) {
		whole[round] = frame_ms(&viewer, VCRTC_PICTURE_WHOLE, NULL);
		still[round] = frame_ms(&viewer, 0, NULL);
		moved[round] = frame_ms(&viewer, 0, kms);
		moved[round] -= frame_ms(NULL, 0, kms);
	}
	whole_ms = bench_median(whole, ROUNDS);
	bench_row("guest", "still-capture", bench_median(still, ROUNDS), "whole capture", whole_ms);
	bench_row("guest", "cursor-capture", bench_median(moved, ROUNDS), "whole capture",
		  whole_ms);
	client_close(client);
}

static void *capture_head(void *viewer)
{
	for (unsigned int i = 0; i < HEAD_CAPTURES; i++)
		capture(viewer, VCRTC_PICTURE_WHOLE);
	return NULL;
}

static double heads_ms(struct viewer *viewers, unsigned int count)
{
	double start = busy_ms();

	for (unsigned int i = 0; i < count; i++)
		if (pthread_create(&viewers[i].thread, NULL, capture_head, &viewers[i]))
			errx(1, "no thread");
	for (unsigned int i = 0; i < count; i++)
		pthread_join(viewers[i].thread, NULL);
	return (busy_ms() - start) / HEAD_CAPTURES;
}

static void measure_heads(struct kms *heads)
{
	const struct bench_layer *layer = bench_scene("plain")->layer;
	struct viewer viewers[KMS_MAX_HEADS];
	struct kms_buffer buffer;
	double one;

	for (unsigned int i = 0; i < heads->head_count; i++) {
		if (i)
			client_check(kms_open_head(&heads[i], heads, i), "a head");
		client_check(kms_buffer_solid(&heads[i], &buffer, layer->width, layer->height, 0),
			     "a buffer");
		bench_layer_paint(layer, buffer.bytes, buffer.pitch[0]);
		kms_set_mode(&heads[i], layer->width, layer->height, 60);
		kms_set_plane(&heads[i], KMS_PRIMARY, &buffer, 0, 0);
		client_check(kms_commit(&heads[i], 0), "a modeset");
		viewer_open(&viewers[i], i);
	}
	one = heads_ms(viewers, 1);
	bench_row("guest", "eight-heads", heads_ms(viewers, heads->head_count), "one head", one);
}

int main(void)
{
	struct kms heads[KMS_MAX_HEADS];

	client_check(kms_open(heads, 0), "the card");
	if (heads->head_count > 1) {
		measure_heads(heads);
	} else {
		kms_close(heads);
		measure_one_head();
	}
	return 0;
}
