#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The cache, and what the harness says when it is asked for something that it cannot do.
. "$TOP/userspace-tools/tests/tap.sh"

harness=$TOP/userspace-tools/guest
export XDG_CACHE_HOME=$PWD/cache

# fill NAME COMMAND: have the shell command make the cache's entry NAME, as "$1".
fill() {
	bash -c '. "$0/common.sh"; maker() { eval "$2"; }; cached "$cache/$1" maker "$2"' \
		"$harness" "$@" 2>/dev/null
}

# shellcheck disable=SC2016 # for the inner shell
{
	fill entry 'echo half >"$1"; false; echo whole >"$1"'
	check "a maker that fails leaves no entry" test ! -e cache/vcrtc/entry
	for _ in 1 2 3; do
		fill entry 'echo made >>makers; sleep 0.3; echo whole >"$1"' &
	done
	wait
}
check_equal "of three callers at once, one makes the entry" "made whole" \
	"$(cat makers cache/vcrtc/entry | xargs)"

check_fails "an unknown KERNEL is refused" 1 '"5.4".*6.1, 6.12 or latest' \
	"$harness/kernel.sh" stock 5.4
check_fails "a KDIR that is no kernel tree is refused" 2 'no such tree is not a configured' \
	make -C "$TOP" modules KDIR='no such tree'
check_fails "a variable's text is not run" 2 'touch' \
	make -C "$TOP" modules KDIR="\$(shell touch $PWD/ran) \`touch $PWD/ran\`"
check "... by make or by the shell" test ! -e ran

echo ID=fedora >os-release
check_fails "another distribution is told what to install" 1 'qemu-system-x86' \
	env -u VCRTC_HAVE_PACKAGES VCRTC_OS_RELEASE=os-release "$harness/packages.sh" guest
check "and can say that it has" \
	env VCRTC_HAVE_PACKAGES=1 VCRTC_OS_RELEASE=os-release "$harness/packages.sh" guest
done_testing
