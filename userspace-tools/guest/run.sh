#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make run`: show $SCENE in QEMU, in a window or, with no desktop, as build/run/screen.png.

# shellcheck source=userspace-tools/guest/common.sh
. "$(dirname "$0")/common.sh"

out=$top/build/run
rm -f "$out/screen.png"

scene=$(checked_scene)
kernel=$("$harness/kernel.sh" "${FLAVOUR:-stock}" "${KERNEL:-6.12}")

if [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ] && [ -t 0 ]; then
	"$harness/packages.sh" desktop
	if qemu-system-x86_64 -M none -nodefaults -display gtk -monitor stdio <<<quit >/dev/null; then
		exec python3 -B "$harness/boot.py" --desktop "$out" "$kernel" \
			"$harness/show.sh" "$scene" shell
	fi
	say "QEMU cannot open a window on this desktop, so it will run without one"
fi

python3 -B "$harness/boot.py" --seconds 180 "$out" "$kernel" "$harness/show.sh" "$scene" picture
mv "$out/share/screen.png" "$out/screen.png"
say "QEMU's screen is in build/run/screen.png"
