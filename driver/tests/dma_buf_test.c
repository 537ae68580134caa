// SPDX-License-Identifier: GPL-2.0-only
/* Imported buffers, against an exporter that counts its calls. */
#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/dma-fence.h>
#include <linux/dma-resv.h>

#include "compat.h"
#include "kms/dma_buf.h"

/* Freed with its dma-buf, which outlives the test. */
struct exporter {
	struct dma_buf *dmabuf;
	bool iomem;
	int begin_error;
	atomic_t maps, begins, ends;
};

static struct sg_table *exporter_map(struct dma_buf_attachment *attachment,
				     enum dma_data_direction direction)
{
	return ERR_PTR(-EINVAL);
}

static void exporter_unmap(struct dma_buf_attachment *attachment, struct sg_table *table,
			   enum dma_data_direction direction)
{
}

static void exporter_release(struct dma_buf *dmabuf)
{
	kfree(dmabuf->priv);
}

static int exporter_begin(struct dma_buf *dmabuf, enum dma_data_direction direction)
{
	struct exporter *exporter = dmabuf->priv;

	atomic_inc(&exporter->begins);
	return exporter->begin_error;
}

static int exporter_end(struct dma_buf *dmabuf, enum dma_data_direction direction)
{
	struct exporter *exporter = dmabuf->priv;

	atomic_inc(&exporter->ends);
	return 0;
}

static int exporter_vmap(struct dma_buf *dmabuf, struct iosys_map *map)
{
	struct exporter *exporter = dmabuf->priv;

	iosys_map_set_vaddr(map, exporter);
	map->is_iomem = exporter->iomem;
	atomic_inc(&exporter->maps);
	return 0;
}

static void exporter_vunmap(struct dma_buf *dmabuf, struct iosys_map *map)
{
	struct exporter *exporter = dmabuf->priv;

	atomic_dec(&exporter->maps);
}

static const struct dma_buf_ops exporter_ops = {
	.map_dma_buf = exporter_map,
	.unmap_dma_buf = exporter_unmap,
	.release = exporter_release,
	.begin_cpu_access = exporter_begin,
	.end_cpu_access = exporter_end,
	.vmap = exporter_vmap,
	.vunmap = exporter_vunmap,
};

static int export_buffer(struct kunit *test)
{
	struct exporter *exporter = kzalloc(sizeof(*exporter), GFP_KERNEL);
	DEFINE_DMA_BUF_EXPORT_INFO(info);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, exporter);
	info.ops = &exporter_ops;
	info.size = PAGE_SIZE;
	info.priv = exporter;
	exporter->dmabuf = dma_buf_export(&info);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, exporter->dmabuf);
	test->priv = exporter;
	return 0;
}

static void put_buffer(struct kunit *test)
{
	struct exporter *exporter = test->priv;

	if (exporter)
		dma_buf_put(exporter->dmabuf);
}

static struct vcrtc_cpu_access *create_access(struct kunit *test, enum dma_data_direction direction)
{
	struct exporter *exporter = test->priv;
	struct vcrtc_cpu_access *access = vcrtc_cpu_access_create(exporter->dmabuf, direction);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, access);
	return access;
}

/* Some calls to the exporter are made after the caller has gone on. */
static void await_count(struct kunit *test, atomic_t *count, int expected)
{
	unsigned int tries;

	for (tries = 0; tries < 1000 && atomic_read(count) != expected; tries++)
		msleep(20);
	KUNIT_EXPECT_EQ(test, atomic_read(count), expected);
}

static void io_memory_is_refused_and_unmapped(struct kunit *test)
{
	struct exporter *exporter = test->priv;
	struct iosys_map map;

	KUNIT_ASSERT_EQ(test, vcrtc_dma_buf_vmap(exporter->dmabuf, &map), 0);
	KUNIT_EXPECT_PTR_EQ(test, map.vaddr, (void *)exporter);
	dma_buf_vunmap_unlocked(exporter->dmabuf, &map);

	exporter->iomem = true;
	KUNIT_EXPECT_EQ(test, vcrtc_dma_buf_vmap(exporter->dmabuf, &map), -EINVAL);
	KUNIT_EXPECT_EQ(test, atomic_read(&exporter->maps), 0);
}

