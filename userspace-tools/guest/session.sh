#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# In the guest, as process 1: session.sh COMMAND...
# Become systemd, with udev, D-Bus and logind, and run the command in root's session on seat0.
set -e
units=/run/vcrtc-session

mkdir -p $units/{system,none} /run/udev/rules.d /run/lock
cp "$TOP"/userspace-tools/install/*.rules /run/udev/rules.d/

# The guest has the host's files, and must not start the host's services or take its identity.
rm -rf /lib/systemd/system/*.target.wants /.dockerenv /etc/machine-id /etc/fstab \
	/etc/systemd/user /lib/systemd/user-generators /lib/systemd/user-environment-generators
tr -d - </proc/sys/kernel/random/uuid >/etc/machine-id

# Otherwise udev would load the driver of QEMU's own card, and a compositor would use that too.
mkdir -p /run/modprobe.d
echo 'blacklist bochs' >/run/modprobe.d/vcrtc-session.conf

printf '%s\n' 'auth required pam_permit.so' 'account required pam_permit.so' \
	'session required pam_systemd.so' >/etc/pam.d/vcrtc-session

# Emulation can be so slow that systemd would give a service up.
mkdir $units/system/service.d
printf '%s\n' '[Service]' TimeoutStartSec=infinity WatchdogSec=0 >$units/system/service.d/slow.conf

{
	echo 'exec </dev/null >/dev/ttyS1 2>&1'
	export -p | grep -v '^declare -x XDG_RUNTIME_DIR='
	printf 'cd %q && ' "$PWD"
	printf '%q ' "$@"
	printf '\n%s\n' 'tell-host exit $?' 'sleep 60'
} >$units/job

needs='systemd-udevd.service systemd-udev-trigger.service systemd-udev-settle.service'
needs+=' dbus.socket dbus.service systemd-logind.service'
cat >$units/system/vcrtc-session.service <<-END
	[Unit]
	Wants=$needs
	After=$needs

	[Service]
	User=root
	PAMName=vcrtc-session
	TTYPath=/dev/tty1
	StandardInput=tty
	Environment=XDG_SEAT=seat0 XDG_VTNR=1 XDG_SESSION_TYPE=wayland
	ExecStart=/bin/bash $units/job
	ExecStopPost=/bin/sh -c 'echo "<6>vcrtc-guest: exit 1" >/dev/kmsg'
END

SYSTEMD_UNIT_PATH=$units/system:/run/systemd/transient:/lib/systemd/system \
	SYSTEMD_GENERATOR_PATH=$units/none SYSTEMD_ENVIRONMENT_GENERATOR_PATH=$units/none \
	exec /lib/systemd/systemd --unit=vcrtc-session.service --show-status=no --log-target=console
