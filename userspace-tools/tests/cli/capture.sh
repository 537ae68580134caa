#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# vcrtc capture and record, on a stand-in for the control node: depth, HDR, time and ffmpeg.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/video.sh"

patterns write
cc -D_GNU_SOURCE -shared -fPIC -I"$TOP/uapi" -o node.so \
	"$TOP/userspace-tools/tests/support/preload/node.c"
on_node=(env "LD_PRELOAD=$PWD/node.so" "ASAN_OPTIONS=${ASAN_OPTIONS:-}:verify_asan_link_order=0")
vcrtc() {
	"${on_node[@]}" "$VCRTC" "$@"
}

# A signal's flags, Colorspace and EOTF
sdr='0 0 0' wide='0 9 0' pq='1 9 2' hlg='1 9 3' variable='2 0 0'

# show SIGNAL PATTERN [FRAMES]
show() {
	for ((i = 1; i <= ${3:-1}; i++)); do
		echo "$i $((20 * i)) $i $1 $2.ppm"
	done >frames
}

hex() {
	od -An -v -tx1 | tr -d ' \n'
}

# cicp OPTION...: the four bytes of that chunk in a captured PNG
cicp() {
	vcrtc capture "$@" a.png && hex <a.png | sed -n 's/.*0000000463494350\(.\{8\}\).*/\1/p'
}

show "$pq" ramps
check "a 16-bit PPM has the code values" same ramps.ppm <(vcrtc capture --depth 16 -)
check_equal "a PNG of PQ says so" 09100001 "$(cicp --depth 16)"
check "and has them too" same <(tail -c $((1024 * 5 * 6)) ramps.ppm) \
	<(ffmpeg -v error -i a.png -pix_fmt rgb48be -f rawvideo - </dev/null)
check_equal "a tone-mapped PNG is plain" "" "$(cicp)"
show "$hlg" white
check_equal "a PNG of HLG, also with 8 bits" 09120001 "$(cicp --raw)"
show "$wide" white
check_equal "one of BT.2020 alone" 090d0001 "$(cicp --depth 16)"
show "$sdr" white
check_equal "one of sRGB is plain" "" "$(cicp --depth 16)"
show "$pq" white
check_equal "SDR white is captured as white" f3f3f3 "$(vcrtc capture - | tail -c 3 | hex)"
check_equal "or as its code value" 949494 "$(vcrtc capture --raw - | tail -c 3 | hex)"
check_equal "and recorded likewise" e18080 "$(vcrtc record -q - | tail -c 3 | hex)"
check_equal "with --raw too" 8f8080 "$(vcrtc record -q --raw - | tail -c 3 | hex)"
check_fails "capture has two depths" 2 "takes 8 or 16, not '10'" vcrtc capture --depth 10 -
check_fails "and so has record" 2 "takes 8 or 10, not '16'" vcrtc record --depth 16 -

show "$sdr" noise
check "8-bit Y4M is BT.601, to the byte" patterns bt601 < <(vcrtc record -q -)
show "$pq" ramps
vcrtc record -q --depth 10 hdr.y4m
check_equal "10-bit Y4M" 'YUV4MPEG2 W1024 H5 F50:1 Ip A1:1 C444p10 XCOLORRANGE=FULL' \
	"$(head -n 1 hdr.y4m)"
check "gives ffmpeg the code values of PQ" has_ramps
echo "2 40 2 $sdr white.ppm" >>frames
check_fails "a change of signal is reported" 0 'signal changed' vcrtc record -q --depth 10 a.y4m
check_equal "and a smaller picture is padded with black" 520200000000 \
	"$(tail -c $((1024 * 5 * 6)) a.y4m | head -c 6 | hex)"
check_equal "a tone-mapped video has nothing to report" "" "$(vcrtc record -q a.y4m 2>&1)"

