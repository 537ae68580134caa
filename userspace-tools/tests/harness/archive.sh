#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Which of Debian's packages are fetched for a kernel. apt reads a list made here.
. "$TOP/userspace-tools/tests/tap.sh"

export XDG_CACHE_HOME=$PWD/cache VCRTC_MIRROR=file:$PWD/mirror PATH=$PWD/bin:$PATH

mkdir bin
cat >bin/apt-get <<'END'
#!/bin/bash
case $4 in
update) cp "$SCRATCH/offered" "${2%/*}/status" ;;
download) printf '%s\n' "${@:5}" | sort >"$SCRATCH/asked" && false ;;
esac
END
chmod +x bin/apt-get

# offer NAME [DEPENDS]
offer() {
	printf '%s\n' "Package: $1" "Status: install ok installed" "Version: 1" \
		"Architecture: amd64" "Depends: ${2:-libc6}" "" >>offered
}

asked_for() {
	"$TOP/userspace-tools/guest/kernel.sh" stock "$1" 2>/dev/null
	xargs <asked
}

offer linux-image-6.12.9+deb12-amd64
offer linux-image-6.12.10+deb12-amd64-unsigned
offer linux-headers-6.12.10+deb12-amd64 'linux-kbuild-6.12.10+deb12, gcc-12'
offer linux-kbuild-6.12.10+deb12
offer gcc-12
check_equal "a kernel that is not signed yet is taken before one that has lost its headers" \
	"$(echo linux-{headers-6.12.10+deb12-amd64,image-6.12.10+deb12-amd64-unsigned} \
		linux-kbuild-6.12.10+deb12)" "$(asked_for 6.12)"

for part in image binary binary-unsigned modules base; do
	offer "linux-$part-7.3.4+deb13-amd64"
done
offer linux-headers-7.3.4+deb13-amd64 linux-base-7.3.4+deb13-amd64
check_equal "a kernel in several packages has one image" \
	"$(echo linux-{base,binary-unsigned,headers,modules}-7.3.4+deb13-amd64)" \
	"$(asked_for latest)"

offer linux-headers-6.1.0-9-amd64
check_fails "headers with no image are named" 1 'headers for Linux 6.1.0-9-amd64, and no image' \
	"$TOP/userspace-tools/guest/kernel.sh" stock 6.1
done_testing
