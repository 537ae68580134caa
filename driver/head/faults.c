// SPDX-License-Identifier: GPL-2.0-only
/* The present values of the fault registers, which run down as commits use them. */
#include "head/faults.h"

#define FAULT(field)	VCRTC_REG(VCRTC_UNIT_FAULT, 0, field)
#define LINK		VCRTC_REG(VCRTC_UNIT_CONNECTOR, 0, VCRTC_CONNECTOR_LINK)

void vcrtc_faults_init(struct vcrtc_faults *faults)
{
	spin_lock_init(&faults->lock);
}

/* Return where the value of register @id is kept, or NULL if it is not a fault's. */
static s32 *value_of(struct vcrtc_faults *faults, u32 id)
{
	switch (id) {
	case FAULT(VCRTC_FAULT_COMMITS):
		return &faults->regs.commits;
	case FAULT(VCRTC_FAULT_TESTS):
		return &faults->regs.tests;
	case FAULT(VCRTC_FAULT_ERROR):
		return &faults->regs.error;
	case FAULT(VCRTC_FAULT_LATE):
		return &faults->regs.late;
	case LINK:
		return &faults->link;
	default:
		return NULL;
	}
}

bool vcrtc_faults_write(struct vcrtc_faults *faults, const struct vcrtc_transaction *transaction)
{
	bool changed;
	s32 link;
	u32 i;

	spin_lock(&faults->lock);
	link = faults->link;
	if (transaction->reset) {
		faults->regs = (struct vcrtc_fault_regs){};
		faults->link = VCRTC_LINK_GOOD;
	}
	for (i = 0; i < transaction->reg_count; i++) {
		s32 *value = value_of(faults, transaction->regs[i].id);

		if (value)
			*value = transaction->regs[i].value;
	}
	changed = faults->link != link;
	spin_unlock(&faults->lock);
	return changed;
}

static s32 get(struct vcrtc_faults *faults, const s32 *place)
{
	s32 value;

	spin_lock(&faults->lock);
	value = *place;
	spin_unlock(&faults->lock);
	return value;
}

static void set(struct vcrtc_faults *faults, s32 *place, s32 value)
{
	spin_lock(&faults->lock);
	*place = value;
	spin_unlock(&faults->lock);
}

void vcrtc_faults_read(struct vcrtc_faults *faults, struct vcrtc_reg *reg)
{
	const s32 *value = value_of(faults, reg->id);

	if (value)
		reg->value = get(faults, value);
}

int vcrtc_faults_take_error(struct vcrtc_faults *faults, bool test_only)
{
	static const int errors[] = {
		[VCRTC_ERROR_EINVAL] = -EINVAL,
		[VCRTC_ERROR_EBUSY] = -EBUSY,
		[VCRTC_ERROR_ENOMEM] = -ENOMEM,
		[VCRTC_ERROR_ENOSPC] = -ENOSPC,
		[VCRTC_ERROR_EIO] = -EIO,
	};
	s32 *count = test_only ? &faults->regs.tests : &faults->regs.commits;
	int ret = 0;

	spin_lock(&faults->lock);
	if (*count) {
		--*count;
		ret = errors[faults->regs.error];
	}
	spin_unlock(&faults->lock);
	return ret;
}

u32 vcrtc_faults_late(struct vcrtc_faults *faults)
{
	return get(faults, &faults->regs.late);
}

void vcrtc_faults_clear_late(struct vcrtc_faults *faults)
{
	set(faults, &faults->regs.late, 0);
}

bool vcrtc_faults_link_is_bad(struct vcrtc_faults *faults)
{
	return get(faults, &faults->link) == VCRTC_LINK_BAD;
}

void vcrtc_faults_clear_link(struct vcrtc_faults *faults)
{
	set(faults, &faults->link, VCRTC_LINK_GOOD);
}
