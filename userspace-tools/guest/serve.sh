#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make serve`: show $SCENE from a guest, to VNC clients on $PORT and to browsers on $WEB_PORT.

# shellcheck source=userspace-tools/guest/common.sh
. "$(dirname "$0")/common.sh"

# check_port NAME VALUE
check_port() {
	if [[ ! $2 =~ ^[1-9][0-9]{0,4}$ ]] || (($2 > 65535)); then
		die "$1 is \"$2\", and must be 1 to 65535"
	fi
	python3 -c 'import socket, sys; socket.create_server(("127.0.0.1", int(sys.argv[1])))' \
		"$2" 2>/dev/null || die "port $2 is in use or is not yours; choose another with $1="
}

port=${PORT:-5900}
check_port PORT "$port"
web_port=${WEB_PORT:-$((port - 100))}
check_port WEB_PORT "$web_port"
[ "$port" != "$web_port" ] || die "PORT and WEB_PORT must differ"
scene=$(checked_scene)

# The checking kernel has neither a network nor uinput.
kernel=$("$harness/kernel.sh" stock "${KERNEL:-6.12}")
exec python3 -B "$harness/boot.py" --forward "$port" --forward "$web_port" \
	"${GUEST_FOLDER:-$top/build/serve}" "$kernel" \
	"$harness/show.sh" "$scene" serve "$port" "$web_port"
