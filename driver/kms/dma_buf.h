/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: Imported buffers
 *
 * The CPU may touch an imported buffer only between dma_buf_begin_cpu_access() and
 * dma_buf_end_cpu_access(). The first waits, without a limit, for the fences of other
 * devices. Both may allocate and take the reservation lock. The code that composes can
 * afford none of that, so a workqueue makes the calls on its behalf.
 *
 * The caller waits for that work for a second at most, and not at all while the buffer has
 * an unsignalled fence. A display does not stop for someone who draws into the picture on
 * screen, so such a buffer is read as it is.
 */
#ifndef VCRTC_KMS_DMA_BUF_H
#define VCRTC_KMS_DMA_BUF_H

#include <linux/dma-buf.h>
#include <linux/dma-direction.h>

struct vcrtc_cpu_access;

/* For when the module is loaded and unloaded. The calls may nest, but must not race. */
int vcrtc_dma_buf_init(void);
void vcrtc_dma_buf_exit(void);

/* Like dma_buf_vmap_unlocked(), but fails with -EINVAL for a buffer in I/O memory. */
int vcrtc_dma_buf_vmap(struct dma_buf *dmabuf, struct iosys_map *map);

/* Returns NULL for lack of memory. */
struct vcrtc_cpu_access *vcrtc_cpu_access_create(struct dma_buf *dmabuf,
						 enum dma_data_direction direction);

/*
 * The functions below do nothing if @access is NULL. Several readers may share one access,
 * but a writer needs its own.
 */
void vcrtc_cpu_access_destroy(struct vcrtc_cpu_access *access);

/*
 * Neither of these allocates or takes a reservation lock, so a fence may depend on them.
 * The first returns 0 or the exporter's error. The second waits only for a writer.
 */
int vcrtc_cpu_access_begin(struct vcrtc_cpu_access *access);
void vcrtc_cpu_access_end(struct vcrtc_cpu_access *access);

#endif
