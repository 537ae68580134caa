# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Unpacking one of Debian's own kernels, so that it boots and takes modules from where it lies.

# parts_of RELEASE: its packages. The unsigned image comes and goes with the headers. The
# signed one is published days later, and stays when they are gone.
parts_of() {
	archive apt-cache pkgnames linux- | grep -Fx -e "linux-image-$1-unsigned" \
		-e "linux-binary-unsigned-$1" -e "linux-modules-$1" ||
		die "Debian's archive has headers for Linux $1, and no image"
	archive apt-cache depends --recurse --important "linux-headers-$1" |
		grep -E '^linux-(base|headers|kbuild)-[0-9]'
}

# unpack FOLDER PACKAGE...
unpack() {
	local deb

	mkdir -p "$1"
	download "$@"
	for deb in "$1"/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" |
			tar -x -C "$1" --no-same-owner --keep-directory-symlink
		rm "$deb"
	done
}

# modpost and objtool from a newer Debian want its C library: run them with a private copy.
lend_libc() {
	local dir=$1 libc=${1%.partial}/libc/usr/lib/x86_64-linux-gnu tool

	find "$dir"/usr/lib/linux-kbuild-* -type f -executable | while read -r tool; do
		[[ $(ldd "$tool" 2>&1) == *GLIBC_*'not found'* ]] || continue
		[ -d "$dir/libc" ] || unpack "$dir/libc" libc6
		mv "$tool" "$tool.elf"
		# shellcheck disable=SC2016 # for the wrapper
		printf '#!/bin/bash\nexec %q --library-path %q "$0.elf" "$@"\n' \
			"$libc/ld-linux-x86-64.so.2" "$libc" >"$tool"
		chmod +x "$tool"
	done
}

# forget HEADERS OPTION...: have modules built as if the kernel lacked these options.
forget() {
	local option

	for option in "${@:2}"; do
		sed -i "/\<CONFIG_${option}[= ]/d" "$1/include/config/auto.conf" \
			"$1/include/generated/autoconf.h"
	done
}

# unless_gcc_takes HEADERS OPTION FLAG CODE
unless_gcc_takes() {
	gcc -Werror "$3" -fsyntax-only -x c - <<<"$4" 2>/dev/null || forget "$1" "$2"
}

# adopt_headers FOLDER RELEASE
adopt_headers() {
	local dir=$1 release=$2 headers=$1/build

	ln -s "usr/src/linux-headers-$release" "$dir/build"
	sed -i "s|/usr/src/|${dir%.partial}/usr/src/|g" "$headers/Makefile"
	lend_libc "$dir"

	# A module's type information takes pahole and vmlinux. The option also shapes
	# struct module, so it leaves the makefiles and stays in the C header.
	sed -i '/^CONFIG_DEBUG_INFO_BTF_MODULES=/d' "$headers/include/config/auto.conf"
	# shellcheck disable=SC2016 # for make
	echo 'override PAHOLE_VERSION = $(CONFIG_PAHOLE_VERSION)' >>"$headers/.kernelvariables"

	# The headers name their own Debian's compiler. Ours may be older, and then goes without
	# two features that change no structure.
	sed -i 's/gcc-[0-9]*$/gcc/' "$headers/.kernelvariables"
	unless_gcc_takes "$headers" CC_HAS_MIN_FUNCTION_ALIGNMENT -fmin-function-alignment=16 ''
	unless_gcc_takes "$headers" CC_HAS_ASSUME -Wattributes \
		'void f(void) { __attribute__((__assume__(1))); }'
}

unpack_stock() {
	local dir=$1 release=${2#linux-headers-} parts

	say "fetching and unpacking Debian's kernel $release and its headers (not installing them)"
	rm -rf "$dir"
	mkdir -p "$dir/lib" "$dir/usr/lib/modules"
	ln -s ../usr/lib/modules "$dir/lib/modules"
	parts=$(parts_of "$release")
	mapfile -t parts <<<"$parts"
	unpack "$dir" "${parts[@]}"
	cp "$(find "$dir" -type f -name 'vmlinuz*' -print -quit)" "$dir/vmlinuz"
	depmod -b "$dir" "$release"
	adopt_headers "$dir" "$release"
}

# Headers to cross-compile against: arm64's own, with the build tools for this machine
unpack_arm64() {
	local dir=$1 headers=$2 common=${2%arm64}common tools

	say "fetching and unpacking $headers"
	rm -rf "$dir"
	tools=$(archive apt-cache depends "$headers:arm64" | grep -o 'linux-kbuild-[^:>]*' |
		sort -u)
	unpack "$dir" "$headers:arm64" "$common" "$tools:amd64"
	adopt_headers "$dir" "${headers#linux-headers-}"
}
