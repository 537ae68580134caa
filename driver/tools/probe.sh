#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# probe.sh KERNEL_SOURCE: print a -DVCRTC_HAVE_* flag for each interface that the kernel has.
#
# Kbuild runs this, and only compat.h tests the flags. Comparing version numbers
# would not work, because stable kernels and distributions backport parts of later changes.

include=${1:?usage: probe.sh KERNEL_SOURCE}/include

# probe NAME HEADER REGEX: print the flag for NAME if REGEX matches HEADER. The header is
# matched as a single line, with each run of white space reduced to one space.
probe() {
	[ -f "$include/$2" ] || return 0
	if tr -s ' \t\n' ' ' <"$include/$2" | grep -Eq "$3"; then
		echo "-DVCRTC_HAVE_$1"
	fi
}

probe HRTIMER_SETUP linux/hrtimer.h 'void hrtimer_setup\('
probe LINUX_UNALIGNED linux/unaligned.h 'get_unaligned'
probe FENCE_DEADLINE linux/dma-fence.h 'void dma_fence_set_deadline\('
probe DMA_BUF_VMAP_UNLOCKED linux/dma-buf.h 'int dma_buf_vmap_unlocked\('
probe DEVICE_DRIVER_OVERRIDE linux/device.h 'int device_set_driver_override\('
probe QUOTED_NAMESPACES linux/module.h 'MODULE_INFO\(import_ns, ns\)'

probe DRIVER_DATE drm/drm_drv.h 'char \*date;'
probe STRUCT_ATOMIC_COMMIT drm/drm_atomic.h 'struct drm_atomic_commit \{'
probe FB_CREATE_INFO drm/drm_mode_config.h '\(\*fb_create\)\([^)]*drm_format_info'
probe ASYNC_CHECK_FLIP drm/drm_modeset_helper_vtables.h '\(\*atomic_async_check\)\([^)]*bool'
probe COLOROP drm/drm_colorop.h 'struct drm_colorop_funcs \{'
probe BACKGROUND_COLOR drm/drm_blend.h 'drm_crtc_attach_background_color_property\('
probe COLORSPACE_MASK drm/drm_connector.h 'create_dp_colorspace_property\([^)]*u32'
probe EDID_ADD_MODES drm/drm_edid.h 'int drm_edid_connector_add_modes\('
probe CONST_MODE_VALID drm/drm_modeset_helper_vtables.h \
	'\(\*mode_valid\)\(struct drm_connector \*connector, const'

probe CLIENT_CREATE_DUMB drm/drm_client.h 'drm_client_buffer_create_dumb\(struct'
probe CLIENT_RESTORE_FORCE drm/drm_client.h '\(\*restore\)\([^)]*bool'
probe DRIVER_FBDEV_PROBE drm/drm_drv.h '\(\*fbdev_probe\)'
probe HELPER_FBDEV_PROBE drm/drm_fb_helper.h '\(\*fb_probe\)'
probe HELPER_RESTORE_FORCE drm/drm_fb_helper.h 'restore_fbdev_mode_unlocked\([^)]*bool'
probe HELPER_PREPARE_BPP drm/drm_fb_helper.h 'void drm_fb_helper_prepare\([^)]*bpp'
probe HELPER_UNPREPARE drm/drm_fb_helper.h 'void drm_fb_helper_unprepare\('
probe HELPER_ALLOC_FBI drm/drm_fb_helper.h '\*drm_fb_helper_alloc_fbi\('
probe HELPER_ALLOC_INFO drm/drm_fb_helper.h '\*drm_fb_helper_alloc_info\('