static void every_read_gets_its_own_begin(struct kunit *test)
{
	struct vcrtc_cpu_access *access = create_access(test, DMA_FROM_DEVICE);
	struct exporter *exporter = test->priv;
	int i;

	for (i = 1; i <= 3; i++) {
		KUNIT_EXPECT_EQ(test, vcrtc_cpu_access_begin(access), 0);
		KUNIT_EXPECT_EQ(test, atomic_read(&exporter->begins), i);
		KUNIT_EXPECT_EQ(test, atomic_read(&exporter->ends), i - 1);
		vcrtc_cpu_access_end(access);
	}
	vcrtc_cpu_access_destroy(access);
	await_count(test, &exporter->ends, 3);
}

static void a_write_is_flushed_before_its_end_returns(struct kunit *test)
{
	struct vcrtc_cpu_access *access = create_access(test, DMA_BIDIRECTIONAL);
	struct exporter *exporter = test->priv;

	KUNIT_EXPECT_EQ(test, vcrtc_cpu_access_begin(access), 0);
	vcrtc_cpu_access_end(access);
	KUNIT_EXPECT_EQ(test, atomic_read(&exporter->ends), 1);
	vcrtc_cpu_access_destroy(access);
}

static void the_error_of_the_exporter_is_passed_on(struct kunit *test)
{
	struct vcrtc_cpu_access *access = create_access(test, DMA_FROM_DEVICE);
	struct exporter *exporter = test->priv;

	exporter->begin_error = -EIO;
	KUNIT_EXPECT_EQ(test, vcrtc_cpu_access_begin(access), -EIO);
	KUNIT_EXPECT_EQ(test, atomic_read(&exporter->ends), 0);
	vcrtc_cpu_access_destroy(access);
}

static const char *fence_name(struct dma_fence *fence)
{
	return "test";
}

static const struct dma_fence_ops fence_ops = {
	.get_driver_name = fence_name,
	.get_timeline_name = fence_name,
};

static DEFINE_SPINLOCK(fence_lock);

/* Only this test signals the fence, so it would never end if the reader waited. */
static void a_fence_does_not_hold_up_a_reader(struct kunit *test)
{
	struct vcrtc_cpu_access *access = create_access(test, DMA_FROM_DEVICE);
	struct dma_fence *fence = kzalloc(sizeof(*fence), GFP_KERNEL);
	struct exporter *exporter = test->priv;
	struct dma_resv *resv = exporter->dmabuf->resv;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, fence);
	dma_fence_init(fence, &fence_ops, &fence_lock, dma_fence_context_alloc(1), 1);
	dma_resv_lock(resv, NULL);
	if (!dma_resv_reserve_fences(resv, 1))
		dma_resv_add_fence(resv, fence, DMA_RESV_USAGE_WRITE);
	dma_resv_unlock(resv);
	KUNIT_EXPECT_FALSE(test, dma_resv_test_signaled(resv, DMA_RESV_USAGE_WRITE));

	KUNIT_EXPECT_EQ(test, vcrtc_cpu_access_begin(access), 0);
	await_count(test, &exporter->begins, 1);
	vcrtc_cpu_access_end(access);
	vcrtc_cpu_access_destroy(access);
	KUNIT_EXPECT_EQ(test, atomic_read(&exporter->ends), 0);

	dma_fence_signal(fence);
	dma_fence_put(fence);
	await_count(test, &exporter->ends, 1);
}

static struct kunit_case dma_buf_cases[] = {
	KUNIT_CASE(io_memory_is_refused_and_unmapped),
	KUNIT_CASE(every_read_gets_its_own_begin),
	KUNIT_CASE(a_write_is_flushed_before_its_end_returns),
	KUNIT_CASE(the_error_of_the_exporter_is_passed_on),
	KUNIT_CASE(a_fence_does_not_hold_up_a_reader),
	{}
};

/* Linux 6.1 runs a module's suites before its init function. */
static int start_workqueue(struct kunit_suite *suite)
{
	return vcrtc_dma_buf_init();
}

static void stop_workqueue(struct kunit_suite *suite)
{
	vcrtc_dma_buf_exit();
}

static struct kunit_suite dma_buf_suite = {
	.name = "vcrtc_dma_buf",
	.suite_init = start_workqueue,
	.suite_exit = stop_workqueue,
	.init = export_buffer,
	.exit = put_buffer,
	.test_cases = dma_buf_cases,
};

kunit_test_suite(dma_buf_suite);
