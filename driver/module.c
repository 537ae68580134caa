// SPDX-License-Identifier: GPL-2.0-only
/* The module: its parameters, and the cards that they describe. */
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>

#include "card.h"
#include "monitor/modes.h"

#define MAX_DEVICES	8
#define MAX_MEMORY_MB	(VCRTC_MAX_MEMORY / SZ_1M)

static unsigned int devices = 1;
module_param(devices, uint, 0444);
MODULE_PARM_DESC(devices, "How many cards, 1 to 8 (default 1)");

static unsigned int heads = 1;
module_param(heads, uint, 0444);
MODULE_PARM_DESC(heads, "How many heads each card has, 1 to 8 (default 1)");

static unsigned int memory_mb = 64;
module_param(memory_mb, uint, 0444);
MODULE_PARM_DESC(memory_mb, "MiB of refresh memory for each head, 1 to 1024 (default 64)");

static char *mode = VCRTC_DEFAULT_MODE;
module_param(mode, charp, 0444);
MODULE_PARM_DESC(mode, "WxH@HZ after reset, and the size of /dev/fbN (default 1024x768@60)");

static unsigned int fbdev_bpp = 32;

static int set_fbdev_bpp(const char *text, const struct kernel_param *param)
{
	unsigned int bpp;

	if (kstrtouint(text, 10, &bpp) || (bpp != 16 && bpp != 32)) {
		pr_err(KBUILD_MODNAME ": fbdev_bpp must be 32 or 16\n");
		return -EINVAL;
	}
	return param_set_uint(text, param);
}

static const struct kernel_param_ops fbdev_bpp_ops = {
	.set = set_fbdev_bpp,
	.get = param_get_uint,
};
module_param_cb(fbdev_bpp, &fbdev_bpp_ops, &fbdev_bpp, 0444);
MODULE_PARM_DESC(fbdev_bpp, "Bits in a pixel of /dev/fbN: 32 (the default) or 16");

static struct platform_device *cards[MAX_DEVICES];

static bool __init check_range(const char *name, unsigned int value, unsigned int limit)
{
	if (value >= 1 && value <= limit)
		return true;
	pr_err("vcrtc: %s=%u is out of range; it takes 1 to %u\n", name, value, limit);
	return false;
}

static int __init read_parameters(struct vcrtc_card_config *config)
{
	struct vcrtc_refusal why;

	if (!check_range("devices", devices, MAX_DEVICES) ||
	    !check_range("heads", heads, VCRTC_MAX_HEADS) ||
	    !check_range("memory_mb", memory_mb, MAX_MEMORY_MB))
		return -EINVAL;
	if (vcrtc_mode_parse(mode, &config->chip.reset_timing, &why)) {
		pr_err("vcrtc: mode=%s: %s\n", mode, why.message);
		return -EINVAL;
	}
	config->heads = heads;
	config->chip.memory_size = memory_mb * SZ_1M;
	config->fbdev_bpp = fbdev_bpp;
	return 0;
}

static void remove_cards(unsigned int count)
{
	while (count--)
		platform_device_unregister(cards[count]);
	vcrtc_card_driver_exit();
}

static int __init vcrtc_init(void)
{
	struct vcrtc_card_config config = {};
	unsigned int i;
	int ret;

	ret = read_parameters(&config) ?: vcrtc_card_driver_init();
	if (ret)
		return ret;
	for (i = 0; i < devices; i++) {
		config.first_node = i * heads;
		cards[i] = vcrtc_card_add(&config, i);
		if (IS_ERR(cards[i])) {
			remove_cards(i);
			return PTR_ERR(cards[i]);
		}
	}
	return 0;
}
module_init(vcrtc_init);

static void __exit vcrtc_exit(void)
{
	remove_cards(devices);
}
module_exit(vcrtc_exit);

MODULE_DESCRIPTION("Virtual programmable display controller");
MODULE_LICENSE("GPL");
