// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc info: prints each head's device files and mode, and any screens that are shown black. */
#include "card/configfs.h"
#include "chip/plan/planes.h"
#include "chip/registers/timing.h"
#include "cli.h"
#include "connector.h"
#include "mode.h"
#include "node.h"
#include "path.h"
#include "simulation.h"

#define MAX_BLACK	(VCRTC_MAX_BLOCKS + VCRTC_SCREENS)

/* The units of struct vcrtc_signal. */
#define CHROMATICITY_UNIT	0.00002
#define MIN_LUMINANCE_UNIT	0.0001

/* What is printed about one head. */
struct report {
	struct vcrtc_info info;
	char running[VCRTC_MODE_NAME_SIZE], programmed[VCRTC_MODE_NAME_SIZE];
	bool waiting;		/* a DRM master's mode runs instead of the programmed one */
	bool has_connector, connected;
	struct vcrtc_connector_report connector;
	char preferred[VCRTC_MODE_NAME_SIZE];	/* empty if the connector has no such mode */
	char black[MAX_BLACK][sizeof("the block in column 16, row 16")];
	unsigned int black_count;
	struct vcrtc_refusal why;
};

static void add_black(struct report *report, const char *name)
{
	scnprintf(report->black[report->black_count++], sizeof(*report->black), "%s", name);
}

static void find_black(struct report *report, const struct vcrtc_regs *regs)
{
	u32 screens = report->info.black_windows |
		      report->info.black_planes << VCRTC_SCREEN_OVERLAY;
	u32 columns = regs->lattice.column_count + 1;

	for (u32 block = 0; block < VCRTC_MAX_BLOCKS; block++) {
		char name[sizeof(*report->black)];

		if (!(report->info.black_blocks[block / 32] & BIT(block % 32)))
			continue;
		scnprintf(name, sizeof(name), "the block in column %u, row %u", block % columns + 1,
			  block / columns + 1);
		add_black(report, name);
	}
	for (u32 screen = 0; screen < VCRTC_SCREENS; screen++)
		if (screens & BIT(screen))
			add_black(report, vcrtc_screen_name(screen));
}

/*
 * A driver before API version 3 does not say why a screen is black. Make a plan from the same
 * registers and timing here to get the refusal. If that plan is accepted, the cause must involve
 * the KMS planes.
 */
static void find_reason(struct report *report, struct vcrtc_regs *regs)
{
	const struct vcrtc_layout layout = { .timing = report->info.timing };
	struct vcrtc_plan *plan;

	plan = vcrtc_plan_make(regs, &layout, NULL, VCRTC_FAULT_REGS, &report->why);
	if (IS_ERR(plan))
		return;
	vcrtc_plan_put(plan);
	scnprintf(report->why.message, sizeof(report->why.message),
		  "the bus or the microcode cannot show the registers' screens and KMS's planes together");
}

static int examine(unsigned int index, struct report *report)
{
	struct vcrtc_regs *regs;
	struct vcrtc *device;
	int error;

	memset(report, 0, sizeof(*report));
	error = vcrtc_open(index, &device) ?:
		vcrtc_get_info(device, &report->info, sizeof(report->info)) ?:
		vcrtc_connector_read(device, &report->info, &report->connector) ?:
		vcrtc_read_regs(device, &regs);
	vcrtc_close(device);
	if (error)
		return error;

	vcrtc_mode_name(&report->info.timing, report->running);
	vcrtc_mode_name(&regs->timing, report->programmed);
	report->waiting = report->info.status & VCRTC_STATUS_MASTER &&
			  memcmp(&report->info.timing, &regs->timing, sizeof(regs->timing));
	report->has_connector = report->info.connector_id || report->info.api_version < 2;
	report->connected = report->has_connector && regs->connector.connected;
	if (report->connector.offer.preferred.clock)
		vcrtc_mode_name(&report->connector.offer.preferred, report->preferred);
	find_black(report, regs);
	scnprintf(report->why.message, sizeof(report->why.message), "%s",
		  report->info.black_reason);
	if (report->black_count && !*report->why.message)
		find_reason(report, regs);
	vcrtc_regs_put(regs);
	return 0;
}

