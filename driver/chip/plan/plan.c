// SPDX-License-Identifier: GPL-2.0-only
/* Runs the microcode for each screen, checks what it fetched, and stacks the screens. */
#include "chip/bus/bus.h"
#include "chip/plan/bounds.h"
#include "chip/plan/stack.h"
#include "chip/registers/lattice.h"
#include "chip/registers/refusal.h"

/* Each check of a bus.width visits every word, so after this many everything is made black. */
#define MAX_FIT_ROUNDS	4

/* The state of one call to make_plan(). */
struct plan_maker {
	struct vcrtc_plan *plan;
	const struct vcrtc_plan *old;	/* NULL if its timing program differs */
	bool same_display_program;
	unsigned int refuse;		/* the VCRTC_FAULT_* bits that refuse the plan */
	struct vcrtc_refusal *why;	/* the plan's own until a fault is recorded there */
	struct vcrtc_refusal *callers_why;
};

static void run_release(struct kref *ref)
{
	struct vcrtc_run *run = container_of(ref, struct vcrtc_run, ref);

	vcrtc_bands_free(&run->bands);
	vcrtc_sync_free(&run->sync);
	kvfree(run);
}

static void run_put(struct vcrtc_run *run)
{
	if (run)
		kref_put(&run->ref, run_release);
}

static void load_inputs(const struct vcrtc_plan *plan, struct vcrtc_screen *screen)
{
	memcpy(&screen->inputs[VCRTC_INPUT_PARAM0], plan->regs->microcode.param,
	       sizeof(plan->regs->microcode.param));
	screen->inputs[VCRTC_INPUT_FRAME] = plan->frame;
}

/* Return true if @screen differs from the screen of @run in nothing that @run read. */
static bool same_inputs(const struct vcrtc_run *run, const struct vcrtc_screen *screen)
{
	unsigned int i;

	for (i = 0; i < VCRTC_INPUTS; i++)
		if (run->bands.inputs_read & BIT(i) && run->screen.inputs[i] != screen->inputs[i])
			return false;
	return !memcmp(&run->screen, screen, offsetof(struct vcrtc_screen, inputs));
}

static void note_inputs(struct vcrtc_plan *plan, const struct vcrtc_run *run)
{
	if (run->bands.inputs_read & BIT(VCRTC_INPUT_FRAME))
		plan->reads_frame = true;
}

/*
 * Run the display processor under @gate or, if @gate is NULL, the timing processor. Store a
 * reference to the run in *@result. If @old had the same inputs, reuse it instead.
 */
static int run_processor(struct plan_maker *m, struct vcrtc_screen *screen,
			 const struct vcrtc_run *gate, struct vcrtc_run *old,
			 struct vcrtc_run **result)
{
	const struct vcrtc_regs *regs = m->plan->regs;
	struct vcrtc_run *run;
	int ret;

	load_inputs(m->plan, screen);
	if (old && same_inputs(old, screen)) {
		note_inputs(m->plan, old);
		kref_get(&old->ref);
		*result = old;
		return 0;
	}

	run = kvzalloc(sizeof(*run), GFP_KERNEL_ACCOUNT);
	if (!run)
		return -ENOMEM;
	kref_init(&run->ref);
	run->screen = *screen;
	if (gate)
		ret = vcrtc_display_run(vcrtc_regs_display_program(regs), screen, &gate->bands,
					&run->bands, NULL, m->why);
	else if (screen->number == VCRTC_SCREEN_BASE)
		ret = vcrtc_sync_run(vcrtc_regs_timing_program(regs), screen, &run->bands,
				     &run->sync, m->why);
	else
		ret = vcrtc_timing_run(vcrtc_regs_timing_program(regs), screen, &run->bands, NULL,
				       m->why);
	note_inputs(m->plan, run);
	if (ret)
		run_put(run);
	else
		*result = run;
	return ret;
}

static int run_gate(struct plan_maker *m, unsigned int number, const struct vcrtc_rect *rect)
{
	struct vcrtc_screen screen = {
		.timing = m->plan->layout.timing,
		.rect = *rect,
		.number = number,
	};

	return run_processor(m, &screen, NULL, m->old ? m->old->gate[number] : NULL,
			     &m->plan->gate[number]);
}

