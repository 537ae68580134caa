// SPDX-License-Identifier: GPL-2.0-only
/* Buffers that come from elsewhere or go there, and the fences that guard them. */
#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <linux/dma-buf.h>
#include <linux/sync_file.h>

#include "support/vgem.h"

#define GREEN	0xff10e020

/* The one maker of fences that tells their deadline. No header exports these. */
struct sw_sync_create {
	uint32_t value;
	char name[32];
	int32_t fence;
};

struct sw_sync_deadline {
	uint64_t ns;
	uint32_t pad;
	int32_t fence;
};

#define SW_SYNC			"/sys/kernel/debug/sync/sw_sync"
#define SW_SYNC_CREATE		_IOWR('W', 0, struct sw_sync_create)
#define SW_SYNC_ADVANCE		_IOW('W', 1, uint32_t)
#define SW_SYNC_DEADLINE	_IOWR('W', 2, struct sw_sync_deadline)

static int export_buffer(struct kms *kms, const struct kms_buffer *buffer)
{
	int dmabuf;

	assert_ok(drmPrimeHandleToFD(kms->fd, buffer->handle, DRM_RDWR, &dmabuf));
	return dmabuf;
}

static void imports_are_shown_and_written_back_to(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer in, out;

	close(import_buffer(&f->kms, &in, GREEN));
	close(import_buffer(&f->kms, &out, 0));
	kms_set_plane(&f->kms, 1, &in, 0, 0);
	assert_ok(kms_write_back(&f->kms, &out));
	kms_assert_solid(&out, GREEN);

	kms_buffer_fill(&in, 0xff123456);
	assert_int_equal(kms_capture(f)[0], 0xff123456);
}

static void an_export_is_the_same_memory(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer view = f->desktop;
	int dmabuf = export_buffer(&f->kms, &f->desktop);

	view.bytes = mmap(NULL, view.size, PROT_READ | PROT_WRITE, MAP_SHARED, dmabuf, 0);
	assert_true(view.bytes != MAP_FAILED);
	kms_assert_solid(&view, DESKTOP);
	kms_buffer_fill(&view, GREEN);
	assert_ok(kms_write_back(&f->kms, &f->output));
	kms_assert_solid(&f->output, GREEN);
	munmap(view.bytes, view.size);
	close(dmabuf);
}

/* Flips to @buffer, and shows that nothing happens until the drawing is finished. */
static void flip_behind(struct kms_fixture *f, const struct kms_buffer *buffer,
			struct drawing *drawing)
{
	struct sync_fence_info fence = {};
	struct sync_file_info info = { .num_fences = 1, .sync_fence_info = (uintptr_t)&fence };
	struct drm_event_vblank event;
	int shown = -1;

	kms_set_plane(&f->kms, KMS_PRIMARY, buffer, 0, 0);
	kms_set(&f->kms, &f->kms.crtc, "OUT_FENCE_PTR", (uintptr_t)&shown);
	assert_ok(kms_commit(&f->kms, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT));
	for (int i = 0; i < 5; i++)
		assert_int_equal(kms_capture(f)[0], DESKTOP);
	assert_false(kms_is_readable(shown, 0));
	assert_false(kms_is_readable(f->kms.fd, 0));

	finish_drawing(drawing);
	assert_ok(kms_wait_flip(&f->kms, &event));
	assert_ok(ioctl(shown, SYNC_IOC_FILE_INFO, &info));
	assert_int_equal(info.status, 1);
	assert_int_equal(fence.timestamp_ns / 1000, event.tv_sec * 1000000ULL + event.tv_usec);
	assert_int_equal(kms_capture(f)[0], GREEN);
	close(shown);
}

static void a_flip_waits_for_an_implicit_fence(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer buffer;
	int dmabuf = import_buffer(&f->kms, &buffer, GREEN);
	struct drawing drawing = start_drawing(dmabuf);

	flip_behind(f, &buffer, &drawing);
	close(dmabuf);
}

static void a_flip_waits_for_its_in_fence(void **state)
{
	struct kms_fixture *f = *state;
	struct drawing drawing = set_in_fence(&f->kms);

	kms_buffer_fill(&f->output, GREEN);
	flip_behind(f, &f->output, &drawing);
}

/* Debian's kernels have no sw_sync, and 6.1 no deadlines. */
static bool can_read_deadlines(void)
{
	int timeline = open(SW_SYNC, O_RDWR);
	bool can = timeline >= 0 && ioctl(timeline, SW_SYNC_DEADLINE, NULL) && errno == EFAULT;

	close(timeline);
	return can;
}

