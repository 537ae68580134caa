// SPDX-License-Identifier: GPL-2.0-only
/* Reads a connector's status and modes from sysfs, and the rest from the control node. */
#include "connector.h"
#include "node.h"

/* The API version that added VCRTC_BLOB_OFFER. */
#define OFFER_SINCE	5

static FILE *open_attribute(const struct vcrtc_info *info, const char *name)
{
	char path[PATH_MAX];

	scnprintf(path, sizeof(path), "/sys/class/drm/card%d-%s/%s", info->card, info->connector,
		  name);
	return fopen(path, "re");
}

static void read_sysfs(const struct vcrtc_info *info, struct vcrtc_connector_report *report)
{
	FILE *status = open_attribute(info, "status"), *modes = open_attribute(info, "modes");

	if (status && fgets(report->status, sizeof(report->status), status))
		*strchrnul(report->status, '\n') = '\0';
	for (int c; modes && (c = getc(modes)) != EOF;)
		report->mode_count += c == '\n';
	if (status)
		fclose(status);
	if (modes)
		fclose(modes);
}

int vcrtc_connector_read(struct vcrtc *device, const struct vcrtc_info *info,
			 struct vcrtc_connector_report *report)
{
	struct vcrtc_blob blob = {
		.type = VCRTC_BLOB_OFFER,
		.data = (uintptr_t)&report->offer,
		.size = sizeof(report->offer),
	};
	struct vcrtc_read read = { .blob_count = 1, .blobs = (uintptr_t)&blob };

	*report = (struct vcrtc_connector_report){ };
	if (!info->connector_id)
		return 0;
	read_sysfs(info, report);
	report->has_offer = info->api_version >= OFFER_SINCE &&
			    strcmp(report->status, "disconnected");
	return report->has_offer ? vcrtc_ioctl(device, VCRTC_IOCTL_READ, &read, NULL) : 0;
}