/* Convert a pan to zoomed dots. Wrap it first, so that a pan that keeps growing cannot overflow. */
static s32 start_address(s32 pan, s32 wrap, s32 zoom)
{
	return (wrap ? vcrtc_mod_floor(pan, wrap) : pan) * zoom;
}

/* Make a screen's track. @source is NULL for a KMS plane, whose start address is always (0, 0). */
static int run_track(struct plan_maker *m, unsigned int number, const struct vcrtc_source *source,
		     struct vcrtc_run *old, struct vcrtc_run **result)
{
	const struct vcrtc_run *gate = m->plan->gate[number];
	struct vcrtc_screen screen = gate->screen;

	if (source) {
		screen.bsa_row = start_address(source->pan_y, source->wrap_y, source->zoom);
		screen.bsa_dot = start_address(source->pan_x, source->wrap_x, source->zoom);
	}
	if (!m->same_display_program || m->old->gate[number] != gate)
		old = NULL;
	return run_processor(m, &screen, gate, old, result);
}

/*
 * Handle the result @ret of a check. If it is -EINVAL, and the caller tolerates this kind of
 * @fault, record the fault and return 0 so that planning continues. Otherwise return @ret.
 */
static int handle_fault(struct plan_maker *m, int ret, unsigned int fault)
{
	if (ret != -EINVAL || m->refuse & fault)
		return ret;
	m->plan->faults |= fault;
	m->why = m->callers_why;
	return 0;
}

/* Make the base screen's gate, and a checked track for each source that its blocks show. */
static int plan_base(struct plan_maker *m)
{
	struct vcrtc_plan *plan = m->plan;
	const struct vcrtc_regs *regs = plan->regs;
	const struct vcrtc_timing *timing = &plan->layout.timing;
	struct vcrtc_rect rect = { 0, 0, timing->hbw, timing->vbw };
	u32 tried = 0;
	s32 block;
	int ret;

	ret = handle_fault(m, run_gate(m, VCRTC_SCREEN_BASE, &rect), VCRTC_FAULT_REGS);
	for (block = 0; !ret && block < regs->lattice.block_count; block++) {
		s32 source = regs->lattice.blocks[block];
		struct vcrtc_run **track = &plan->base_track[source];

		/* A block may lie outside a DRM master's smaller mode. That is not a fault. */
		rect = vcrtc_block_rect(&regs->lattice, block, timing);
		if (!rect.width || !rect.height) {
			vcrtc_plan_blacken_block(plan, block);
			continue;
		}
		if (plan->gate[VCRTC_SCREEN_BASE] && !(tried & BIT(source))) {
			tried |= BIT(source);
			ret = run_track(m, VCRTC_SCREEN_BASE, &regs->source[source],
					m->old ? m->old->base_track[source] : NULL, track);
		}
		if (*track)
			ret = vcrtc_bounds_check(regs, source, *track, &rect, m->why);
		if (ret || !*track)
			vcrtc_plan_blacken_block(plan, block);
		ret = handle_fault(m, ret, VCRTC_FAULT_REGS);
	}
	return ret;
}

/* Make the gate and the track of a window or an upper plane. */
static int plan_screen(struct plan_maker *m, unsigned int number)
{
	struct vcrtc_plan *plan = m->plan;
	const struct vcrtc_rect area = { 0, 0, plan->layout.timing.hbw, plan->layout.timing.vbw };
	const struct vcrtc_window *window = NULL;
	const struct vcrtc_rect *rect;
	int ret;

	if (number < VCRTC_SCREEN_OVERLAY) {
		window = &plan->regs->window[number - VCRTC_SCREEN_WINDOW1];
		rect = &window->rect;
	} else {
		rect = &plan->layout.plane[number - VCRTC_SCREEN_OVERLAY].rect;
	}
	if (!rect->width || !rect->height)
		return 0;

	ret = run_gate(m, number, rect) ?:
	      run_track(m, number, window ? &plan->regs->source[window->source] : NULL,
			m->old ? m->old->track[number] : NULL, &plan->track[number]);
	if (!ret && window)
		ret = vcrtc_bounds_check(plan->regs, window->source, plan->track[number], &area,
					 m->why);
	if (ret)
		plan->black_screens |= BIT(number);
	return handle_fault(m, ret, window ? VCRTC_FAULT_REGS : VCRTC_FAULT_PLANES);
}

