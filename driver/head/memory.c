// SPDX-License-Identifier: GPL-2.0-only
/* The refresh memory: its allocation on first use, and its mappings. */
#include <linux/mm.h>
#include <linux/vmalloc.h>

#include "head/head.h"

void vcrtc_memory_init(struct vcrtc_head *head)
{
	mutex_init(&head->memory.lock);
}

void vcrtc_memory_fini(struct vcrtc_head *head)
{
	vfree(head->memory.bytes);
}

int vcrtc_memory_allocate(struct vcrtc_head *head)
{
	struct vcrtc_memory *memory = &head->memory;

	mutex_lock(&memory->lock);
	if (!memory->bytes) {
		/* Readers take no lock, and must see the memory cleared. */
		smp_store_release(&memory->bytes, vmalloc_user(head->config.memory_size));
	}
	mutex_unlock(&memory->lock);
	return vcrtc_memory_bytes(memory) ? 0 : -ENOMEM;
}

static void mapping_open(struct vm_area_struct *vma)
{
	vcrtc_damage_count_mapping(vma->vm_private_data, 1);
}

static void mapping_close(struct vm_area_struct *vma)
{
	vcrtc_damage_count_mapping(vma->vm_private_data, -1);
}

static const struct vm_operations_struct writable_mapping_ops = {
	.open = mapping_open,
	.close = mapping_close,
};

int vcrtc_memory_mmap(struct vcrtc_head *head, struct vm_area_struct *vma)
{
	int ret = vcrtc_memory_allocate(head) ?:
		  remap_vmalloc_range(vma, head->memory.bytes, vma->vm_pgoff);

	/* Test VM_MAYWRITE, because mprotect() does not tell us when it allows writing. */
	if (ret || !(vma->vm_flags & VM_MAYWRITE))
		return ret;
	vma->vm_private_data = &head->damage;
	vma->vm_ops = &writable_mapping_ops;
	mapping_open(vma);
	return 0;
}
