// SPDX-License-Identifier: GPL-2.0-only
/* The KMS client that the guest benchmark uses for both vcrtc and vkms. */
#include <err.h>

#include "client.h"
#include "measure.h"

#define CARDS	8

void client_check(int result, const char *what)
{
	if (result < 0)
		errx(1, "%s: %s", what, strerror(-result));
}

static void open_driver(struct kms *kms, const char *driver)
{
	for (unsigned int card = 0; card < CARDS; card++) {
		drmVersion *version;
		bool found;

		if (kms_open(kms, card))
			continue;
		version = bench_checked(drmGetVersion(kms->fd));
		found = !strcmp(version->name, driver);
		drmFreeVersion(version);
		if (found)
			return;
		kms_close(kms);
	}
	errx(1, "no card of %s has eight overlays, a cursor and writeback", driver);
}

static void set_planes(struct client *client)
{
	struct kms *kms = &client->kms;

	for (unsigned int n = 0; n < BENCH_LAYERS && client->buffer[n].fb; n++) {
		const struct bench_layer *layer = &client->scene->layer[n];

		kms_set_plane(kms, n, &client->buffer[n], layer->rect.x, layer->rect.y);
		kms_set(kms, &kms->plane[n], "CRTC_W", layer->rect.width);
		kms_set(kms, &kms->plane[n], "CRTC_H", layer->rect.height);
		kms_set(kms, &kms->plane[n], "rotation",
			layer->rotated ? DRM_MODE_ROTATE_90 : DRM_MODE_ROTATE_0);
	}
}

static int show(struct client *client, bool monitor)
{
	const struct bench_scene *scene = client->scene;
	struct kms *kms = &client->kms;

	for (unsigned int n = 0; n < BENCH_LAYERS && scene->layer[n].fourcc; n++) {
		const struct bench_layer *layer = &scene->layer[n];
		struct kms_buffer *buffer = &client->buffer[n];

		kms_buffer_lay_out(buffer, layer->fourcc, layer->width, layer->height, 0, 0);
		if (kms_buffer_allocate(kms, buffer))
			return -EINVAL;
		bench_layer_paint(layer, buffer->bytes, buffer->pitch[0]);
	}
	kms_buffer_lay_out(&client->output, scene->depth == VCRTC_DEPTH_8 ? DRM_FORMAT_XRGB8888 :
									    DRM_FORMAT_XRGB16161616,
			   scene->width, scene->height, 0, 0);
	client_check(kms_buffer_allocate(kms, &client->output), "the writeback buffer");

	/* vkms cannot drive both connectors from one CRTC. */
	kms_set_mode(kms, scene->width, scene->height, 60);
	if (!monitor) {
		kms_set(kms, &kms->connector, "CRTC_ID", 0);
		kms_set(kms, &kms->writeback, "CRTC_ID", kms->crtc.id);
	}
	set_planes(client);
	return kms_commit(kms, 0);
}

struct client *client_open(const char *driver, const struct bench_scene *scene, bool monitor)
{
	struct client *client = bench_buffer(sizeof(*client));

	client->driver = driver;
	client->scene = scene;
	open_driver(&client->kms, driver);
	if (!show(client, monitor))
		return client;
	client_close(client);
	return NULL;
}

void client_close(struct client *client)
{
	if (!client)
		return;
	for (unsigned int n = 0; n < BENCH_LAYERS; n++)
		kms_buffer_free(&client->kms, &client->buffer[n]);
	kms_buffer_free(&client->kms, &client->output);
	kms_close(&client->kms);
	free(client);
}

void client_frame(void *context)
{
	struct client *client = context;
	int fence = -1;

	set_planes(client);
	kms_set_writeback(&client->kms, &client->output, &fence);
	client_check(kms_commit(&client->kms, DRM_MODE_ATOMIC_NONBLOCK), client->driver);
	client_check(kms_wait_fence(fence), client->driver);
	client->flipping = true;
}

/* vkms may have started to compose the same frame again. A blocking commit waits for that. */
void client_settle(struct client *client)
{
	if (!client || !client->flipping)
		return;
	set_planes(client);
	client_check(kms_commit(&client->kms, 0), client->driver);
	client->flipping = false;
}
