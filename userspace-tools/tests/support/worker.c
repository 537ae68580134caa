// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "control.h"
#include "kms.h"
#include "wild.h"
#include "worker.h"

#define MEMORY_SIZE	(1 << 20)

struct job {
	struct dice dice;
	unsigned long round;
	struct vcrtc_info info;
	int control, fb;
	u8 *memory, *screen;
	struct kms kms[KMS_MAX_HEADS];
	bool has_crcs[KMS_MAX_HEADS];
	struct kms_buffer buffer[3];
};

/* Others change the programming meanwhile, so any request may be refused. */
static int unless_refused(int ret)
{
	return ret == -EINVAL ? 0 : ret;
}

static int transact(struct job *job)
{
	static struct wild_transaction wild;
	struct vcrtc_commit commit;

	wild_transaction(&job->dice, MEMORY_SIZE, &wild);
	commit = (struct vcrtc_commit){
		.flags = (wild.t.reset ? VCRTC_COMMIT_RESET : 0) |
			 (dice_one_in(&job->dice, 3) ? VCRTC_COMMIT_NO_WAIT : 0),
		.reg_count = wild.t.reg_count, .regs = (uintptr_t)wild.regs,
		.blob_count = wild.t.blob_count, .blobs = (uintptr_t)wild.blobs,
	};
	return unless_refused(control_call(job->control, VCRTC_IOCTL_COMMIT, &commit));
}

static int hotplug(struct job *job)
{
	struct vcrtc_reg plug = REG(CONNECTOR, 0, CONNECTED, job->round & 1);

	return unless_refused(control_set(job->control, &plug, 1));
}

static int capture(struct job *job)
{
	static u32 pixels[256 * 256];

	return control_capture(job->control, pixels, sizeof(pixels), NULL);
}

static int draw(struct job *job)
{
	int ret = control_draw(job->control, job->round & 0xffffff);

	job->memory[dice_roll(&job->dice) % MEMORY_SIZE]++;
	return ret == -EBUSY || ret == -ECANCELED ? 0 : unless_refused(ret);
}

static int inspect(struct job *job)
{
	struct vcrtc_reg reg = REG(SOURCE, 1, PITCH, 0);
	struct vcrtc_read query = { .reg_count = 1, .regs = (uintptr_t)&reg };
	char text[4096];
	int fd;

	snprintf(text, sizeof(text), "/sys/kernel/debug/dri/%d/plan", job->info.card);
	fd = open(text, O_RDONLY);
	while (read(fd, text, sizeof(text)) > 0)
		;
	close(fd);
	usleep(5000);
	return control_call(job->control, VCRTC_IOCTL_INFO, &(struct vcrtc_info){}) ?:
	       control_call(job->control, VCRTC_IOCTL_STATS, &(struct vcrtc_stats){}) ?:
	       control_call(job->control, VCRTC_IOCTL_READ, &query);
}

/* After a few rounds, these two wait for what never comes. */
static int wait_vblank(struct job *job)
{
	struct vcrtc_vblank vblank = { .frame = job->round < 3 ? job->info.frame + 2 : -1ULL };

	return control_call(job->control, VCRTC_IOCTL_VBLANK, &vblank);
}

static int poll_node(struct job *job)
{
	struct pollfd node = { .fd = job->control, .events = job->round < 3 ? POLLIN : 0 };

	if (poll(&node, 1, -1) < 0)
		return -errno;
	return node.revents & POLLHUP ? -ENODEV : 0;
}

/* Sets a mode. A head with writeback also gets a job, and its CRCs are left on from then. */
static int set_mode(struct job *job, struct kms *kms)
{
	int ret;

	kms_set_mode(kms, 64, 48, dice_pick(&job->dice, 120, 240, 500));
	kms_set_plane(kms, KMS_PRIMARY, &job->buffer[0], 0, 0);
	if (!kms->writeback.id)
		return unless_refused(kms_commit(kms, 0));
	ret = kms_write_back(kms, &job->buffer[2]);
	if (!ret && !job->has_crcs[kms->head])
		job->has_crcs[kms->head] = kms_crc_open_head(job->info.card, kms->head) >= 0;
	return unless_refused(ret);
}

static void set_planes(struct job *job, struct kms *kms)
{
	unsigned int plane = dice_between(&job->dice, 1, KMS_CURSOR);

	/* DRM refuses to move an overlay straight from one CRTC to another. */
	if (plane % kms->head_count != kms->head)
		plane = KMS_CURSOR;
	kms_set_plane(kms, KMS_PRIMARY, &job->buffer[job->round & 1], 0, 0);
	if (!kms->plane[plane].id)
		return;
	kms_set_plane(kms, plane, &job->buffer[1], dice_between(&job->dice, -70, 70),
		      dice_between(&job->dice, -50, 50));
}

