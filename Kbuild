# SPDX-License-Identifier: GPL-2.0-only
# For a copy inside a kernel tree, where kbuild reads this file instead of the Makefile.
obj-$(CONFIG_DRM_VCRTC) += driver/
