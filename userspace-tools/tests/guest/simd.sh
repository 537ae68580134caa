#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Every setting of the simd parameter, on one CPU and on two, gives the picture that `render` does.
# cpus: 2
# kernel: stock
. "$TOP/userspace-tools/tests/tap.sh"

parameter=/sys/module/vcrtc/parameters/simd
second_cpu=/sys/devices/system/cpu/cpu1/online

# Large enough for two CPUs, and no whole number of strips or vectors.
head -c 1000000 "$VCRTC_MODULE" >bytes
cat >scene.ini <<'END'
[timing]
mode = 1021x767@60
[source1]
format = rgb565
pitch = 1001
data = bytes
[source2]
format = argb8888
start = 5001
pitch = 999
[lattice]
blocks = 1
[window1]
source = 2
x = 13
y = 17
width = 901
height = 701
mix = alpha
END
"$VCRTC" render scene.ini expected.ppm
"$VCRTC" load scene.ini

is_as_rendered() {
	"$VCRTC" capture got.ppm && cmp expected.ppm got.ppm
}

takes() {
	echo "$1" >"$parameter"
}

check_equal "the default is auto" auto "$(cat "$parameter")"
settings=(off sse2)
! grep -qw avx2 /proc/cpuinfo || settings+=(avx2)
for setting in "${settings[@]}" auto; do
	takes "$setting"
	check_equal "simd=$setting reads back" "$setting" "$(cat "$parameter")"
	check "simd=$setting composes the picture" is_as_rendered
done

echo 0 >"$second_cpu"
check "so does one CPU" is_as_rendered
echo 1 >"$second_cpu"

expect-kernel-message 'simd'
check_fails "an unknown setting is refused" 1 "Invalid argument" takes mmx
check_equal "and changes nothing" auto "$(cat "$parameter")"
check_match "the log names the known ones" "takes one of: auto, off, sse2" "$(dmesg)"
check "it can be given at load" vcrtc-reload simd=off
check_equal "and holds" off "$(cat "$parameter")"
done_testing
