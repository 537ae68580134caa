# SPDX-License-Identifier: GPL-2.0-only
# Building and running the tests. Documentation/testing.rst says how to add one.

tests := userspace-tools/tests
runner := python3 -Bu $(tests)/runner/run.py

# Of a list of paths, those that contain one of T's words
chosen = $(if $(T),$(sort $(foreach word,$(T),$(foreach path,$(1), \
	$(if $(findstring $(word),$(path:$(tests)/%=%)),$(path))))),$(sort $(1)))
programs_of = $(patsubst userspace-tools/%.c,build/%,$(filter %.c,$(1)))

host_tests := $(call chosen,$(wildcard $(addprefix $(tests)/,unit/*.c cli/*.sh cli/*.py \
	harness/*.sh harness/*.py)))
guest_tests := $(call chosen,$(wildcard $(addprefix $(tests)/guest/,*.c *.sh)))
guest_programs := $(call programs_of,$(wildcard $(tests)/guest/programs/*.c)) \
	build/tests/guest/programs/vcrtc
support_sources := $(wildcard $(tests)/support/*.c)

build/obj/plain/$(tests)/%.o build/obj/sanitized/$(tests)/%.o: cflags += -I$(tests)

build/tests/support.a: $(call plain,$(support_sources)) $(tests)/support/
	$(archive)

build/sanitized/support.a: $(call sanitized,$(support_sources)) $(tests)/support/
	$(archive)

build/tests/unit/%: build/obj/sanitized/$(tests)/unit/%.o build/sanitized/support.a \
		build/sanitized/libvcrtc.a
	$(call link,$(sanitize) -lcmocka)

build/tests/guest/%: build/obj/plain/$(tests)/guest/%.o build/tests/support.a build/libvcrtc.a
	$(call link,-lcmocka)

# Under emulation, loading its libraries would be more than half of each call's time.
build/tests/guest/programs/vcrtc: $(call plain,$(cli_sources)) build/libvcrtc.a
	$(call link,-static $(call ask,--static --libs))

# A 32-bit client has the C library and the uapi header alone. The host's asm/ headers
# serve both sizes, which spares gcc-multilib: that package forbids cross compilers.
build/tests/guest/programs/%32: $(tests)/guest/programs/%32.c $(wildcard uapi/*.h)
	$(call step,CC32)
	$(Q)$(CC) -m32 -static $(dialect) $(CFLAGS) -Iuapi \
		-idirafter /usr/include/$$($(CC) -print-multiarch) -o $@ $<

# The command and its server once more, with a mock of the control node and of uinput.
mock := $(call sanitized,$(tests)/mock/device.c) build/sanitized/libvcrtc.a
mock_flags := $(sanitize) $(foreach name,open ioctl vcrtc_apply,-Wl,--wrap=$(name))
mock_programs := build/tests/mock/vcrtc build/tests/mock/vcrtc-serve

build/tests/mock/vcrtc: $(call sanitized,$(cli_sources)) $(mock)
	$(call link,$(mock_flags))

build/tests/mock/vcrtc-serve: $(call sanitized,$(serve_program)) $(mock)
	$(call link,$(mock_flags) $(call ask_serve,--libs))

build/tests/serve/%: build/obj/plain/$(tests)/serve/%.o build/libvcrtc.a
	$(link)

.PHONY: test check guest-test kunit lint docs release-test desktop-test serve-test
.PHONY: host-test-programs guest-test-programs
host-test-programs: $(call programs_of,$(host_tests)) \
	$(if $(filter $(tests)/cli/%,$(host_tests)),build/sanitized/vcrtc) \
	$(if $(filter $(tests)/cli/%.py,$(host_tests)),$(mock_programs)) \
	$(if $(filter %/install.sh,$(host_tests)),tools build/vcrtc.1)
	@:

guest-test-programs: tools $(call programs_of,$(guest_tests)) $(guest_programs)
	@:

test:
	@$(tests)/all.sh

check:
	@$(harness)/packages.sh tools check
	@$(submake) host-test-programs
	@$(runner) host $(host_tests)

guest-test:
	@$(harness)/packages.sh tools guest guest-test
	@$(submake) guest-test-programs
	@$(runner) guest $(if $(KMEMLEAK),--kmemleak) $(if $(WITH_KUNIT),--kunit) $(guest_tests)

kunit:
	@$(harness)/packages.sh guest
	@$(runner) guest --kunit

lint:
	@$(harness)/packages.sh lint
	@$(runner) host $(call chosen,$(wildcard $(tests)/lint/*.sh))

desktop-test:
	@$(harness)/packages.sh tools guest session desktop-test
	@$(submake) tools
	@$(runner) host $(call chosen,$(wildcard $(tests)/desktop/*.sh))

# One at a time, because one of them measures CPU time.
serve-test:
	@$(harness)/packages.sh tools guest guest-test serve serve-test
	@$(submake) tools $(call programs_of,$(wildcard $(tests)/serve/*.c))
	@status=0; for test in $(call chosen,$(wildcard $(tests)/serve/*.py)); do \
		$(runner) host $$test || status=1; done; exit $$status

release-test:
	@$(harness)/packages.sh tools guest kernel deb release
	@$(runner) host $(call chosen,$(wildcard $(tests)/release/*.sh))

# The references are made by kernel-doc, from the same kernel source as lint's checkpatch.
docs:
	@$(harness)/packages.sh docs
	@source=$$($(harness)/kernel.sh source 6.12) && \
		sphinx-build -q -E -W --keep-going -D version=$(VERSION) \
		-D kernel_doc_script="$$source/scripts/kernel-doc" Documentation build/docs
