// SPDX-License-Identifier: GPL-2.0-only
/* Opens and maps a control node, and wraps the ioctls for information, vblanks and commits. */
#include <fcntl.h>
#include <pthread.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "node.h"
#include "request.h"

/* The first API version whose captures take flags. */
#define CAPTURE_FLAGS_VERSION	5

struct vcrtc {
	int fd;
	bool read_only;			/* the user may read the node, but not write it */
	unsigned long number;		/* see vcrtc_handle_number() */
	char path[sizeof("/dev/vcrtc4294967295")];
	pthread_mutex_t lock;		/* guards @memory and @memory_size */
	void *memory;			/* the mapped refresh memory, or NULL until first use */
	size_t memory_size;
};

/* The node's mode denies access with EACCES, and a device cgroup with EPERM. */
static bool is_denied(int error)
{
	return error == EACCES || error == EPERM;
}

static int open_failed(const char *path)
{
	if (is_denied(errno))
		return vcrtc_fail(-EACCES, "no permission to open %s", path);
	if (errno != ENOENT && errno != ENODEV && errno != ENXIO)
		return vcrtc_fail_errno("%s", path);
	if (access(VCRTC_MODULE_FOLDER, F_OK))
		return vcrtc_fail(-ENODEV, "the vcrtc module is not loaded");
	return vcrtc_fail(-ENODEV, "there is no device %s", path);
}

int vcrtc_open(unsigned int index, struct vcrtc **opened)
{
	struct vcrtc *device = calloc(1, sizeof(*device));
	static unsigned long handles;
	int error;

	*opened = NULL;
	if (!device)
		return vcrtc_fail_memory();
	scnprintf(device->path, sizeof(device->path), "/dev/vcrtc%u", index);
	device->fd = open(device->path, O_RDWR | O_CLOEXEC);
	if (device->fd < 0 && is_denied(errno)) {
		device->read_only = true;
		device->fd = open(device->path, O_RDONLY | O_CLOEXEC);
	}
	if (device->fd < 0) {
		error = open_failed(device->path);
		free(device);
		return error;
	}
	pthread_mutex_init(&device->lock, NULL);
	device->number = __atomic_add_fetch(&handles, 1, __ATOMIC_RELAXED);
	*opened = device;
	return 0;
}

void vcrtc_close(struct vcrtc *device)
{
	if (!device)
		return;
	if (device->memory)
		munmap(device->memory, device->memory_size);
	pthread_mutex_destroy(&device->lock);
	close(device->fd);
	free(device);
}

int vcrtc_find(const char *name, unsigned int head)
{
	unsigned int heads = 0;
	bool denied = false;

	for (unsigned int index = 0; index < VCRTC_NODES; index++) {
		struct vcrtc_info info;
		struct vcrtc *device;
		int error;

		error = vcrtc_open(index, &device) ?: vcrtc_get_info(device, &info, sizeof(info));
		vcrtc_close(device);
		denied |= error == -EACCES;
		if (error || !*name || strcmp(info.card_name, name))
			continue;
		if (info.head == head)
			return index;
		heads = info.heads;
	}
	if (heads && head >= heads)
		return vcrtc_fail(-ENXIO, "card '%s' has no head %u; its last is %u", name, head,
				  heads - 1);
	if (denied)
		return vcrtc_fail(-EACCES, "no control node that you may open is that of '%s:%u'",
				  name, head);
	return vcrtc_fail(-ENODEV, "there is no card '%s'", name);
}

int vcrtc_fd(const struct vcrtc *device)
{
	return device->fd;
}

unsigned long vcrtc_handle_number(const struct vcrtc *device)
{
	return device->number;
}

static int fail_read_only(const struct vcrtc *device)
{
	return vcrtc_fail(-EACCES, "this needs write permission on %s, which you may only read",
			  device->path);
}

int vcrtc_ioctl(struct vcrtc *device, unsigned long request, void *argument,
		struct vcrtc_refusal *why)
{
	int result;

	if (why)
		*why = (struct vcrtc_refusal){ .item = -1 };
	/* The driver refuses these as well, but only from API version 2 on. */
	if (device->read_only && (request == VCRTC_IOCTL_COMMIT || request == VCRTC_IOCTL_DRAW))
		return fail_read_only(device);
	result = ioctl(device->fd, request, argument);
	if (result >= 0)
		return result;
	if (why && why->message[0])
		return vcrtc_fail_refusal(-errno, why);
	if (errno == ENODEV)
		return vcrtc_fail(-ENODEV, "%s has been removed", device->path);
	return vcrtc_fail_errno("%s", device->path);
}

/*
 * Run the ioctl on @ours, which has the size that this library was built with. Then copy the
 * result to the caller's @out, truncated or padded with zeros to @size bytes.
 */
static int get_sized(struct vcrtc *device, unsigned long request, void *ours, void *out,
		     size_t size)
{
	int error = vcrtc_ioctl(device, request, ours, NULL);

	if (error)
		return error;
	memset(out, 0, size);
	memcpy(out, ours, min_t(size_t, size, _IOC_SIZE(request)));
	return 0;
}

