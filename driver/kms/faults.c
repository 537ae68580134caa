// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes a client's commits fail or be late, as the heads' fault registers ask.
 *
 * DRM tells a driver neither who makes a commit, nor whether a check is for TEST_ONLY. So the
 * ioctls that commit pass through this file, which lists the tasks that are inside one. A commit
 * from any other task is the kernel's own. An atomic ioctl that passed its check and committed
 * nothing was TEST_ONLY.
 */
#include <drm/drm_atomic.h>
#include <drm/drm_file.h>
#include <drm/drm_ioctl.h>

#include "kms/objects.h"

/* An ioctl that is under way. Only its own task uses the members after @task. */
struct client_call {
	struct list_head link;
	struct task_struct *task;
	unsigned int nr;
	u32 checked;		/* the CRTCs of the state that passed its check last */
	bool committed;
};

/* Each of these needs a DRM master, and the console makes no commit while there is one. */
static bool is_client_commit(unsigned int nr)
{
	switch (nr) {
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_ATOMIC):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_PAGE_FLIP):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_SETCRTC):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_SETPLANE):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_CURSOR):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_CURSOR2):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_SETGAMMA):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_SETPROPERTY):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_OBJ_SETPROPERTY):
		return true;
	default:
		return false;
	}
}

/* Return the current task's call, or NULL if the kernel is acting for itself. */
static struct client_call *find_call(struct vcrtc_kms *kms)
{
	struct client_call *call, *found = NULL;

	spin_lock(&kms->calls_lock);
	list_for_each_entry(call, &kms->calls, link)
		if (call->task == current)
			found = call;
	spin_unlock(&kms->calls_lock);
	return found;
}

/* Count the commit off on each head in @crtcs, and return the first of their errors. */
static int take_error(struct vcrtc_kms *kms, u32 crtcs, bool test_only)
{
	int ret = 0, error;

	for (; crtcs; crtcs &= crtcs - 1) {
		error = vcrtc_faults_take_error(&kms->outputs[__ffs(crtcs)].head->faults,
						test_only);
		ret = ret ?: error;
	}
	return ret;
}

static long run_ioctl(long (*ioctl)(struct file *file, unsigned int cmd, unsigned long arg),
		      struct file *file, unsigned int cmd, unsigned long arg)
{
	struct client_call call = { .task = current, .nr = DRM_IOCTL_NR(cmd) };
	const struct drm_file *client = file->private_data;
	struct vcrtc_kms *kms = to_vcrtc_kms(client->minor->dev);
	long ret;

	if (!is_client_commit(call.nr))
		return ioctl(file, cmd, arg);

	spin_lock(&kms->calls_lock);
	list_add(&call.link, &kms->calls);
	spin_unlock(&kms->calls_lock);

	ret = ioctl(file, cmd, arg);

	spin_lock(&kms->calls_lock);
	list_del(&call.link);
	spin_unlock(&kms->calls_lock);

	return ret || call.committed ? ret : take_error(kms, call.checked, true);
}

long vcrtc_drm_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	return run_ioctl(drm_ioctl, file, cmd, arg);
}

/* Without CONFIG_COMPAT, nothing calls this. */
long vcrtc_drm_compat_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	return run_ioctl(drm_compat_ioctl, file, cmd, arg);
}

void vcrtc_faults_checked(struct drm_atomic_state *state)
{
	struct client_call *call = find_call(to_vcrtc_kms(state->dev));
	struct drm_crtc_state *new;
	struct drm_crtc *crtc;
	int i;

	if (!call)
		return;
	call->checked = 0;
	for_each_new_crtc_in_state(state, crtc, new, i)
		call->checked |= drm_crtc_mask(crtc);
}

/* A flip changes no mode. A master's first commit starts its mode, even if that is the same. */
static bool is_flip(const struct client_call *call, struct drm_crtc_state *old,
		    struct drm_crtc_state *new)
{
	return (call->nr == DRM_IOCTL_NR(DRM_IOCTL_MODE_ATOMIC) ||
		call->nr == DRM_IOCTL_NR(DRM_IOCTL_MODE_PAGE_FLIP)) &&
	       new->active && !drm_atomic_crtc_needs_modeset(new) &&
	       to_vcrtc_crtc_state(old)->scanout->master ==
	       to_vcrtc_crtc_state(new)->scanout->master;
}

/*
 * The kernel's own commits do not wait for a late flip. One of them removes a client's
 * framebuffers when it closes the card, which happens before it stops being the master.
 */
static void hurry_flips(struct drm_atomic_state *state)
{
	struct drm_crtc_state *old;
	struct drm_crtc *crtc;
	int i;

	for_each_old_crtc_in_state(state, crtc, old, i)
		if (old->active)
			vcrtc_flip_hurry(to_vcrtc_output(crtc)->head,
					 to_vcrtc_crtc_state(old)->scanout);
}

/* Before a commit: return the error with which it must fail, or else mark its late flips. */
int vcrtc_faults_begin_commit(struct drm_atomic_state *state)
{
	struct vcrtc_kms *kms = to_vcrtc_kms(state->dev);
	struct client_call *call = find_call(kms);
	struct drm_crtc_state *old, *new;
	struct drm_crtc *crtc;
	int i;

	if (!call) {
		hurry_flips(state);
		return 0;
	}
	call->committed = true;
	for_each_oldnew_crtc_in_state(state, crtc, old, new, i)
		if (is_flip(call, old, new))
			to_vcrtc_crtc_state(new)->scanout->late =
				vcrtc_faults_late(&to_vcrtc_output(crtc)->head->faults);
	return take_error(kms, call->checked, false);
}

/* After a commit has swapped its state in, with its locks still held: clear what it has used. */
void vcrtc_faults_end_commit(struct drm_atomic_state *state)
{
	struct drm_connector_state *old, *new;
	struct drm_crtc_state *crtc_state;
	struct drm_connector *connector;
	struct drm_crtc *crtc;
	int i;

	for_each_new_crtc_in_state(state, crtc, crtc_state, i)
		if (to_vcrtc_crtc_state(crtc_state)->scanout->late)
			vcrtc_faults_clear_late(&to_vcrtc_output(crtc)->head->faults);
	for_each_oldnew_connector_in_state(state, connector, old, new, i)
		if (old->link_status == DRM_LINK_STATUS_BAD && new->link_status != old->link_status)
			vcrtc_connector_link_is_good(connector);
}
