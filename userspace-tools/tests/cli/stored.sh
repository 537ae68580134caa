#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Each folder of stored/ holds what one version of the formats wrote. None is ever made again.
. "$TOP/userspace-tools/tests/tap.sh"

shows_the_picture() {
	"$VCRTC" render "$1" - | cmp - picture.ppm
}

for version in "$TOP"/userspace-tools/tests/stored/*/; do
	cp -r "$version" . && cd "$(basename "$version")" || exit
	check "${PWD##*/}: a written scene, with assembled microcode" shows_the_picture written.ini
	check "${PWD##*/}: a saved scene, with its memory, font and source" shows_the_picture saved.ini
	sed s/lean.vmc/lean.s/ written.ini >source.ini
	check "${PWD##*/}: microcode as it was written" shows_the_picture source.ini
	cd ..
done
done_testing
