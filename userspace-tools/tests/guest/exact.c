// SPDX-License-Identifier: GPL-2.0-only
/*
 * The exact engine in the module: its pictures, drawing against its beam, and bus.width.
 *
 * kernel: stock
 */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/control.h"
#include "support/harness.h"
#include "support/kms_fixture.h"

#define PIXELS		(SCREEN_WIDTH * SCREEN_HEIGHT)
#define RED		0xffff0000
#define GREEN		0xff00ff00
#define BLUE		0xff0000ff

static void program(struct kms_fixture *f, const char *settings)
{
	if (kms_program(f->device, settings) < 0)
		fail_msg("%s", vcrtc_last_error());
}

static uint32_t next_crc(void)
{
	int fd = kms_crc_open(0);
	uint32_t frame, crc;

	assert_ok(kms_crc_read(fd, &frame, &crc));
	close(fd);
	return crc;
}

static void every_consumer_gets_the_composers_picture(void **state)
{
	static uint32_t composed[PIXELS];
	struct kms_fixture *f = *state;
	struct kms_buffer overlay;
	uint8_t *memory;
	uint32_t crc;
	size_t size;

	assert_ok(vcrtc_map(f->device, (void **)&memory, &size));
	for (int i = 0; i < 4096; i++)
		memory[i] = i * 7 + i / 64;
	assert_ok(kms_buffer_solid(&f->kms, &overlay, 20, 20, RED));
	kms_set_plane(&f->kms, 1, &overlay, 5, 3);
	assert_ok(kms_commit(&f->kms, 0));
	program(f, "source1.format=c8,source1.pitch=64,window1.source=1,window1.x=13,window1.y=9");
	program(f, "window1.width=40,window1.height=30,window1.mix=xor");
	memcpy(composed, kms_capture(f), sizeof(composed));
	crc = next_crc();

	program(f, "bus.exact=on,bus.banks=3,bus.refresh=on");
	assert_memory_equal(kms_capture(f), composed, sizeof(composed));
	assert_int_equal(next_crc(), crc);
	assert_ok(kms_write_back(&f->kms, &f->output));
	for (int i = 0; i < PIXELS; i++)
		assert_int_equal(kms_buffer_pixel(&f->output, i % SCREEN_WIDTH, i / SCREEN_WIDTH),
				 composed[i]);
	kms_buffer_free(&f->kms, &overlay);
}

/*
 * Every raster shows the same row of memory, so at any one instant all rasters are alike. A batch
 * that keeps changing that row can make them differ only while the beam moves.
 */
static struct vcrtc *start_stripes(struct kms_fixture *f)
{
	struct vcrtc_script *script;
	struct vcrtc *painter;

	program(f, "source1.wrap_y=1,lattice.blocks=1,bus.access=interleaved,bus.slots=2");
	program(f, "bus.exact=on,bus.paced=on");
	assert_ok(vcrtc_script_new(&script));
	for (int n = 0; n < 500; n++)
		assert_ok(vcrtc_script_add(script, "fill 0 0 1024 1 #00ff00") ?:
			  vcrtc_script_add(script, "fill 0 0 1024 1 #0000ff"));
	assert_ok(vcrtc_open(0, &painter));
	assert_ok(vcrtc_script_draw(script, painter, 1, VCRTC_SCRIPT_NO_WAIT));
	vcrtc_script_free(script);
	return painter;
}

static bool is_drawing(struct kms_fixture *f)
{
	struct vcrtc_stats stats;

	assert_ok(vcrtc_get_stats(f->device, &stats, sizeof(stats)));
	return stats.queued;
}

/* Count a capture's stripes. Returns 0 unless each has the height that the bus dictates. */
static int count_stripes(struct kms_fixture *f)
{
	const struct vcrtc_timing timing = kms_chip_info(f).timing;
	/* A fill is 64 words. Drawing has one slot of a displayed cycle, and both of the others. */
	const int slots = 2 * ((timing.hc + 15) / 16) - (SCREEN_WIDTH + 15) / 16;
	const uint32_t *pixels = kms_capture(f);
	int stripes = 0, since = -1;

	for (int y = 1; y < SCREEN_HEIGHT; y++) {
		const uint32_t pixel = pixels[y * SCREEN_WIDTH];

		if (pixel == pixels[(y - 1) * SCREEN_WIDTH])
			continue;
		if ((pixel != GREEN && pixel != BLUE) ||
		    (since >= 0 && (y - since < 64 / slots || y - since > 64 / slots + 1)))
			return 0;
		stripes += since >= 0;
		since = y;
	}
	return stripes;
}

