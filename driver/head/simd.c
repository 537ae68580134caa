// SPDX-License-Identifier: GPL-2.0-only
/*
 * The widest path is not always the fastest: an emulator takes longer over a vector
 * instruction than over the scalar ones that it stands for. So they run a race.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/moduleparam.h>
#include <linux/prandom.h>
#include <linux/sysfs.h>
#include <linux/timekeeping.h>

#include "chip/compose/path.h"
#include "head/simd.h"

#define RACE_PIXELS	2048
/* The best lap counts: the first fills caches, an emulator's too, and any may be disturbed. */
#define RACE_LAPS	8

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
MODULE_PARM_DESC(simd, "The composer's vector code: auto (the fastest; default), off, sse2 or avx2");

/* A desktop's work: mostly copying, with some blending and conversion. */
static u64 lap_ns(const struct vcrtc_path *path, u32 *dst, const u32 *src)
{
	u64 start = ktime_get_ns();

	vcrtc_path_begin(path);
	path->rgb565(dst, src, RACE_PIXELS / 2);
	path->copy(dst, src, RACE_PIXELS);
	path->mix_alpha(dst, src, RACE_PIXELS);
	path->copy(dst, src, RACE_PIXELS);
	vcrtc_path_end(path);
	return ktime_get_ns() - start;
}

int vcrtc_simd_init(void)
{
	u32 *pixels = kvmalloc_array(2 * RACE_PIXELS, sizeof(u32), GFP_KERNEL);
	const struct vcrtc_path *path;
	struct rnd_state state;
	u64 best = U64_MAX, ns;
	unsigned int lap, i;

	if (!pixels)
		return -ENOMEM;
	prandom_seed_state(&state, 1);
	prandom_bytes_state(&state, pixels, RACE_PIXELS * sizeof(u32));

	/* A clock that is too coarse to tell them apart leaves it to the widest. */
	for (lap = 0; lap < RACE_LAPS; lap++) {
		for (i = 0; (path = vcrtc_path_get(i)); i++) {
			ns = lap_ns(path, pixels + RACE_PIXELS, pixels);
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
