#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The Debian packages, unpacked and never installed. time-limit: 1800
. "$TOP/userspace-tools/tests/tap.sh"

harness=$TOP/userspace-tools/guest

check "make deb" make -C "$TOP" deb
check "lintian finds no error and no warning" \
	lintian --fail-on error,warning "$TOP"/build/vcrtc-{dkms,tools}_*.deb
for deb in "$TOP"/build/vcrtc-*.deb; do
	dpkg-deb -x "$deb" root
done

check "the packaged command renders a packaged example" \
	root/usr/bin/vcrtc render root/usr/share/vcrtc/examples/showcase/showcase.ini showcase.png
check_equal "man has no complaint" "" \
	"$(man --warnings -l root/usr/share/man/man1/vcrtc.1.gz 2>&1 >/dev/null)"

# DKMS is unpacked too, since installing it would hook it into the host's kernel updates.
# Under a release that the host cannot have, it finds no signing tool, and makes no key.
dkms_build() {
	apt-get -qq download dkms && dpkg-deb -x dkms_*.deb root && mkdir tree &&
		PATH=$PATH:/usr/sbin root/usr/sbin/dkms build -k 0.0-test \
			"vcrtc/$(dpkg-deb -f "$TOP"/build/vcrtc-dkms_*.deb Version)" \
			--dkmstree "$PWD/tree" --sourcetree "$PWD/root/usr/src" \
			--kernelsourcedir "$("$harness/kernel.sh" stock 6.12)/build"
}
check "DKMS builds the modules from the package alone" dkms_build
check_equal "they are vcrtc and vcrtc_configfs" "vcrtc vcrtc_configfs" \
	"$(/sbin/modinfo -F name tree/vcrtc/*/0.0-test/*/module/*.ko* | sort | xargs)"
done_testing
