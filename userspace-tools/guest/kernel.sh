#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# kernel.sh source|stock|checking SERIES: put a kernel in the cache, and print its folder.
#
# Nothing is installed on the host. A stock or checking kernel's folder holds vmlinuz,
# build/ (to build modules against) and lib/modules/.

# shellcheck source=userspace-tools/guest/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=userspace-tools/guest/archive.sh
. "$harness/archive.sh"

unpack_source() {
	local dir=$1 package=$2

	say "fetching and unpacking $package"
	rm -rf "$dir"
	mkdir -p "$dir"
	download "$dir" "$package"
	dpkg-deb --fsys-tarfile "$dir"/*.deb | tar -xO --wildcards '*/linux-source-*.tar.xz' |
		xz -d -T0 | tar -x -C "$dir" --strip-components=1 --no-same-owner
	rm "$dir"/*.deb
}

# A package, and the other parts of the same kernel that it depends on
parts_of() {
	archive apt-cache depends --recurse --important "$@" |
		grep -E '^linux-(image|binary|modules|base|headers|kbuild)-[0-9]' |
		grep -v unsigned | sort -u
}

unpack_stock() {
	local dir=$1 release=${2#linux-image-} deb parts headers

	say "fetching and unpacking Debian's kernel $release and its headers (not installing them)"
	rm -rf "$dir"
	mkdir -p "$dir/lib"
	mapfile -t parts < <(parts_of "linux-image-$release" "linux-headers-$release")
	download "$dir" "${parts[@]}"
	mkdir -p "$dir/usr/lib/modules"
	ln -s ../usr/lib/modules "$dir/lib/modules"
	for deb in "$dir"/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" |
			tar -x -C "$dir" --no-same-owner --keep-directory-symlink
		rm "$deb"
	done
	cp "$(find "$dir/boot" "$dir/usr/lib/modules" -type f -name 'vmlinuz*' -print -quit)" \
		"$dir/vmlinuz"
	depmod -b "$dir" "$release"

	headers=usr/src/linux-headers-$release
	ln -s "$headers" "$dir/build"
	sed -i "s|/usr/src/|${dir%.partial}/usr/src/|g" "$dir/$headers/Makefile"
	# Type information for a module takes vmlinux, which is in neither package.
	sed -i '/^CONFIG_DEBUG_INFO_BTF_MODULES=/d' "$dir/$headers/include/config/auto.conf"
}

wanted_options() {
	grep -E '^(# )?CONFIG_' "$harness/checking.config"
}

# Kconfig drops an option in silence when its dependencies are not met.
verify_options() {
	local line name

	while read -r line; do
		name=${line#*CONFIG_}
		name=${name%%[= ]*}
		case $line in
		'#'*) grep -q "^CONFIG_$name=" "$1" || continue ;;
		*) ! grep -qxF "$line" "$1" || continue ;;
		esac
		! grep -rqE --include='Kconfig*' "^(menu)?config $name\$" "$source" ||
			die "Linux ${source##*/source-} does not take \"$line\" from checking.config"
	done < <(wanted_options)
}

show_progress() {
	local action file count=0

	while read -r action file; do
		if [ "$action" = CC ] && ((++count % 100 == 0)); then
			say "checking kernel: $count files compiled, now in $(dirname "${file##* }")"
		fi
	done
}

# An interrupted build carries on where it stopped.
build_checking() {
	local dir=$1 kbuild=(make -C "$source" O="$1/build")

	say "building the checking kernel, Linux ${source##*/source-}: once, about 15 minutes on two cores"
	"$harness/packages.sh" kernel
	mkdir -p "$dir/build"
	"${kbuild[@]}" tinyconfig >"$dir/log" 2>&1
	wanted_options >"$dir/wanted.config"
	(cd "$dir/build" && "$source/scripts/kconfig/merge_config.sh" -m .config ../wanted.config) \
		>>"$dir/log"
	"${kbuild[@]}" olddefconfig >>"$dir/log" 2>&1
	verify_options "$dir/build/.config"

	nice "${kbuild[@]}" -j"$(nproc)" bzImage modules 2>&1 | tee -a "$dir/log" |
		show_progress || die "the kernel's build failed: see $dir/log"
	"${kbuild[@]}" INSTALL_MOD_PATH="$dir" modules_install >>"$dir/log" 2>&1
	cp "$dir/build/arch/x86/boot/bzImage" "$dir/vmlinuz"
}

# fetch source|stock PATTERN: unpack the newest such package, and point $link at it.
fetch() {
	local package version

	! is_fresh || return 0
	open_archive
	package=$(newest_package "$2")
	version=$(version_of "$package")
	cached "$cache/$1-${version//[~+:]/-}" "unpack_$1" "$package"
	ln -sfn "$1-${version//[~+:]/-}" "$link"
}

# A numbered series stays at the version first fetched; `latest` is looked up once a week.
is_fresh() {
	[ -e "$link" ] && { [ "$series" != latest ] || [ -z "$(find "$link" -mtime +6)" ]; }
}

fetched() {
	local link=$cache/$1-$series

	is_fresh || locked "$cache/apt-$series.lock" fetch "$@"
	readlink -f "$link"
}

[ $# = 2 ] || die "usage: kernel.sh source|stock|checking SERIES"
series=$2
case $series in
6.1 | 6.12) number=${series/./\\.} ;;
latest) number='[0-9]+\.[0-9]+' ;;
*) die "KERNEL is \"$series\": it can be 6.1, 6.12 or latest" ;;
esac

case $1 in
source)
	fetched source "linux-source-$number"
	;;
stock)
	fetched stock "linux-image-$number(\.[0-9]+)?(-[0-9]+|\+deb[0-9]+(\+[0-9]+)?)-amd64"
	;;
checking)
	source=$(fetched source "linux-source-$number")
	kernel=$cache/checking-${source##*/source-}-$(wanted_options | sort | sha256sum | cut -c-12)
	cached "$kernel" build_checking
	echo "$kernel"
	;;
*)
	die "FLAVOUR is \"$1\": it can be stock or checking"
	;;
esac
