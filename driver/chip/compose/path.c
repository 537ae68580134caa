// SPDX-License-Identifier: GPL-2.0-only
/* Lists the paths that this CPU can run, and brackets vector code as the kernel requires. */
#include "chip/compose/path.h"

#if defined(VCRTC_X86_PATHS) && defined(__KERNEL__)
#include <asm/cpufeature.h>
#include <asm/fpu/api.h>

/* The kernel clears these feature flags if it does not save the AVX registers. */
#define cpu_has_avx2()                                                      \
	(boot_cpu_has(X86_FEATURE_AVX) && boot_cpu_has(X86_FEATURE_AVX2) && \
	 boot_cpu_has(X86_FEATURE_F16C))
#elif defined(VCRTC_NEON_PATH) && defined(__KERNEL__)
#include <asm/neon.h>

/* Linux 6.10 gave every architecture the same calls. */
#ifdef CONFIG_ARCH_HAS_KERNEL_FPU_SUPPORT
#include <linux/fpu.h>
#else
#define kernel_fpu_begin()	kernel_neon_begin()
#define kernel_fpu_end()	kernel_neon_end()
#endif
#else
/* Every CPU that has AVX2 has F16C, and not every compiler can test for that. */
#define cpu_has_avx2()		__builtin_cpu_supports("avx2")
#define cpu_has_neon()		true
#define kernel_fpu_begin()	((void)0)
#define kernel_fpu_end()	((void)0)
#endif

const struct vcrtc_path *vcrtc_path_get(unsigned int number)
{
#ifdef VCRTC_X86_PATHS
	if (number == 1)
		return &vcrtc_sse2_path;
	if (number == 2 && cpu_has_avx2())
		return &vcrtc_avx2_path;
#endif
#ifdef VCRTC_NEON_PATH
	if (number == 1 && cpu_has_neon())
		return &vcrtc_neon_path;
#endif
	return number ? NULL : &vcrtc_general_path;
}

void vcrtc_path_begin(const struct vcrtc_path *path)
{
	if (path->vector)
		kernel_fpu_begin();
}

void vcrtc_path_end(const struct vcrtc_path *path)
{
	if (path->vector)
		kernel_fpu_end();
}
