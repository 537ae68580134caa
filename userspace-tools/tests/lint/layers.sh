#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Includes point down the layers, and the check notices each way of pointing up.
. "$TOP/userspace-tools/tests/tap.sh"

lint=$TOP/userspace-tools/tests/lint
project() {
	cd "$TOP" && "$lint/files" c | xargs -r -d '\n' python3 "$lint/layers.py"
}
check "every include points down" project

mkdir -p driver/{kms,control,head,monitor,chip} userspace-tools/{lib,cli}
touch driver/{card.h,kms/kms.h,control/node.h,head/head.h,monitor/edid.h} userspace-tools/cli/cli.h

# refused FILE HEADER
refused() {
	echo "#include $2" >"$1"
	check_fails "$1 cannot include $2" 1 "^$1:1: " python3 "$lint/layers.py" "$1"
}
refused driver/kms/x.c '"card.h"'
refused driver/kms/x.c '"control/node.h"'
refused driver/head/x.c '"kms/kms.h"'
refused driver/head/x.c '"../kms/kms.h"'
refused driver/head/x.c '<drm/drm_device.h>'
refused driver/monitor/x.c '<head/head.h>'
refused driver/chip/x.c '"monitor/edid.h"'
refused userspace-tools/lib/x.c '"../cli/cli.h"'
done_testing
