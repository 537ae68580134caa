#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# With KMEMLEAK=1, this follows the guest tests.
. "$TOP/userspace-tools/tests/tap.sh"

check "the module unloads" rmmod vcrtc
check "the tests left no leak in the kernel" kmemleak-scan
done_testing