# These pictures are one dot, whose luma is the letter.
for letter in a:5e b:60 c:61 d:62; do
	printf %b 'P6 1 1 65535\n' "\\x${letter#*:}"{,,,,,} >"${letter%:*}.ppm"
done
# letters OPTION...: the video, and what record says at its end
letters() {
	vcrtc record "$@" - 2>log | tail -n +2 | tr -cd abcd
	echo " $(grep -v '^recording:' log | xargs)"
}

# Frame 4 is lost.
printf "%s $variable %s.ppm\n" '1 1000 1' a '2 1030 2' b '3 1100 3' c '5 1160 5' d >frames
check_equal "variable refresh keeps its speed" "aabbbcccd recorded 9 frames, 0.18 s, 1 dropped" \
	"$(letters)"
check_equal "also with --no-repeat" "aabbbccd recorded 8 frames, 0.16 s, 1 dropped" \
	"$(letters --no-repeat)"
check_equal "and --seconds" "aabb recorded 4 frames, 0.08 s, 0 dropped" "$(letters --seconds 0.08)"

printf "%s $sdr %s.ppm\n" '1 20 7' a '2 40 7' a '9 180 8' b '10 200 9' b '11 220 9' c \
	'20 400 10' d >frames
check_equal "--every-frame has each flip once" "abbd recorded 4 frames, 0.08 s, 0 missed" \
	"$(letters --every-frame)"
check_equal "until so many frames" "ab " "$(letters -q --every-frame --frames 2)"
check_equal "or seconds of the display" "abb " "$(letters -q --every-frame --seconds 0.3)"
echo "400 8000 13 $sdr a.ppm" >>frames
check_match "it reports missed flips" '^abbda vcrtc: missed 2 of the flips' \
	"$(letters -q --every-frame)"

# compresses NAME FILE DESCRIPTION TOLERANCE OPTION...
compresses() {
	check_equal "$1" "" "$(vcrtc record -q "${@:5}" -- "$2" 2>&1)"
	check_equal "is padded and tagged" "$3" "$(describe "$2")"
	check "and has the right colours" has_bars "$2" "$4"
}

srgb_tags=128,34,yuv420p,tv,bt709,iec61966-2-1,bt709,3
pq_tags=128,34,yuv420p10le,tv,bt2020nc,smpte2084,bt2020,3
show "$sdr" bars 3
# shellcheck disable=SC2016
compresses "MP4, under a name that means something to a shell and to ffmpeg" \
	'-y pipe:$(touch x);%d.mp4' "h264,$srgb_tags" 12
compresses WebM a.webm "vp9,$srgb_tags" 12
check "the manual's line for 8 bits runs" recipe demo.mp4
check_equal "pads and tags" "h264,$srgb_tags" "$(describe demo.mp4)"
check "and keeps the colours" has_bars demo.mp4 16
show "$pq" bars 3
compresses "PQ in MP4" a.mp4 "hevc,$pq_tags" 24 --depth 10
check_match "with the compositor's metadata" \
	'red_x=34000/50000.*green_y=34500/50000.*max_luminance=10000000/10000.*max_content=800' \
	"$(ffprobe -v error -show_frames a.mp4 | xargs)"
vcrtc record -q --depth 10 hdr.y4m
check "the manual's line for PQ runs" recipe hdr.mp4
check_equal "pads and tags" "hevc,$pq_tags" "$(describe hdr.mp4)"
check "and keeps the colours" has_bars hdr.mp4 24
show "$hlg" bars 3
compresses "HLG in WebM" a.webm "vp9,${pq_tags/smpte2084/arib-std-b67}" 6 --depth 10
check "Ctrl-C keeps a video" setsid -w "${on_node[@]}" "$VCRTC" record a.mp4
check_equal "which is sRGB at 8 bits, and has every frame" "h264,$srgb_tags" "$(describe a.mp4)"
show "$pq" white
check "one dot is enough" vcrtc record --depth 10 a.mp4
done_testing