/* Each commit changes the worker's own head, and each other head half of the time. */
static int flip(struct job *job)
{
	const unsigned int heads = job->kms[0].head_count;
	int ret = 0;

	for (unsigned int head = 0; head < heads && job->round % 8 == 0 && !ret; head++)
		ret = set_mode(job, &job->kms[head]);
	for (unsigned int head = 0; head < heads; head++)
		if (head == job->info.head || dice_one_in(&job->dice, 2))
			set_planes(job, &job->kms[head]);
	return ret ?: unless_refused(kms_commit(&job->kms[0], 0));
}

static int fbdev(struct job *job)
{
	u32 crtc = 0;
	int ret;

	job->screen[job->round % 4096]++;
	if (pwrite(job->fb, job->screen, 256, 512) < 0)
		return -errno;
	/* The console's CRTC is a master's, or off, for much of the time. */
	ret = control_call(job->fb, FBIO_WAITFORVSYNC, &crtc);
	usleep(2000);
	return ret == -EBUSY ? 0 : unless_refused(ret);
}

static int prepare(struct job *job, const struct worker *worker)
{
	char path[32];
	int ret;

	job->control = control_open(worker->node);
	if (job->control < 0)
		return job->control;
	ret = control_call(job->control, VCRTC_IOCTL_INFO, &job->info);
	job->memory = mmap(NULL, MEMORY_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, job->control, 0);
	if (!ret && worker->kind == WORKER_FLIP) {
		ret = kms_open_any(&job->kms[0], job->info.card);
		for (unsigned int head = 1; !ret && head < job->kms[0].head_count; head++)
			ret = kms_open_head(&job->kms[head], &job->kms[0], head);
		for (int i = 0; !ret && i < 3; i++)
			ret = kms_buffer_solid(job->kms, &job->buffer[i], 64, 48, 0x404040 * i);
	}
	if (!ret && worker->kind == WORKER_FBDEV) {
		snprintf(path, sizeof(path), "/dev/fb%d", job->info.fb);
		job->fb = open(path, O_RDWR);
		job->screen = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, job->fb, 0);
	}
	return job->memory == MAP_FAILED || job->screen == MAP_FAILED ? -errno : ret;
}

static int work(struct worker *worker)
{
	static int (*const rounds[WORKER_KINDS])(struct job *job) = {
		transact, hotplug, capture, draw, inspect, wait_vblank, poll_node, flip, fbdev,
	};
	struct job job = { .dice.state = worker->seed };
	int ret = prepare(&job, worker);

	if (ret)
		return ret;
	while (!(ret = rounds[worker->kind](&job)))
		__atomic_store_n(&worker->rounds, ++job.round, __ATOMIC_RELAXED);

	memset(job.memory, 1, MEMORY_SIZE);
	if (job.screen)
		memset(job.screen, 1, 4096);
	if (job.buffer[0].bytes)
		kms_buffer_fill(&job.buffer[0], 1);
	return ret;
}

struct worker *workers_new(unsigned int count)
{
	struct worker *workers = mmap(NULL, count * sizeof(*workers), PROT_READ | PROT_WRITE,
				      MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	if (workers == MAP_FAILED)
		err(1, "workers");
	return workers;
}

void worker_start(struct worker *worker, enum worker_kind kind, unsigned int node,
		  unsigned int seed)
{
	pid_t pid;

	*worker = (struct worker){ .kind = kind, .node = node, .seed = seed };
	pid = fork();
	if (pid < 0)
		err(1, "fork");
	if (!pid) {
		/* cmocka's handlers are for the test's own process. */
		signal(SIGSEGV, SIG_DFL);
		signal(SIGBUS, SIG_DFL);
		_exit(-work(worker));
	}
	worker->pid = pid;
}

static int outcome(int status)
{
	return WIFEXITED(status) ? -WEXITSTATUS(status) : WTERMSIG(status);
}

int worker_await(struct worker *worker, unsigned long rounds)
{
	int status;

	while (__atomic_load_n(&worker->rounds, __ATOMIC_RELAXED) < rounds) {
		if (waitpid(worker->pid, &status, WNOHANG) > 0)
			return outcome(status);
		usleep(10000);
	}
	return 0;
}

int worker_join(struct worker *worker)
{
	int status;

	if (waitpid(worker->pid, &status, 0) < 0)
		err(1, "waitpid");
	return outcome(status);
}
