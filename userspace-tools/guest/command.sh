#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make guest`: run $CMD in a guest that has the module loaded.

# shellcheck source=userspace-tools/guest/common.sh
. "$(dirname "$0")/common.sh"

[ -n "${CMD:-}" ] || die "say what to run, as in: make guest CMD='vcrtc info'"
kernel=$("$harness/kernel.sh" "${FLAVOUR:-checking}" "${KERNEL:-6.12}")
exec python3 -B "$harness/boot.py" ${KMEMLEAK:+--kmemleak} "$top/build/guest" "$kernel" \
	bash -c "vcrtc-reload || exit; $CMD"
