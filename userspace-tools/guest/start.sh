# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# In the guest, before any job: its environment and its output.
# The host has set TOP (the checkout), VCRTC_KERNEL and VCRTC_MODULE.

export HOME=/run/home TMPDIR=/run/tmp XDG_RUNTIME_DIR=/run/user TERM=dumb
export SHARED=/run/share VCRTC=$TOP/build/vcrtc
export PATH=$TOP/userspace-tools/guest/bin:$TOP/build:$TOP/build/tests/guest/programs
PATH+=:/usr/sbin:/usr/bin:/sbin:/bin

mkdir -m 700 "$HOME" "$XDG_RUNTIME_DIR"
mkdir -m 1777 "$TMPDIR"
[ -d /lib/modules ] || mkdir /lib/modules
mount --bind "$VCRTC_KERNEL/lib/modules" /lib/modules
cd "$TOP" || exit

# The first serial line is the kernel's, and the second the job's.
exec </dev/null >/dev/ttyS1 2>&1
stty -F /dev/ttyS1 115200 -opost -echo

IFS=, read -ra helpers <<<"$(modinfo -F depends "$VCRTC_MODULE")"
[ ${#helpers[@]} = 0 ] || modprobe -a "${helpers[@]}"

# A busy host can stall the boot. From here on, a soft lockup is the module's.
echo 10 >/proc/sys/kernel/watchdog_thresh
tell-host ready
