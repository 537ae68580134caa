#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# time-limit: 900
. "$TOP/userspace-tools/tests/tap.sh"

cd "$TOP" || exit
source=$(userspace-tools/guest/kernel.sh source 6.12) || exit

# Advice to use what only the kernel has: strscpy, u32, __packed, BIT, fallthrough and so on
kernel_only=STRCPY,STRNCPY,STRLCPY,PREFER_KERNEL_TYPES,PREFER_DEFINED_ATTRIBUTE_MACRO
kernel_only+=,BIT_MACRO,PREFER_FALLTHROUGH,SSCANF_TO_KSTRTO,ARRAY_SIZE,VOLATILE
# An argv cannot be const.
kernel_only+=,STATIC_CONST_CHAR_ARRAY
# Names that are not ours to choose: libdrm's, PRIu64, and the stand-ins' u32
foreign=CAMELCASE,NEW_TYPEDEFS

checkpatch() {
	local ignore=() stamp

	case $1 in
	userspace-tools/* | driver/tools/*) ignore=(--ignore "$kernel_only,$foreign") ;;
	esac
	# It takes about a second for each file, so remember those that passed.
	stamp=$passed/$(cat "$0" "$1" - <<<"$source $1" | sha256sum | cut -c-32)
	[ -e "$stamp" ] || {
		"$source/scripts/checkpatch.pl" --no-tree --strict --terse --show-types \
			--no-summary "${ignore[@]}" --file "$1" && touch "$stamp"
	}
}

passed=${source%/*}/checkpatch
mkdir -p "$passed"
mapfile -t files < <(userspace-tools/tests/lint/files c)
clean() {
	local file status=0

	for file in "${files[@]}"; do
		checkpatch "$file" || status=1
	done
	return "$status"
}
check "checkpatch --strict on ${#files[@]} files" clean
done_testing
