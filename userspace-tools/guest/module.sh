#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# module.sh                  build the modules in driver/, for $KDIR or the running kernel
# module.sh KERNEL [KIND]    build the module for a kernel in the cache, and print its path
#
# KIND is plain, kunit (with the suites linked in) or lint (only check the source).
# vcrtc_configfs.ko is in the same folder as the path that is printed.
# Each kernel gets a tree of links to the source, so that their objects stay apart.

# shellcheck source=userspace-tools/guest/common.sh
. "$(dirname "$0")/common.sh"

# kbuild KDIR FOLDER ARGUMENT...
kbuild() {
	make -s -j"$(nproc)" -C "$1" M="$2" "${@:3}" >&2
}

# copy_configfs FROM TO: a kernel without configfs has no second module.
copy_configfs() {
	[ ! -f "$1/vcrtc_configfs.ko" ] || cp "$1/vcrtc_configfs.ko" "$2"
}

build_in_place() {
	local built kdir=${KDIR:-/lib/modules/$(uname -r)/build}

	if [ -z "${KDIR:-}" ] && [ ! -d "$kdir" ]; then
		say "the running kernel has no headers here: building for Debian's ${KERNEL:-6.12}" \
			"instead. KDIR=FOLDER names another kernel's."
		kdir=$("$harness/kernel.sh" stock "${KERNEL:-6.12}")/build
	fi
	[ -f "$kdir/.config" ] || die "$kdir is not a configured kernel tree: it has no .config"
	if is_plain "$top"; then
		kbuild "$kdir" "$top/driver" modules
	else
		built=$(build_for "$kdir" in-place plain)
		cp "$built" "$top/driver/vcrtc.ko"
		copy_configfs "${built%/*}" "$top/driver"
	fi
	say "built driver/vcrtc.ko for Linux $(modinfo -F vermagic "$top/driver/vcrtc.ko" | cut -d' ' -f1)"
}

# kbuild cannot work in a folder with a space, or one of make's own characters, in its path.
is_plain() {
	[[ $1 != *[^[:alnum:]/._+@-]* ]]
}

link_source() {
	find "$1" -xtype l -delete
	(cd "$top" && source_files driver uapi) | while read -r file; do
		[ -L "$1/$file" ] || { mkdir -p "$1/${file%/*}" && ln -s "$top/$file" "$1/$file"; }
	done
}

# Prints what sparse and W=1 say. An object that drew a remark is deleted, to draw it again.
lint() {
	local remarks

	remarks=$(
		exec 2>&1
		kbuild "$1" "$2" -k W=1 C=1 modules &&
			kbuild "$1" "$2" -k W=1 C=1 CONFIG_DRM_VCRTC_KUNIT_TEST=y vcrtc.o
	) || remarks+=$'\nthe module does not build'
	[ -n "$remarks" ] || return 0
	echo "${remarks//"$2"/driver}"
	grep -oE "$2/[^: ]*\.[co]\b" <<<"$remarks" | sed 's/\.c$/.o/' | xargs -r rm -f
	return 1
}

build_in_mirror() {
	local kdir=$1 mirror=$2 kind=$3 options=()

	mkdir -p "$mirror"
	link_source "$mirror"
	case $kind in
	kunit) options=(CONFIG_DRM_VCRTC_KUNIT_TEST=y) ;;
	lint)
		lint "$kdir" "$mirror/driver"
		return
		;;
	esac
	kbuild "$kdir" "$mirror/driver" "${options[@]}" modules || die "the module does not build"
	cp "$mirror/driver/vcrtc.ko" "$mirror/vcrtc-$kind.ko"
	[ "$kind" != plain ] || copy_configfs "$mirror/driver" "$mirror"
	echo "$mirror/vcrtc-$kind.ko"
}

# build_for KDIR NAME KIND
build_for() {
	local mirror=$top/build/module/$2

	is_plain "$top" || mirror=$cache/module-$(sha256sum <<<"$top" | cut -c-12)/$2
	[ "$3" != lint ] || mirror+=-lint
	locked "$mirror.lock" build_in_mirror "$1" "$mirror" "$3"
}

if [ $# = 0 ]; then
	build_in_place
else
	say "building the module for ${1##*/}"
	build_for "$1/build" "${1##*/}" "${2:-plain}"
fi
