#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# kernel.sh source|stock|checking|arm64 SERIES: put a kernel in the cache, and print its folder.
#
# Nothing is installed on the host. A stock or checking kernel's folder holds vmlinuz,
# build/ (to build modules against) and lib/modules/. That of arm64 has build/ alone.

# shellcheck source=userspace-tools/guest/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=userspace-tools/guest/archive.sh
. "$harness/archive.sh"
# shellcheck source=userspace-tools/guest/stock.sh
. "$harness/stock.sh"
# shellcheck source=userspace-tools/guest/checking.sh
. "$harness/checking.sh"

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

# fetch source|stock|arm64 PATTERN: unpack the newest such package, and point $link at it.
fetch() {
	local package version

	! is_fresh || return 0
	if [ "$1" = arm64 ]; then
		open_archive arm64
	else
		open_archive
	fi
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

[ $# = 2 ] || die "usage: kernel.sh source|stock|checking|arm64 SERIES"
series=$2
case $series in
6.1 | 6.12) number=${series/./\\.} ;;
latest) number='[0-9]+\.[0-9]+' ;;
*) die "KERNEL is \"$series\": it can be 6.1, 6.12 or latest" ;;
esac

release="$number(\.[0-9]+)?(-[0-9]+|\+deb[0-9]+(\+[0-9]+)?)"

case $1 in
source)
	fetched source "linux-source-$number"
	;;
stock)
	fetched stock "linux-headers-$release-amd64"
	;;
arm64)
	fetched arm64 "linux-headers-$release-arm64"
	;;
checking)
	source=$(fetched source "linux-source-$number")
	kernel=$cache/checking-${source##*/source-}-$(wanted_options | sort | sha256sum | cut -c-12)
	cached "$kernel" build_checking
	# Newer kernels write the folder's name, as it was during the build, into their Makefile.
	! grep -q '\.partial/build$' "$kernel/build/Makefile" ||
		sed -i 's|\.partial/build$|/build|' "$kernel/build/Makefile"
	echo "$kernel"
	;;
*)
	die "FLAVOUR is \"$1\": it can be stock or checking"
	;;
esac
