# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Reading videos back with ffmpeg, and running the manual's lines for it.

patterns() {
	python3 -BS "$TOP/userspace-tools/tests/support/video_patterns.py" "$@"
}

# recipe OUT: runs the command of picture.rst whose last word is OUT.
recipe() {
	local line

	line=$(sed -e ':join' -e '/\\$/{N; s/\\\n//; b join' -e '}' \
		"$TOP/Documentation/picture.rst" | grep "ffmpeg -i .* $1\$") &&
		eval "$line" </dev/null
}

# has_bars FILE TOLERANCE: the first frame, decoded as its tags say, shows the colour bars.
has_bars() {
	ffmpeg -v error -i "file:$1" -frames:v 1 -vf zscale=m=gbr:r=full,format=gbrp10le \
		-f rawvideo - </dev/null | patterns bars "$2"
}

# has_ramps: by the manual's line, hdr.y4m holds the ramps. YCbCr costs a colour one code value.
has_ramps() {
	recipe hdr.raw && patterns ramps 1 <hdr.raw
}

# describe FILE: the codec, size, pixel format, range, matrix, transfer, primaries and frames
describe() {
	local entries=codec_name,width,height,pix_fmt,nb_read_packets

	entries+=,color_range,color_space,color_transfer,color_primaries
	ffprobe -v error -count_packets -of csv=p=0 -show_entries "stream=$entries" "file:$1" |
		sed -n '1s/,*$//p'
}
