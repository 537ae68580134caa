#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# In the guest: show.sh SCENE picture|shell, or show.sh SCENE serve PORT WEB_PORT
#
# Loads the module and the scene. Then saves the picture from QEMU's screen, or sets the scene in
# motion and either leaves a shell beside QEMU's window or serves the picture on those ports.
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

mirror() {
	local view first_frame

	echo "vcrtc: vcrtc view"
	exec {view}< <(exec vcrtc view)
	read -r first_frame <&"$view"
	echo "vcrtc: $first_frame"
}

# Starts the scene's own script, and a shell on vcrtc's console.
come_alive() {
	local start

	if [ -f "$companion" ]; then
		[ -x "$companion" ] && start=("$companion") || start=(sh "$companion")
		"${start[@]}" >"$SHARED/companion.log" 2>&1 &
	fi
	export PS1='\[\e[1;36m\]guest\[\e[0m\] # '
	while :; do
		TERM=linux setsid -wc bash --norc <>/dev/tty1 >&0 2>&0 || sleep 1
	done &
}

# The guest's address is reached only from the host's loopback, so that is the one to print.
serve() {
	local address

	echo "vcrtc: vcrtc serve --input"
	modprobe -a uinput evdev
	address=$(start-network)
	cat <<-END

		The console has a root shell in the guest. The host's files are there, and changes
		to them are forgotten, except in $SHARED (build/serve/share on the host).
		Ctrl-C here stops the guest. From another machine, first run:

		    ssh -N -L $2:127.0.0.1:$2 THIS_HOST

	END
	set -o pipefail
	vcrtc serve --input --unencrypted --listen "$address:$1" --web "$address:$2" |
		sed -u "s/$address/127.0.0.1/"
}

echo "vcrtc: insmod vcrtc.ko, on Linux $(uname -r)"
vcrtc-reload
[ "$2" = serve ] || modprobe bochs
printf '\e[H\e[2J' >/dev/tty1
run_on_console 'uname -sr'

echo "vcrtc: vcrtc load ${scene#"$TOP/"}"
vcrtc load "$scene"
[ ! -f "$drawing" ] || vcrtc draw --source 1 - <"$drawing"
run_on_console 'vcrtc info | pr -t -2 -w 118'

case $2 in
picture)
	printf '%b' "$prompt" >/dev/tty1
	mirror
	qemu-screendump "$SHARED/screen.png"
	;;
serve)
	come_alive
	serve "$3" "$4"
	;;
shell)
	mirror
	come_alive
	cat <<-END

		This is a root shell in the guest, and QEMU's window has another on vcrtc's console.
		The host's files are here, and changes to them are forgotten, except in $SHARED
		(build/run/share on the host). Try "vcrtc --help". "exit" stops the guest.

	END
	stty -F /dev/ttyS1 sane
	TERM=vt220 setsid -wc bash --norc <>/dev/ttyS1 >&0 2>&0 || true
	;;
esac
