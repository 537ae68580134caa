// SPDX-License-Identifier: GPL-2.0-only
/* The platform driver: it builds a card from its heads, its DRM device and its control nodes. */
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "card.h"
#include "control/node.h"
#include "head/render.h"
#include "kms/kms.h"

/* Does not change after probe. */
struct vcrtc_card {
	struct vcrtc_kms *kms;
	struct vcrtc_head *head;
};

static void put_head(void *head)
{
	vcrtc_head_put(head);
}

static void stop_head(void *head)
{
	vcrtc_head_stop(head);
}

/* The head is stopped only after this, because KMS's last commit needs a vblank. */
static void unplug_card(void *data)
{
	struct vcrtc_card *card = data;

	vcrtc_head_unplug(card->head);
	vcrtc_kms_unregister(card->kms);
}

static int card_probe(struct platform_device *pdev)
{
	const struct vcrtc_card_config *config = dev_get_platdata(&pdev->dev);
	struct vcrtc_info identity = {};
	struct device *dev = &pdev->dev;
	struct vcrtc_card *card;
	int ret;

	card = devm_kzalloc(dev, sizeof(*card), GFP_KERNEL);
	if (!card)
		return -ENOMEM;
	platform_set_drvdata(pdev, card);

	card->head = vcrtc_head_create(&config->chip, pdev->id);
	ret = PTR_ERR_OR_ZERO(card->head) ?: devm_add_action_or_reset(dev, put_head, card->head);
	if (ret)
		return ret;

	card->kms = vcrtc_kms_create(dev, card->head, config->fbdev_bpp);
	ret = PTR_ERR_OR_ZERO(card->kms) ?:
	      devm_add_action_or_reset(dev, stop_head, card->head) ?:
	      vcrtc_head_start(card->head, &vcrtc_kms_head_ops, card->kms) ?:
	      vcrtc_kms_register(card->kms) ?:
	      devm_add_action_or_reset(dev, unplug_card, card);
	if (ret)
		return ret;

	vcrtc_kms_identify(card->kms, &identity);
	return vcrtc_control_register(dev, card->head, &identity);
}

static int card_suspend(struct device *dev)
{
	struct vcrtc_card *card = dev_get_drvdata(dev);
	int ret = vcrtc_kms_suspend(card->kms);

	if (!ret)
		vcrtc_head_suspend(card->head);
	return ret;
}

static int card_resume(struct device *dev)
{
	struct vcrtc_card *card = dev_get_drvdata(dev);

	vcrtc_head_resume(card->head);
	return vcrtc_kms_resume(card->kms);
}

static DEFINE_SIMPLE_DEV_PM_OPS(card_pm_ops, card_suspend, card_resume);

static struct platform_driver card_driver = {
	.probe = card_probe,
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
	int ret = vcrtc_render_init();

	if (ret)
		return ret;
	ret = platform_driver_register(&card_driver);
	if (ret)
		vcrtc_render_exit();
	return ret;
}

void vcrtc_card_driver_exit(void)
{
	platform_driver_unregister(&card_driver);
	vcrtc_kms_exit();
	vcrtc_render_exit();
}
