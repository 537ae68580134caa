#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# time-limit: 900
. "$TOP/userspace-tools/tests/tap.sh"

harness=$TOP/userspace-tools/guest
kernel=$("$harness/kernel.sh" stock 6.12) || exit

check "sparse and W=1 have nothing to say about the module" "$harness/module.sh" "$kernel" lint

# kbuild goes on without a sparse that it finds too old.
mkdir bait
echo 'obj-m := bait.o' >bait/Kbuild
cat >bait/bait.c <<'END'
#include <linux/module.h>
#include <drm/drm_atomic_helper.h>
static __used int peek(int __user *address) { return *address; }
END
check_match "sparse sees a user pointer being read" noderef \
	"$(make -s -C "$kernel/build" M="$PWD/bait" C=1 bait.o 2>&1)"
done_testing
