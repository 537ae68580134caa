// SPDX-License-Identifier: GPL-2.0-only
/* The platform driver: it builds a card from its heads, its DRM device and its control nodes. */
#include <linux/dma-mapping.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/rcupdate.h>
#include <linux/sizes.h>

#include "card.h"
#include "chip/registers/refusal.h"
#include "compat.h"
#include "control/node.h"
#include "kms/kms.h"

/* The platform data. It lasts from vcrtc_card_add() to vcrtc_card_remove(), bound or not. */
struct card_data {
	struct vcrtc_description *description;
	unsigned int node[VCRTC_MAX_HEADS];	/* N of each head's /dev/vcrtcN */
	unsigned int node_count;
};

static DEFINE_IDA(node_numbers);

/* It does not change after probe. */
struct vcrtc_card {
	struct vcrtc_kms *kms;
	struct vcrtc_head *heads[VCRTC_MAX_HEADS];
	unsigned int head_count;
};

static void for_all_heads(struct vcrtc_card *card, void (*action)(struct vcrtc_head *head))
{
	unsigned int i;

	for (i = 0; i < card->head_count; i++)
		action(card->heads[i]);
}

static void put_heads(void *card)
{
	for_all_heads(card, vcrtc_head_put);
}

static void stop_heads(void *card)
{
	for_all_heads(card, vcrtc_head_stop);
}

/* The heads are stopped only after this, because KMS's last commit may need a vblank. */
static void unplug_card(void *data)
{
	struct vcrtc_card *card = data;

	for_all_heads(card, vcrtc_head_unplug);
	vcrtc_kms_unregister(card->kms);
}

static int create_heads(struct device *dev, struct vcrtc_card *card, const struct card_data *data)
{
	const struct vcrtc_description *description = data->description;
	int ret = devm_add_action_or_reset(dev, put_heads, card);

	while (!ret && card->head_count < data->node_count) {
		const int connector = vcrtc_description_connector_of(description, card->head_count);
		const struct vcrtc_config config = {
			.memory_size = description->card.memory_mb * SZ_1M,
			.reset_timing = *vcrtc_description_timing(description, connector),
		};
		struct vcrtc_head *head = vcrtc_head_create(&config, data->node[card->head_count]);

		ret = PTR_ERR_OR_ZERO(head);
		if (!ret)
			card->heads[card->head_count++] = head;
	}
	return ret;
}

static int start_heads(struct device *dev, struct vcrtc_card *card)
{
	int ret = devm_add_action_or_reset(dev, stop_heads, card);
	unsigned int i;

	for (i = 0; !ret && i < card->head_count; i++) {
		void *data;
		const struct vcrtc_head_ops *ops = vcrtc_kms_head_ops(card->kms, i, &data);

		ret = vcrtc_head_start(card->heads[i], ops, data);
	}
	return ret;
}

static int register_control_nodes(struct device *dev, struct vcrtc_card *card)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; !ret && i < card->head_count; i++) {
		struct vcrtc_info identity = { .heads = card->head_count };

		strscpy(identity.card_name, dev_name(dev), sizeof(identity.card_name));
		vcrtc_kms_identify(card->kms, i, &identity);
		ret = vcrtc_control_register(dev, card->heads[i], &identity);
	}
	return ret;
}

/* For the udev rule that hides a card from the desktop. */
static ssize_t desktop_ignore_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct card_data *data = dev_get_platdata(dev);

	return sysfs_emit(buf, "%d\n", data->description->card.desktop_ignore);
}
static DEVICE_ATTR_RO(desktop_ignore);

static struct attribute *card_attrs[] = { &dev_attr_desktop_ignore.attr, NULL };
ATTRIBUTE_GROUPS(card);

/* Every step is a managed resource, so removal undoes them in the opposite order. */
static int vcrtc_card_probe(struct platform_device *pdev)
{
	const struct card_data *data = dev_get_platdata(&pdev->dev);
	struct device *dev = &pdev->dev;
	struct vcrtc_card *card;
	int ret;

	/* driver_override can offer this driver any platform device. */
	if (dev->groups != card_groups)
		return -ENODEV;
	card = devm_kzalloc(dev, sizeof(*card), GFP_KERNEL);
	if (!card)
		return -ENOMEM;
	platform_set_drvdata(pdev, card);

	ret = create_heads(dev, card, data);
	if (ret)
		return ret;
	card->kms = vcrtc_kms_create(dev, data->description, card->heads);
	return PTR_ERR_OR_ZERO(card->kms) ?:
	       start_heads(dev, card) ?:
	       vcrtc_kms_register(card->kms) ?:
	       devm_add_action_or_reset(dev, unplug_card, card) ?:
	       register_control_nodes(dev, card);
}

static int card_suspend(struct device *dev)
{
	struct vcrtc_card *card = dev_get_drvdata(dev);
	int ret = vcrtc_kms_suspend(card->kms);

	if (!ret)
		for_all_heads(card, vcrtc_head_suspend);
	return ret;
}

static int card_resume(struct device *dev)
{
	struct vcrtc_card *card = dev_get_drvdata(dev);

	for_all_heads(card, vcrtc_head_resume);
	return vcrtc_kms_resume(card->kms);
}

static DEFINE_SIMPLE_DEV_PM_OPS(card_pm_ops, card_suspend, card_resume);

static struct platform_driver card_driver = {
	.probe = vcrtc_card_probe,
	.driver = {
		.name = KBUILD_MODNAME,
		.pm = pm_sleep_ptr(&card_pm_ops),
		/* vcrtc_card_add() needs the result of probe, so that insmod can fail. */
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
	},
};

