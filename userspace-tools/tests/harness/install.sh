#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# make install and uninstall, and whether what they install works where it lands.
. "$TOP/userspace-tools/tests/tap.sh"

stage="$PWD/a \$stage"
root=$stage/opt/vcrtc
vcrtc=$root/bin/vcrtc
target() {
	make -s -C "$TOP" DESTDIR="$stage" PREFIX=/opt/vcrtc "$@"
}

check "make install" target install
check "the command renders an installed example" \
	"$vcrtc" render "$root/share/vcrtc/examples/showcase/showcase.ini" showcase.png
check "an installed profile is the built-in one" same <("$vcrtc" create --dry-run --like phone) \
	<("$vcrtc" create --dry-run --like "$root/share/vcrtc/examples/profiles/phone.ini")
check_fails "serve finds its server, which looks for the module" 1 'module is not loaded' \
	"$vcrtc" serve
check_equal "the library exports just what its header declares" \
	"$(gcc -E -P "$root/include/vcrtc.h" | grep -oP '\bvcrtc_\w+(?=\()' | sort -u)" \
	"$(nm -D --defined-only --format=just-symbols "$root/lib/libvcrtc.so.1" | sort)"

ln -s "$stage" sysroot
cat >client.c <<'END'
#include <stdio.h>
#include <vcrtc.h>
int main(void) { return puts(vcrtc_version()) < 0; }
END
pkg_config=(env PKG_CONFIG_SYSROOT_DIR=sysroot PKG_CONFIG_LIBDIR=sysroot/opt/vcrtc/lib/pkgconfig
	pkg-config vcrtc)
read -ra flags < <("${pkg_config[@]}" --cflags --libs)
check "a client builds with pkg-config's flags" gcc -std=c11 -Wall -Werror client.c "${flags[@]}"
check_equal "and runs on the shared library" "$("${pkg_config[@]}" --modversion)" \
	"$(LD_LIBRARY_PATH=sysroot/opt/vcrtc/lib ./a.out)"

commands=$("$vcrtc" --help | awk '/^Commands:/ { on = 1 } !NF { on = 0 } on && /^ / { print $1 }')
check_match "the help lists commands" '^render$' "$commands"
check_equal "the man page has each of them" "$commands" \
	"$(sed -n 's/^\.SS "\([a-z]*\).*/\1/p' "$root/share/man/man1/vcrtc.1")"

# completions WORD...: what bash would offer for the last word
completions() {
	COMP_WORDS=(vcrtc "$@")
	COMP_CWORD=$#
	_vcrtc "$vcrtc" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	printf '%s\n' "${COMPREPLY[@]}" | sort -u | xargs
}
# shellcheck source=userspace-tools/install/completion.bash
. "$root/share/bash-completion/completions/vcrtc"
check_equal "a command completes" render "$(completions --device 1 ren)"
check_equal "an option completes" --device "$(completions render --dev)"
check_equal "a register completes, with no module" "source12.pan_x= source12.pan_y=" \
	"$(completions set source12.pan)"
check_equal "a profile completes" "panel phone" "$(completions create x --like p)"
check_equal "a card's name is not taken for the command" render "$(completions -d ci ren)"
check_equal "a file is left to bash" "" "$(completions load sh)"

touch "$root/share/vcrtc/examples/mine.ini"
check "make uninstall" target uninstall
check_equal "it leaves only the user's own file" mine.ini "$(find "$stage" ! -type d -printf %f)"
check_fails "a relative PREFIX is refused" 2 'must start with /' target uninstall PREFIX=opt
done_testing
