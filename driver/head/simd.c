// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the composer's path. The widest is not always the fastest, because an emulator
 * takes longer over a vector instruction than over the scalar ones that it replaces. So
 * the module times each path when it is loaded.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/moduleparam.h>
#include <linux/prandom.h>
#include <linux/sysfs.h>
#include <linux/timekeeping.h>

#include "chip/compose/path.h"
#include "head/simd.h"

#define TRIAL_PIXELS	2048
/* The best round counts, because the first fills the caches and any may be interrupted. */
#define TRIAL_ROUNDS	8

static const struct vcrtc_path *fastest;
static const struct vcrtc_path *forced;		/* NULL for "auto" */

static const char *setting_of(const struct vcrtc_path *path)
{
	return path->vector ? path->name : "off";
}

static int simd_set(const char *value, const struct kernel_param *param)
{
	const struct vcrtc_path *path = NULL;
	char known[32] = "auto";
	unsigned int i;

	for (i = 0; !sysfs_streq(value, "auto"); i++) {
		path = vcrtc_path_get(i);
		if (!path) {
			pr_err("simd: this CPU takes one of: %s\n", known);
			return -EINVAL;
		}
		if (sysfs_streq(value, setting_of(path)))
			break;
		strlcat(known, ", ", sizeof(known));
		strlcat(known, setting_of(path), sizeof(known));
	}
	WRITE_ONCE(forced, path);
	return 0;
}

static int simd_get(char *text, const struct kernel_param *param)
{
	const struct vcrtc_path *path = READ_ONCE(forced);

	return sysfs_emit(text, "%s\n", path ? setting_of(path) : "auto");
}

static const struct kernel_param_ops simd_ops = {
	.set = simd_set,
	.get = simd_get,
};

module_param_cb(simd, &simd_ops, NULL, 0644);
MODULE_PARM_DESC(simd, "The composer's vector code: auto (the fastest; default), off, sse2, avx2 or neon");

/* Time a desktop's mix of work: mostly copying, with some blending and conversion. */
static u64 time_path(const struct vcrtc_path *path, u32 *dst, const u32 *src)
{
	u64 start = ktime_get_ns();

	vcrtc_path_begin(path);
	path->rgb565(dst, src, TRIAL_PIXELS / 2);
	path->narrow_rows->copy(dst, src, TRIAL_PIXELS);
	path->narrow_rows->mix_alpha(dst, src, TRIAL_PIXELS);
	path->narrow_rows->copy(dst, src, TRIAL_PIXELS);
	vcrtc_path_end(path);
	return ktime_get_ns() - start;
}

int vcrtc_simd_init(void)
{
	u32 *pixels = kvmalloc_array(2 * TRIAL_PIXELS, sizeof(u32), GFP_KERNEL);
	const struct vcrtc_path *path;
	struct rnd_state state;
	u64 best = U64_MAX, ns;
	unsigned int round, i;

	if (!pixels)
		return -ENOMEM;
	prandom_seed_state(&state, 1);
	prandom_bytes_state(&state, pixels, TRIAL_PIXELS * sizeof(u32));

	/* If the clock is too coarse to tell the paths apart, the widest wins. */
	for (round = 0; round < TRIAL_ROUNDS; round++) {
		for (i = 0; (path = vcrtc_path_get(i)); i++) {
			ns = time_path(path, pixels + TRIAL_PIXELS, pixels);
			if (ns <= best) {
				best = ns;
				fastest = path;
			}
		}
	}
	kvfree(pixels);
	pr_info("the composer's fastest path is %s\n", fastest->name);
	return 0;
}

const struct vcrtc_path *vcrtc_simd_path(void)
{
	return READ_ONCE(forced) ?: fastest;
}
