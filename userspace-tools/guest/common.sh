# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034 # the variables are for the scripts that source this
# What every host-side script of the harness starts with.

set -euo pipefail
shopt -s inherit_errexit nullglob

harness=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd -P)
top=${harness%/userspace-tools/guest}
cache=${XDG_CACHE_HOME:-$HOME/.cache}/vcrtc

# Debian keeps depmod and modinfo off an ordinary user's path.
PATH=$PATH:/usr/sbin:/sbin

# Our make's variables, such as KERNEL or T, must not reach the kernel's.
unset MAKEFLAGS MFLAGS MAKELEVEL MAKEOVERRIDES

# Progress goes to standard error: standard output is a script's result.
say() {
	printf 'vcrtc: %s\n' "$*" >&2
}

die() {
	say "$@"
	exit 1
}

# checked_scene: print the path of $SCENE. A faulty scene is refused at once, not after a boot.
checked_scene() {
	local scene

	[ -f "${SCENE:-}" ] || die "SCENE is \"${SCENE:-}\", and there is no such file"
	scene=$(realpath -s -- "$SCENE")
	"$top/build/vcrtc" render "$scene" - >/dev/null
	printf '%s\n' "$scene"
}

# source_files PATH...: the files there, without what a build leaves among them
source_files() {
	find "$@" -name __pycache__ -prune -o -type f ! -name '.*' ! -name '*.o' ! -name '*.ko' \
		! -name '*.mod' ! -name '*.mod.c' ! -name Module.symvers ! -name modules.order \
		! -name mkrom ! -name mkcurves ! -name tables.h -print
}

# locked FILE COMMAND...: run COMMAND in a subshell that holds the lock FILE.
locked() (
	mkdir -p "$(dirname "$1")"
	exec {lock}>"$1"
	if ! flock -n "$lock"; then
		say "waiting for another run that holds $1"
		flock "$lock"
	fi
	"${@:2}"
)

# cached PATH MAKER ARGUMENT...: unless PATH exists, have MAKER make it.
# MAKER gets a temporary name first, so that PATH is whole or absent.
cached() {
	[ -e "$1" ] || locked "$1.lock" make_cached "$@"
}

make_cached() {
	[ ! -e "$1" ] || return 0
	"$2" "$1.partial" "${@:3}"
	mv -T "$1.partial" "$1"
}
