#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# In the guest: run-tests.sh [NAME SECONDS PROGRAM]...
#
# Runs each test on a freshly loaded module, except those that $UNLOADED names, which load
# it themselves. The host judges what they print.

# 9p does not answer after a suspend. Move all that the remaining tests need into memory.
leave_host_files() {
	local root=/run/island tests=() programs=() dir

	while [ $# -gt 0 ]; do
		tests+=("$1" "$2" "/bin/${3##*/}")
		programs+=("$3")
		shift 3
	done
	mkdir -p "$root"/{dev,proc,sys,run/tmp,usr}
	copy-program "$root" /bin/bash "$(command -v busybox)" "$(command -v timeout)" \
		"${programs[@]}"
	cp "$TOP"/userspace-tools/guest/bin/{expect-kernel-message,tell-host,vcrtc-reload} \
		"$0" "$VCRTC" "$root/bin/"
	ln -s ../bin "$root/usr/bin"
	chroot "$root" /bin/busybox --install -s /bin
	cp "$VCRTC_MODULE" "$root/vcrtc.ko"
	(cd "$TOP" && cp --parents userspace-tools/tests/tap.sh "$root")
	for dir in dev proc sys; do
		mount --rbind "/$dir" "$root/$dir"
	done
	exec chroot "$root" /bin/env -i PATH=/bin TOP=/ TMPDIR=/run/tmp VCRTC=/bin/vcrtc \
		VCRTC_MODULE=/vcrtc.ko IN_MEMORY=1 /bin/run-tests.sh "${tests[@]}"
}

unload_drivers() {
	local module

	for module in bochs vkms vgem vcrtc; do
		[ ! -d "/sys/module/$module" ] || rmmod "$module" || return
	done
}

run_test() {
	local name=$1 seconds=$2 program=$3 status

	export SCRATCH=$TMPDIR/${name##*/} SHARED=/run/share/${name##*/}
	mkdir -p "$SCRATCH"
	[[ " kunit ${UNLOADED:-} " == *" $name "* ]] || vcrtc-reload || return

	# timeout leads a process group, which is how a test's leftovers are found.
	(cd "$SCRATCH" && exec timeout -k 5 "$seconds" "$program") &
	wait $!
	status=$?
	if kill -KILL -- -$! 2>/dev/null; then
		for _ in {1..50}; do
			kill -0 -- -$! 2>/dev/null || break
			sleep 0.1
		done
	fi
	rm -rf "$SCRATCH"
	unload_drivers || return
	return $status
}

shopt -s nullglob
export CMOCKA_MESSAGE_OUTPUT=TAP
if [ -z "${IN_MEMORY:-}" ]; then
	PATH=$TOP/build/tests/guest/programs:$PATH
	export VCRTC=$TOP/build/tests/guest/programs/vcrtc
fi
while [ $# -gt 0 ]; do
	tell-host begin "$1"
	echo "vcrtc-guest: begin $1"
	# After the mark, so that the move has this test's time limit. The test then begins anew.
	[[ $1 != *suspend* || -n ${IN_MEMORY:-} ]] || leave_host_files "$@"
	run_test "$1" "$2" "$3"
	printf '\nvcrtc-guest: end %d\n' $?
	shift 3
done
tell-host exit 0
sleep 60
