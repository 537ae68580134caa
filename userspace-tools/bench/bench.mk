# SPDX-License-Identifier: GPL-2.0-only
# `make bench`. Documentation/performance.rst describes what it measures.

bench := userspace-tools/bench
bench_objects = $(call plain,$(addprefix $(bench)/,$(1) scenes.c measure.c)) build/libvcrtc.a

# The tables of scenes and runners leave out what is zero.
build/obj/plain/$(bench)/%.o: cflags += -Wno-missing-field-initializers
$(call plain,$(bench)/pixman.c): cflags += $(shell $(PKG_CONFIG) --cflags pixman-1)

build/bench/native: $(call bench_objects,native.c stage.c pixman.c libyuv.c)
	$(call link,$(shell $(PKG_CONFIG) --libs pixman-1) -lyuv)

build/bench/record: $(call plain,userspace-tools/cli/y4m.c) $(call bench_objects,record.c)
	$(call link,-lyuv)

build/bench/sweep: $(call bench_objects,sweep.c stage.c)
	$(link)

$(call plain,$(addprefix $(bench)/,guest.c captures.c client.c)): cflags += -Iuserspace-tools/tests

build/bench/guest build/bench/captures: build/bench/%: build/tests/support.a \
		$(call bench_objects,%.c client.c)
	$(call link,build/tests/support.a build/libvcrtc.a)

build/bench/draw: $(call bench_objects,draw.c)
	$(link)

.PHONY: bench
bench:
	@$(harness)/packages.sh tools guest check bench
	@$(submake) -s tools $(addprefix build/bench/,native sweep record guest captures draw)
	@$(bench)/bench.sh
