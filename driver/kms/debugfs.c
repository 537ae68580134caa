// SPDX-License-Identifier: GPL-2.0-only
/* The current plan of each head, band by band, in the card's debugfs folder. */
#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include <drm/drm_file.h>

#include "chip/registers/regtable.h"
#include "kms/objects.h"

/* An open file keeps the plan that was current when it was opened. */
static void *plan_start(struct seq_file *m, loff_t *position)
{
	const struct vcrtc_plan *plan = m->private;

	return *position < plan->bands.band_count ? &plan->bands.band[*position] : NULL;
}

static void *plan_next(struct seq_file *m, void *band, loff_t *position)
{
	++*position;
	return plan_start(m, position);
}

static void plan_stop(struct seq_file *m, void *band)
{
}

static void show_span(struct seq_file *m, const struct vcrtc_span *span)
{
	u32 mix = VCRTC_REG(VCRTC_UNIT_WINDOW, 1, VCRTC_WINDOW_MIX);

	seq_printf(m, "  dots %d-%d: %s, ", span->x0, span->x1 - 1,
		   vcrtc_screen_name(span->screen));
	if (span->layer == VCRTC_LAYER_BLACK) {
		seq_puts(m, "black\n");
		return;
	}
	if (span->layer < VCRTC_SOURCES)
		seq_printf(m, "source%u, ", span->layer);
	seq_printf(m, "%s, dot %d, row %d, step %d\n", vcrtc_field_info(mix)->choices[span->mix],
		   span->dot, span->row, span->row_step);
}

static int plan_show(struct seq_file *m, void *data)
{
	const struct vcrtc_plan *plan = m->private;
	const struct vcrtc_band *band = data;
	u32 i;

	if (band == plan->bands.band)
		seq_printf(m, "%dx%d, %u bands, %u spans\n", plan->layout.timing.hbw,
			   plan->layout.timing.vbw, plan->bands.band_count, plan->bands.span_count);
	seq_printf(m, "rasters %d-%d\n", band->y0, band->y1 - 1);
	for (i = 0; i < band->count; i++)
		show_span(m, &plan->bands.span[band->first + i]);
	return 0;
}

static const struct seq_operations plan_seq_ops = {
	.start = plan_start,
	.next = plan_next,
	.stop = plan_stop,
	.show = plan_show,
};

static int plan_open(struct inode *inode, struct file *file)
{
	struct vcrtc_plan *plan = vcrtc_head_get_plan(inode->i_private, NULL);
	int ret;

	if (IS_ERR(plan))
		return PTR_ERR(plan);
	ret = seq_open(file, &plan_seq_ops);
	if (ret)
		vcrtc_plan_put(plan);
	else
		((struct seq_file *)file->private_data)->private = plan;
	return ret;
}

static int plan_release(struct inode *inode, struct file *file)
{
	struct seq_file *m = file->private_data;

	vcrtc_plan_put(m->private);
	return seq_release(inode, file);
}

static const struct file_operations plan_fops = {
	.owner = THIS_MODULE,
	.open = plan_open,
	.read = seq_read,
	.llseek = seq_lseek,
	.release = plan_release,
};

/* Head 0 has "plan", and head N "plan-N". DRM removes the files with the folder. */
void vcrtc_debugfs_init(struct vcrtc_kms *kms)
{
	char name[sizeof("plan-4294967295")] = "plan";
	unsigned int i;

	for (i = 0; i < kms->output_count; i++) {
		if (i)
			snprintf(name, sizeof(name), "plan-%u", i);
		debugfs_create_file(name, 0444, kms->drm.primary->debugfs_root,
				    kms->outputs[i].head, &plan_fops);
	}
}
