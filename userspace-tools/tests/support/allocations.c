// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "support/allocations.h"
#include "support/control.h"
#include "support/harness.h"
#include "support/kms_fixture.h"

#define FAILSLAB	"/sys/kernel/debug/failslab/"
#define FAIL_PAGES	"/sys/kernel/debug/fail_page_alloc/"

static int fail_nth = -1;

/* What the kernel logs when one of its allocations fails. Any other complaint fails the test. */
static void expect_messages(void)
{
	static const char *const messages[] = {
		/* The allocators */
		": vmalloc error: size [0-9]+, ",
		": page allocation failure: order:",
		"^percpu: (allocation failed, size=|limit reached, disable warning)",
		"^warn_alloc: [0-9]+ callbacks suppressed",
		"^workqueue: Failed to (allocate a rescuer|create a rescuer kthread) for wq .vcrtc",
		/* The stack that they print. Any other report still fails by its first line. */
		"^(CPU: [0-9]+ .*Comm|Tainted|Hardware name|Workqueue): ",
		"^ *(Call Trace:|</?TASK>)$",
		"^ *(\\? )?[A-Za-z0-9_.]+\\+0x[0-9a-f]+/0x[0-9a-f]+",
		"^(RIP|Code|RSP|RAX|RDX|RBP|R10|R13): ",
		/* The state of the memory, which follows that stack */
		"^(Mem-Info:|lowmem_reserve\\[\\]:|(Free|Total) swap )",
		"^ *(active_anon|active_file|unevictable|slab_reclaimable|mapped|free):[0-9]",
		"^ *(sec_pagetables|kernel_misc_reclaimable):[0-9]",
		"^(Node 0 )?(active_anon:|(DMA|DMA32|Normal)( free:|: [0-9]+\\*4kB))",
		"^[0-9]+ (total pagecache pages|pages (RAM|HighMem|reserved|in swap cache))",
		"^Memory cgroup min protection ",
		/* The driver core, sysfs and debugfs */
		"probe (with driver vcrtc|of [^ ]+) failed with error -(12|22)$",
		"(driver_sysfs_add|device_add_groups)(\\(.*\\))? failed",
		"kobject_add_internal failed for .* \\(error: -12 ",
		"kobject_create_and_add: kobject_add error: -12$",
		"kobject: (.*: )?can not set name properly",
		"out of free dentries, can not create ",
		/* DRM */
		"Cannot allocate anonymous inode: -12$",
		"Cannot initialize graphics execution manager",
		"Cannot mount pseudo fs: -12$",
		"\\*ERROR\\* out of memory$",
		"failed to register connector device: -12$",
		"failed to allocate color pipeline$",
		"Failed to init framebuffer: -12$",
		"Failed to duplicate mode ",
		"Unable to find initial modes$",
	};

	for (size_t i = 0; i < COUNT_OF(messages); i++)
		assert_ok(harness_expect_message(messages[i]));
}

static int switch_faults(const char *ignore)
{
	return control_write(FAILSLAB "ignore-gfp-wait", ignore) ?:
	       control_write(FAIL_PAGES "ignore-gfp-wait", ignore) ?:
	       control_write(FAIL_PAGES "ignore-gfp-highmem", ignore) ?:
	       control_write(FAIL_PAGES "min-order", "0") ?:
	       control_write(FAIL_PAGES "verbose", "0") ?:
	       control_write("/sys/kernel/debug/fail_usercopy/verbose", "0") ?:
	       control_write(FAILSLAB "verbose", "0");
}

void allocations_begin(void)
{
	fail_nth = open("/proc/thread-self/fail-nth", O_RDWR | O_CLOEXEC);
	if (fail_nth < 0)
		fail_msg("this kernel cannot make allocations fail");
	expect_messages();
	assert_ok(switch_faults("0"));
}

void allocations_end(void)
{
	allocations_filter("reject", NULL);
	switch_faults("1");
	close(fail_nth);
	fail_nth = -1;
}

int allocations_filter(const char *rule, const char *function)
{
	char range[2][32] = { "0", "0" }, address[20], name[512];
	FILE *symbols = fopen("/proc/kallsyms", "r");
	int found = 0, ret = 0;

	if (!strcmp(rule, "require"))
		strcpy(range[1], "0xffffffffffffffff");
	while (function && found < 2 && fscanf(symbols, "%16s %*c %511[^\n]", address, name) == 2)
		if (found || !strcmp(name, function))
			sprintf(range[found++], "0x%s", address);
	fclose(symbols);
	assert_int_equal(found, function ? 2 : 0);

	for (int i = 0; !ret && i < 4; i++) {
		sprintf(name, "%s%s-%s", i / 2 ? FAIL_PAGES : FAILSLAB, rule,
			i % 2 ? "end" : "start");
		ret = control_write(name, range[i % 2]);
	}
	return ret;
}

void allocations_fail(int nth)
{
	char text[16];

	assert_true(pwrite(fail_nth, text, sprintf(text, "%d", nth), 0) > 0);
}

/* Asking may itself meet the failure, if that has not struck. */
bool allocations_restore(void)
{
	char text[16] = "";
	bool struck = pread(fail_nth, text, sizeof(text) - 1, 0) > 0 && text[0] == '0';

	while (pwrite(fail_nth, "0", 1, 0) < 0)
		;
	return struck;
}
