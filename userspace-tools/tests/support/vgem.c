// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <linux/dma-buf.h>
#include <linux/dma-heap.h>
#include <linux/udmabuf.h>

#include "support/harness.h"
#include "support/vgem.h"

/* vgem makes fences that signal on request, on every kernel. No header exports these. */
struct vgem_attach {
	uint32_t handle, flags, fence, pad;
};

struct vgem_signal {
	uint32_t fence, flags;
};

#define VGEM_ATTACH	DRM_IOWR(DRM_COMMAND_BASE + 1, struct vgem_attach)
#define VGEM_SIGNAL	DRM_IOW(DRM_COMMAND_BASE + 2, struct vgem_signal)
#define VGEM_WRITE	1

#define HEAP		"/dev/dma_heap/system"

int load_exporters(void **state)
{
	if (access("/dev/udmabuf", F_OK))
		harness_modprobe("udmabuf");
	return harness_modprobe("vgem");
}

/* That of Linux 6.1 does not let the kernel map its buffers. */
static int open_udmabuf(void)
{
	struct utsname kernel;

	assert_ok(uname(&kernel));
	return strncmp(kernel.release, "6.1.", 4) ? open("/dev/udmabuf", O_RDWR) : -1;
}

/*
 * From udmabuf if it will do, or the system heap. Debian's 6.1 has neither, and takes
 * vgem: a checking 6.1 must not, since its lockdep confuses two shmem objects' locks.
 */
static int make_dmabuf(uint32_t size)
{
	struct drm_mode_create_dumb dumb = { .width = size, .height = 1, .bpp = 8 };
	struct udmabuf_create create = { .size = size };
	struct dma_heap_allocation_data heap = { .len = size, .fd_flags = O_RDWR };
	int maker = open_udmabuf(), dmabuf;

	if (maker >= 0) {
		create.memfd = memfd_create("picture", MFD_ALLOW_SEALING);
		assert_ok(ftruncate(create.memfd, size));
		assert_ok(fcntl(create.memfd, F_ADD_SEALS, F_SEAL_SHRINK));
		dmabuf = ioctl(maker, UDMABUF_CREATE, &create);
		close(create.memfd);
	} else if (!access(HEAP, F_OK)) {
		maker = open(HEAP, O_RDWR);
		assert_ok(ioctl(maker, DMA_HEAP_IOCTL_ALLOC, &heap));
		dmabuf = heap.fd;
	} else {
		maker = open("/dev/dri/card1", O_RDWR);
		assert_ok(drmIoctl(maker, DRM_IOCTL_MODE_CREATE_DUMB, &dumb));
		assert_ok(drmPrimeHandleToFD(maker, dumb.handle, DRM_RDWR, &dmabuf));
	}
	assert_true(dmabuf >= 0);
	close(maker);
	return dmabuf;
}

int import_buffer(struct kms *kms, struct kms_buffer *buffer, uint32_t colour)
{
	int dmabuf = make_dmabuf(65536);

	kms_buffer_lay_out(buffer, DRM_FORMAT_XRGB8888, SCREEN_WIDTH, SCREEN_HEIGHT, 4, 4100);
	buffer->bytes = mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, dmabuf, 0);
	assert_true(buffer->bytes != MAP_FAILED);
	kms_buffer_fill(buffer, colour);
	assert_ok(drmPrimeFDToHandle(kms->fd, dmabuf, &buffer->handle));
	assert_ok(kms_buffer_add_fb(kms, buffer));
	return dmabuf;
}

struct drawing start_drawing(int dmabuf)
{
	struct vgem_attach attach = { .flags = VGEM_WRITE };
	struct drawing drawing = { .vgem = open("/dev/dri/card1", O_RDWR), .sync_file = -1 };

	assert_true(drawing.vgem >= 0);
	assert_ok(drmPrimeFDToHandle(drawing.vgem, dmabuf, &attach.handle));
	assert_ok(ioctl(drawing.vgem, VGEM_ATTACH, &attach));
	drawing.fence = attach.fence;
	return drawing;
}

void finish_drawing(struct drawing *drawing)
{
	struct vgem_signal done = { .fence = drawing->fence };

	if (ioctl(drawing->vgem, VGEM_SIGNAL, &done))
		fail_msg("something waited until vgem's fence ran out: %s", strerror(errno));
	close(drawing->vgem);
	if (drawing->sync_file >= 0)
		close(drawing->sync_file);
}

struct drawing set_in_fence(struct kms *kms)
{
	struct dma_buf_export_sync_file fence = { .flags = DMA_BUF_SYNC_READ };
	int dmabuf = make_dmabuf(4096);
	struct drawing drawing = start_drawing(dmabuf);

	assert_ok(ioctl(dmabuf, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &fence));
	close(dmabuf);
	drawing.sync_file = fence.fd;
	kms_set(kms, &kms->plane[KMS_PRIMARY], "IN_FENCE_FD", fence.fd);
	return drawing;
}
