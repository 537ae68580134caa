// SPDX-License-Identifier: GPL-2.0-only
/* Watches the timing processor's sync signals, as the oscillators of a monitor would. */
#include "chip/plan/sync.h"

struct sync_probe {
	struct vcrtc_probe probe;
	const struct vcrtc_timing *timing;
	struct vcrtc_sync *sync;
	bool saw_hsync, saw_vsync;
	s32 raster, late;	/* the raster of the last HSYNC that counted, and its lateness */
	s32 filled;		/* the displayed rasters before this one have their value */
	int error;
};

/* Give the current lateness to the displayed rasters before raster @until of the frame. */
static void fill_rasters(struct sync_probe *p, s32 until)
{
	const struct vcrtc_timing *timing = p->timing;
	struct vcrtc_sync *sync = p->sync;

	until = min(until - (timing->vsw + timing->vbs), timing->vbw);
	if (p->late && p->filled < until && !sync->late_dots && !p->error) {
		sync->late_dots = kvcalloc(timing->vbw, sizeof(s32), GFP_KERNEL_ACCOUNT);
		p->error = sync->late_dots ? 0 : -ENOMEM;
	}
	for (; p->filled < until; p->filled++)
		if (sync->late_dots)
			sync->late_dots[p->filled] = p->late;
}

static void hsync_rises(struct sync_probe *p, s32 raster, s32 dot)
{
	const bool early = dot > p->timing->hc / 2;

	if (p->saw_hsync && raster == p->raster)
		return;
	if (p->saw_hsync)
		fill_rasters(p, raster + early);
	p->saw_hsync = true;
	p->raster = raster;
	p->late = early ? dot - p->timing->hc : dot;
}

static void on_edge(struct vcrtc_probe *probe, enum vcrtc_pin signal, bool high, s32 raster,
		    s32 dot)
{
	struct sync_probe *p = container_of(probe, struct sync_probe, probe);

	if (high && signal == VCRTC_HSYNC)
		hsync_rises(p, raster, dot);
	if (high && signal == VCRTC_VSYNC && !p->saw_vsync) {
		p->saw_vsync = true;
		p->sync->late_rasters = raster - (raster > p->timing->vc / 2 ? p->timing->vc : 0);
	}
}

int vcrtc_sync_run(const struct vcrtc_microcode *program, const struct vcrtc_screen *screen,
		   struct vcrtc_bands *gate, struct vcrtc_sync *sync, struct vcrtc_refusal *why)
{
	struct sync_probe p = { .probe.edge = on_edge, .timing = &screen->timing, .sync = sync };
	int ret = vcrtc_timing_run(program, screen, gate, &p.probe, why);

	if (ret)
		return ret;
	fill_rasters(&p, screen->timing.vc);
	sync->locked = p.saw_hsync && p.saw_vsync;
	return p.error;
}

void vcrtc_sync_free(struct vcrtc_sync *sync)
{
	kvfree(sync->late_dots);
}
