# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # harness, series and source are kernel.sh's
# Building the checking kernel from Debian's source.

# checking.config, under checking-SERIES.config if there is one
wanted_options() {
	local file

	for file in "$harness/checking-$series.config" "$harness/checking.config"; do
		[ ! -e "$file" ] || grep -E '^(# )?CONFIG_' "$file"
	done | awk -F '[ =]' '!seen[$1 == "#" ? $2 : $1]++'
}

# Kconfig drops an option in silence when its dependencies are not met.
verify_options() {
	local line name

	while read -r line; do
		name=${line#*CONFIG_}
		name=${name%%[= ]*}
		case $line in
		'#'*) grep -q "^CONFIG_$name=" "$1" || continue ;;
		*) ! grep -qxF "$line" "$1" || continue ;;
		esac
		! grep -rqE --include='Kconfig*' "^(menu)?config $name\$" "$source" ||
			die "Linux ${source##*/source-} does not take \"$line\" from checking.config"
	done < <(wanted_options)
}

show_progress() {
	local action file count=0

	while read -r action file; do
		if [ "$action" = CC ] && ((++count % 100 == 0)); then
			say "checking kernel: $count files compiled, now in $(dirname "${file##* }")"
		fi
	done
}

# An interrupted build carries on where it stopped.
build_checking() {
	local dir=$1 kbuild=(make -C "$source" O="$1/build")

	say "building the checking kernel, Linux ${source##*/source-}: once, about 15 minutes on two cores"
	"$harness/packages.sh" kernel
	mkdir -p "$dir/build"
	"${kbuild[@]}" tinyconfig >"$dir/log" 2>&1
	wanted_options >"$dir/wanted.config"
	(cd "$dir/build" && "$source/scripts/kconfig/merge_config.sh" -m .config ../wanted.config) \
		>>"$dir/log"
	"${kbuild[@]}" olddefconfig >>"$dir/log" 2>&1
	verify_options "$dir/build/.config"

	nice "${kbuild[@]}" -j"$(nproc)" bzImage modules 2>&1 | tee -a "$dir/log" |
		show_progress || die "the kernel's build failed: see $dir/log"
	"${kbuild[@]}" INSTALL_MOD_PATH="$dir" modules_install >>"$dir/log" 2>&1
	cp "$dir/build/arch/x86/boot/bzImage" "$dir/vmlinuz"
}