static const char *edid_origin_name(const struct report *report)
{
	static const char *const names[] = {
		[VCRTC_EDID_ABSENT] = "none",
		[VCRTC_EDID_GENERATED] = "generated",
		[VCRTC_EDID_LOADED] = "loaded",
		[VCRTC_EDID_OVERRIDE] = "override",
	};
	const u32 origin = report->connector.offer.edid_origin;

	return report->connector.has_offer && origin < ARRAY_SIZE(names) ? names[origin] : "";
}

/* video= and sysfs can force a status, which then differs from the register. */
static void print_connector_text(const struct report *report)
{
	const struct vcrtc_connector_report *connector = &report->connector;

	printf("  connector  %s", !report->has_connector ? "none" :
				  *connector->status ? connector->status :
				  report->connected ? "connected" : "disconnected");
	if (*report->info.connector)
		printf(" (%s)", report->info.connector);
	putchar('\n');
	if (!connector->has_offer)
		return;
	printf("  edid       %s%s\n", edid_origin_name(report),
	       connector->offer.edid_origin == VCRTC_EDID_OVERRIDE ?
	       ", from DRM's edid_firmware or edid_override" : "");
	printf("  offers     %u mode%s, and prefers %s\n", connector->mode_count,
	       connector->mode_count == 1 ? "" : "s",
	       *report->preferred ? report->preferred : "none");
}

/* Before Linux 6.5, a connector has to offer all of DisplayPort's values. */
static const char *colorspace_name(const struct vcrtc_signal *signal)
{
	return signal->colorspace == VCRTC_COLORSPACE_BT2020_RGB ? "BT2020_RGB" :
	       signal->colorspace == VCRTC_COLORSPACE_BT2020_YCC ? "BT2020_YCC" :
	       signal->colorspace == VCRTC_COLORSPACE_DEFAULT ? "Default" : "other";
}

/* DRM passes on whatever number a client puts in the metadata. */
static const char *eotf_name(const struct vcrtc_signal *signal)
{
	static const char *const names[] = {
		[VCRTC_EOTF_SDR] = "sdr",
		[VCRTC_EOTF_HDR_GAMMA] = "hdr",
		[VCRTC_EOTF_PQ] = "pq",
		[VCRTC_EOTF_HLG] = "hlg",
	};

	return signal->eotf < ARRAY_SIZE(names) ? names[signal->eotf] : "reserved";
}

static void print_signal_text(const struct vcrtc_signal *signal)
{
	printf("  colorspace %s", colorspace_name(signal));
	if (signal->max_bpc)
		printf(", at most %u bits a channel", signal->max_bpc);
	putchar('\n');
	if (signal->flags & VCRTC_SIGNAL_METADATA)
		printf("  hdr        %s, mastered for %g to %u cd/m2, MaxCLL %u, MaxFALL %u\n",
		       eotf_name(signal), signal->min_luminance * MIN_LUMINANCE_UNIT,
		       signal->max_luminance, signal->max_cll, signal->max_fall);
	if (signal->flags & VCRTC_SIGNAL_VRR_ENABLED)
		printf("  vrr        enabled\n");
}

static void print_text(const struct report *report)
{
	const struct vcrtc_info *info = &report->info;
	u32 millihertz = vcrtc_timing_millihertz(&info->timing);

	printf("vcrtc%u\n", info->index);
	printf("  control    /dev/vcrtc%u\n", info->index);
	printf("  card       /dev/dri/card%d\n", info->card);
	if (info->heads) {
		printf("  name       %s\n", info->card_name);
		printf("  heads      %u\n", info->heads);
	}
	printf("  head       %u\n", info->head);
	if (info->fb >= 0)
		printf("  fb         /dev/fb%d\n", info->fb);
	else
		printf("  fb         none\n");
	printf("  serial     %u\n", info->serial);
	printf("  memory     %llu MiB\n", info->memory_size >> 20);
	print_connector_text(report);
	printf("  mode       %s (%u.%03u Hz), %s\n", report->running, millihertz / 1000,
	       millihertz % 1000,
	       info->status & VCRTC_STATUS_MASTER ? "set by a DRM master" : "as programmed");
	if (report->waiting)
		printf("  waiting    %s\n", report->programmed);
	print_signal_text(&info->signal);
	printf("  frames     %llu, with %llu pictures composed\n", info->frame, info->compositions);
	if (vcrtc_sync_note(info->status))
		printf("  sync       %s\n", vcrtc_sync_note(info->status));
	for (unsigned int i = 0; i < report->black_count; i++)
		printf("  black      %s\n", report->black[i]);
	if (report->black_count)
		printf("  because    %s\n", report->why.message);
}

