// SPDX-License-Identifier: GPL-2.0-only
/* The module: its parameters, and the cards that they describe. */
#include <linux/log2.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>

#include "card.h"
#include "chip/registers/regs.h"
#include "monitor/modes.h"

#define MAX_DEVICES	8
#define MAX_MEMORY_MB	(VCRTC_MAX_MEMORY / SZ_1M)

static unsigned int devices = 1;
module_param(devices, uint, 0444);
MODULE_PARM_DESC(devices, "How many cards, 0 to 8 (default 1)");

static unsigned int heads = 1;
module_param(heads, uint, 0444);
MODULE_PARM_DESC(heads, "How many heads each card has, 1 to 8 (default 1)");

static unsigned int memory_mb = 64;
module_param(memory_mb, uint, 0444);
MODULE_PARM_DESC(memory_mb, "MiB of refresh memory for each head, 1 to 1024 (default 64)");

static char default_mode[] = VCRTC_DEFAULT_MODE;
static char *mode = default_mode;
module_param(mode, charp, 0444);
MODULE_PARM_DESC(mode, "The mode after reset, and the size of /dev/fbN (default 1024x768@60)");

static unsigned int fbdev_bpp = 32;

#define FBDEV_DEPTHS	"1, 2, 4, 8, 15, 16, 24 or 32"

static int set_fbdev_bpp(const char *text, const struct kernel_param *param)
{
	unsigned int bpp;

	if (kstrtouint(text, 10, &bpp) || !vcrtc_fbdev_format(bpp)) {
		pr_err(KBUILD_MODNAME ": fbdev_bpp must be " FBDEV_DEPTHS "\n");
		return -EINVAL;
	}
	return param_set_uint(text, param);
}

static const struct kernel_param_ops fbdev_bpp_ops = {
	.set = set_fbdev_bpp,
	.get = param_get_uint,
};
module_param_cb(fbdev_bpp, &fbdev_bpp_ops, &fbdev_bpp, 0444);
MODULE_PARM_DESC(fbdev_bpp, "Bits in a pixel of /dev/fbN: " FBDEV_DEPTHS " (default 32)");

static struct platform_device *cards[MAX_DEVICES];

static bool __init check_range(const char *name, unsigned int value, unsigned int least,
			       unsigned int most)
{
	if (value >= least && value <= most)
		return true;
	pr_err("vcrtc: %s=%u is out of range; it takes %u to %u\n", name, value, least, most);
	return false;
}

static int __init read_parameters(struct vcrtc_description *description)
{
	struct vcrtc_refusal why;

	if (!check_range("devices", devices, 0, MAX_DEVICES) ||
	    !check_range("heads", heads, 1, VCRTC_MAX_HEADS) ||
	    !check_range("memory_mb", memory_mb, 1, MAX_MEMORY_MB))
		return -EINVAL;
	if (vcrtc_mode_parse(mode, &description->timing, &why)) {
		pr_err("vcrtc: mode=%s: %s\n", mode, why.message);
		return -EINVAL;
	}
	description->timing_is_chosen = mode != default_mode;
	description->card.memory_mb = memory_mb;
	description->card.fbdev_bpp = fbdev_bpp;
	vcrtc_description_add_default_parts(description, heads);
	return 0;
}

static void remove_cards(unsigned int count)
{
	while (count--)
		vcrtc_card_remove(cards[count]);
	vcrtc_card_driver_exit();
}

static int __init vcrtc_init(void)
{
	struct vcrtc_description *description = vcrtc_description_create();
	struct vcrtc_refusal why;
	unsigned int i;
	int ret;

	if (!description)
		return -ENOMEM;
	ret = read_parameters(description) ?: vcrtc_card_driver_init();
	for (i = 0; !ret && i < devices; i++) {
		cards[i] = vcrtc_card_add(description, i, &why);
		ret = PTR_ERR_OR_ZERO(cards[i]);
		if (ret)
			remove_cards(i);
	}
	vcrtc_description_put(description);
	return ret;
}
module_init(vcrtc_init);

static void __exit vcrtc_exit(void)
{
	remove_cards(devices);
}
module_exit(vcrtc_exit);

MODULE_DESCRIPTION("Virtual programmable display controller");
MODULE_LICENSE("GPL");
