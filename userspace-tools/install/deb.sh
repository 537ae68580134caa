#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make deb`: build vcrtc-dkms and vcrtc-tools from a clean copy of the source, into build/.

# shellcheck source=userspace-tools/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

# debhelper cannot work under every name that a checkout may have.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
source=$work/vcrtc-$VERSION
maintainer="${DEBFULLNAME:-The vcrtc maintainers} <${DEBEMAIL:-maintainers@vcrtc.example}>"
log=$top/build/deb.log

umask 022
mkdir -p "$source" "$top/build"
(cd "$top" && source_files Makefile driver uapi userspace-tools |
	xargs -d '\n' cp --parents -t "$source")
cp -r "$top/userspace-tools/install/debian" "$source/"
cd "$source"
chmod -R go=rX .
control=$(<debian/control)
printf '%s\n' "${control/@MAINTAINER@/"$maintainer"}" >debian/control
cat >debian/changelog <<END
vcrtc ($VERSION) unstable; urgency=medium

  * Release $VERSION.

 -- $maintainer  $(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END

say "building the packages; the log is build/deb.log"
dpkg-buildpackage --build=binary --no-sign --no-pre-clean >"$log" 2>&1 ||
	die "the build failed: $(tail -n 20 "$log")"
rm -f "$top"/build/vcrtc-*.deb
for deb in "$work"/*.deb; do
	mv "$deb" "$top/build/"
	say "built build/${deb##*/}"
done
