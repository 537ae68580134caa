#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# vcrtc record: the header, the colours, the length, and an end by signal.
. "$TOP/userspace-tools/tests/tap.sh"

# 20 frames a second of 4 x 1 dots: black, white, red and blue.
printf '\0\0\0\0\377\377\377\0\0\0\377\0\377\0\0\0' >dots
vcrtc set timing.mode='0.2 4 10 20 100 1 10 20 100' source1.data=dots lattice.blocks=1
header='YUV4MPEG2 W4 H1 F20:1 Ip A1:1 C444 XCOLORRANGE=LIMITED'

# video FRAMES: with BT.601's published values for those four colours
video() {
	local i

	echo "$header"
	for ((i = 0; i < $1; i++)); do
		printf 'FRAME\n\x10\xeb\x51\x29\x80\x80\x5a\xf0\x80\x80\xf0\x6e'
	done
}

# start OPTION...: records through a pipe, and returns once the header has come through it.
start() {
	rm -f pipe && mkfifo pipe
	vcrtc record "$@" - >pipe 2>log &
	exec 3<pipe
	read -r -u 3 first
}

finish() {
	{ echo "$first" && cat <&3; } >piped.y4m
	wait $!
	check_equal "$1" 0 $?
}

check_match "--frames" '^recorded 5 frames, 0.25 s, [0-4] dropped$' \
	"$(vcrtc record --frames 5 a.y4m 2>&1)"
check "gives so many, in the true colours" cmp <(video 5) a.y4m
vcrtc record -q --seconds 0.5 a.y4m
check "--seconds counts the display's time" cmp <(video 10) a.y4m

start
sleep 0.3 && kill -STOP $! && sleep 1 && kill -CONT $! && sleep 0.5 && kill -TERM $!
finish "a signal ends a recording"
read -r _ frames _ _ _ dropped _ < <(tail -n 1 log)
check "with whole frames" cmp <(video "$frames") piped.y4m
check "those that it missed are counted, and stood in for" \
	test "$dropped" -ge 15 -a "$frames" -gt "$dropped"

start --no-repeat --seconds 2
kill -STOP $! && sleep 1 && kill -CONT $!
finish "--no-repeat"
read -r _ frames _ _ _ dropped _ < <(tail -n 1 log)
check "leaves them out" test "$dropped" -ge 15 -a $((frames + dropped)) = 40

start
vcrtc mode 2x2@60
sleep 1 && kill -TERM $!
finish "a change of mode does not end it"
check "and the picture is cut and padded" cmp <(tail -c 18 piped.y4m) \
	<(printf 'FRAME\n\x10\xeb\x10\x10\x80\x80\x80\x80\x80\x80\x80\x80')

vcrtc mode 640x480@60
check_match "the rate is the true one" ' W640 H480 F5035:84 ' \
	"$(vcrtc record -q --frames 1 vga.y4m && head -n 1 vga.y4m)"
vcrtc record --seconds 3 - 2>log | while [ "$(head -c 921600 | wc -c)" != 0 ]; do sleep 0.1; done
check_match "a slow output is not buried under stand-ins" 'too slow for [0-9]+ frames' "$(<log)"
mkdir small && mount -t tmpfs -o size=2m tmpfs small
check_fails "a full disk ends it" 1 'No space left' vcrtc record small/a.y4m
check_equal "and keeps the whole frames" $(($(stat -c %s vga.y4m) + 6 + 640 * 480 * 3)) \
	"$(stat -c %s small/a.y4m)"
umount small
done_testing
