#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make guest`: run $CMD in a guest that has the module loaded, and with $SESSION a login session.

# shellcheck source=userspace-tools/guest/common.sh
. "$(dirname "$0")/common.sh"

[ -n "${CMD:-}" ] || die "say what to run, as in: make guest CMD='vcrtc info'"
kernel=$("$harness/kernel.sh" "${FLAVOUR:-checking}" "${KERNEL:-6.12}")
[ -z "${SESSION:-}" ] || "$harness/packages.sh" session
exec python3 -B "$harness/boot.py" ${KMEMLEAK:+--kmemleak} "${GUEST_FOLDER:-$top/build/guest}" \
	"$kernel" ${SESSION:+exec "$harness/session.sh"} bash -c "vcrtc-reload || exit; $CMD"
