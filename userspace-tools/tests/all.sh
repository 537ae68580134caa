#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make test`: every stage, whatever the earlier ones found, and then the sum.

# shellcheck source=userspace-tools/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

cd "$top"
export WERROR=1
unset T F
tallies=$top/build/results/tallies

# A stage that fails before its tests can run, as when one does not compile, is a failure too.
stage() {
	local -x VCRTC_TALLY=$tallies/$1

	echo "== make $1"
	: >"$VCRTC_TALLY"
	if ! make -s "$@" && ! grep -qv ' 0$' "$VCRTC_TALLY"; then
		echo "failed: make $1"
		echo 0 1 >>"$VCRTC_TALLY"
	fi
}

"$harness/packages.sh" tools check lint docs guest guest-test kernel
rm -rf build/results
mkdir -p "$tallies"

# The checking kernel builds beside the host's stages, in a process group that we can end.
"$harness/kernel.sh" source "$KERNEL" >/dev/null
setsid "$harness/kernel.sh" "${FLAVOUR:-checking}" "$KERNEL" >/dev/null &
builder=$!
trap 'kill -- -$builder 2>/dev/null || true' EXIT

# Only check and guest-test build the same files, so the other stages can run beside them.
{
	stage lint
	stage docs
} &
stage check
wait $builder || true
trap - EXIT
stage guest-test WITH_KUNIT=1
wait

awk '{ passed += $1; failed += $2 }
	END { print passed + 0 " passed, " failed + 0 " failed"; exit failed > 0 }' "$tallies"/*
