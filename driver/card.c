// SPDX-License-Identifier: GPL-2.0-only
/* The platform driver: it builds a card from its heads, its DRM device and its control nodes. */
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/rcupdate.h>

#include "card.h"
#include "control/node.h"
#include "kms/kms.h"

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

static int create_heads(struct device *dev, struct vcrtc_card *card,
			const struct vcrtc_card_config *config)
{
	int ret = devm_add_action_or_reset(dev, put_heads, card);

	while (!ret && card->head_count < config->heads) {
		struct vcrtc_head *head;

		head = vcrtc_head_create(&config->chip, config->first_node + card->head_count);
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
		struct vcrtc_info identity = {};

		vcrtc_kms_identify(card->kms, i, &identity);
		ret = vcrtc_control_register(dev, card->heads[i], &identity);
	}
	return ret;
}

/* Every step is a managed resource, so removal undoes them in the opposite order. */
static int vcrtc_card_probe(struct platform_device *pdev)
{
	const struct vcrtc_card_config *config = dev_get_platdata(&pdev->dev);
	struct device *dev = &pdev->dev;
	struct vcrtc_card *card;
	int ret;

	card = devm_kzalloc(dev, sizeof(*card), GFP_KERNEL);
	if (!card)
		return -ENOMEM;
	platform_set_drvdata(pdev, card);

	ret = create_heads(dev, card, config);
	if (ret)
		return ret;
	card->kms = vcrtc_kms_create(dev, card->heads, card->head_count, config->fbdev_bpp);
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

struct platform_device *vcrtc_card_add(const struct vcrtc_card_config *config, int id)
{
	const struct platform_device_info info = {
		.name = KBUILD_MODNAME,
		.id = id,
		.data = config,
		.size_data = sizeof(*config),
		.dma_mask = DMA_BIT_MASK(64),	/* for imported buffers */
	};
	struct platform_device *pdev = platform_device_register_full(&info);

	if (IS_ERR(pdev) || pdev->dev.driver)
		return pdev;

	/* The driver core has logged why probe failed. */
	platform_device_unregister(pdev);
	return ERR_PTR(-ENODEV);
}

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
