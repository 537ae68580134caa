# SPDX-License-Identifier: GPL-2.0-only
# Installing the tools, and the Debian packages. Documentation/installing.rst has the details.

PREFIX ?= /usr/local
$(call verbatim,DESTDIR PREFIX LIBDIR UDEVDIR)
installer := VERSION=$(VERSION) userspace-tools/install/install.sh

.PHONY: install uninstall deb
install: tools build/vcrtc.1
	@$(installer) install

uninstall:
	@$(installer) uninstall

deb:
	@$(harness)/packages.sh tools deb
	@VERSION=$(VERSION) userspace-tools/install/deb.sh

build/vcrtc.1: userspace-tools/install/manpage.sh build/vcrtc
	$(call step,MAN)
	$(Q)$^ >$@