/* JSON is UTF-8. A name that is not is taken for Latin-1. */
static void print_string(const char *text)
{
	const u8 highest = vcrtc_is_utf8(text) ? 0xff : 0x7f;

	putchar('"');
	for (const u8 *c = (const u8 *)text; *c; c++)
		printf(*c < ' ' || *c > highest || *c == '"' || *c == '\\' ? "\\u%04x" : "%c", *c);
	putchar('"');
}

static void print_member(const char *key, const char *text)
{
	printf("\"%s\": ", key);
	if (*text)
		print_string(text);
	else
		fputs("null", stdout);
	fputs(", ", stdout);
}

static void print_connector_json(const struct report *report)
{
	fputs("   ", stdout);
	print_member("status", report->connector.status);
	print_member("edid", edid_origin_name(report));
	print_member("preferred_mode", report->preferred);
	printf("\"mode_count\": %u,\n", report->connector.mode_count);
}

static void print_chromaticity(const char *before, const u16 xy[2])
{
	printf("%s[%g, %g]", before, xy[0] * CHROMATICITY_UNIT, xy[1] * CHROMATICITY_UNIT);
}

static void print_signal_json(const struct vcrtc_signal *signal)
{
	printf("   \"colorspace\": \"%s\", \"max_bpc\": ", colorspace_name(signal));
	printf(signal->max_bpc ? "%u" : "null", signal->max_bpc);
	printf(", \"vrr_enabled\": %s,\n   \"hdr_metadata\": ",
	       signal->flags & VCRTC_SIGNAL_VRR_ENABLED ? "true" : "false");
	if (!(signal->flags & VCRTC_SIGNAL_METADATA)) {
		fputs("null,\n", stdout);
		return;
	}
	printf("{\"eotf\": \"%s\",\n    \"primaries\": [", eotf_name(signal));
	for (size_t i = 0; i < ARRAY_SIZE(signal->primaries); i++)
		print_chromaticity(i ? ", " : "", signal->primaries[i]);
	print_chromaticity("], \"white_point\": ", signal->white_point);
	printf(",\n    \"max_luminance\": %u, \"min_luminance\": %g, ", signal->max_luminance,
	       signal->min_luminance * MIN_LUMINANCE_UNIT);
	printf("\"max_cll\": %u, \"max_fall\": %u},\n", signal->max_cll, signal->max_fall);
}

static void print_json(const struct report *report)
{
	const struct vcrtc_info *info = &report->info;
	u32 millihertz = vcrtc_timing_millihertz(&info->timing);

	printf("  {\"index\": %u, \"control\": \"/dev/vcrtc%u\", \"card\": \"/dev/dri/card%d\", ",
	       info->index, info->index, info->card);
	if (info->fb >= 0)
		printf("\"fb\": \"/dev/fb%d\",\n", info->fb);
	else
		printf("\"fb\": null,\n");
	fputs("   \"name\": ", stdout);
	if (info->heads) {
		print_string(info->card_name);
		printf(", \"heads\": %u,\n", info->heads);
	} else {
		fputs("null, \"heads\": null,\n", stdout);
	}
	printf("   \"head\": %u, \"connector\": ", info->head);
	if (*info->connector)
		print_string(info->connector);
	else
		fputs("null", stdout);
	fputs(",\n", stdout);
	printf("   \"serial\": %u, \"api_version\": %u, ", info->serial, info->api_version);
	printf("\"memory_size\": %llu, \"connected\": %s,\n", info->memory_size,
	       report->connected ? "true" : "false");
	printf("   \"mode\": \"%s\", \"width\": %d, \"height\": %d, \"hz\": %u.%03u,\n",
	       report->running, info->timing.hbw, info->timing.vbw, millihertz / 1000,
	       millihertz % 1000);
	printf("   \"master\": %s, \"programmed_mode\": \"%s\", \"waiting\": %s,\n",
	       info->status & VCRTC_STATUS_MASTER ? "true" : "false", report->programmed,
	       report->waiting ? "true" : "false");
	printf("   \"signal\": %s, \"sync_ignored\": %s,\n",
	       info->status & VCRTC_STATUS_NO_SIGNAL ? "false" : "true",
	       info->status & VCRTC_STATUS_SYNC_IGNORED ? "true" : "false");
	print_connector_json(report);
	print_signal_json(&info->signal);
	printf("   \"frame\": %llu, \"compositions\": %llu, \"black\": [", info->frame,
	       info->compositions);
	for (unsigned int i = 0; i < report->black_count; i++) {
		fputs(i ? ", " : "", stdout);
		print_string(report->black[i]);
	}
	fputs("], \"black_reason\": ", stdout);
	if (report->black_count)
		print_string(report->why.message);
	else
		fputs("null", stdout);
	putchar('}');
}

