// SPDX-License-Identifier: GPL-2.0-only
/* The COMMIT and READ ioctls. A transaction is copied in whole before it is checked. */
#include <linux/sched/signal.h>
#include <linux/sizes.h>
#include <linux/uaccess.h>

#include "chip/registers/refusal.h"
#include "control/ioctls.h"

#define COMMIT_FLAGS	(VCRTC_COMMIT_RESET | VCRTC_COMMIT_TEST_ONLY | VCRTC_COMMIT_NO_WAIT)

/* Return a kernel copy of the bytes, NULL if @size is 0, or an ERR_PTR(). */
static void *copy_in(u64 pointer, size_t size)
{
	const u8 __user *from = u64_to_user_ptr(pointer);
	size_t done, chunk;
	int ret = 0;
	u8 *copy;

	if (!size)
		return NULL;
	copy = kvmalloc(size, GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	if (!copy)
		return ERR_PTR(-ENOMEM);
	for (done = 0; !ret && done < size; done += chunk) {
		chunk = min_t(size_t, size - done, SZ_1M);
		if (copy_from_user(copy + done, from + done, chunk))
			ret = -EFAULT;
		else if (fatal_signal_pending(current))
			ret = -EINTR;
		cond_resched();
	}
	if (!ret)
		return copy;
	kvfree(copy);
	return ERR_PTR(ret);
}

static int check_counts(u32 regs, u32 blobs, struct vcrtc_refusal *why)
{
	if (regs <= VCRTC_MAX_REGS && blobs <= VCRTC_MAX_BLOBS)
		return 0;
	return vcrtc_refuse(why, 0,
			    "one call takes at most %u registers and %u blobs, not %u and %u",
			    VCRTC_MAX_REGS, VCRTC_MAX_BLOBS, regs, blobs);
}

/* After a failure, only the blobs that @transaction counts have a kernel pointer to free. */
static int copy_blobs(struct vcrtc_transaction *transaction, u32 count, u32 memory_size,
		      struct vcrtc_refusal *why)
{
	u64 total = 0;

	for (; transaction->blob_count < count; transaction->blob_count++) {
		struct vcrtc_blob *blob = &transaction->blobs[transaction->blob_count];
		void *data;

		total += blob->size;
		if (blob->size > memory_size || total > 2ULL * memory_size) {
			vcrtc_refuse_blob(why, blob->type,
					  "%llu bytes run past the memory's end: a blob takes at most %u, and all together twice that",
					  blob->size, memory_size);
			why->item = transaction->blob_count;
			return -EINVAL;
		}
		data = copy_in(blob->data, blob->size);
		if (IS_ERR(data))
			return PTR_ERR(data);
		blob->data = (uintptr_t)data;
	}
	return 0;
}

static int copy_transaction(struct vcrtc_transaction *transaction,
			    const struct vcrtc_commit *commit, u32 memory_size,
			    struct vcrtc_refusal *why)
{
	void *copy;

	transaction->reset = commit->flags & VCRTC_COMMIT_RESET;
	copy = copy_in(commit->regs, commit->reg_count * sizeof(struct vcrtc_reg));
	if (IS_ERR(copy))
		return PTR_ERR(copy);
	transaction->regs = copy;
	transaction->reg_count = commit->reg_count;

	copy = copy_in(commit->blobs, commit->blob_count * sizeof(struct vcrtc_blob));
	if (IS_ERR(copy))
		return PTR_ERR(copy);
	transaction->blobs = copy;
	return copy_blobs(transaction, commit->blob_count, memory_size, why);
}

static int run_commit(struct vcrtc_head *head, struct vcrtc_commit *commit,
		      struct vcrtc_refusal *why)
{
	struct vcrtc_staged *staged;
	int ret;

	if (commit->flags & ~COMMIT_FLAGS)
		return vcrtc_refuse(why, 0, "flags 0x%x are unknown",
				    commit->flags & ~COMMIT_FLAGS);
	ret = check_counts(commit->reg_count, commit->blob_count, why) ?:
	      vcrtc_reg_latch_begin(head);
	if (ret)
		return ret;

	staged = kzalloc(sizeof(*staged), GFP_KERNEL);
	if (staged)
		ret = copy_transaction(&staged->transaction, commit, head->config.memory_size,
				       why) ?:
		      vcrtc_reg_latch_accept(head, staged, commit, why);
	else
		ret = -ENOMEM;
	if (ret <= 0)
		vcrtc_staged_free(staged);
	vcrtc_reg_latch_end(head);
	if (ret <= 0)
		return ret;
	if (commit->flags & VCRTC_COMMIT_RESET)
		vcrtc_draw_queue_clear_counters(&head->draw_queue);
	if (commit->flags & VCRTC_COMMIT_NO_WAIT)
		return 0;
	return vcrtc_reg_latch_wait(head, commit->frame);
}

int vcrtc_ioctl_commit(struct vcrtc_control_file *cfile, void *data)
{
	struct vcrtc_commit *commit = data;
	struct vcrtc_refusal why = {};

	return vcrtc_control_explain(run_commit(cfile->head, commit, &why), &why,
				     commit->refusal);
}

static int read_regs(struct vcrtc_head *head, const struct vcrtc_regs *regs,
		     const struct vcrtc_read *read, struct vcrtc_refusal *why)
{
	size_t size = read->reg_count * sizeof(struct vcrtc_reg);
	struct vcrtc_reg *wanted = copy_in(read->regs, size);
	int ret = 0;
	u32 i;

	if (IS_ERR_OR_NULL(wanted))
		return PTR_ERR_OR_ZERO(wanted);
	for (i = 0; !ret && i < read->reg_count; i++) {
		ret = vcrtc_regs_read(regs, &wanted[i], why);
		vcrtc_faults_read(&head->faults, &wanted[i]);
	}
	if (!ret && copy_to_user(u64_to_user_ptr(read->regs), wanted, size))
		ret = -EFAULT;
	kvfree(wanted);
	return ret;
}

/* Set the size of @blob, and copy the bytes out if they fit in the size that it had. */
static int copy_out(struct vcrtc_blob *blob, const void *data, u32 size)
{
	const bool fits = size <= blob->size;

	blob->size = size;
	return size && fits && copy_to_user(u64_to_user_ptr(blob->data), data, size) ? -EFAULT : 0;
}

static int read_blob(struct vcrtc_head *head, const struct vcrtc_regs *regs,
		     struct vcrtc_blob *blob, struct vcrtc_refusal *why)
{
	const struct vcrtc_bytes *bytes;

	/* With any of these fields set, the registers refuse it. */
	if (blob->type == VCRTC_BLOB_OFFER && !blob->index && !blob->start && !blob->row_size &&
	    !blob->pitch) {
		const struct vcrtc_offer offer = vcrtc_reg_latch_offer(head);

		return copy_out(blob, &offer, sizeof(offer));
	}
	bytes = vcrtc_regs_read_blob(regs, blob, why);
	if (IS_ERR(bytes))
		return PTR_ERR(bytes);
	return bytes ? copy_out(blob, bytes->data, bytes->size) : copy_out(blob, NULL, 0);
}

static int read_blobs(struct vcrtc_head *head, const struct vcrtc_regs *regs,
		      const struct vcrtc_read *read, struct vcrtc_refusal *why)
{
	struct vcrtc_blob __user *blobs = u64_to_user_ptr(read->blobs);
	u32 i;

	for (i = 0; i < read->blob_count; i++) {
		struct vcrtc_blob blob;
		int ret;

		if (copy_from_user(&blob, &blobs[i], sizeof(blob)))
			return -EFAULT;
		ret = read_blob(head, regs, &blob, why);
		if (ret) {
			why->item = i;
			return ret;
		}
		if (copy_to_user(&blobs[i], &blob, sizeof(blob)))
			return -EFAULT;
		cond_resched();
	}
	return 0;
}

int vcrtc_ioctl_read(struct vcrtc_control_file *cfile, void *data)
{
	struct vcrtc_read *read = data;
	struct vcrtc_regs *regs = vcrtc_head_get_regs(cfile->head, &read->generation);
	struct vcrtc_refusal why = {};
	int ret;

	if (read->flags || read->reserved)
		ret = vcrtc_refuse(&why, 0, "flags and reserved must be 0");
	else
		ret = check_counts(read->reg_count, read->blob_count, &why) ?:
		      read_regs(cfile->head, regs, read, &why) ?:
		      read_blobs(cfile->head, regs, read, &why);
	vcrtc_regs_put(regs);
	return vcrtc_control_explain(ret, &why, read->refusal);
}
