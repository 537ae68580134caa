/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: configfs
 *
 * The module vcrtc_configfs turns a tree of folders into a card's description. The tree is that
 * of vkms::
 *
 *     NAME/enabled
 *     NAME/planes/P/type, possible_crtcs/
 *     NAME/crtcs/C/writeback
 *     NAME/encoders/E/possible_crtcs/
 *     NAME/connectors/N/status, possible_encoders/
 *
 * Tests for vkms count the entries of these folders. So all further attributes are in a subfolder
 * ``options``, which exists only once the user has made it.
 *
 * Writing 1 to ``enabled`` copies the tree into a description. The card never looks at the tree
 * again, so folders and links can be removed while it runs.
 */
#ifndef VCRTC_CONFIGFS_FOLDERS_H
#define VCRTC_CONFIGFS_FOLDERS_H

#include <linux/configfs.h>
#include <linux/mutex.h>

#include "description/attributes.h"

/* One of a card's four folders of parts, such as "planes". */
struct kind_folder {
	struct config_group group;
	struct card_folder *card;
	enum vcrtc_part_kind kind;
	struct list_head parts;		/* in the order in which they were made */
};

struct card_folder {
	struct config_group group;
	struct mutex lock;		/* guards the values, lists and links of the whole tree */
	struct kind_folder kinds[VCRTC_PART_CARD];
	struct vcrtc_card_attributes attributes;
	struct vcrtc_refusal refusal;	/* why the last write to enabled failed */
	struct platform_device *pdev;	/* NULL unless the card is enabled */
};

/* What was written to a binary attribute. It is checked when the card is enabled. */
struct stored_bytes {
	void *data;
	size_t size;
};

struct part_folder {
	struct config_group group;
	struct config_group possible;	/* holds the links */
	struct kind_folder *parent;
	struct list_head sibling;
	struct list_head links;		/* of struct part_link */
	struct vcrtc_part part;		/* its name and links are not used */
	unsigned int index;		/* in the description, while the card is enabled */
	struct stored_bytes edid, modes;
};

/* configfs keeps the target from being removed while the link exists. */
struct part_link {
	struct list_head sibling;
	struct part_folder *target;
};

static inline struct card_folder *to_card_folder(struct config_item *item)
{
	return container_of(to_config_group(item), struct card_folder, group);
}

static inline struct part_folder *to_part_folder(struct config_item *item)
{
	return container_of(to_config_group(item), struct part_folder, group);
}

/* Take the lock for a change, which an enabled card refuses. Returns 0 with it held, or -EBUSY. */
static inline int vcrtc_card_folder_lock_for_change(struct card_folder *card)
{
	mutex_lock(&card->lock);
	if (!card->pdev)
		return 0;
	mutex_unlock(&card->lock);
	return -EBUSY;
}

/* part.c */
void vcrtc_kind_folder_init(struct card_folder *card, enum vcrtc_part_kind kind);

/* options.c */
int vcrtc_options_init(void);
struct config_group *vcrtc_options_make(struct card_folder *card, struct part_folder *part,
					const char *name);
void vcrtc_options_drop(struct config_group *parent, struct config_item *item);

#endif
