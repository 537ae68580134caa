# SPDX-License-Identifier: GPL-2.0-only
# The library, the command and the examples: plain in build/, sanitized in build/sanitized/.

CFLAGS ?= -O2 -g
HOSTCC ?= cc
PKG_CONFIG ?= pkg-config

rom_tables := build/chip/microcode/rom/tables.h
profile_table := build/card/profile_table.h
soname := libvcrtc.so.1
libraries := libpng libjpeg zlib libdrm json-c

# Ask pkg-config once, and only when a recipe needs it: `make run` may have to install it.
ask = $(or $(shell $(PKG_CONFIG) $(1) $(libraries) && echo ' '), \
	$(error Libraries are missing; $(harness)/packages.sh tools installs them))
library_cflags = $(eval library_cflags := $(call ask,--cflags))$(library_cflags)
libs = $(eval libs := $(call ask,--libs) -lm -pthread)$(libs)

# Only vcrtc-serve needs these, and it is left out if they are missing.
serve_libraries := libvncserver libmicrohttpd
has_serve := $(shell $(PKG_CONFIG) --exists $(serve_libraries) 2>/dev/null && echo yes)
ask_serve = $(shell $(PKG_CONFIG) $(1) $(serve_libraries))

dialect := -std=gnu11 -D_GNU_SOURCE -fno-strict-aliasing \
	-Wall -Wextra -Wno-sign-compare -Wno-unused-parameter
includes := -Idriver -Iuapi -Iuserspace-tools/lib -Iuserspace-tools/lib/shim
cflags = $(dialect) $(includes) $(patsubst -I%,-isystem %,$(library_cflags)) -pthread \
	-DVCRTC_VERSION='"$(VERSION)"' $(if $(WERROR),-Werror) $(CPPFLAGS) $(CFLAGS)
sanitize := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

asm_sources := $(wildcard driver/tools/asm/*.c)
lib_sources := $(sort $(shell find driver/chip driver/monitor driver/description \
	userspace-tools/lib -name '*.c')) \
	$(asm_sources)
cli_sources := $(wildcard userspace-tools/cli/*.c)
serve_sources := $(wildcard userspace-tools/cli/serve/*.c)
serve_program := $(serve_sources) $(addprefix userspace-tools/cli/,call.c serve.c)
examples := $(patsubst userspace-tools/%.c,build/%,$(wildcard userspace-tools/examples/*.c))

plain = $(1:%.c=build/obj/plain/%.o)
sanitized = $(1:%.c=build/obj/sanitized/%.o)

define link
$(call step,LD)
$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o %.a,$^) $(1) $(libs)
endef

define archive
$(call step,AR)
$(Q)rm -f $@ && $(AR) qcs $@ $(filter %.o,$^)
endef

.PHONY: tools
tools: build/libvcrtc.a build/libvcrtc.so build/vcrtc $(examples) \
	$(if $(has_serve),build/vcrtc-serve)

build/obj/plain/%.o: %.c userspace-tools/tools.mk
	$(call step,CC)
	$(Q)$(CC) $(cflags) -MMD -MP -c -o $@ $<

build/obj/sanitized/%.o: %.c userspace-tools/tools.mk
	$(call step,CC)
	$(Q)$(CC) $(cflags) $(sanitize) -MMD -MP -c -o $@ $<

$(call plain,$(lib_sources)): cflags += -fPIC -fvisibility=hidden

# The folders are prerequisites so that a deleted file's object leaves the archive.
build/libvcrtc.a: $(call plain,$(lib_sources)) $(sort $(dir $(lib_sources)))
	$(archive)

build/sanitized/libvcrtc.a: $(call sanitized,$(lib_sources)) $(sort $(dir $(lib_sources)))
	$(archive)

shared := -shared -Wl,-soname,$(soname) -Wl,--no-undefined
build/$(soname): $(call plain,$(lib_sources))
	$(call link,$(shared))

build/libvcrtc.so: build/$(soname)
	$(Q)ln -sf $(soname) $@

build/vcrtc: $(call plain,$(cli_sources)) build/libvcrtc.a
	$(link)

build/sanitized/vcrtc: $(call sanitized,$(cli_sources)) build/sanitized/libvcrtc.a
	$(call link,$(sanitize))

$(call plain,$(serve_sources)) $(call sanitized,$(serve_sources)): \
	cflags += $(patsubst -I%,-isystem %,$(call ask_serve,--cflags))

build/vcrtc-serve: $(call plain,$(serve_program)) build/libvcrtc.a
	$(call link,$(call ask_serve,--libs))

build/examples/%: build/obj/plain/userspace-tools/examples/%.o build/libvcrtc.a
	$(link)

# The default microcode and the font, as driver/Kbuild makes them for the module
build/mkrom: driver/tools/mkrom.c $(asm_sources) \
		$(wildcard driver/tools/asm/*.h driver/chip/*.h driver/chip/microcode/*.h uapi/*.h)
	$(call step,HOSTCC)
	$(Q)$(HOSTCC) $(dialect) $(includes) -O2 -o $@ $(filter %.c,$^)

$(rom_tables): build/mkrom $(addprefix driver/chip/microcode/rom/,timing.asm display.asm font.txt)
	$(call step,MKROM)
	$(Q)$^ >$@

# -iquote: ahead of the copy that `make modules` leaves in driver/
rom_objects := $(call plain,driver/chip/microcode/rom.c) \
	$(call sanitized,driver/chip/microcode/rom.c)
$(rom_objects): $(rom_tables)
$(rom_objects): cflags += -iquote build

# The tables of the transfer functions, as driver/Kbuild makes them for the module
curve_tables := build/chip/compose/tables.h

build/mkcurves: driver/tools/mkcurves.c
	$(call step,HOSTCC)
	$(Q)$(HOSTCC) $(dialect) -O2 -o $@ $< -lm

$(curve_tables): build/mkcurves
	$(call step,MKCURVE)
	$(Q)$< >$@

curve_objects := $(call plain,driver/chip/compose/curve.c) \
	$(call sanitized,driver/chip/compose/curve.c)
$(curve_objects): $(curve_tables)
$(curve_objects): cflags += -iquote build

# The profiles are built into the library, so that any program finds them wherever it is installed.
profile_folder := userspace-tools/examples/profiles
$(profile_table): $(sort $(wildcard $(profile_folder)/*.ini)) $(profile_folder)
	$(call step,GEN)
	$(Q)for file in $(filter %.ini,$^); do \
		echo "{ \"$$(basename $$file .ini)\"," && \
		sed 's/[\\"]/\\&/g; s/.*/"&\\n"/' $$file && echo '},' || exit; \
	done >$@

profile_objects := $(call plain,userspace-tools/lib/card/profile.c) \
	$(call sanitized,userspace-tools/lib/card/profile.c)
$(profile_objects): $(profile_table)
$(profile_objects): cflags += -iquote build
