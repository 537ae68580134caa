# SPDX-License-Identifier: GPL-2.0-only
# `make help` lists the targets. Source files are found by wildcard.

VERSION := 1.0.0
KERNEL ?= 6.12
SCENE ?= userspace-tools/examples/showcase/showcase.ini

# These are the user's text. Scripts take them from the environment, so that neither
# make nor the shell reads them as code.
verbatim = $(foreach name,$(1),$(eval override $(name) := $$(value $(name)))$(eval export $(name)))
$(call verbatim,CMD F FLAVOUR KDIR KERNEL KMEMLEAK KVM PORT SCENE SESSION T WEB_PORT)

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:

harness := userspace-tools/guest
Q := $(if $(V),,@)
step = $(if $(V),,@printf '  %-7s %s\n' $(1) $@;) mkdir -p $(@D)
submake = $(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: all modules run serve guest clean help
all: tools modules

modules:
	@$(harness)/module.sh

run:
	@$(harness)/packages.sh tools guest
	@$(submake) -s tools
	@$(harness)/run.sh

serve:
	@$(harness)/packages.sh tools guest serve
	@$(submake) -s tools
	@$(harness)/serve.sh

guest:
	@$(harness)/packages.sh tools guest
	@$(submake) -s tools
	@$(harness)/command.sh

clean:
	rm -rf build
	find driver \( -name '*.o' -o -name '*.ko' -o -name '*.mod' -o -name '*.mod.c' \
		-o -name '.*.cmd' -o -name '.*.d' -o -name Module.symvers \
		-o -name modules.order \) -delete
	rm -f driver/tools/mkrom driver/chip/microcode/rom/tables.h
	rm -f driver/tools/mkcurves driver/chip/compose/tables.h

define help
make run [SCENE=FILE]    show a scene in QEMU, from a fresh machine
make serve [SCENE=FILE]  the same for a browser or a VNC client, on WEB_PORT (5800) and PORT (5900)
make test                lint, the manual, host tests, KUnit and guest tests
make modules [KDIR=DIR]  driver/vcrtc.ko
make tools               libvcrtc, build/vcrtc and the example programs
make check [T=WORD]      the host tests, or those with WORD in their path
make guest-test [T=WORD] the guest tests; KMEMLEAK=1 looks for leaks as well
make kunit               the KUnit suites
make guest CMD=COMMAND   one shell command in a guest that has the module loaded;
                         SESSION=1 starts udev, D-Bus and logind for it
make desktop-test        mutter and KWin, each on two heads
make serve-test          `make serve` in Chromium and TigerVNC, and the CPU time of serve
make lint [F=FILES]      checkpatch, shellcheck, flake8, mypy, sparse, W=1 and the layers
make fuzz [T=WORD]       libFuzzer on the file readers and the chip, FUZZ_SECONDS (180) each
make docs                the manual, in build/docs
make bench [T=SCENES]    time the composer and the module against their peers
make install, uninstall  the tools, under DESTDIR and PREFIX
make deb                 vcrtc-dkms and vcrtc-tools, in build/
make release-test        the packages, and builds for other kernels, arm64 and in a kernel tree
make clean

A target that boots a guest takes KERNEL=6.1, 6.12 (the default) or latest. The test
targets and `guest` take FLAVOUR=checking or stock; by default the tests use both.
V=1 shows commands.
endef

help:
	@:$(info $(help))

include userspace-tools/tools.mk
include $(wildcard userspace-tools/*/*.mk userspace-tools/tests/*/*.mk)
-include $(shell find build/obj -name '*.d' 2>/dev/null)
