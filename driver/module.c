// SPDX-License-Identifier: GPL-2.0-only
/* The module's parameters, and the life of each controller. */
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>
#include <linux/wait_bit.h>

#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>

#include "compat.h"
#include "control/control.h"
#include "head/render.h"
#include "kms/debugfs.h"
#include "kms/kms.h"
#include "monitor/modes.h"

#define MAX_DEVICES	8
#define MAX_MEMORY_MB	(VCRTC_MAX_MEMORY / SZ_1M)

static unsigned int devices = 1;
module_param(devices, uint, 0444);
MODULE_PARM_DESC(devices, "How many controllers, 1 to 8 (default 1)");

static unsigned int memory_mb = 64;
module_param(memory_mb, uint, 0444);
MODULE_PARM_DESC(memory_mb, "MiB of refresh memory for each, 1 to 1024 (default 64)");

static char *mode = VCRTC_DEFAULT_MODE;
module_param(mode, charp, 0444);
MODULE_PARM_DESC(mode, "WxH@HZ after reset, and the size of /dev/fbN (default 1024x768@60)");

/* Both are fixed when the module is loaded. */
static struct vcrtc_config config;
static struct platform_device *controllers[MAX_DEVICES];

/* Controllers that are not yet freed, bound or not. */
static atomic_t alive;

static void count_freed(struct drm_device *drm, void *unused)
{
	if (atomic_dec_and_test(&alive))
		wake_up_var(&alive);
}

static void free_memory(struct drm_device *drm, void *memory)
{
	vfree(memory);
}

static int make_parts(struct vcrtc_device *vcrtc)
{
	vcrtc->memory = vmalloc_user(vcrtc->config.memory_size);
	if (!vcrtc->memory)
		return -ENOMEM;
	vcrtc_clock_init(vcrtc);
	return drmm_add_action_or_reset(&vcrtc->drm, free_memory, vcrtc->memory) ?:
	       vcrtc_damage_init(vcrtc) ?:
	       vcrtc_latch_init(vcrtc) ?:
	       vcrtc_scan_init(vcrtc) ?:
	       vcrtc_kms_init(vcrtc);
}

/* Undone after KMS, whose last commit needs a vblank. */
static void stop_chip(void *data)
{
	struct vcrtc_device *vcrtc = data;

	vcrtc_clock_stop(vcrtc);
	vcrtc_scan_stop(vcrtc);
	vcrtc_latch_close(vcrtc);
}

static void unregister_kms(void *vcrtc)
{
	vcrtc_kms_unregister(vcrtc);
}

static int vcrtc_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct vcrtc_device *vcrtc;
	int ret;

	vcrtc = devm_drm_dev_alloc(dev, &vcrtc_drm_driver, struct vcrtc_device, drm);
	if (IS_ERR(vcrtc))
		return PTR_ERR(vcrtc);
	vcrtc->index = pdev->id;
	vcrtc->serial = pdev->id + 1;
	vcrtc->config = config;
	platform_set_drvdata(pdev, vcrtc);

	atomic_inc(&alive);
	ret = drmm_add_action_or_reset(&vcrtc->drm, count_freed, NULL) ?: make_parts(vcrtc);
	if (ret)
		return ret;
	vcrtc_clock_start(vcrtc);
	ret = devm_add_action_or_reset(dev, stop_chip, vcrtc) ?:
	      vcrtc_kms_register(vcrtc) ?:
	      devm_add_action_or_reset(dev, unregister_kms, vcrtc);
	if (ret)
		return ret;
	vcrtc_debugfs_init(vcrtc);
	return vcrtc_queue_start(vcrtc) ?: vcrtc_control_register(vcrtc);
}

/* The programming and the memory are ordinary kernel memory, so only the clock stops. */
static int vcrtc_suspend(struct device *dev)
{
	struct vcrtc_device *vcrtc = dev_get_drvdata(dev);
	int ret = drm_mode_config_helper_suspend(&vcrtc->drm);

	if (ret)
		return ret;
	vcrtc_clock_stop(vcrtc);
	flush_work(&vcrtc->scan.work);
	return 0;
}

static int vcrtc_resume(struct device *dev)
{
	struct vcrtc_device *vcrtc = dev_get_drvdata(dev);

	vcrtc_clock_start(vcrtc);
	return drm_mode_config_helper_resume(&vcrtc->drm);
}

static DEFINE_SIMPLE_DEV_PM_OPS(vcrtc_pm_ops, vcrtc_suspend, vcrtc_resume);

static struct platform_driver vcrtc_driver = {
	.probe = vcrtc_probe,
	.driver = {
		.name = KBUILD_MODNAME,
		.pm = pm_sleep_ptr(&vcrtc_pm_ops),
		/* So that a controller that cannot be made fails insmod. */
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
	},
};

static int __init read_parameters(void)
{
	struct vcrtc_refusal why;

	if (devices < 1 || devices > MAX_DEVICES) {
		pr_err("vcrtc: devices=%u is out of range; it takes 1 to %u\n", devices,
		       MAX_DEVICES);
		return -EINVAL;
	}
	if (memory_mb < 1 || memory_mb > MAX_MEMORY_MB) {
		pr_err("vcrtc: memory_mb=%u is out of range; it takes 1 to %u\n", memory_mb,
		       MAX_MEMORY_MB);
		return -EINVAL;
	}
	if (vcrtc_mode_parse(mode, &config.reset_timing, &why)) {
		pr_err("vcrtc: mode=%s: %s\n", mode, why.message);
		return -EINVAL;
	}
	config.memory_size = memory_mb * SZ_1M;
	return 0;
}

static void remove_controllers(void)
{
	unsigned int i;

	for (i = MAX_DEVICES; i--;)
		platform_device_unregister(controllers[i]);
	platform_driver_unregister(&vcrtc_driver);

	/* A commit's work, and the last close of an fb, let go of a device and hold no module. */
	if (!wait_var_event_timeout(&alive, !atomic_read(&alive), 30 * HZ))
		pr_err("vcrtc: a controller is still in use at unload\n");
}

static int __init add_controllers(void)
{
	struct platform_device_info info = {
		.name = KBUILD_MODNAME,
		.dma_mask = DMA_BIT_MASK(64),	/* for imported buffers */
	};
	struct platform_device *pdev;
	int ret;

	ret = platform_driver_register(&vcrtc_driver);
	if (ret)
		return ret;
	for (info.id = 0; !ret && info.id < devices; info.id++) {
		pdev = platform_device_register_full(&info);
		if (IS_ERR(pdev)) {
			ret = PTR_ERR(pdev);
			break;
		}
		controllers[info.id] = pdev;
		/* The driver core has logged why probe failed. */
		if (!pdev->dev.driver)
			ret = -ENODEV;
	}
	if (ret)
		remove_controllers();
	return ret;
}

static int __init vcrtc_init(void)
{
	int ret = read_parameters() ?: vcrtc_output_init();

	if (ret)
		return ret;
	ret = add_controllers();
	if (ret)
		vcrtc_output_exit();
	return ret;
}
module_init(vcrtc_init);

static void __exit vcrtc_exit(void)
{
	remove_controllers();
	vcrtc_output_exit();
}
module_exit(vcrtc_exit);

MODULE_DESCRIPTION("Virtual programmable display controller");
MODULE_LICENSE("GPL");
