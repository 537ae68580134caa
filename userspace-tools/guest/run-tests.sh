#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# In the guest: run the tests that the host asks for, and leave the judging to it.
#
# Each request is a line of quoted words: NAME SECONDS CPUS MODULE PARAMETERS PROGRAM. The module
# is loaded afresh with the parameters, unless they are "unloaded". An empty line ends the run.
# Every process that starts here is paid for by every test, so builtins do all that they can.

# 9p does not answer after a suspend. Move all that the test needs into memory, and run it there.
leave_host_files() {
	local root=/run/island dir

	mkdir -p "$root"/{dev,proc,sys,run/tmp,usr}
	copy-program "$root" /bin/bash "$(command -v busybox)" "$(command -v timeout)" "$program"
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
		IN_MEMORY=1 /bin/run-tests.sh \
		"$name" "$seconds" "$cpus" /vcrtc.ko "$parameters" "/bin/${program##*/}"
}

use_cpus() {
	local online=/sys/devices/system/cpu/cpu1/online now

	read -r now <$online && { ((now == cpus - 1)) || echo $((cpus - 1)) >$online; }
}

unload_drivers() {
	local module loaded=()

	[ ! -d /sys/module/vcrtc_configfs ] || vcrtc-configfs unload || return
	for module in bochs vkms vgem vcrtc; do
		[ ! -d "/sys/module/$module" ] || loaded+=("$module")
	done
	[ ${#loaded[@]} = 0 ] || rmmod "${loaded[@]}"
}

run_test() {
	local status files

	export SCRATCH=$TMPDIR/${name##*/} SHARED=/run/share/${name##*/}
	mkdir "$SCRATCH" && use_cpus && unload_drivers || return
	[ "$parameters" = unloaded ] || insmod "$VCRTC_MODULE" "$parameters" || return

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
	files=("$SCRATCH"/*)
	[ ${#files[@]} = 0 ] || rm -rf "$SCRATCH"
	unload_drivers || return
	return $status
}

# serve NAME SECONDS CPUS MODULE PARAMETERS PROGRAM
serve() {
	local name=$1 seconds=$2 cpus=$3 parameters=$5 program=$6

	export VCRTC_MODULE=$4
	if [ -z "${IN_MEMORY:-}" ]; then
		echo "<6>vcrtc-guest: begin $name" >/dev/kmsg
		echo "vcrtc-guest: begin $name"
		# After the mark, so that the move has this test's time limit.
		[[ $name != *suspend* ]] || leave_host_files
	fi
	# This shell is process 1, whose children's process groups count as orphaned. The kernel
	# sends SIGHUP to such a group if one member exits while another is stopped.
	(run_test)
	printf '\nvcrtc-guest: end %d\n' $?
}

shopt -s nullglob
export CMOCKA_MESSAGE_OUTPUT=TAP
if [ -n "${IN_MEMORY:-}" ]; then
	serve "$@"
else
	PATH=$TOP/build/tests/guest/programs:$PATH
	export VCRTC=$TOP/build/tests/guest/programs/vcrtc
	while read -r request </dev/ttyS1 && [ -n "$request" ]; do
		eval "serve $request"
	done
fi
tell-host exit 0
sleep 60
