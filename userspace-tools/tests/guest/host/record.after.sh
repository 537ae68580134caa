#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# On the host: the guest's files have the code values that its client showed.

# shellcheck source=userspace-tools/tests/tap.sh
. "$TOP/userspace-tools/tests/tap.sh"
# shellcheck source=userspace-tools/tests/support/video.sh
. "$TOP/userspace-tools/tests/support/video.sh"

patterns write
cp "$SHARED/hdr.y4m" .
check "the 16-bit capture is exact" cmp ramps.ppm "$SHARED/hdr.ppm"
check "ffmpeg reads the PQ ramps back from the recording" has_ramps
done_testing