static void release_data(struct card_data *data)
{
	while (data->node_count)
		ida_free(&node_numbers, data->node[--data->node_count]);
	vcrtc_description_put(data->description);
}

static int take_node_numbers(struct card_data *data, struct vcrtc_refusal *why)
{
	int number;

	while (data->node_count < data->description->count[VCRTC_PART_CRTC]) {
		number = ida_alloc_max(&node_numbers, VCRTC_MAX_NODES - 1, GFP_KERNEL);
		if (number == -ENOSPC)
			vcrtc_refuse(why, 0, "all cards together have at most %d heads",
				     VCRTC_MAX_NODES);
		if (number < 0)
			return number;
		data->node[data->node_count++] = number;
	}
	return 0;
}

/* The driver core would print a backtrace for a name that is taken. */
static int check_name_is_free(const char *name, struct vcrtc_refusal *why)
{
	struct device *other = bus_find_device_by_name(&platform_bus_type, NULL, name);

	if (!other)
		return 0;
	put_device(other);
	vcrtc_refuse(why, 0, "there is already a platform device called '%s'", name);
	return -EEXIST;
}

/*
 * A card that is created at run time is a device of its own name, as with vkms: scripts find it by
 * that, and libdrm takes platform devices of one name for a single device.
 */
static struct platform_device *register_device(const struct card_data *data, int id)
{
	const bool named = id == PLATFORM_DEVID_NONE;
	struct platform_device *pdev;
	int ret;

	pdev = platform_device_alloc(named ? data->description->name : KBUILD_MODNAME, id);
	if (!pdev)
		return ERR_PTR(-ENOMEM);
	pdev->dev.groups = card_groups;

	/* The DMA mask is for imported buffers. */
	pdev->platform_dma_mask = DMA_BIT_MASK(64);
	pdev->dev.coherent_dma_mask = DMA_BIT_MASK(64);

	ret = named ? vcrtc_set_driver_override(pdev, KBUILD_MODNAME) : 0;
	ret = ret ?: platform_device_add_data(pdev, data, sizeof(*data)) ?:
	      platform_device_add(pdev);
	if (ret) {
		platform_device_put(pdev);
		return ERR_PTR(ret);
	}
	if (pdev->dev.driver)
		return pdev;

	/* The driver core has logged why probe failed. */
	platform_device_unregister(pdev);
	return ERR_PTR(-ENODEV);
}

struct platform_device *vcrtc_card_add(struct vcrtc_description *description, int id,
				       struct vcrtc_refusal *why)
{
	struct card_data data = { .description = vcrtc_description_get(description) };
	struct platform_device *pdev;
	int ret;

	vcrtc_refuse(why, 0, "the kernel has run out of memory or of device numbers");
	ret = vcrtc_description_check(description, why) ?: take_node_numbers(&data, why);
	if (!ret && id == PLATFORM_DEVID_NONE)
		ret = check_name_is_free(description->name, why);

	pdev = ret ? ERR_PTR(ret) : register_device(&data, id);
	if (IS_ERR(pdev))
		release_data(&data);
	return pdev;
}
EXPORT_SYMBOL_GPL(vcrtc_card_add);

void vcrtc_card_remove(struct platform_device *pdev)
{
	struct card_data data = *(struct card_data *)dev_get_platdata(&pdev->dev);

	platform_device_unregister(pdev);
	release_data(&data);
}
EXPORT_SYMBOL_GPL(vcrtc_card_remove);

/* Lock the device, so that it stays bound or unbound, and return its KMS or NULL. */
static struct vcrtc_kms *lock_kms(struct platform_device *pdev)
{
	device_lock(&pdev->dev);
	if (pdev->dev.driver != &card_driver.driver)
		return NULL;
	return ((struct vcrtc_card *)platform_get_drvdata(pdev))->kms;
}

int vcrtc_card_get_status(struct platform_device *pdev, unsigned int connector)
{
	struct vcrtc_kms *kms = lock_kms(pdev);
	int ret = kms ? vcrtc_kms_get_status(kms, connector) : -ENODEV;

	device_unlock(&pdev->dev);
	return ret;
}
EXPORT_SYMBOL_GPL(vcrtc_card_get_status);

int vcrtc_card_set_status(struct platform_device *pdev, unsigned int connector, int status)
{
	struct vcrtc_kms *kms = lock_kms(pdev);
	int ret = kms ? vcrtc_kms_set_status(kms, connector, status) : -ENODEV;

	device_unlock(&pdev->dev);
	return ret;
}
EXPORT_SYMBOL_GPL(vcrtc_card_set_status);

int vcrtc_card_driver_init(void)
{
	int ret;

	ret = vcrtc_heads_init();
	if (ret)
		return ret;
	ret = vcrtc_kms_init();
	if (ret)
		goto exit_heads;
	ret = platform_driver_register(&card_driver);
	if (ret)
		goto exit_kms;
	return 0;

exit_kms:
	vcrtc_kms_exit();
exit_heads:
	vcrtc_heads_exit();
	return ret;
}

void vcrtc_card_driver_exit(void)
{
	platform_driver_unregister(&card_driver);
	vcrtc_kms_exit();
	vcrtc_heads_exit();

	/*
	 * Another task may have allowed this unload from inside the module's own code, by
	 * releasing a fence or in vcrtc_kms_allow_unload(). It returns from there without
	 * sleeping, so it has left once every task has made a voluntary context switch.
	 */
	synchronize_rcu_tasks();
}
