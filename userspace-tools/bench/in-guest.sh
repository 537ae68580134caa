#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# in-guest.sh PEERS [SCENE...]: the part of the benchmark that runs in the guest.
set -euo pipefail

peers=$1
shift

kernel_kib() {
	awk '/^(SUnreclaim|VmallocUsed):/ { sum += $2 } END { print sum }' /proc/meminfo
}

# Comparing eight with one leaves out the module's code and DRM's.
measure_memory() {
	local one parameter

	vcrtc-reload mode=1920x1080@60
	sleep 1
	one=$(kernel_kib)
	for parameter in devices heads; do
		vcrtc-reload mode=1920x1080@60 "$parameter=8"
		sleep 1
		printf 'figure\tguest\tmemory/%s\t%d\n' "$parameter" $((($(kernel_kib) - one) / 7))
	done
}

# The console's blinking cursor must not be measured.
stop_console() {
	local console

	for console in /sys/class/vtconsole/vtcon*; do
		! grep -q 'frame buffer' "$console/name" || echo 0 >"$console/bind"
	done
}

if [ $# = 0 ]; then
	measure_memory
	for heads in 8 1; do
		vcrtc-reload "heads=$heads"
		stop_console
		"$TOP/build/bench/captures"
	done
fi
vcrtc-reload

# vkms warns of each vblank that it misses, and the serial console would slow it down.
# The host learns of the job's end through that console too.
levels=$(</proc/sys/kernel/printk)
trap 'echo "$levels" >/proc/sys/kernel/printk' EXIT
echo 4 >/proc/sys/kernel/printk
insmod "$peers/vkms.ko" enable_overlay=1
insmod "$peers/crc32_peer.ko"
mountpoint -q /sys/kernel/tracing || mount -t tracefs none /sys/kernel/tracing

stop_console
"$TOP/build/bench/guest" "$@"
[ $# != 0 ] || "$TOP/build/bench/draw"