/* Blacken every block, and drop the gates of all other screens. Return the kind of fault. */
static unsigned int blacken_all(struct vcrtc_plan *plan)
{
	unsigned int number, fault = VCRTC_FAULT_REGS;
	s32 block;

	for (number = VCRTC_SCREEN_WINDOW1; number < VCRTC_SCREENS; number++) {
		if (!plan->gate[number])
			continue;
		if (number >= VCRTC_SCREEN_OVERLAY)
			fault = VCRTC_FAULT_PLANES;
		plan->black_screens |= BIT(number);
		run_put(plan->gate[number]);
		plan->gate[number] = NULL;
	}
	for (block = 0; block < plan->regs->lattice.block_count; block++)
		vcrtc_plan_blacken_block(plan, block);
	return fault;
}

/* Stack the screens. If they have too many spans, refuse the plan or make all of it black. */
static int plan_stack(struct plan_maker *m)
{
	struct vcrtc_plan *plan = m->plan;
	int ret = vcrtc_stack(plan);

	if (ret != -E2BIG)
		return ret;

	/* Only custom microcode can produce this many spans. */
	ret = vcrtc_refuse_blob(m->why, plan->regs->display_program ? VCRTC_BLOB_DISPLAY :
								      VCRTC_BLOB_TIMING,
				"the screens together have too many spans: a raster may have %u, and a frame %u different ones",
				VCRTC_STACK_SPANS, VCRTC_MAX_SPANS);
	return handle_fault(m, ret, blacken_all(plan)) ?: vcrtc_stack(plan);
}

/* Run one of the bus's checks. A first pass that stops at any fault records the reason. */
static int check_bus(struct plan_maker *m,
		     int (*fit)(struct vcrtc_plan *plan, unsigned int refuse,
				struct vcrtc_refusal *why))
{
	int ret = fit(m->plan, VCRTC_FAULT_REGS | VCRTC_FAULT_PLANES, m->why);

	if (ret != -EINVAL)
		return ret;
	m->why = m->callers_why;
	return fit(m->plan, m->refuse, m->why);
}

/* Fit the screens to the bus, and stack them. */
static int plan_bus(struct plan_maker *m)
{
	struct vcrtc_plan *plan = m->plan;
	const struct vcrtc_bus *bus = &plan->regs->bus;
	int round, ret;

	if ((bus->exact || bus->width) && vcrtc_bus_check_size(bus, &plan->layout.timing, m->why)) {
		blacken_all(plan);
		return handle_fault(m, -EINVAL, VCRTC_FAULT_REGS) ?: plan_stack(m);
	}
	plan->exact = bus->exact;

	ret = check_bus(m, vcrtc_bus_fit);
	if (ret)
		return ret;
	for (round = 0; round < MAX_FIT_ROUNDS; round++) {
		ret = plan_stack(m) ?: check_bus(m, vcrtc_bus_fit_words);
		if (ret != -EAGAIN)
			return ret;
	}
	blacken_all(plan);
	return plan_stack(m);
}

static struct vcrtc_plan *make_plan(struct vcrtc_regs *regs, const struct vcrtc_layout *layout,
				    s32 frame, struct vcrtc_plan *old, unsigned int refuse,
				    struct vcrtc_refusal *why)
{
	struct plan_maker m = { .refuse = refuse, .callers_why = why };
	unsigned int number;
	int ret;

	if (old && vcrtc_plan_is_for(old, regs, layout) && !(old->faults & refuse) &&
	    (!old->reads_frame || old->frame == frame))
		return vcrtc_plan_get(old);
	if (old && old->regs->timing_program == regs->timing_program) {
		m.old = old;
		m.same_display_program = old->regs->display_program == regs->display_program;
	}

