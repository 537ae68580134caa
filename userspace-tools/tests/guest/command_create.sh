#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# create and destroy, and the names of cards. host/command_create.after.sh compares the dumps.
# module: unloaded
. "$TOP/userspace-tools/tests/tap.sh"

root=/sys/kernel/config/vcrtc
shopt -s nullglob

# Linux 7.3 says this of the planes that the profiles and the dumps have copied.
expect-kernel-message "alpha exposed but blend mode not setup"

# all_cards: the folders in configfs, and then the control nodes
all_cards() {
	local found=("$root"/* /dev/vcrtc*)

	cards=${found[*]##*/}
}

# copy NAME DUMP: make a card from the dump, and leave both dumps and the notes for the host.
copy() {
	local card

	card=$(vcrtc create "$1" --like "$2" 2>"$SHARED/$1.notes") && : <"$card" &&
		drm_info -j "$card" >"$SHARED/$1.copy.json"
}

# A card with no console is much quicker to make on the checking kernel.
printf '[card]\nfbdev = off\nmemory_mb = 1\n[connector c]\nmodes = 64x48@10\n' >small.ini

# The guest's modules are not installed, so this stands in for modprobe.
[ -d /sys/kernel/config ] || modprobe configfs
mkdir bin
cat >bin/modprobe <<'END'
#!/bin/sh
[ "$2" = vcrtc ] || exec insmod "${VCRTC_MODULE%/*}/$2.ko"
exec insmod "$VCRTC_MODULE" "$3"
END
check_fails "with no module, create says what to run" 1 'insmod .*vcrtc_configfs.ko' \
	vcrtc create first
chmod +x bin/modprobe

card=$(PATH=$PWD/bin:$PATH vcrtc create first --like small.ini --heads 2)
check_match "create loads the modules, and prints the card alone" '^/dev/dri/card[0-9]+$' "$card"
all_cards
check_equal "which is the only one" "first vcrtc0 vcrtc1" "$cards"
check_fails "a name that is taken is refused" 1 "card 'first' exists already" vcrtc create first
check_fails "the kernel's reason is shown" 1 'the kernel refused the card: .*platform device' \
	vcrtc create serial8250 --like small.ini
# shellcheck disable=SC2016
check_fails "a path that cannot be printed is a failure" 1 'was not created' \
	bash -c 'exec vcrtc create lost --like small.ini >/dev/full'
vcrtc create stopped --like small.ini --heads 2 &
while [ ! -d $root/stopped ] && kill -0 $!; do :; done
kill -STOP $! && kill -TERM $! && kill -CONT $!
# If the signal came too late, the card is complete.
! wait $! || vcrtc destroy stopped
all_cards
check_equal "none of those harms it, or leaves anything" "first vcrtc0 vcrtc1" "$cards"

vcrtc create $'caf\xe9"' >/dev/null
check_match "a name that is not UTF-8 stays text in JSON" '"name": "caf.u00e9.u0022"' \
	"$(vcrtc info --json)"
vcrtc destroy $'caf\xe9"'

check "a card is made from a dump" copy machine "$TOP/userspace-tools/tests/support/machine.json"
json=$(vcrtc info --json --device first)
check_match "info has the name and the heads" '"name": "first", "heads": 2' "$json"
check_equal "--device NAME picks that card's heads" "1 0" \
	"$([[ $json == *vcrtc1* ]] && echo -n 1; [[ $json == *vcrtc2* ]] || echo ' 0')"
check_fails "a head that it lacks is refused" 1 'has no head 2' vcrtc -d first:2 info

check "modes, no EDID and a fault are set" vcrtc -d machine:0 set timing.mode=320x200 \
	connector.modes='320x200 376x240@59.94' connector.edid=none fault.tests=3 fault.error=eio
vcrtc -d machine save saved.ini
vcrtc -d machine load saved.ini
check_equal "a saved scene keeps all but the fault" \
	$'320x200@60, 376x240@59.94\nnone\n0\nEINVAL' \
	"$(vcrtc -d machine get connector.modes connector.edid fault.tests fault.error)"
vcrtc -d machine mode default
check_equal "the default mode is the monitor's first" 12345 "$(vcrtc -d machine get timing.clock)"

exec {client}<>"$card" {control}<>/dev/vcrtc0
check "destroy works while the card is open" vcrtc destroy first
exec {client}>&- {control}>&-
check_fails "and only once" 1 "there is no card 'first'" vcrtc destroy first
check_match "info copes with the gap" '^  name +machine$' "$(vcrtc info)"

# A card as a script for vkms makes it, with a second head that has no connector.
mkdir $root/script && cd $root/script || exit
mkdir crtcs/{a,b} planes/{a,b} encoders/e connectors/c
echo 1 >planes/a/type
echo 1 >planes/b/type
ln -s "$PWD/crtcs/a" planes/a/possible_crtcs
ln -s "$PWD/crtcs/b" planes/b/possible_crtcs
ln -s "$PWD"/crtcs/{a,b} encoders/e/possible_crtcs
ln -s "$PWD/encoders/e" connectors/c/possible_encoders
echo 1 >enabled
cd "$SCRATCH" || exit
check_match "a head may have no connector" '^  connector +none$' "$(vcrtc -d script:1 info)"
check "destroy removes a script's card" vcrtc destroy script
vcrtc destroy machine
all_cards
check_equal "and nothing is left" "" "$cards"
check_equal "no cards are no error" $'{"devices": [\n\n]}' "$(vcrtc info --json)"

modprobe bochs
bochs=(/sys/bus/pci/drivers/bochs*/*/drm/card*)
drm_info -j "/dev/dri/${bochs[0]##*/}" >"$SHARED/bochs.json"
check "a card is made from QEMU's" copy bochs "$SHARED/bochs.json"
done_testing
