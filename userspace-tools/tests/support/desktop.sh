# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For the tests of whole desktops. They start on the host, and go on in a guest with a session.

[ -n "${VCRTC_MODULE:-}" ] ||
	SESSION=1 FLAVOUR=${FLAVOUR:-stock} GUEST_FOLDER=$TOP/build/results/${0##*/}.guest \
		CMD=$(printf %q "$0") exec "$TOP/userspace-tools/guest/command.sh"

. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/monitor.sh"
cd "$SHARED" || exit

# eventually COMMAND...: under emulation, a desktop can take minutes to start.
eventually() {
	local end=$((SECONDS + 600))

	until "$@"; do
		((SECONDS < end)) && kill -0 "$compositor" || return
		sleep 2
	done
}

runs_at() {
	[ "$(master_mode "$1")" = "$2" ]
}

# is_lit HEAD: the desktop is drawn, in a place where no cursor is. The picture is kept as a PNG.
is_lit() {
	vcrtc --device "$1" wait master --region 100,100,8,8 --timeout 600 &&
		vcrtc --device "$1" capture "head$1.png"
}

# check_desktop COMMAND...: the compositor shows something on each of two heads.
check_desktop() {
	vcrtc-reload devices=0
	vcrtc-configfs load
	vcrtc create desk --heads 2 >card
	printf '[card]\ndesktop_ignore = on\n' >hidden.ini
	vcrtc create hidden --like hidden.ini >hidden-card
	vcrtc --device 0 mode 800x600@60
	vcrtc --device 1 mode 640x480@75
	udevadm settle

	"$@" >compositor.log 2>&1 &
	compositor=$!
	check "it runs the first head's mode" eventually runs_at 0 800x600@60
	check "and the second head's" eventually runs_at 1 640x480@75
	check "the first head has a picture" is_lit 0
	check "and so has the second" is_lit 1

	vcrtc --device 1 set connector.connected=off
	check "it turns an unplugged head off" eventually runs_at 1 ""
	vcrtc --device 1 set timing.mode=1024x768@60 connector.connected=on
	check "it lights the head again, in a new mode" eventually runs_at 1 1024x768@60
	check "with a picture" is_lit 1
	check "the first head is still lit" is_lit 0
	check_equal "it has left the card with desktop_ignore alone" "" "$(master_mode 2)"

	check "it has lived until told to end" kill $compositor
	wait $compositor
	tail -n 30 compositor.log >&2
	done_testing
}