	m.plan = kvzalloc(sizeof(*m.plan), GFP_KERNEL_ACCOUNT);
	if (!m.plan)
		return ERR_PTR(-ENOMEM);
	kref_init(&m.plan->ref);
	m.plan->regs = vcrtc_regs_get(regs);
	m.plan->layout = *layout;
	m.plan->frame = frame;
	m.why = &m.plan->why;

	ret = plan_base(&m);
	for (number = VCRTC_SCREEN_WINDOW1; !ret && number < VCRTC_SCREENS; number++)
		ret = plan_screen(&m, number);
	if (!ret)
		ret = plan_bus(&m);
	if (ret) {
		if (ret == -EINVAL && why && m.why != why)
			*why = *m.why;
		vcrtc_plan_put(m.plan);
		return ERR_PTR(ret);
	}
	if (m.plan->faults && m.plan->reads_frame)
		vcrtc_refusal_add_frame(&m.plan->why, frame);
	return m.plan;
}

struct vcrtc_plan *vcrtc_plan_make(struct vcrtc_regs *regs, const struct vcrtc_layout *layout,
				   struct vcrtc_plan *old, unsigned int refuse,
				   struct vcrtc_refusal *why)
{
	return make_plan(regs, layout, 0, old, refuse, why);
}

struct vcrtc_plan *vcrtc_plan_for_frame(struct vcrtc_plan *plan, u64 frame,
					struct vcrtc_refusal *why)
{
	plan = make_plan(plan->regs, &plan->layout, frame & S32_MAX, plan, 0, NULL);
	if (why && !IS_ERR(plan) && plan->faults)
		*why = plan->why;
	return plan;
}

bool vcrtc_plan_is_for(const struct vcrtc_plan *plan, const struct vcrtc_regs *regs,
		       const struct vcrtc_layout *layout)
{
	const size_t size = regs->bus.width ? sizeof(*layout) : offsetof(typeof(*layout), primary);

	return plan->regs == regs && !memcmp(&plan->layout, layout, size);
}

struct vcrtc_plan *vcrtc_plan_get(struct vcrtc_plan *plan)
{
	kref_get(&plan->ref);
	return plan;
}

static void plan_release(struct kref *ref)
{
	struct vcrtc_plan *plan = container_of(ref, struct vcrtc_plan, ref);
	unsigned int i;

	for (i = 0; i < VCRTC_SCREENS; i++) {
		run_put(plan->gate[i]);
		run_put(plan->track[i]);
	}
	for (i = 0; i < VCRTC_SOURCES; i++)
		run_put(plan->base_track[i]);
	vcrtc_bands_free(&plan->bands);
	vcrtc_regs_put(plan->regs);
	kvfree(plan);
}

void vcrtc_plan_put(struct vcrtc_plan *plan)
{
	if (!IS_ERR_OR_NULL(plan))
		kref_put(&plan->ref, plan_release);
}

enum vcrtc_mix vcrtc_plan_mix(const struct vcrtc_plan *plan, unsigned int number)
{
	if (number == VCRTC_SCREEN_BASE)
		return VCRTC_MIX_REPLACE;
	if (number < VCRTC_SCREEN_OVERLAY)
		return plan->regs->window[number - VCRTC_SCREEN_WINDOW1].mix;
	return plan->layout.plane[number - VCRTC_SCREEN_OVERLAY].mix;
}

u8 vcrtc_plan_layer(const struct vcrtc_plan *plan, unsigned int number)
{
	if (number < VCRTC_SCREEN_OVERLAY)
		return plan->regs->window[number - VCRTC_SCREEN_WINDOW1].source;
	return VCRTC_LAYER_PLANE + number - VCRTC_SCREEN_OVERLAY;
}

u32 vcrtc_plan_sync_status(const struct vcrtc_plan *plan)
{
	const struct vcrtc_run *base = plan->gate[VCRTC_SCREEN_BASE];

	if (!base)
		return 0;
	if (plan->exact)
		return base->sync.locked ? 0 : VCRTC_STATUS_NO_SIGNAL;
	if (!base->sync.locked || base->sync.late_rasters || base->sync.late_dots)
		return VCRTC_STATUS_SYNC_IGNORED;
	return 0;
}
