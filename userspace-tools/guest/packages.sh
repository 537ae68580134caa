#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# packages.sh GROUP...: install what packages.txt lists for these groups, if it is missing.

# shellcheck source=userspace-tools/guest/common.sh
. "$(dirname "$0")/common.sh"

packages_of() {
	local group

	for group; do
		awk -v group="$group" '
			$1 == group { found = 1; for (i = 2; i <= NF; i++) print $i }
			END { exit !found }' "$harness/packages.txt" ||
			die "packages.txt has no group \"$group\""
	done | sort -u
}

missing_of() {
	comm -23 <(printf '%s\n' "$@") \
		<(dpkg-query -W -f '${db:Status-Status} ${Package}\n' |
			sed -n 's/^installed //p' | sort -u)
}

is_debian() {
	grep -Eqs '^ID="?debian' "${VCRTC_OS_RELEASE:-/etc/os-release}"
}

install() {
	local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
	local log=$cache/packages.log

	say "installing $*"
	if [ "$(id -u)" != 0 ]; then
		command -v sudo >/dev/null ||
			die "there is no sudo here; as root, run: apt-get install $*"
		apt=(sudo "${apt[@]}")
	fi
	# One unreachable source fails the update, and need not fail the installation.
	"${apt[@]}" update >"$log" || true
	"${apt[@]}" install -y --no-install-recommends "$@" >>"$log" ||
		die "the installation failed, see $log; as root, run: apt-get install $*"
}

list=$(packages_of "$@" | sed "s/GCC/$(gcc -dumpversion 2>/dev/null || echo 12)/")
mapfile -t wanted <<<"$list"

if ! is_debian; then
	[ -z "${VCRTC_HAVE_PACKAGES:-}" ] || exit 0
	say "this is not Debian. Install your distribution's counterparts of:"
	printf '%s\n' "${wanted[*]}" | fold -s -w 72 | sed 's/^/    /' >&2
	die "then run this again with VCRTC_HAVE_PACKAGES=1"
fi

mapfile -t missing < <(missing_of "${wanted[@]}")
[ ${#missing[@]} = 0 ] || locked "$cache/packages.lock" install "${missing[@]}"
