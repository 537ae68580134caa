#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The NEON path gives the same bytes as the general one, under qemu-user. time-limit: 1800
. "$TOP/userspace-tools/tests/tap.sh"

compose=$TOP/driver/chip/compose

check "the tables of the curves are made" make -C "$TOP" build/chip/compose/tables.h
check "the loops build for arm64" aarch64-linux-gnu-gcc -static -O2 -std=gnu11 -D_GNU_SOURCE \
	-fno-strict-aliasing -Wall -Werror -iquote "$TOP/build" \
	-I"$TOP"/{driver,uapi,userspace-tools/lib/shim} -o trials \
	"$TOP/userspace-tools/tests/release/neon_trials.c" "$TOP/driver/chip/format.c" \
	"$compose"/{general*,neon,path,reader,pipeline,curve}.c
check_equal "every loop agrees" "neon agrees" "$(qemu-aarch64 ./trials 2>&1)"
done_testing
