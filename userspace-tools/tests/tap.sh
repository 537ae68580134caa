# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Checks for tests in shell, reported as TAP. A test starts in an empty folder of its own:
#
#	. "$TOP/userspace-tools/tests/tap.sh"
#	check "set is accepted" "$VCRTC" set source1.pan_x=8
#	check_equal "get prints it" 8 "$("$VCRTC" get source1.pan_x)"
#	check_fails "an unknown name is refused" 1 'no register' "$VCRTC" get nothing
#	done_testing
#
# In an emulated guest each process takes tenths of a second, so the checks start none that they
# can do without. A subshell that ends in a program with no redirection becomes that program.

set -u
tap_count=0
tap_failed=0

# note TEXT...: a remark, which is shown if the test fails.
note() {
	printf '%s\n' "$@" | sed 's/^/# /'
}

pass() {
	echo "ok $((++tap_count)) - $1"
}

# fail NAME [REASON...]
fail() {
	echo "not ok $((++tap_count)) - $1"
	tap_failed=1
	[ $# = 1 ] || note "${@:2}"
	return 1
}

# check NAME COMMAND...: the command succeeds. It runs in a subshell.
check() {
	local output

	if output=$(exec 2>&1; "${@:2}"); then
		pass "$1"
	else
		fail "$1" "status $? from: ${*:2}" "$output"
	fi
}

# check_equal NAME EXPECTED ACTUAL
check_equal() {
	if [ "$2" = "$3" ]; then
		pass "$1"
	else
		fail "$1" "expected: $2" "     got: $3"
	fi
}

# has_line REGEX TEXT: a line of the text matches the extended regular expression.
has_line() {
	local line lines

	mapfile -t lines <<<"$2"
	for line in "${lines[@]}"; do
		[[ ! $line =~ $1 ]] || return 0
	done
	return 1
}

# check_match NAME REGEX TEXT: a line of the text matches the extended regular expression.
check_match() {
	if has_line "$2" "$3"; then
		pass "$1"
	else
		fail "$1" "no match for: $2" "in: $3"
	fi
}

# check_fails NAME STATUS REGEX COMMAND...: it ends with that status, and that on standard error.
check_fails() {
	local errors status=0

	errors=$(exec 2>&1 >/dev/null; "${@:4}") || status=$?
	if [ "$status" = "$2" ]; then
		check_match "$1" "$3" "$errors"
	else
		fail "$1" "status $status, not $2, from: ${*:4}" "$errors"
	fi
}

# same FILE FILE: for check. Two commands that both fail print the same, so nothing does not count.
same() {
	cat "$1" >.same && test -s .same && cmp .same "$2"
}

# The plan comes last, so a test that stops early has none, and fails.
done_testing() {
	echo "1..$tap_count"
	exit "$tap_failed"
}
