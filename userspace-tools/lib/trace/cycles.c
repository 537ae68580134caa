// SPDX-License-Identifier: GPL-2.0-only
/* Lists the display cycles of one raster, while drawing asks for one word after another. */
#include "trace/trace.h"

struct cycle {
	s32 display_bank, draw_bank, refresh_bank;
	char slots[VCRTC_MAX_SLOTS + 1];
};

struct lister {
	struct vcrtc_bus_probe probe;
	const struct vcrtc_grid *grid;
	struct cycle *cycles;
	s32 first;	/* the index in @cycles of the first cycle in the beam's blanking */
};

static void on_event(struct vcrtc_bus_probe *probe, const struct vcrtc_bus_event *event)
{
	struct lister *list = container_of(probe, struct lister, probe);
	const u32 index = list->first + event->slot / list->grid->slots;
	const u32 slot = event->slot % list->grid->slots;
	struct cycle *cycle;

	if (index >= list->grid->cycles)
		return;
	cycle = &list->cycles[index];
	if (event->op == VCRTC_BUS_REFRESHED)
		cycle->refresh_bank = event->bank;
	else if (event->op == VCRTC_BUS_READ)
		cycle->display_bank = event->bank;
	else if (event->op != VCRTC_BUS_STRETCH)
		cycle->slots[slot] = vcrtc_owner_letter(event->owner);
	if (event->op == VCRTC_BUS_WRITE && cycle->draw_bank == VCRTC_NO_BANK)
		cycle->draw_bank = event->bank;
}

static void on_raster_done(struct vcrtc_bus_probe *probe, const struct vcrtc_arbiter *arbiter)
{
	struct lister *list = container_of(probe, struct lister, probe);

	list->first += list->grid->cycles;
}

/* The raster's blanking is scheduled with the next raster, so the beam passes through both. */
static void fill_raster(struct lister *list, struct vcrtc_schedule *schedule, s32 raster)
{
	const struct vcrtc_grid *grid = list->grid;
	struct vcrtc_arbiter arbiter;
	u32 word = 0;

	vcrtc_arbiter_start_raster(&arbiter, schedule, raster);
	arbiter.probe = &list->probe;
	vcrtc_arbiter_pass(&arbiter, grid->blank * grid->slots);
	for (int rasters = 0; rasters < 2; rasters++) {
		while (vcrtc_arbiter_draw(&arbiter, VCRTC_BUS_WRITE, word, 1))
			vcrtc_arbiter_report(&arbiter, VCRTC_BUS_WRITE, word++, 0, NULL, 0);
		vcrtc_arbiter_next_raster(&arbiter);
	}
}

static void print_bank(s32 bank, FILE *out)
{
	if (bank == VCRTC_NO_BANK)
		fprintf(out, "%9s", "-");
	else
		fprintf(out, "%9d", bank);
}

static int list_cycles(struct vcrtc_schedule *schedule, s32 raster, FILE *out)
{
	const struct vcrtc_grid *grid = &schedule->grid;
	struct lister list = {
		.probe = { on_event, on_raster_done },
		.grid = grid,
		.cycles = calloc(grid->cycles, sizeof(*list.cycles)),
		.first = -grid->blank,
	};

	if (!list.cycles)
		return vcrtc_fail_memory();
	for (u32 i = 0; i < grid->cycles; i++) {
		list.cycles[i] = (struct cycle){ VCRTC_NO_BANK, VCRTC_NO_BANK, VCRTC_NO_BANK, "" };
		memset(list.cycles[i].slots, '.', grid->slots);
	}
	fill_raster(&list, schedule, raster);

	fputs("cycle      x  display  drawing  refresh  slots\n", out);
	for (u32 i = 0; i < grid->cycles; i++) {
		fprintf(out, "%5u  %5u", i, i * grid->dots);
		print_bank(list.cycles[i].display_bank, out);
		print_bank(list.cycles[i].draw_bank, out);
		print_bank(list.cycles[i].refresh_bank, out);
		fprintf(out, "  %s\n", list.cycles[i].slots);
	}
	free(list.cycles);
	return 0;
}

int vcrtc_cycles_write(const struct vcrtc_plan *plan, s32 raster, FILE *out)
{
	struct vcrtc_schedule *schedule;
	int error;

	if (raster >= plan->layout.timing.vc)
		return vcrtc_fail(-EINVAL, "there is no raster %d; the frame has 0 to %d", raster,
				  plan->layout.timing.vc - 1);
	schedule = vcrtc_schedule_create(plan, true);
	error = schedule ? list_cycles(schedule, raster, out) : vcrtc_fail_memory();
	vcrtc_schedule_destroy(schedule);
	return error;
}