static void an_in_fence_is_due_at_a_vblank(void **state)
{
	struct sw_sync_create create = { .value = 1 };
	struct kms_fixture *f = *state;
	int timeline = open(SW_SYNC, O_RDWR);
	struct sw_sync_deadline deadline = {};
	uint64_t frame, before, after, period;
	struct drm_event_vblank event;

	assert_ok(ioctl(timeline, SW_SYNC_CREATE, &create));
	deadline.fence = create.fence;
	kms_set_plane(&f->kms, KMS_PRIMARY, &f->output, 0, 0);
	kms_set(&f->kms, &f->kms.plane[KMS_PRIMARY], "IN_FENCE_FD", create.fence);
	assert_ok(drmCrtcGetSequence(f->kms.fd, f->kms.crtc.id, &frame, &before));
	assert_ok(kms_commit(&f->kms, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT));
	for (int i = 0; i < 500 && ioctl(timeline, SW_SYNC_DEADLINE, &deadline); i++)
		usleep(10000);
	assert_ok(ioctl(timeline, SW_SYNC_ADVANCE, &create.value));
	assert_ok(kms_wait_flip(&f->kms, &event));

	after = event.tv_sec * 1000000000ULL + event.tv_usec * 1000ULL + 999;
	period = (after - before) / (event.sequence - frame);
	assert_in_range(deadline.ns, before + 1, after);
	assert_in_range((after - deadline.ns + period / 100) % period, 0, period / 50);
	close(create.fence);
	close(timeline);
}

static void drawing_into_what_is_on_screen_stops_nothing(void **state)
{
	struct kms_fixture *f = *state;
	struct drawing drawing;
	struct kms_buffer buffer;
	int dmabuf = import_buffer(&f->kms, &buffer, GREEN);

	/* Attaching the connector is a modeset, which does wait for the planes' fences. */
	kms_set_plane(&f->kms, KMS_PRIMARY, &buffer, 0, 0);
	assert_ok(kms_write_back(&f->kms, &f->output));
	drawing = start_drawing(dmabuf);
	assert_int_equal(kms_capture(f)[0], GREEN);
	assert_true(kms_program(f->device, "source0.pan_x=1") >= 0);
	assert_ok(kms_write_back(&f->kms, &f->output));
	finish_drawing(&drawing);
	close(dmabuf);
}

/* As a compositor does, so that whoever reads the buffer next waits for the job. */
static void a_jobs_fence_may_guard_its_own_buffer(void **state)
{
	struct dma_buf_import_sync_file guard = { .flags = DMA_BUF_SYNC_WRITE };
	struct kms_fixture *f = *state;
	struct kms_buffer out, in;
	int dmabuf = import_buffer(&f->kms, &out, 0);
	int source = import_buffer(&f->kms, &in, GREEN);
	struct drawing drawing = start_drawing(source);

	kms_set_plane(&f->kms, KMS_PRIMARY, &in, 0, 0);
	kms_set_writeback(&f->kms, &out, &guard.fd);
	assert_ok(kms_commit(&f->kms, DRM_MODE_ATOMIC_NONBLOCK));
	assert_ok(ioctl(dmabuf, DMA_BUF_IOCTL_IMPORT_SYNC_FILE, &guard));
	finish_drawing(&drawing);

	assert_ok(kms_wait_fence(guard.fd));
	kms_assert_solid(&out, GREEN);
	close(dmabuf);
	close(source);
}

static void a_framebuffer_must_hold_all_that_is_read(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer odd = { .fourcc = DRM_FORMAT_YUYV, .width = 3, .height = 1 };
	size_t size = (f->output.size + 4095) / 4096 * 4096;

	/* The third pixel's Cr is the eighth byte. */
	odd.handle = f->output.handle;
	odd.pitch[0] = 8;
	odd.offset[0] = size - 6;
	assert_int_equal(kms_buffer_add_fb(&f->kms, &odd), -EINVAL);
	odd.offset[0] = size - 8;
	assert_ok(kms_buffer_add_fb(&f->kms, &odd));

	kms_set_plane(&f->kms, 1, &odd, 0, 0);
	assert_int_equal(kms_commit(&f->kms, 0), 0);
	assert_int_not_equal(kms_capture(f)[2], DESKTOP);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		kms_test(imports_are_shown_and_written_back_to),
		kms_test(an_export_is_the_same_memory),
		kms_test(a_flip_waits_for_an_implicit_fence),
		kms_test(a_flip_waits_for_its_in_fence),
		kms_test(an_in_fence_is_due_at_a_vblank),
		kms_test(drawing_into_what_is_on_screen_stops_nothing),
		kms_test(a_jobs_fence_may_guard_its_own_buffer),
		kms_test(a_framebuffer_must_hold_all_that_is_read),
	};

	if (!can_read_deadlines())
		cmocka_set_skip_filter("an_in_fence_is_due_at_a_vblank");
	return cmocka_run_group_tests(tests, load_exporters, NULL);
}
