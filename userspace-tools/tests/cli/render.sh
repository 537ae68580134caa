#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# vcrtc render: a scene's picture, or a refusal that says where to look.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/bad_scenes.sh"
. "$TOP/userspace-tools/tests/support/video.sh"

printf '\x40\x80' >bits
cat >dots.ini <<'END'
; Two rows of two dots
[timing]
mode = 2x2@60
[source1]
format = c1
pitch = 1
data = bits
fg = #ff8001
bg = #000002
[lattice]
blocks = 1
END
printf 'P6\n2 2\n255\n\0\0\2\377\200\1\377\200\1\0\0\2' >expected.ppm

check "render writes PPM" "$VCRTC" render dots.ini dots.ppm
check "with the scene's pixels" cmp expected.ppm dots.ppm
check "and the same from a pipe to a pipe" cmp expected.ppm <("$VCRTC" render - - <dots.ini)
sed 's/$/\r/' dots.ini | iconv -t UTF-16 >windows.ini
check "and from UTF-16 with CRLF" cmp expected.ppm <("$VCRTC" render windows.ini -)

check "render writes PNG" "$VCRTC" render -- dots.ini '-dots .PNG'
printf 'timing.mode=2x2\nlattice.blocks=1\nsource1.image=-dots .PNG' >again.ini
check "which holds the same pixels" cmp expected.ppm <("$VCRTC" render again.ini -)

# White and black are 235 and 16, with no chroma.
sed '/^[fb]g/d' dots.ini >white.ini
frame=$'FRAME\n\20\353\353\20\200\200\200\200\200\200\200\200'
check "render writes a video" "$VCRTC" render --frames 3 white.ini white.y4m
check_match "of the scene's size" '^YUV4MPEG2 W2 H2 F[0-9]+:[0-9]+ .*C444' "$(head -1 white.y4m)"
check "with each frame" same <(printf %s "$frame"{,,}) <(tail -n +2 white.y4m)
check "and the same to a pipe" same white.y4m <("$VCRTC" render --frames 3 white.ini -)

# Eight dots are converted together, and the seven after them, which repeat them, one by one.
python3 -c 'import random, sys
random.seed(1)
sys.stdout.buffer.write(b"P6 15 999 255 " + b"".join((random.randbytes(24) * 2)[:45] for _ in range(999)))' >noise.ppm
printf 'timing.mode=15x999\nlattice.blocks=1\nsource1.image=noise.ppm' >noise.ini
samples=$("$VCRTC" render --frames 2 noise.ini - | tail -c $((3 * 15 * 999)) | od -An -v -tx1 -w15)
check_equal "a colour has the same samples in any column" "$(cut -c-21 <<<"$samples")" \
	"$(cut -c25- <<<"$samples")"
check "and they are those of noise" test "$(sort -u <<<"$samples" | wc -l)" = $((3 * 999))

check "render writes MP4" "$VCRTC" render --frames 3 white.ini white.mp4
check_equal "with each frame" h264,2,2,yuv420p,tv,bt709,iec61966-2-1,bt709,3 "$(describe white.mp4)"
ln -s /dev/stdout piped.mp4
"$VCRTC" render --frames 3 white.ini piped.mp4 | cat >fragments.mp4
check_equal "also into a pipe" "$(describe white.mp4)" "$(describe fragments.mp4)"
cp white.mp4 before.mp4
check_fails "without ffmpeg it says what is missing" 1 'white.mp4 needs ffmpeg' \
	env PATH=/none "$VCRTC" render white.ini white.mp4
mkdir broken && printf '#!/bin/sh\nexit 7\n' >broken/ffmpeg && chmod +x broken/ffmpeg
check_fails "an ffmpeg that reads nothing" 1 '^vcrtc: ffmpeg failed with status 7' \
	env PATH=broken "$VCRTC" render --frames 9 /dev/null white.mp4
check_fails "one that cannot write" 1 '^vcrtc: ffmpeg failed' \
	prlimit --fsize=256 "$VCRTC" render white.ini white.mp4
check "each leaves the older video" cmp before.mp4 white.mp4
check "the exact engine gives the same pixels" same expected.ppm \
	<("$VCRTC" render --exact dots.ini -)
check "a script draws before the picture" same expected.ppm \
	<(sed /^data/d dots.ini >blank.ini &&
		"$VCRTC" render --draw - --source 1 blank.ini - <<<'line 1 0 0 1 1')
check_fails "a missing script" 1 '^vcrtc: none.draw: No such file' \
	"$VCRTC" render --draw none.draw --source 1 dots.ini dots.ppm

: >empty.ini
size() {
	"$VCRTC" render "$@" empty.ini - | sed -n 2p
}
check_equal "the mode is the module's default" "1024 768" "$(size)"
check_equal "or that of --mode" "376 240" "$(size --mode 376x240@60)"
printf '[source1]\nstart = 0x4000000\n' >high.ini
check_fails "the memory is 64 MiB" 1 'source1.start: .*0 to 67108863' "$VCRTC" render high.ini -
check "or that of --memory-mb" "$VCRTC" render --memory-mb 65 high.ini high.ppm

refused() {
	check_fails "$1" 1 "$2" "$VCRTC" render bad.ini dots.ppm
}
each_bad_scene refused
check_fails "a missing scene" 1 '^vcrtc: none.ini: No such file' "$VCRTC" render none.ini dots.ppm
check_fails "a picture as the scene" 1 'balloon.png:.*not text' "$VCRTC" render balloon.png dots.ppm
check "a refusal leaves the older picture" cmp expected.ppm dots.ppm
check_fails "a missing folder" 1 'none/a.png: No such file' "$VCRTC" render dots.ini none/a.png
ln -s /dev/full full.png
check_fails "a full disk" 1 'full.png: No space left' "$VCRTC" render empty.ini full.png
if chown 1234:5678 dots.ppm 2>/dev/null; then
	chmod 640 dots.ppm
	check "root replaces a user's picture" "$VCRTC" render dots.ini dots.ppm
	check_equal "which stays the user's" "1234:5678 640" "$(stat -c '%u:%g %a' dots.ppm)"
fi
check_fails "a limit on a file's size" 1 'large.ppm: File too large' \
	prlimit --fsize=4096 "$VCRTC" render empty.ini large.ppm
check_equal "no failure leaves a part of a file" "" "$(find . -name '.vcrtc-*' -o -name large.ppm)"
printf 'a\033b\302\233c\302\260\n' >bad.ini
refused "a message has no control characters" "'a\?b\?c°'"
done_testing