int vcrtc_get_info(struct vcrtc *device, struct vcrtc_info *info, size_t size)
{
	return get_sized(device, VCRTC_IOCTL_INFO, &(struct vcrtc_info){ }, info, size);
}

int vcrtc_get_stats(struct vcrtc *device, struct vcrtc_stats *stats, size_t size)
{
	return get_sized(device, VCRTC_IOCTL_STATS, &(struct vcrtc_stats){ }, stats, size);
}

int vcrtc_capture_ioctl(struct vcrtc *device, struct vcrtc_capture *capture)
{
	bool deep = capture->flags & VCRTC_CAPTURE_DEEP;
	bool holds = capture->flags & VCRTC_CAPTURE_EVERY_FLIP;
	int error = vcrtc_ioctl(device, VCRTC_IOCTL_CAPTURE, capture, NULL);
	struct vcrtc_info info;

	if (error == -EACCES && holds)
		return fail_read_only(device);
	if (error == -EBUSY && holds)
		return vcrtc_fail(-EBUSY, "another program is capturing every flip of %s",
				  device->path);
	if (error == -EINVAL && (deep || holds) && !vcrtc_get_info(device, &info, sizeof(info)) &&
	    info.api_version < CAPTURE_FLAGS_VERSION)
		return vcrtc_fail(-EOPNOTSUPP,
				  "the vcrtc module is too old to %s: its API version is %u, not %u",
				  deep ? "capture more than 8 bits" : "hold flips",
				  info.api_version, CAPTURE_FLAGS_VERSION);
	return error;
}

static int map_memory(struct vcrtc *device)
{
	int protection = device->read_only ? PROT_READ : PROT_READ | PROT_WRITE;
	struct vcrtc_info info;
	void *memory;
	int error = vcrtc_get_info(device, &info, sizeof(info));

	if (error)
		return error;
	memory = mmap(NULL, info.memory_size, protection, MAP_SHARED, device->fd, 0);
	if (memory == MAP_FAILED)
		return vcrtc_fail_errno("cannot map the memory of %s", device->path);
	device->memory = memory;
	device->memory_size = info.memory_size;
	return 0;
}

/* A handle has one mapping, which is made on first use and lasts until vcrtc_close(). */
static int get_mapping(struct vcrtc *device, void **memory, size_t *size)
{
	int error;

	pthread_mutex_lock(&device->lock);
	error = device->memory ? 0 : map_memory(device);
	*memory = device->memory;
	if (size)
		*size = device->memory_size;
	pthread_mutex_unlock(&device->lock);
	return error;
}

int vcrtc_map(struct vcrtc *device, void **memory, size_t *size)
{
	if (!device->read_only)
		return get_mapping(device, memory, size);
	*memory = NULL;
	if (size)
		*size = 0;
	return fail_read_only(device);
}

int vcrtc_map_for_reading(struct vcrtc *device, const u8 **memory)
{
	void *mapping;
	int error = get_mapping(device, &mapping, NULL);

	*memory = mapping;
	return error;
}

int vcrtc_wait_vblank(struct vcrtc *device, uint64_t *frame)
{
	struct vcrtc_vblank vblank = { };
	int error = vcrtc_ioctl(device, VCRTC_IOCTL_VBLANK, &vblank, NULL);

	if (error)
		return error;
	vblank.frame++;
	error = vcrtc_ioctl(device, VCRTC_IOCTL_VBLANK, &vblank, NULL);
	if (!error && frame)
		*frame = vblank.frame;
	return error;
}

static int commit(struct vcrtc *device, const struct vcrtc_request *request, unsigned int flags)
{
	const struct vcrtc_transaction *transaction = &request->transaction;
	struct vcrtc_refusal why;
	struct vcrtc_commit commit = {
		.flags = flags | (transaction->reset ? VCRTC_COMMIT_RESET : 0),
		.reg_count = transaction->reg_count,
		.blob_count = transaction->blob_count,
		.regs = (uintptr_t)transaction->regs,
		.blobs = (uintptr_t)transaction->blobs,
		.refusal = (uintptr_t)&why,
	};
	int error = vcrtc_ioctl(device, VCRTC_IOCTL_COMMIT, &commit, &why);

	return error ? vcrtc_request_fail(request, error, &why) : commit.status;
}

int vcrtc_apply(struct vcrtc *device, const struct vcrtc_change *change, unsigned int flags)
{
	int result = vcrtc_check_flags(flags, VCRTC_COMMIT_TEST_ONLY | VCRTC_COMMIT_NO_WAIT);
	struct vcrtc_request *request = NULL;
	struct vcrtc_regs *current_regs = NULL;

	if (!result && vcrtc_request_needs_regs(change))
		result = vcrtc_read_regs(device, &current_regs);
	result = result ?: vcrtc_request_make(change, current_regs, &request) ?:
		 commit(device, request, flags);
	vcrtc_request_free(request);
	vcrtc_regs_put(current_regs);
	return result;
}
