#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The module builds without a warning for each kernel, for arm64, and inside a kernel tree,
# and names an option that it lacks.
# time-limit: 3600
. "$TOP/userspace-tools/tests/tap.sh"

harness=$TOP/userspace-tools/guest

# quietly COMMAND...: it succeeds, and prints nothing.
quietly() {
	local output

	output=$("$@" 2>&1) && [ -z "$output" ] && return
	echo "$output"
	return 1
}

copy_source() {
	mkdir "$1" && bash -c '. "$0/common.sh"; cd "$top"
		source_files Kbuild Kconfig driver uapi | xargs cp --parents -t "$1"' "$harness" "$PWD/$1"
}

# build_outside FLAVOUR SERIES [ARGUMENT...]
build_outside() {
	local kernel

	kernel=$("$harness/kernel.sh" "$1" "$2") && copy_source "$1-$2" &&
		quietly make -s -j"$(nproc)" -C "$kernel/build" M="$PWD/$1-$2/driver" W=1 "${@:3}"
}

for series in 6.1 6.12 latest; do
	check "Linux $series" build_outside stock $series
done
check "arm64" build_outside arm64 6.12 ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-
check_match "that module is for arm64" AArch64 "$(readelf -h arm64-6.12/driver/vcrtc.ko)"

# build_without OPTION: against links to Debian's headers, but for the one that has the options
build_without() {
	local kernel

	kernel=$("$harness/kernel.sh" stock 6.12) && copy_source "$1" &&
		cp -rs "$(readlink -f "$kernel/build")" "$1/build" &&
		sed -i -E "/ $1(_MODULE)? /d" "$1/build/include/generated/autoconf.h" &&
		make -s -C "$1/build" M="$PWD/$1/driver" 2>&1 | grep -m1 error
}

for option in CONFIG_{DRM,DRM_KMS_HELPER,DRM_GEM_SHMEM_HELPER,CRC32}; do
	check_match "without $option, the first error names it" "needs a kernel with $option\b" \
		"$(build_without "$option")"
done

# The steps of Documentation/installing.rst, in a tree of links to the cached source
build_inside() {
	local drm=linux/drivers/gpu/drm kbuild=(make -s -j"$(nproc)" -C linux O="$PWD/objects")

	cp -rs "$("$harness/kernel.sh" source 6.12)" linux && copy_source "$drm/vcrtc" || return
	# sed replaces a link, where >> would write through it.
	sed -i '$a source "drivers/gpu/drm/vcrtc/Kconfig"' "$drm/Kconfig"
	# shellcheck disable=SC2016 # for make
	sed -i '$a obj-$(CONFIG_DRM_VCRTC) += vcrtc/' "$drm/Makefile"

	"${kbuild[@]}" tinyconfig &&
		linux/scripts/config --file objects/.config -e 64BIT -e DRM -e DRM_VCRTC &&
		"${kbuild[@]}" olddefconfig && quietly "${kbuild[@]}" vmlinux
}
check "built into a kernel that has nothing but what Kconfig selects" build_inside
check_match "that kernel has the driver" ' vcrtc_card_probe$' "$(nm objects/vmlinux | grep vcrtc_)"
done_testing
