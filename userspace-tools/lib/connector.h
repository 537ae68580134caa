/* SPDX-License-Identifier: GPL-2.0-only */
/* What a head's connector reports to DRM's clients, which DRM's own overrides may decide. */
#ifndef VCRTC_LIB_CONNECTOR_H
#define VCRTC_LIB_CONNECTOR_H

#include "errors.h"

/**
 * struct vcrtc_connector_report - a connector as it was last probed
 * @status: "connected", "disconnected" or "unknown", or empty if sysfs does not say
 * @mode_count: how many modes sysfs lists
 * @has_offer: the connector is not disconnected, and the driver is new enough to fill in @offer
 * @offer: the origin of the EDID, and the preferred mode
 */
struct vcrtc_connector_report {
	char status[sizeof("disconnected")];
	unsigned int mode_count;
	bool has_offer;
	struct vcrtc_offer offer;
};

/**
 * vcrtc_connector_read() - find out what a head's connector reports
 * @device: the head
 * @info: its information
 * @report: receives the report, which is empty for a head without a connector
 *
 * This needs no access to the card, and does not make it probe.
 *
 * Return: 0 or an error.
 */
int vcrtc_connector_read(struct vcrtc *device, const struct vcrtc_info *info,
			 struct vcrtc_connector_report *report);

#endif
