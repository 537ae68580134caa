# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For the guest tests that know what a head must show, and can draw that.

# expect_drawing WxH SCRIPT [OPTION...]: the picture becomes what the draw script leaves on black.
# The options are those of vcrtc expect. The head is that of /dev/vcrtc0, or of /dev/vcrtc$DEVICE.
expect_drawing() {
	printf '%s\n' "source1.pitch = $((4 * ${1%x*}))" 'lattice.blocks = 1' >reference.ini
	"$VCRTC" render --mode "$1" --draw - --source 1 reference.ini reference.png <<<"$2" &&
		"$VCRTC" --device "${DEVICE:-0}" expect --timeout 180 reference.png "${@:3}"
}
