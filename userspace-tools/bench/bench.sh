#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make bench`: the native part and the guest part, then the table and build/bench.json. T=SCENES runs those alone.

# shellcheck source=userspace-tools/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

bench=$top/userspace-tools/bench
out=$top/build/bench
read -ra scenes <<<"${T:-}"

# The peer is vkms as 6.12 has it, whatever KERNEL says.
kernel=$("$harness/kernel.sh" stock 6.12)

build_peers() {
	local dir=$1 source

	source=$("$harness/kernel.sh" source 6.12)
	say "building vkms from ${source##*/}"
	rm -rf "$dir"
	cp -r "$source/drivers/gpu/drm/vkms" "$dir"
	cp "$bench/crc32_peer.c" "$dir"
	echo 'obj-m += crc32_peer.o' >>"$dir/Makefile"
	make -s -j"$(nproc)" -C "$kernel/build" M="$dir" CONFIG_DRM_VKMS=m modules >&2
}

peers=$cache/peers-${kernel##*/}-$(sha256sum <"$bench/crc32_peer.c" | cut -c-12)
cached "$peers" build_peers
"$harness/module.sh" "$kernel" >/dev/null

say "timing the composer against pixman, libyuv and memcpy"
"$out/native" "${scenes[@]}" >"$out/lines"
[ ${#scenes[@]} != 0 ] || { "$out/record" && "$out/sweep"; } >>"$out/lines"

say "timing the module against vkms, which takes a few minutes"
python3 -B "$harness/boot.py" --seconds 1800 "$out/boot" "$kernel" \
	"$bench/in-guest.sh" "$peers" "${scenes[@]}" | tee -a "$out/lines" |
	while IFS=$'\t' read -r kind _ name _; do
		case $kind in
		row) say "timed $name" ;;
		figure) ;;
		*) say "$kind" ;;
		esac
	done

python3 -B "$bench/table.py" "$out/lines" "$top/build/bench.json"
