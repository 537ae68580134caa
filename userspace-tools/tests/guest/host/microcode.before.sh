#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# On the host, where Python starts quickly: a folder with each example's scene and picture.
set -e

# shellcheck source=userspace-tools/tests/support/microcode.sh
. "$TOP/userspace-tools/tests/support/microcode.sh"

for name in default slant double-height wobble mirror; do
	mkdir "$SHARED/$name"
	cd "$SHARED/$name"
	example_scene "$name" 101 77 1000 13 6
done