static bool is_loaded_without_cards(void)
{
	char devices[8];

	vcrtc_configfs_read(VCRTC_MODULE_FOLDER, "parameters/devices", devices, sizeof(devices));
	return !strcmp(devices, "0");
}

/*
 * Fill in a report for each head, and return how many there are, or an error. A card that
 * was removed leaves a gap in the numbers, and the user may be allowed to read only some nodes.
 */
static int examine_all(struct report reports[VCRTC_NODES])
{
	const char *card = cli_device_card();
	unsigned int denied[VCRTC_NODES], denied_count = 0;
	int count = 0;

	if (cli_device_index() >= 0 && !card)
		return examine(cli_device_index(), reports) ?: 1;

	for (unsigned int index = 0; index < VCRTC_NODES; index++) {
		int error = examine(index, &reports[count]);

		if (error == -EACCES)
			denied[denied_count++] = index;
		else if (error && error != -ENODEV)
			return error;
		count += !error && (!card || !strcmp(card, reports[count].info.card_name));
	}
	if (card)
		return count ?: vcrtc_fail(-ENODEV, "card '%s' has been removed", card);
	/* A module that was loaded with devices=0 has no card, and that is no error. */
	if (!count && !denied_count && is_loaded_without_cards())
		return 0;
	/* With nothing to show, try the first node again to get its error message. */
	if (!count)
		return examine(denied_count ? denied[0] : 0, reports) ?: 1;

	for (unsigned int i = 0; i < denied_count; i++)
		fprintf(stderr, "vcrtc: skipping /dev/vcrtc%u: no permission to open it\n",
			denied[i]);
	return count;
}

static int run_info(int argc, char **argv)
{
	static struct report reports[VCRTC_NODES];
	bool json = false;
	const struct cli_option options[] = { { "json", .flag = &json }, { } };
	int count;

	cli_parse(argc, argv, options, 0, 0);
	count = examine_all(reports);
	if (count < 0)
		return cli_finish(count);

	if (!count && !json)
		fputs("vcrtc: there are no cards; 'vcrtc create' adds one\n", stderr);
	fputs(json ? "{\"devices\": [\n" : "", stdout);
	for (int i = 0; i < count; i++) {
		fputs(!i ? "" : json ? ",\n" : "\n", stdout);
		if (json)
			print_json(&reports[i]);
		else
			print_text(&reports[i]);
	}
	fputs(json ? "\n]}\n" : "", stdout);
	return CLI_DONE;
}

const struct cli_command cli_info = {
	.name = "info",
	.arguments = "[--json]",
	.summary = "describe each head",
	.help = "For each head, prints its control node, its card with that card's name and\n"
		"number of heads, its fb, what its connector reports, the mode that is running\n"
		"and who set it, the colour space, HDR metadata and variable refresh that KMS set,\n"
		"and any block, window or plane that is black because it cannot be shown. With\n"
		"--device, only that head is described, or all the heads of the card it names.\n\n"
		"  --json   print the same as JSON\n",
	.example = "  vcrtc info\n"
		   "  vcrtc info --json | jq -r '.devices[0].card'\n",
	.run = run_info,
};
