# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For the host's tests of `vcrtc create`, which must never try to make a card.

dry() {
	"$VCRTC" create --dry-run "$@"
}

# value SECTION KEY...: those values of the description on standard input, all on one line
value() {
	awk -v section="[$1]" -v keys="${*:2}" '
		/^\[/ { inside = $0 == section }
		inside && / =/ { key = $1; sub(/^[^=]*=/, "") }
		inside && !/^\[/ { values[key] = values[key] " " $0 }
		END { n = split(keys, list); for (i = 1; i <= n; i++) print values[list[i]] }' | xargs
}

# write_edid FILE: the least that passes for an EDID, which is a header, a version and a checksum
write_edid() {
	{ printf '\0\377\377\377\377\377\377\0' && head -c 10 /dev/zero && printf '\1' &&
		head -c 108 /dev/zero && printf '\5'; } >"$1"
}

hex_of() {
	od -An -v -tx1 "$1" | tr -d ' \n'
}