static void drawing_races_the_beam(void **state)
{
	struct kms_fixture *f = *state;
	int striped = 0;

	/* A capture may come too early or too late for a batch, so try with new ones. */
	for (int batch = 0; batch < 20 && striped < 3; batch++) {
		struct vcrtc *painter = start_stripes(f);

		while (is_drawing(f) && striped < 3)
			striped += count_stripes(f) >= 3;
		vcrtc_close(painter);
	}
	assert_int_equal(striped, 3);
}

static void a_race_can_end_at_any_moment(void **state)
{
	static const char *const changes[] = {
		"bus.paced=off", "bus.exact=off", "bus.banks=2", "source1.pan_x=1", NULL,
	};
	struct kms_fixture *f = *state;
	uint32_t frame, crc;

	assert_ok(harness_expect_message("Overflow of CRC buffer"));
	for (int n = 0; n < COUNT_OF(changes); n++) {
		struct vcrtc *painter = start_stripes(f);
		int fd = kms_crc_open(0);

		assert_ok(kms_crc_read(fd, &frame, &crc));
		if (changes[n])
			program(f, changes[n]);
		vcrtc_close(painter);
		kms_capture(f);
		assert_false(is_drawing(f));
		close(fd);
		program(f, "bus.banks=1");
	}
}

static void a_width_limits_the_primary_plane(void **state)
{
	struct kms_fixture *f = *state;
	struct kms_buffer narrow;

	assert_int_equal(kms_program(f->device, "bus.width=16"), -EINVAL);
	assert_non_null(strstr(vcrtc_last_error(), "16 bits are too few"));

	kms_buffer_lay_out(&narrow, DRM_FORMAT_RGB565, SCREEN_WIDTH, SCREEN_HEIGHT, 0, 0);
	assert_ok(kms_buffer_allocate(&f->kms, &narrow));
	memset(narrow.bytes, 0xff, narrow.size);
	kms_set_plane(&f->kms, KMS_PRIMARY, &narrow, 0, 0);
	assert_ok(kms_commit(&f->kms, 0));
	program(f, "bus.width=16,bus.exact=on");
	assert_int_equal(kms_capture(f)[0], 0xffffffff);

	kms_set_plane(&f->kms, KMS_PRIMARY, &f->desktop, 0, 0);
	assert_int_equal(kms_commit(&f->kms, 0), -EINVAL);
	program(f, "bus.width=32");
	kms_set_plane(&f->kms, KMS_PRIMARY, &f->desktop, 0, 0);
	assert_ok(kms_commit(&f->kms, 0));
	assert_int_equal(kms_capture(f)[0], DESKTOP);
	kms_buffer_free(&f->kms, &narrow);
}

static void without_sync_there_is_no_signal(void **state)
{
	static const char source[] =
		".timing\nhorizontal: wait hsw\nwait hws\nraise disp\nwait hww\nlower disp\nend\n"
		"vertical: wait vsw\nwait vws\nraise disp\nwait vww\nlower disp\nend\n";
	struct kms_fixture *f = *state;
	struct vcrtc_microcode code;

	assert_ok(vcrtc_microcode_assemble(source, strlen(source), VCRTC_BLOB_TIMING, &code));
	assert_ok(vcrtc_microcode_set(f->device, VCRTC_BLOB_TIMING, &code));
	assert_int_equal(kms_capture(f)[0], DESKTOP);
	assert_int_equal(kms_chip_info(f).status, VCRTC_STATUS_MASTER | VCRTC_STATUS_SYNC_IGNORED);

	program(f, "bus.exact=on");
	assert_int_equal(kms_capture(f)[0], 0xff000000);
	assert_int_equal(kms_chip_info(f).status, VCRTC_STATUS_MASTER | VCRTC_STATUS_NO_SIGNAL);
	assert_ok(system("vcrtc info | grep -q '^  sync  *no signal'"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		kms_test(every_consumer_gets_the_composers_picture),
		kms_test(drawing_races_the_beam),
		kms_test(a_race_can_end_at_any_moment),
		kms_test(a_width_limits_the_primary_plane),
		kms_test(without_sync_there_is_no_signal),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
