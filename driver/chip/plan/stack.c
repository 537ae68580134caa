// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stacks the screens. Each raster is filled from the top screen down: the cursor, the windows,
 * the overlays, then the base screen. A screen gets only the dots that no opaque screen above
 * it covers, so the composer never fetches hidden pixels.
 */
#include "chip/plan/stack.h"
#include "chip/registers/lattice.h"

struct span_list {
	u32 count;
	bool overflow;
	struct vcrtc_span *span;	/* has space for VCRTC_STACK_SPANS */
};

struct stack {
	struct vcrtc_plan *plan;
	s32 y, until;			/* the rasters being stacked */
	u32 cursor[VCRTC_SCREENS], base_cursor[VCRTC_SOURCES];

	struct span_list screen;	/* the current screen's spans, from left to right */
	struct span_list opaque;	/* the opaque spans so far, from left to right */
	struct span_list mixed;		/* the spans that mix, from the top down */
	struct span_list spare;		/* merge_below() builds the next opaque list here */
	/*
	 * The lists' arrays. @screen gets twice the space, because the raster's final list of
	 * opaque and mixed spans is assembled in its array.
	 */
	struct vcrtc_span storage[5 * VCRTC_STACK_SPANS];
};

/* Append dots @x0 to @x1 of @span to @list, unless that range is empty. */
static void append(struct span_list *list, const struct vcrtc_span *span, s32 x0, s32 x1)
{
	struct vcrtc_span *piece = &list->span[list->count];

	if (x0 >= x1)
		return;
	if (list->count == VCRTC_STACK_SPANS) {
		list->overflow = true;
		return;
	}
	*piece = *span;
	piece->dot += x0 - span->x0;
	piece->x0 = x0;
	piece->x1 = x1;
	list->count++;
}

/* Append the spans of @run on the current raster to stack->screen, clipped to @x0 and @x1. */
static void collect_spans(struct stack *stack, const struct vcrtc_run *run, u32 *cursor, s32 x0,
			  s32 x1, u8 layer, u8 mix)
{
	const struct vcrtc_bands *bands = &run->bands;
	const struct vcrtc_band *band = vcrtc_bands_at(bands, cursor, stack->y, &stack->until);
	struct vcrtc_span span;
	u32 i;

	for (i = 0; band && i < band->count; i++) {
		if (!vcrtc_span_clip(&span, &bands->span[band->first + i], band, stack->y, x0, x1))
			continue;
		span.screen = run->screen.number;
		span.layer = layer;
		span.mix = mix;
		append(&stack->screen, &span, span.x0, span.x1);
	}
}

/*
 * Move the spans in stack->screen below those that are already stacked. The parts that no
 * opaque span covers go to the opaque or the mixed list, and the rest is dropped.
 */
static void merge_below(struct stack *stack)
{
	const struct vcrtc_span *above = stack->opaque.span, *end = above + stack->opaque.count;
	struct span_list *merged = &stack->spare;
	u32 i;

	if (!stack->screen.count)
		return;
	merged->count = 0;
	for (i = 0; i < stack->screen.count; i++) {
		const struct vcrtc_span *span = &stack->screen.span[i];
		struct span_list *to = span->mix == VCRTC_MIX_REPLACE ? merged : &stack->mixed;
		s32 x = span->x0;

		for (; above < end && above->x0 < span->x1; above++) {
			append(to, span, x, above->x0);
			x = max(x, above->x1);
			if (above->x1 > span->x1)
				break;		/* @above may hide the next span too */
			append(merged, above, above->x0, above->x1);
		}
		append(to, span, x, span->x1);
	}
	for (; above < end; above++)
		append(merged, above, above->x0, above->x1);
	swap(stack->opaque, stack->spare);
	stack->screen.count = 0;
}

static void stack_screen(struct stack *stack, unsigned int number)
{
	const struct vcrtc_plan *plan = stack->plan;
	u32 *cursor = &stack->cursor[number];
	s32 width = plan->layout.timing.hbw;

	if (!plan->gate[number])
		return;
	if (plan->black_screens & BIT(number))
		collect_spans(stack, plan->gate[number], cursor, 0, width, VCRTC_LAYER_BLACK,
			      VCRTC_MIX_REPLACE);
	else
		collect_spans(stack, plan->track[number], cursor, 0, width,
			      vcrtc_plan_layer(plan, number), vcrtc_plan_mix(plan, number));
	merge_below(stack);
}

