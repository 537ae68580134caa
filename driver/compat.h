/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The differences between kernels from 6.1 on, outside DRM. Those of DRM are in
 * kms/drm_compat.h. Each VCRTC_HAVE_* macro comes from tools/probe.sh, which Kbuild
 * runs on the kernel's headers.
 */
#ifndef VCRTC_COMPAT_H
#define VCRTC_COMPAT_H

#if !IS_ENABLED(CONFIG_DRM)
#error "vcrtc needs a kernel with CONFIG_DRM"
#elif !IS_ENABLED(CONFIG_DRM_KMS_HELPER)
#error "vcrtc needs a kernel with CONFIG_DRM_KMS_HELPER, which CONFIG_DRM_VKMS=m selects"
#elif !IS_ENABLED(CONFIG_DRM_GEM_SHMEM_HELPER)
#error "vcrtc needs a kernel with CONFIG_DRM_GEM_SHMEM_HELPER, which CONFIG_DRM_VKMS=m selects"
#elif !IS_ENABLED(CONFIG_CRC32)
#error "vcrtc needs a kernel with CONFIG_CRC32"
#endif

#include <linux/dma-fence.h>
#include <linux/hrtimer.h>
#include <linux/platform_device.h>

#ifdef VCRTC_HAVE_LINUX_UNALIGNED
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#ifdef VCRTC_HAVE_QUOTED_NAMESPACES
#define VCRTC_IMPORT_DMA_BUF		MODULE_IMPORT_NS("DMA_BUF")
#else
#define VCRTC_IMPORT_DMA_BUF		MODULE_IMPORT_NS(DMA_BUF)
#endif

#ifndef VCRTC_HAVE_DMA_BUF_VMAP_UNLOCKED
#define dma_buf_vmap_unlocked		dma_buf_vmap
#define dma_buf_vunmap_unlocked		dma_buf_vunmap
#endif

#ifndef VCRTC_HAVE_FENCE_DEADLINE
static inline void dma_fence_set_deadline(struct dma_fence *fence, ktime_t deadline)
{
}
#endif

static inline int vcrtc_set_driver_override(struct platform_device *pdev, const char *driver)
{
#ifdef VCRTC_HAVE_DEVICE_DRIVER_OVERRIDE
	return device_set_driver_override(&pdev->dev, driver);
#else
	return driver_set_override(&pdev->dev, &pdev->driver_override, driver, strlen(driver));
#endif
}

#ifndef VCRTC_HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#endif
