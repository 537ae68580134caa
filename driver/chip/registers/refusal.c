// SPDX-License-Identifier: GPL-2.0-only
/* Fills in a struct vcrtc_refusal, starting its message with the name of what is at fault. */
#include "chip/registers/refusal.h"
#include "chip/registers/regtable.h"

static __printf(3, 0) void fill_refusal(struct vcrtc_refusal *why, const char *subject,
					const char *format, va_list args)
{
	int used = 0;

	memset(why, 0, sizeof(*why));
	why->item = -1;
	if (*subject)
		used = scnprintf(why->message, sizeof(why->message), "%s: ", subject);
	vsnprintf(why->message + used, sizeof(why->message) - used, format, args);
}

int vcrtc_refuse(struct vcrtc_refusal *why, u32 reg, const char *format, ...)
{
	char name[VCRTC_REG_NAME_SIZE] = "";
	va_list args;

	if (!why)
		return -EINVAL;
	if (reg)
		vcrtc_reg_name(reg, name);
	va_start(args, format);
	fill_refusal(why, name, format, args);
	va_end(args);
	why->reg = reg;
	return -EINVAL;
}

static const char *blob_name(enum vcrtc_blob_type type)
{
	switch (type) {
	case VCRTC_BLOB_TIMING:
		return "microcode.timing";
	case VCRTC_BLOB_DISPLAY:
		return "microcode.display";
	case VCRTC_BLOB_EDID:
		return "connector.edid";
	case VCRTC_BLOB_MODES:
		return "connector.modes";
	default:
		return "";
	}
}

int vcrtc_refuse_blob(struct vcrtc_refusal *why, enum vcrtc_blob_type type, const char *format, ...)
{
	va_list args;

	if (!why)
		return -EINVAL;
	va_start(args, format);
	fill_refusal(why, blob_name(type), format, args);
	va_end(args);
	why->blob_type = type;
	return -EINVAL;
}

void vcrtc_refusal_add_frame(struct vcrtc_refusal *why, s32 frame)
{
	size_t used = strlen(why->message);

	scnprintf(why->message + used, sizeof(why->message) - used, " (in frame %d)", frame);
}
