#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# examples/scroll.c: the map moves, the panel stays, and each step takes a vblank.
# module: mode=640x480@60 memory_mb=1
. "$TOP/userspace-tools/tests/tap.sh"

scroll=$TOP/build/examples/scroll

# dots FILE X Y COUNT, of a PPM of 640 x 480
dots() {
	od -An -v -tx1 -j $((15 + 3 * (640 * $3 + $2))) -N $((3 * $4)) "$1"
}

frame() {
	vcrtc info | awk '$1 == "frames" { print $2 + 0 }'
}

check "it runs" "$scroll" 1
vcrtc capture a.ppm
first=$(frame)
check "and for longer" "$scroll" 121
check "no two steps share a vblank" test $(($(frame) - first)) -ge 121
vcrtc capture b.ppm

check_equal "the map has moved by 240 and 120" "$(dots a.ppm 240 320 400)" "$(dots b.ppm 0 200 400)"
check "so that other land is in view" test "$(dots a.ppm 0 200 400)" != "$(dots b.ppm 0 200 400)"
check_equal "the panel has stayed" " 16 1c 3a" "$(dots b.ppm 32 32 1)"
check_equal "with its label" "$(dots a.ppm 64 82 64)" "$(dots b.ppm 64 82 64)"
check "and new figures" test "$(dots a.ppm 32 82 384)" != "$(dots b.ppm 32 82 384)"
done_testing