static u8 block_layer(const struct vcrtc_plan *plan, s32 block)
{
	if (vcrtc_plan_block_is_black(plan, block))
		return VCRTC_LAYER_BLACK;
	return plan->regs->lattice.blocks[block];
}

static void stack_base(struct stack *stack)
{
	const struct vcrtc_plan *plan = stack->plan;
	const struct vcrtc_lattice *lattice = &plan->regs->lattice;
	const s32 cuts = lattice->column_count, width = plan->layout.timing.hbw;
	const struct vcrtc_span black = { .x1 = width, .layer = VCRTC_LAYER_BLACK };
	s32 row = 0, first, column, next;

	while (row < lattice->row_count && lattice->rows[row] <= stack->y)
		row++;
	if (row < lattice->row_count)
		stack->until = min(stack->until, lattice->rows[row]);
	first = row * (cuts + 1);

	for (column = 0; column <= cuts; column = next) {
		u8 layer = block_layer(plan, first + column);

		/* Adjacent blocks that show the same source form one unbroken picture. */
		for (next = column + 1; next <= cuts; next++)
			if (block_layer(plan, first + next) != layer)
				break;
		if (layer != VCRTC_LAYER_BLACK)
			collect_spans(stack, plan->base_track[layer], &stack->base_cursor[layer],
				      vcrtc_cut(lattice->columns, cuts, column, width),
				      vcrtc_cut(lattice->columns, cuts, next, width), layer,
				      VCRTC_MIX_REPLACE);
	}
	merge_below(stack);

	/* Fill the dots that no screen covers with black. */
	append(&stack->screen, &black, 0, width);
	merge_below(stack);
}

/* Stack raster stack->y, and lower stack->until to the first raster that may differ from it. */
static int stack_rasters(struct stack *stack)
{
	struct vcrtc_plan *plan = stack->plan;
	struct vcrtc_span *spans = stack->storage;
	unsigned int number;
	u32 count, i;

	stack->opaque.count = 0;
	stack->mixed.count = 0;
	stack_screen(stack, VCRTC_SCREEN_CURSOR);
	for (number = VCRTC_SCREEN_OVERLAY; number-- > VCRTC_SCREEN_WINDOW1;)
		stack_screen(stack, number);
	for (number = VCRTC_SCREEN_CURSOR; number-- > VCRTC_SCREEN_OVERLAY;)
		stack_screen(stack, number);
	stack_base(stack);
	if (stack->screen.overflow || stack->opaque.overflow || stack->mixed.overflow ||
	    stack->spare.overflow)
		return -E2BIG;

	count = stack->opaque.count;
	memcpy(spans, stack->opaque.span, count * sizeof(*spans));
	for (i = stack->mixed.count; i--;)
		spans[count++] = stack->mixed.span[i];
	for (i = 0; i < count; i++)
		plan->layers |= BIT(spans[i].layer);
	return vcrtc_bands_add(&plan->bands, stack->y, stack->until, spans, count);
}

int vcrtc_stack(struct vcrtc_plan *plan)
{
	struct stack *stack = kvmalloc(sizeof(*stack), GFP_KERNEL_ACCOUNT);
	const s32 height = plan->layout.timing.vbw;
	int ret = 0;

	if (!stack)
		return -ENOMEM;
	vcrtc_bands_free(&plan->bands);
	plan->layers = 0;
	memset(stack, 0, offsetof(struct stack, storage));
	stack->plan = plan;
	stack->screen.span = stack->storage;
	stack->opaque.span = stack->storage + 2 * VCRTC_STACK_SPANS;
	stack->mixed.span = stack->storage + 3 * VCRTC_STACK_SPANS;
	stack->spare.span = stack->storage + 4 * VCRTC_STACK_SPANS;

	for (; !ret && stack->y < height; stack->y = stack->until) {
		stack->until = height;
		ret = stack_rasters(stack);
		cond_resched();
	}
	kvfree(stack);
	return ret;
}
