# SPDX-License-Identifier: GPL-2.0-only
# The tables of the transfer functions, as driver/Kbuild makes them for the module.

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
