#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# install.sh install|uninstall: from the top of a built checkout, under $DESTDIR$PREFIX.
set -euo pipefail

here=userspace-tools/install
libdir=${LIBDIR:-$PREFIX/lib}
udevdir=${UDEVDIR:-$PREFIX/lib/udev}
share=$PREFIX/share

# each_file ACTION: call ACTION MODE SOURCE DESTINATION for all that is installed.
each_file() {
	local file mode

	"$1" 755 build/vcrtc "$PREFIX/bin/vcrtc"
	if [ "$1" = remove ] || [ -e build/vcrtc-serve ]; then
		"$1" 755 build/vcrtc-serve "$PREFIX/libexec/vcrtc/vcrtc-serve"
	fi
	"$1" 644 build/libvcrtc.so.1 "$libdir/libvcrtc.so.1"
	"$1" link libvcrtc.so.1 "$libdir/libvcrtc.so"
	"$1" 644 <(pkg_config_file) "$libdir/pkgconfig/vcrtc.pc"
	"$1" 644 userspace-tools/lib/vcrtc.h "$PREFIX/include/vcrtc.h"
	"$1" 644 uapi/vcrtc_ioctl.h "$PREFIX/include/vcrtc_ioctl.h"
	"$1" 644 build/vcrtc.1 "$share/man/man1/vcrtc.1"
	"$1" 644 $here/completion.bash "$share/bash-completion/completions/vcrtc"
	"$1" 644 $here/60-vcrtc.rules "$udevdir/rules.d/60-vcrtc.rules"
	"$1" 644 $here/72-vcrtc-desktop.rules "$udevdir/rules.d/72-vcrtc-desktop.rules"
	"$1" 644 $here/sysusers.conf "$PREFIX/lib/sysusers.d/vcrtc.conf"
	"$1" 644 driver/chip/microcode/rom/font.txt "$share/vcrtc/examples/showcase/font.txt"
	find userspace-tools/examples -name __pycache__ -prune -o -type f -print |
		while read -r file; do
			[ -x "$file" ] && mode=755 || mode=644
			"$1" "$mode" "$file" "$share/vcrtc/${file#userspace-tools/}"
		done
}

pkg_config_file() {
	cat <<-END
		prefix=${PREFIX// /\\ }
		libdir=${libdir// /\\ }
		includedir=\${prefix}/include

		Name: vcrtc
		Description: Programs the vcrtc display controller, and reads its picture
		Version: $VERSION
		Cflags: -I\${includedir}
		Libs: -L\${libdir} -lvcrtc
	END
}

put() {
	if [ "$1" = link ]; then
		ln -sfn "$2" "$DESTDIR$3"
	else
		install -D -m "$1" "$2" "$DESTDIR$3"
	fi
}

remove() {
	rm -f "$DESTDIR$3"
}

# need_absolute NAME VALUE
need_absolute() {
	[[ $2 != /* ]] || return 0
	echo "vcrtc: $1 is \"$2\", and must start with /" >&2
	exit 1
}

need_absolute PREFIX "$PREFIX"
need_absolute LIBDIR "$libdir"
need_absolute UDEVDIR "$udevdir"

umask 022
case $1 in
install)
	each_file put
	echo "vcrtc: installed the tools in $DESTDIR$PREFIX"
	;;
uninstall)
	each_file remove
	for folder in "$DESTDIR$share/vcrtc" "$DESTDIR$PREFIX/libexec/vcrtc"; do
		[ ! -d "$folder" ] || find "$folder" -type d -empty -delete
	done
	;;
esac
[ -n "$DESTDIR" ] || [ "$(id -u)" != 0 ] || PATH=$PATH:/sbin ldconfig
