# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For the guest tests of the connector, the console, and the programs that use them.
. "$TOP/userspace-tools/tests/support/reference.sh"

# A pipe that stays empty. Waiting on it takes no CPU from what is awaited, as starting sleep would.
exec {silence}<> <(:)

# await COMMAND...: run it until it succeeds, for at most three minutes.
await() {
	local end=$((SECONDS + 180)) tenths=1

	until "$@"; do
		((SECONDS < end)) || return 1
		read -r -t "0.$tenths" -u "$silence"
		((tenths = tenths < 8 ? 2 * tenths : 8))
	done
}

# connector_of CARD: the folder in sysfs of that card's monitor
connector_of() {
	echo /sys/class/drm/card"$1"-Virtual-*
}

# Clears the console, hides its cursor, and writes a red cell and then a white block.
paint_console() {
	printf '\033[?25l\033[0m\033[2J\033[H\033[41m \033[0;1;37m\342\226\210\033[0m' >/dev/tty0
}

# await_console WxH [ROWS]: the picture is what paint_console wrote, in a font of 16 or ROWS rows.
await_console() {
	expect_drawing "$1" "fill 0 0 8 ${2:-16} #aa0000"$'\n'"fill 8 0 8 ${2:-16} #ffffff"
}

# master_mode NODE: the mode that a DRM master runs on that head, such as 640x480@60
master_mode() {
	"$VCRTC" --device "$1" info | sed -n 's/^ *mode  *\([^ ]*\) .*set by a DRM master$/\1/p'
}
