#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The guest's harness: a test may stop one of its processes without being sent SIGHUP.
# module: unloaded
. "$TOP/userspace-tools/tests/tap.sh"

# await_state PID STATE: a process that is gone has the state X.
await_state() {
	local state

	until [ "${state:-}" = "$2" ]; do
		read -r _ _ state _ 2>/dev/null <"/proc/$1/stat" || state=X
	done
}

hangups=0
trap '((++hangups))' HUP

sleep 300 &
stopped=$!
kill -STOP $stopped
await_state $stopped T

# A process substitution can outlive its parent like this, and is then adopted by process 1.
adopted=$(sleep 300 >/dev/null & echo $!)
kill -KILL "$adopted"
await_state "$adopted" X

check_equal "a process that outlives its parent ends without a hangup" 0 $hangups
kill -KILL $stopped
done_testing
