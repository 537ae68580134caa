# SPDX-License-Identifier: GPL-2.0-only
# `make fuzz [T=WORD] [FUZZ_SECONDS=N]` runs each NAME.c here under libFuzzer, ASan and UBSan.
# It starts from the files in fuzz_seeds_NAME, and uses NAME.dict if there is one. Its corpus
# and any input that fails stay in build/fuzz/.

FUZZ_SECONDS ?= 180
FUZZ_CC ?= clang

fuzz_dir := userspace-tools/tests/fuzz
fuzzers = $(basename $(notdir $(call chosen,$(wildcard $(fuzz_dir)/*.c))))
fuzzed = $(1:%.c=build/obj/fuzzed/%.o)

fuzz_seeds_microcode := $(wildcard driver/chip/microcode/rom/*.asm userspace-tools/examples/*.s)
fuzz_seeds_description := $(wildcard $(profile_folder)/*.ini)
fuzz_seeds_dump := $(wildcard userspace-tools/tests/support/*.json)
fuzz_inputs := userspace-tools/tests/inputs
fuzz_seeds_edid := $(wildcard $(fuzz_inputs)/*edid*)
fuzz_seeds_mode := $(fuzz_inputs)/modes.txt $(fuzz_inputs)/cvt-output.txt
fuzz_seeds_font := $(fuzz_inputs)/utf8-page.txt userspace-tools/tests/stored/1/font.psf
fuzz_seeds_image := $(wildcard $(fuzz_inputs)/red.*) userspace-tools/examples/showcase/or.png
fuzz_seeds_scene := $(filter-out $(fuzz_seeds_description), \
	$(wildcard userspace-tools/examples/*.ini userspace-tools/examples/*/*.ini))

build/obj/fuzzed/%.o: %.c $(fuzz_dir)/fuzz.mk | $(rom_tables) $(profile_table)
	$(call step,CC)
	$(Q)$(FUZZ_CC) $(cflags) -w -iquote build -Iuserspace-tools/tests $(sanitize) \
		-fsanitize=fuzzer-no-link -MMD -MP -c -o $@ $<

fuzz_sources := $(lib_sources) $(wildcard userspace-tools/tests/support/*.c)
build/fuzz/library.a: $(call fuzzed,$(fuzz_sources)) $(sort $(dir $(fuzz_sources)))
	$(archive)

build/fuzz/%.fuzzer: build/obj/fuzzed/$(fuzz_dir)/%.o build/fuzz/library.a
	$(call step,LD)
	$(Q)$(FUZZ_CC) $(sanitize) -fsanitize=fuzzer -o $@ $^ $(libs)

build/fuzz/%.run: build/fuzz/%.fuzzer
	$(Q)mkdir -p build/fuzz/$*.corpus $(if $(fuzz_seeds_$*), \
		&& cp $(fuzz_seeds_$*) build/fuzz/$*.corpus)
	$(Q)cd build/fuzz && nice ./$*.fuzzer $*.corpus -artifact_prefix=$*- -timeout=10 \
		-max_total_time=$(FUZZ_SECONDS) -verbosity=0 -print_funcs=0 -print_final_stats=1 \
		$(addprefix -dict=../../,$(wildcard $(fuzz_dir)/$*.dict))

.PHONY: fuzz
fuzz:
	@$(harness)/packages.sh tools check fuzz
	@$(submake) $(fuzzers:%=build/fuzz/%.fuzzer)
	@$(MAKE) -j1 $(fuzzers:%=build/fuzz/%.run)
