// SPDX-License-Identifier: GPL-2.0-only
/* The subfolder "options" of a card or a part. It has a file for each attribute that vkms lacks. */
#define pr_fmt(format) "vcrtc: " format

#include <linux/module.h>
#include <linux/sizes.h>

#include "configfs/folders.h"

#define MAX_ATTRIBUTES	24	/* of one kind of part */
#define MAX_MODES_TEXT	SZ_16K

/* The values belong to the parent folder, which cannot be removed before this one. */
struct options_folder {
	struct config_group group;
	struct card_folder *card;
	struct part_folder *part;	/* NULL for the card's own options */
};

static struct options_folder *to_options(struct config_item *item)
{
	return container_of(to_config_group(item), struct options_folder, group);
}

static enum vcrtc_part_kind kind_of(const struct options_folder *options)
{
	return options->part ? options->part->parent->kind : VCRTC_PART_CARD;
}

static void *object_of(const struct options_folder *options)
{
	return options->part ? (void *)&options->part->part : &options->card->attributes;
}

static ssize_t show_option(struct options_folder *options, unsigned int index, char *page)
{
	mutex_lock(&options->card->lock);
	vcrtc_attribute_print(&vcrtc_part_info(kind_of(options))->attributes[index],
			      object_of(options), page);
	mutex_unlock(&options->card->lock);
	return strlcat(page, "\n", VCRTC_ATTRIBUTE_TEXT_SIZE + 1);
}

static int store_option(struct options_folder *options, unsigned int index, const char *page)
{
	struct card_folder *card = options->card;
	int ret = vcrtc_card_folder_lock_for_change(card);
	struct vcrtc_refusal why;

	if (ret)
		return ret;
	ret = vcrtc_attribute_parse(&vcrtc_part_info(kind_of(options))->attributes[index],
				    object_of(options), page, &why);
	mutex_unlock(&card->lock);
	if (ret)
		pr_info("card '%s': %s\n", card->group.cg_item.ci_name, why.message);
	return ret;
}

/*
 * configfs does not tell show() and store() which file they are called for. So each position in
 * a table of attributes has its own pair of functions.
 */
