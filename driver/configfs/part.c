// SPDX-License-Identifier: GPL-2.0-only
/* The folders of planes, CRTCs, encoders and connectors: their links, and vkms's attributes. */
#include <linux/module.h>

#include "card.h"
#include "configfs/folders.h"

static const struct config_item_type part_types[VCRTC_PART_CARD];

static ssize_t show_number(struct part_folder *folder, const s32 *value, char *page)
{
	struct card_folder *card = folder->parent->card;
	s32 number;

	mutex_lock(&card->lock);
	number = *value;
	mutex_unlock(&card->lock);
	return sprintf(page, "%d\n", number);
}

static int store_number(struct part_folder *folder, s32 *value, s32 number)
{
	struct card_folder *card = folder->parent->card;
	int ret = vcrtc_card_folder_lock_for_change(card);

	if (ret)
		return ret;
	*value = number;
	mutex_unlock(&card->lock);
	return 0;
}

static ssize_t plane_type_show(struct config_item *item, char *page)
{
	struct part_folder *folder = to_part_folder(item);

	return show_number(folder, &folder->part.plane.type, page);
}

static ssize_t plane_type_store(struct config_item *item, const char *page, size_t size)
{
	struct part_folder *folder = to_part_folder(item);
	unsigned int type;

	if (kstrtouint(page, 10, &type) || type > VCRTC_PLANE_CURSOR)
		return -EINVAL;
	return store_number(folder, &folder->part.plane.type, type) ?: size;
}

static ssize_t crtc_writeback_show(struct config_item *item, char *page)
{
	struct part_folder *folder = to_part_folder(item);

	return show_number(folder, &folder->part.crtc.writeback, page);
}

static ssize_t crtc_writeback_store(struct config_item *item, const char *page, size_t size)
{
	struct part_folder *folder = to_part_folder(item);
	bool writeback;

	return kstrtobool(page, &writeback) ?:
	       store_number(folder, &folder->part.crtc.writeback, writeback) ?: size;
}

/* An enabled card has the last word, since connector.connected changes the status too. */
static ssize_t connector_status_show(struct config_item *item, char *page)
{
	struct part_folder *folder = to_part_folder(item);
	struct card_folder *card = folder->parent->card;
	int status;

	mutex_lock(&card->lock);
	status = card->pdev ? vcrtc_card_get_status(card->pdev, folder->index) :
			      folder->part.connector.status;
	mutex_unlock(&card->lock);
	return status < 0 ? status : sprintf(page, "%d\n", status);
}

static ssize_t connector_status_store(struct config_item *item, const char *page, size_t size)
{
	struct part_folder *folder = to_part_folder(item);
	struct card_folder *card = folder->parent->card;
	unsigned int status;
	int ret;

	if (kstrtouint(page, 10, &status) || status < VCRTC_CONNECTED ||
	    status > VCRTC_STATUS_UNKNOWN)
		return -EINVAL;

	mutex_lock(&card->lock);
	ret = card->pdev ? vcrtc_card_set_status(card->pdev, folder->index, status) : 0;
	if (!ret)
		folder->part.connector.status = status;
	mutex_unlock(&card->lock);
	return ret ?: size;
}

CONFIGFS_ATTR(plane_, type);
CONFIGFS_ATTR(crtc_, writeback);
CONFIGFS_ATTR(connector_, status);

static struct configfs_attribute *plane_attrs[] = { &plane_attr_type, NULL };
static struct configfs_attribute *crtc_attrs[] = { &crtc_attr_writeback, NULL };
static struct configfs_attribute *connector_attrs[] = { &connector_attr_status, NULL };

static struct part_folder *owner_of_links(struct config_item *possible)
{
	return container_of(to_config_group(possible), struct part_folder, possible);
}

static struct part_link *find_link(struct part_folder *folder, struct config_item *target)
{
	struct part_link *link;

	list_for_each_entry(link, &folder->links, sibling)
		if (&link->target->group.cg_item == target)
			return link;
	return NULL;
}

static int add_link(struct part_folder *folder, struct part_folder *target)
{
	struct part_link *link;

	if (find_link(folder, &target->group.cg_item))
		return -EEXIST;
	link = kzalloc(sizeof(*link), GFP_KERNEL);
	if (!link)
		return -ENOMEM;
	link->target = target;
	list_add(&link->sibling, &folder->links);
	return 0;
}

