#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make test`: every stage, whatever the earlier ones found, and then the sum.

# shellcheck source=userspace-tools/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

cd "$top"
export VCRTC_TALLY=$top/build/results/tally WERROR=1
unset T F

failures() {
	awk '{ sum += $2 } END { print sum + 0 }' "$VCRTC_TALLY"
}

# A stage that fails before its tests can run, as when one does not compile, is a failure too.
stage() {
	local before

	echo "== make $1"
	before=$(failures)
	if ! make -s "$1" && [ "$(failures)" = "$before" ]; then
		echo "failed: make $1"
		echo 0 1 >>"$VCRTC_TALLY"
	fi
}

"$harness/packages.sh" tools check lint docs guest guest-test kernel
rm -rf build/results
mkdir -p build/results
: >"$VCRTC_TALLY"

# The checking kernel builds beside the host's stages, in a process group that we can end.
"$harness/kernel.sh" source "$KERNEL" >/dev/null
setsid "$harness/kernel.sh" "${FLAVOUR:-checking}" "$KERNEL" >/dev/null &
builder=$!
trap 'kill -- -$builder 2>/dev/null || true' EXIT

stage check
stage lint
stage docs
wait $builder || true
trap - EXIT
stage kunit &
stage guest-test
wait

awk '{ passed += $1; failed += $2 }
	END { print passed + 0 " passed, " failed + 0 " failed"; exit failed > 0 }' "$VCRTC_TALLY"