#define DEFINE_ACCESS(n)								\
enum { POSITION_##n = n };								\
static ssize_t show_##n(struct config_item *item, char *page)				\
{											\
	return show_option(to_options(item), POSITION_##n, page);			\
}											\
static ssize_t store_##n(struct config_item *item, const char *page, size_t size)	\
{											\
	return store_option(to_options(item), POSITION_##n, page) ?: size;		\
}

DEFINE_ACCESS(0) DEFINE_ACCESS(1) DEFINE_ACCESS(2) DEFINE_ACCESS(3) DEFINE_ACCESS(4)
DEFINE_ACCESS(5) DEFINE_ACCESS(6) DEFINE_ACCESS(7) DEFINE_ACCESS(8) DEFINE_ACCESS(9)
DEFINE_ACCESS(10) DEFINE_ACCESS(11) DEFINE_ACCESS(12) DEFINE_ACCESS(13) DEFINE_ACCESS(14)
DEFINE_ACCESS(15) DEFINE_ACCESS(16) DEFINE_ACCESS(17) DEFINE_ACCESS(18) DEFINE_ACCESS(19)
DEFINE_ACCESS(20) DEFINE_ACCESS(21) DEFINE_ACCESS(22) DEFINE_ACCESS(23)

#define ACCESS(n) { .ca_owner = THIS_MODULE, .ca_mode = 0644, .show = show_##n, .store = store_##n }

static const struct configfs_attribute access[MAX_ATTRIBUTES] __initconst = {
	ACCESS(0), ACCESS(1), ACCESS(2), ACCESS(3), ACCESS(4), ACCESS(5), ACCESS(6), ACCESS(7),
	ACCESS(8), ACCESS(9), ACCESS(10), ACCESS(11), ACCESS(12), ACCESS(13), ACCESS(14),
	ACCESS(15), ACCESS(16), ACCESS(17), ACCESS(18), ACCESS(19), ACCESS(20), ACCESS(21),
	ACCESS(22), ACCESS(23),
};

static ssize_t options_refusal_show(struct config_item *item, char *page)
{
	struct card_folder *card = to_options(item)->card;
	ssize_t size = 0;

	mutex_lock(&card->lock);
	if (card->refusal.message[0])
		size = sprintf(page, "%s\n", card->refusal.message);
	mutex_unlock(&card->lock);
	return size;
}

CONFIGFS_ATTR_RO(options_, refusal);

/* configfs first asks for the size, with no @buffer. */
static ssize_t read_bytes(struct card_folder *card, const struct stored_bytes *bytes, void *buffer,
			  size_t room)
{
	size_t size;

	mutex_lock(&card->lock);
	size = buffer ? min(room, bytes->size) : bytes->size;
	if (buffer && size)
		memcpy(buffer, bytes->data, size);
	mutex_unlock(&card->lock);
	return size;
}

/* configfs calls this when the file is closed, and drops any error. So the log must tell. */
static ssize_t write_bytes(struct card_folder *card, struct stored_bytes *bytes, const void *buffer,
			   size_t size)
{
	void *copy = kvmalloc(size, GFP_KERNEL);
	int ret = copy ? vcrtc_card_folder_lock_for_change(card) : -ENOMEM;

	if (ret) {
		pr_info("card '%s': a monitor is left as it was: %pe\n",
			card->group.cg_item.ci_name, ERR_PTR(ret));
	} else {
		memcpy(copy, buffer, size);
		swap(bytes->data, copy);
		bytes->size = size;
		mutex_unlock(&card->lock);
	}
	kvfree(copy);
	return ret ?: size;
}

static ssize_t options_edid_read(struct config_item *item, void *buffer, size_t room)
{
	return read_bytes(to_options(item)->card, &to_options(item)->part->edid, buffer, room);
}

static ssize_t options_edid_write(struct config_item *item, const void *buffer, size_t size)
{
	return write_bytes(to_options(item)->card, &to_options(item)->part->edid, buffer, size);
}

static ssize_t options_modes_read(struct config_item *item, void *buffer, size_t room)
{
	return read_bytes(to_options(item)->card, &to_options(item)->part->modes, buffer, room);
}

static ssize_t options_modes_write(struct config_item *item, const void *buffer, size_t size)
{
	return write_bytes(to_options(item)->card, &to_options(item)->part->modes, buffer, size);
}

/* These are binary attributes, because an ordinary one holds only a page. */
CONFIGFS_BIN_ATTR(options_, edid, NULL, VCRTC_MAX_EDID_SIZE);
CONFIGFS_BIN_ATTR(options_, modes, NULL, MAX_MODES_TEXT);

static struct configfs_bin_attribute *monitor_attrs[] = {
	&options_attr_edid, &options_attr_modes, NULL
};

static void options_release(struct config_item *item)
{
	kfree(to_options(item));
}

static struct configfs_item_operations options_item_ops = { .release = options_release };

/* The files of each kind of part. They are filled in from its attributes. */
static struct options_type {
	struct config_item_type type;
	struct configfs_attribute files[MAX_ATTRIBUTES];
	struct configfs_attribute *list[MAX_ATTRIBUTES + 2];
} options_types[VCRTC_PART_CARD + 1];

static int __init init_type(struct options_type *options, enum vcrtc_part_kind kind)
{
	const struct vcrtc_part_info *info = vcrtc_part_info(kind);
	struct configfs_attribute **next = options->list;
	unsigned int i;

	if (WARN_ON(info->attribute_count > MAX_ATTRIBUTES))
		return -E2BIG;
	for (i = 0; i < info->attribute_count; i++) {
		if (info->attributes[i].vkms)
			continue;
		options->files[i] = access[i];
		options->files[i].ca_name = info->attributes[i].name;
		*next++ = &options->files[i];
	}
	if (kind == VCRTC_PART_CARD)
		*next = &options_attr_refusal;

	options->type = (struct config_item_type){
		.ct_owner = THIS_MODULE,
		.ct_item_ops = &options_item_ops,
		.ct_attrs = options->list,
		.ct_bin_attrs = kind == VCRTC_PART_CONNECTOR ? monitor_attrs : NULL,
	};
	return 0;
}

int __init vcrtc_options_init(void)
{
	enum vcrtc_part_kind kind;
	int ret = 0;

	for (kind = 0; !ret && kind <= VCRTC_PART_CARD; kind++)
		ret = init_type(&options_types[kind], kind);
	return ret;
}

/* For mkdir in the folder of @card or, unless it is NULL, of @part. */
struct config_group *vcrtc_options_make(struct card_folder *card, struct part_folder *part,
					const char *name)
{
	struct options_folder *options;
	int ret;

	if (strcmp(name, "options"))
		return ERR_PTR(-EPERM);

	/* The defaults that a new folder shows may not be what a running card was made from. */
	ret = vcrtc_card_folder_lock_for_change(card);
	if (ret)
		return ERR_PTR(ret);
	mutex_unlock(&card->lock);

	options = kzalloc(sizeof(*options), GFP_KERNEL);
	if (!options)
		return ERR_PTR(-ENOMEM);
	options->card = card;
	options->part = part;
	config_group_init_type_name(&options->group, name, &options_types[kind_of(options)].type);
	return &options->group;
}

static void forget(struct stored_bytes *bytes)
{
	kvfree(bytes->data);
	*bytes = (struct stored_bytes){};
}

/* Removing the folder restores the defaults. */
void vcrtc_options_drop(struct config_group *parent, struct config_item *item)
{
	struct options_folder *options = to_options(item);

	mutex_lock(&options->card->lock);
	vcrtc_attributes_reset(kind_of(options), object_of(options), false);
	if (options->part) {
		forget(&options->part->edid);
		forget(&options->part->modes);
	}
	mutex_unlock(&options->card->lock);
	config_item_put(item);
}
