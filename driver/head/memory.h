/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: The refresh memory
 *
 * A head allocates its refresh memory when someone first maps it, draws into it, writes
 * to it in a transaction, or shows one of its sources. The memory then stays until the
 * head is freed. It belongs to the device, so it is charged to no cgroup.
 */
#ifndef VCRTC_HEAD_MEMORY_H
#define VCRTC_HEAD_MEMORY_H

#include <linux/mutex.h>

struct vcrtc_head;
struct vm_area_struct;

/**
 * struct vcrtc_memory - the refresh memory of a head
 * @lock: held while the memory is allocated. The contents have no lock.
 * @bytes: the memory, or NULL before its first use
 */
struct vcrtc_memory {
	struct mutex lock;	/* guards setting @bytes */
	u8 *bytes;
};

void vcrtc_memory_init(struct vcrtc_head *head);
void vcrtc_memory_fini(struct vcrtc_head *head);

/**
 * vcrtc_memory_allocate() - allocate the memory, unless that has been done
 * @head: the head
 *
 * Return: 0 or -ENOMEM.
 */
int vcrtc_memory_allocate(struct vcrtc_head *head);

/* Return the memory, or NULL if it is not allocated. No plan reads it in that case. */
static inline u8 *vcrtc_memory_bytes(const struct vcrtc_memory *memory)
{
	/* Pairs with the release in vcrtc_memory_allocate(). */
	return smp_load_acquire(&memory->bytes);
}

/**
 * vcrtc_memory_mmap() - map the memory into user space
 * @head: the head, to which the mapped file must hold a reference
 * @vma: the new mapping
 *
 * Return: 0 or a negative errno.
 */
int vcrtc_memory_mmap(struct vcrtc_head *head, struct vm_area_struct *vma);

#endif
