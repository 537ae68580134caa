#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The runner and tap.sh, on small tests that go wrong in each way that a test can.
. "$TOP/userspace-tools/tests/tap.sh"

runner=(python3 -B "$TOP/userspace-tools/tests/runner/run.py" --results results host)

# expect NAME 'STATUS: LAST LINE' BODY
expect() {
	local output status=0

	printf '#!/bin/bash\n. %q\n%s\n' "$TOP/userspace-tools/tests/tap.sh" "$3" >subject.sh
	chmod +x subject.sh
	output=$("${runner[@]}" subject.sh) || status=$?
	# Not by check_equal, which is under test
	if [ "$status: ${output##*$'\n'}" = "$2" ]; then
		pass "$1"
	else
		fail "$1" "expected $2, got $status:" "$output"
	fi
}

expect "checks that hold pass" "0: 4 passed, 0 failed" '
	check a true; check_equal b 1 1; check_match c "^x+" xxy
	check_fails d 2 "No such" ls nothing; done_testing'
expect "checks that do not hold fail" "1: 0 passed, 5 failed" '
	check a false; check_equal b 1 2; check_match c "^y" xxy
	check_fails d 1 "No such" ls nothing; check_fails e 2 other ls nothing; done_testing'
# shellcheck disable=SC2016 # for the subject
expect "a match is within any one line" "1: 1 passed, 2 failed" '
	text=$(printf "ab\ncd\nef"); check_match a "^cd$" "$text"
	check_match b "b.c" "$text"; check_match c "(" "$text"; done_testing'
expect "a command's output is not taken for results" "1: 0 passed, 1 failed" '
	check a sh -c "echo ok 1; echo ok 2; false"; done_testing'
expect "silence fails" "1: 0 passed, 1 failed" ':'
expect "a missing plan fails" "1: 1 passed, 1 failed" 'check a true'
expect "a missing result fails" "1: 1 passed, 1 failed" 'echo 1..2; echo ok 1'
expect "a result beyond the plan fails" "1: 2 passed, 1 failed" 'echo 1..1; echo ok 1; echo ok 2'
expect "a skip fails" "1: 0 passed, 1 failed" 'echo 1..1; echo "ok 1 # SKIP no card"'
expect "an empty plan fails" "1: 0 passed, 1 failed" 'done_testing'
expect "a crash after the last result fails" "1: 1 passed, 1 failed" 'echo 1..1; echo ok 1; exit 99'
expect "a test that hangs fails" "1: 1 passed, 1 failed" "
	# time-limit"": 2
	echo 1..1; echo ok 1; sleep 60"

chmod -x subject.sh
check_match "a test that cannot start fails" '^0 passed, 1 failed$' "$("${runner[@]}" subject.sh)"
check_match "choosing no test fails" '^0 passed, 1 failed$' "$("${runner[@]}")"
done_testing