static int allow_link(struct config_item *possible, struct config_item *target)
{
	struct part_folder *folder = owner_of_links(possible);
	const enum vcrtc_part_kind wanted = vcrtc_part_info(folder->parent->kind)->links_to;
	struct card_folder *card = folder->parent->card;
	int ret;

	if (target->ci_type != &part_types[wanted] ||
	    to_part_folder(target)->parent != &card->kinds[wanted])
		return -EINVAL;
	ret = vcrtc_card_folder_lock_for_change(card);
	if (ret)
		return ret;
	ret = add_link(folder, to_part_folder(target));
	mutex_unlock(&card->lock);
	return ret;
}

static void drop_link(struct config_item *possible, struct config_item *target)
{
	struct part_folder *folder = owner_of_links(possible);
	struct card_folder *card = folder->parent->card;
	struct part_link *link;

	mutex_lock(&card->lock);
	link = find_link(folder, target);
	list_del(&link->sibling);
	mutex_unlock(&card->lock);
	kfree(link);
}

static struct configfs_item_operations possible_item_ops = {
	.allow_link = allow_link,
	.drop_link = drop_link,
};

static const struct config_item_type possible_type = {
	.ct_owner = THIS_MODULE,
	.ct_item_ops = &possible_item_ops,
};

static void part_release(struct config_item *item)
{
	kfree(to_part_folder(item));
}

static struct config_group *part_make_options(struct config_group *group, const char *name)
{
	struct part_folder *folder = to_part_folder(&group->cg_item);

	return vcrtc_options_make(folder->parent->card, folder, name);
}

static struct configfs_item_operations part_item_ops = { .release = part_release };
static struct configfs_group_operations part_group_ops = {
	.make_group = part_make_options,
	.drop_item = vcrtc_options_drop,
};

#define PART_TYPE(attrs) {								\
	.ct_owner = THIS_MODULE, .ct_item_ops = &part_item_ops,				\
	.ct_group_ops = &part_group_ops, .ct_attrs = (attrs) }

static const struct config_item_type part_types[VCRTC_PART_CARD] = {
	[VCRTC_PART_PLANE] = PART_TYPE(plane_attrs),
	[VCRTC_PART_CRTC] = PART_TYPE(crtc_attrs),
	[VCRTC_PART_ENCODER] = PART_TYPE(NULL),
	[VCRTC_PART_CONNECTOR] = PART_TYPE(connector_attrs),
};

static struct config_group *make_part(struct config_group *group, const char *name)
{
	struct kind_folder *parent = container_of(group, struct kind_folder, group);
	const enum vcrtc_part_kind links_to = vcrtc_part_info(parent->kind)->links_to;
	struct part_folder *folder = kzalloc(sizeof(*folder), GFP_KERNEL);
	int ret;

	if (!folder)
		return ERR_PTR(-ENOMEM);
	folder->parent = parent;
	INIT_LIST_HEAD(&folder->links);
	vcrtc_attributes_reset(parent->kind, &folder->part, true);

	config_group_init_type_name(&folder->group, name, &part_types[parent->kind]);
	ret = folder->group.cg_item.ci_name ? vcrtc_card_folder_lock_for_change(parent->card) :
					      -ENOMEM;
	if (ret) {
		config_group_put(&folder->group);
		return ERR_PTR(ret);
	}
	list_add_tail(&folder->sibling, &parent->parts);
	mutex_unlock(&parent->card->lock);

	if (links_to != VCRTC_PART_CARD) {
		config_group_init_type_name(&folder->possible, links_to == VCRTC_PART_CRTC ?
					    "possible_crtcs" : "possible_encoders", &possible_type);
		configfs_add_default_group(&folder->possible, &folder->group);
	}
	return &folder->group;
}

static void drop_part(struct config_group *group, struct config_item *item)
{
	struct part_folder *folder = to_part_folder(item);
	struct card_folder *card = folder->parent->card;

	mutex_lock(&card->lock);
	list_del(&folder->sibling);
	mutex_unlock(&card->lock);
	config_item_put(item);
}

static struct configfs_group_operations kind_group_ops = {
	.make_group = make_part,
	.drop_item = drop_part,
};

static const struct config_item_type kind_type = {
	.ct_owner = THIS_MODULE,
	.ct_group_ops = &kind_group_ops,
};

void vcrtc_kind_folder_init(struct card_folder *card, enum vcrtc_part_kind kind)
{
	struct kind_folder *folder = &card->kinds[kind];
	char name[sizeof("connectors")];

	folder->card = card;
	folder->kind = kind;
	INIT_LIST_HEAD(&folder->parts);
	scnprintf(name, sizeof(name), "%ss", vcrtc_part_info(kind)->name);
	config_group_init_type_name(&folder->group, name, &kind_type);
	configfs_add_default_group(&folder->group, &card->group);
}
