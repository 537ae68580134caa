// SPDX-License-Identifier: GPL-2.0-only
/* The module vcrtc_configfs: the folder of each card, and the making of a card from its tree. */
#define pr_fmt(format) "vcrtc: " format

#include <linux/module.h>
#include <linux/platform_device.h>

#include "card.h"
#include "configfs/folders.h"

static int add_monitor(struct vcrtc_monitor_description *monitor, const struct part_folder *folder,
		       struct vcrtc_refusal *why)
{
	const char *file = "edid";
	struct vcrtc_refusal fault;
	int ret;

	ret = vcrtc_monitor_set_edid(monitor, folder->edid.data, folder->edid.size, &fault);
	if (!ret) {
		file = "modes";
		ret = vcrtc_monitor_set_modes(monitor, folder->modes.data, folder->modes.size,
					      &fault);
	}
	if (ret == -EINVAL)
		snprintf(why->message, sizeof(why->message), "the %s of connector '%.31s': %.400s",
			 file, folder->group.cg_item.ci_name, fault.message);
	return ret;
}

static int add_parts(struct vcrtc_description *description, struct kind_folder *kind,
		     struct vcrtc_refusal *why)
{
	struct part_folder *folder;
	struct vcrtc_part *part;
	struct part_link *link;
	int ret;

	list_for_each_entry(folder, &kind->parts, sibling) {
		folder->index = description->count[kind->kind];
		part = vcrtc_description_add(description, kind->kind, "", why);
		if (!part)
			return -EINVAL;
		*part = folder->part;
		strscpy(part->name, folder->group.cg_item.ci_name, sizeof(part->name));
		list_for_each_entry(link, &folder->links, sibling)
			part->links |= BIT(link->target->index);

		if (kind->kind != VCRTC_PART_CONNECTOR)
			continue;
		ret = add_monitor(&description->monitor[folder->index], folder, why);
		if (ret)
			return ret;
	}
	return 0;
}

static int describe(struct card_folder *card, struct vcrtc_description *description)
{
	struct vcrtc_refusal *why = &card->refusal;

	strscpy(description->name, card->group.cg_item.ci_name, sizeof(description->name));
	description->card = card->attributes;
	vcrtc_description_fit_timing(description);

	/* The targets of links come first, so that they have their indices. */
	return add_parts(description, &card->kinds[VCRTC_PART_CRTC], why) ?:
	       add_parts(description, &card->kinds[VCRTC_PART_PLANE], why) ?:
	       add_parts(description, &card->kinds[VCRTC_PART_ENCODER], why) ?:
	       add_parts(description, &card->kinds[VCRTC_PART_CONNECTOR], why);
}

static int enable(struct card_folder *card)
{
	struct vcrtc_description *description = vcrtc_description_create();
	struct platform_device *pdev;
	int ret;

	strscpy(card->refusal.message, "there is not enough memory", sizeof(card->refusal.message));
	ret = description ? describe(card, description) : -ENOMEM;
	pdev = ret ? ERR_PTR(ret) :
		     vcrtc_card_add(description, PLATFORM_DEVID_NONE, &card->refusal);
	vcrtc_description_put(description);
	if (IS_ERR(pdev)) {
		pr_info("card '%s' is refused: %s\n", card->group.cg_item.ci_name,
			card->refusal.message);
		return PTR_ERR(pdev);
	}
	card->refusal.message[0] = '\0';
	card->pdev = pdev;
	return 0;
}

static void disable(struct card_folder *card)
{
	if (card->pdev)
		vcrtc_card_remove(card->pdev);
	card->pdev = NULL;
}

static ssize_t card_enabled_show(struct config_item *item, char *page)
{
	struct card_folder *card = to_card_folder(item);
	bool enabled;

	mutex_lock(&card->lock);
	enabled = card->pdev;
	mutex_unlock(&card->lock);
	return sprintf(page, "%d\n", enabled);
}

static ssize_t card_enabled_store(struct config_item *item, const char *page, size_t size)
{
	struct card_folder *card = to_card_folder(item);
	bool enabled;
	int ret;

	ret = kstrtobool(page, &enabled);
	if (ret)
		return ret;

	mutex_lock(&card->lock);
	if (!enabled)
		disable(card);
	else if (!card->pdev)
		ret = enable(card);
	mutex_unlock(&card->lock);
	return ret ?: size;
}

CONFIGFS_ATTR(card_, enabled);

static struct configfs_attribute *card_attrs[] = { &card_attr_enabled, NULL };

static void card_release(struct config_item *item)
{
	struct card_folder *card = to_card_folder(item);

	mutex_destroy(&card->lock);
	kfree(card);
}

static struct config_group *card_make_options(struct config_group *group, const char *name)
{
	return vcrtc_options_make(to_card_folder(&group->cg_item), NULL, name);
}

/* Tables of configfs operations cannot be const in Linux 6.12. */
static struct configfs_item_operations card_item_ops = { .release = card_release };
static struct configfs_group_operations card_group_ops = {
	.make_group = card_make_options,
	.drop_item = vcrtc_options_drop,
};

static const struct config_item_type card_type = {
	.ct_owner = THIS_MODULE,
	.ct_item_ops = &card_item_ops,
	.ct_group_ops = &card_group_ops,
	.ct_attrs = card_attrs,
};

static struct config_group *make_card(struct config_group *root, const char *name)
{
	enum vcrtc_part_kind kind;
	struct card_folder *card;
	struct vcrtc_refusal why;

	if (vcrtc_description_check_name(name, &why)) {
		pr_info("%s\n", why.message);
		return ERR_PTR(-EINVAL);
	}
	card = kzalloc(sizeof(*card), GFP_KERNEL);
	if (!card)
		return ERR_PTR(-ENOMEM);
	mutex_init(&card->lock);
	vcrtc_attributes_reset(VCRTC_PART_CARD, &card->attributes, true);

	config_group_init_type_name(&card->group, name, &card_type);
	if (!card->group.cg_item.ci_name) {
		config_group_put(&card->group);
		return ERR_PTR(-ENOMEM);
	}
	for (kind = 0; kind < VCRTC_PART_CARD; kind++)
		vcrtc_kind_folder_init(card, kind);
	return &card->group;
}

static void drop_card(struct config_group *root, struct config_item *item)
{
	struct card_folder *card = to_card_folder(item);

	mutex_lock(&card->lock);
	disable(card);
	mutex_unlock(&card->lock);
	config_item_put(item);
}

static struct configfs_group_operations root_group_ops = {
	.make_group = make_card,
	.drop_item = drop_card,
};

static const struct config_item_type root_type = {
	.ct_owner = THIS_MODULE,
	.ct_group_ops = &root_group_ops,
};

static struct configfs_subsystem subsystem = {
	.su_group.cg_item = { .ci_namebuf = "vcrtc", .ci_type = &root_type },
	.su_mutex = __MUTEX_INITIALIZER(subsystem.su_mutex),
};

static int __init vcrtc_configfs_init(void)
{
	config_group_init(&subsystem.su_group);
	return vcrtc_options_init() ?: configfs_register_subsystem(&subsystem);
}
module_init(vcrtc_configfs_init);

/* Each folder holds this module, so none is left by now. */
static void __exit vcrtc_configfs_exit(void)
{
	configfs_unregister_subsystem(&subsystem);
}
module_exit(vcrtc_configfs_exit);

MODULE_DESCRIPTION("Creates vcrtc cards at run time");
MODULE_LICENSE("GPL");
