#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# In the guest: show.sh SCENE picture|shell
#
# Loads the module and the scene, and mirrors it on QEMU's card. Then saves QEMU's screen,
# or sets the scene in motion and leaves a shell.
set -eu

scene=$1
companion=${scene%.*}.sh
drawing=${scene%.*}.draw
prompt='\e[1;36mguest\e[0m # '

# run_on_console LINE: as if it were typed on vcrtc's own console
run_on_console() {
	printf '%b%s\n' "$prompt" "$1"
	eval "$1"
} >/dev/tty1

echo "vcrtc: insmod vcrtc.ko, on Linux $(uname -r)"
vcrtc-reload
modprobe bochs
printf '\e[H\e[2J' >/dev/tty1
run_on_console 'uname -sr'

echo "vcrtc: vcrtc load ${scene#"$TOP/"}"
vcrtc load "$scene"
[ ! -f "$drawing" ] || vcrtc draw --source 1 - <"$drawing"
run_on_console 'vcrtc info | pr -t -2 -w 118'

echo "vcrtc: vcrtc view"
if [ "$2" = picture ]; then
	printf '%b' "$prompt" >/dev/tty1
fi
exec {view}< <(exec vcrtc view)
read -r first_frame <&"$view"
echo "vcrtc: $first_frame"

if [ "$2" = picture ]; then
	exec qemu-screendump "$SHARED/screen.png"
fi

if [ -f "$companion" ]; then
	[ -x "$companion" ] && start=("$companion") || start=(sh "$companion")
	"${start[@]}" >"$SHARED/companion.log" 2>&1 &
fi

export PS1='\[\e[1;36m\]guest\[\e[0m\] # '
TERM=linux setsid -c bash --norc <>/dev/tty1 >&0 2>&0 &

cat <<END

This is a root shell in the guest, and QEMU's window has another on vcrtc's console.
The host's files are here, and changes to them are forgotten, except in $SHARED
(build/run/share on the host). Try "vcrtc --help". "exit" stops the guest.

END
stty -F /dev/ttyS1 sane
TERM=vt220 setsid -wc bash --norc <>/dev/ttyS1 >&0 2>&0 || true
