#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# initramfs.sh KERNEL: print the path of an initramfs that takes that kernel to the host's files.

# shellcheck source=userspace-tools/guest/common.sh
. "$(dirname "$0")/common.sh"

pack() {
	local root=$1.root modules=("$kernel"/lib/modules/*) number=10 module name

	rm -rf "$root"
	mkdir -p "$root"/{bin,etc,guest,host,links,memory,modules}
	"$harness/bin/copy-program" "$root" "$(command -v busybox)"
	for name in cp insmod mkdir mount switch_root; do
		ln -s busybox "$root/bin/$name"
	done
	ln -s /proc/self/fd "$root/links/fd"
	ln -s fd/0 "$root/links/stdin"
	ln -s fd/1 "$root/links/stdout"
	ln -s fd/2 "$root/links/stderr"
	cp "$harness/init" "$root/init"
	modprobe -C /dev/null -d "$kernel" -S "${modules[0]##*/}" --show-depends \
		-a virtio_pci 9pnet_virtio 9p overlay |
		awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r module; do
		number=$((number + 1))
		xz -dcf "$module" >"$root/modules/$number.ko"
	done
	(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$1"
	rm -r "$root"
}

kernel=$1
image=$kernel/initramfs-$(cat "$0" "$harness/init" | sha256sum | cut -c-12)
cached "$image" pack
echo "$image"
