// SPDX-License-Identifier: GPL-2.0-only
/* What released programs were compiled against. Lines may be added here, and never changed. */
#include "chip/registers/regtable.h"
#include "support/cases.h"

struct frozen {
	const char *name;
	uint64_t now, released;
};

#define FIELD(type, field, offset) \
	{ #type "." #field, offsetof(struct vcrtc_##type, field), offset }
#define SIZE(type, size)	{ #type, sizeof(struct vcrtc_##type), size }
#define NUMBER(name, value)	{ #name, VCRTC_##name, value }
/* An ioctl's own structure may grow, and the size in its number with it. */
#define CALL(name, value)	{ #name, VCRTC_IOCTL_##name & ~IOCSIZE_MASK, value }

static const struct frozen frozen[] = {
	CALL(INFO, 0x8000dc00), CALL(COMMIT, 0xc000dc01), CALL(READ, 0xc000dc02),
	CALL(VBLANK, 0xc000dc03), CALL(CAPTURE, 0xc000dc04), CALL(DRAW, 0xc000dc10),
	CALL(DRAW_WAIT, 0x4000dc11), CALL(STATS, 0x8000dc12),

	/* These lie in arrays, or inside others. */
	SIZE(reg, 16), SIZE(blob, 40), SIZE(microcode, 960), SIZE(refusal, 512), SIZE(timing, 48),
	SIZE(command, 32), SIZE(counters, 80),

	FIELD(reg, id, 0), FIELD(reg, element, 4), FIELD(reg, value, 8),

	FIELD(blob, type, 0), FIELD(blob, index, 4), FIELD(blob, data, 8),
	FIELD(blob, size, 16), FIELD(blob, start, 24), FIELD(blob, row_size, 32),
	FIELD(blob, pitch, 36),

	FIELD(microcode, words, 0), FIELD(microcode, constants, 512),

	FIELD(refusal, reg, 0), FIELD(refusal, blob_type, 4), FIELD(refusal, item, 8),
	FIELD(refusal, reserved, 12), FIELD(refusal, message, 16),

	FIELD(timing, clock, 0), FIELD(timing, hc, 4), FIELD(timing, hsw, 8),
	FIELD(timing, hbs, 12), FIELD(timing, hbw, 16), FIELD(timing, vc, 20),
	FIELD(timing, vsw, 24), FIELD(timing, vbs, 28), FIELD(timing, vbw, 32),
	FIELD(timing, hsync, 36), FIELD(timing, vsync, 40), FIELD(timing, reserved, 44),

	FIELD(info, api_version, 0), FIELD(info, index, 4), FIELD(info, card, 8),
	FIELD(info, fb, 12), FIELD(info, serial, 16), FIELD(info, status, 20),
	FIELD(info, memory_size, 24), FIELD(info, frame, 32),
	FIELD(info, compositions, 40), FIELD(info, timing, 48),
	FIELD(info, black_windows, 96), FIELD(info, black_planes, 100),
	FIELD(info, black_blocks, 104),
	FIELD(info, head, 136), FIELD(info, connector_id, 140), FIELD(info, connector, 144),
	FIELD(info, frame_plans, 176), FIELD(info, black_reason, 184),

	FIELD(commit, flags, 0), FIELD(commit, status, 4), FIELD(commit, reg_count, 8),
	FIELD(commit, blob_count, 12), FIELD(commit, regs, 16), FIELD(commit, blobs, 24),
	FIELD(commit, refusal, 32), FIELD(commit, frame, 40),

	FIELD(read, flags, 0), FIELD(read, reserved, 4), FIELD(read, reg_count, 8),
	FIELD(read, blob_count, 12), FIELD(read, regs, 16), FIELD(read, blobs, 24),
	FIELD(read, refusal, 32), FIELD(read, generation, 40),

	FIELD(vblank, flags, 0), FIELD(vblank, reserved, 4), FIELD(vblank, frame, 8),
	FIELD(vblank, time_ns, 16),

	FIELD(capture, flags, 0), FIELD(capture, pitch, 4), FIELD(capture, pixels, 8),
	FIELD(capture, size, 16), FIELD(capture, width, 24), FIELD(capture, height, 28),
	FIELD(capture, frame, 32), FIELD(capture, time_ns, 40),
	FIELD(capture, picture, 48), FIELD(capture, changed, 56),

	FIELD(command, type, 0), FIELD(command, colour, 4), FIELD(command, arg, 8),

	FIELD(draw, flags, 0), FIELD(draw, source, 4), FIELD(draw, command_count, 8),
	FIELD(draw, data_size, 12), FIELD(draw, commands, 16), FIELD(draw, data, 24),
	FIELD(draw, refusal, 32), FIELD(draw, batch, 40),

	FIELD(draw_wait, flags, 0), FIELD(draw_wait, reserved, 4),
	FIELD(draw_wait, batch, 8),

	FIELD(counters, commands, 0), FIELD(counters, pixels, 8),
	FIELD(counters, reads, 16), FIELD(counters, writes, 24),
	FIELD(counters, stretches, 32), FIELD(counters, bus_ns, 40),
	FIELD(counters, glyph_masks, 48), FIELD(counters, glyph_writes, 56),
	FIELD(counters, glyph_write_address, 64), FIELD(counters, glyph_read_address, 72),

	FIELD(stats, slots_display, 0), FIELD(stats, slots_draw, 8),
	FIELD(stats, slots_refresh, 16), FIELD(stats, slots_total, 24),
	FIELD(stats, memory_cycle_ps, 32), FIELD(stats, frame_ns, 40),
	FIELD(stats, cycle_slots, 44), FIELD(stats, cycle_least_draw, 48),
	FIELD(stats, blocks, 52), FIELD(stats, starts, 56), FIELD(stats, queued, 60),
	FIELD(stats, counters, 64),

	NUMBER(UNIT_TIMING, 1), NUMBER(UNIT_SOURCE, 2), NUMBER(UNIT_LATTICE, 3),
	NUMBER(UNIT_WINDOW, 4), NUMBER(UNIT_BUS, 5), NUMBER(UNIT_CONNECTOR, 6),
	NUMBER(UNIT_PALETTE, 7), NUMBER(TIMING_CLOCK, 0), NUMBER(TIMING_HC, 1),
	NUMBER(TIMING_HSW, 2), NUMBER(TIMING_HBS, 3), NUMBER(TIMING_HBW, 4), NUMBER(TIMING_VC, 5),
	NUMBER(TIMING_VSW, 6), NUMBER(TIMING_VBS, 7), NUMBER(TIMING_VBW, 8),
	NUMBER(TIMING_HSYNC, 9), NUMBER(TIMING_VSYNC, 10), NUMBER(SOURCE_START, 0),
	NUMBER(SOURCE_PITCH, 1), NUMBER(SOURCE_FORMAT, 2), NUMBER(SOURCE_PAN_X, 3),
	NUMBER(SOURCE_PAN_Y, 4), NUMBER(SOURCE_WRAP_X, 5), NUMBER(SOURCE_WRAP_Y, 6),
	NUMBER(SOURCE_ZOOM, 7), NUMBER(SOURCE_FG, 8), NUMBER(SOURCE_BG, 9),
	NUMBER(SOURCE_BLINK, 10), NUMBER(SOURCE_CURSOR, 11), NUMBER(LATTICE_COLUMNS, 0),
	NUMBER(LATTICE_ROWS, 1), NUMBER(LATTICE_BLOCKS, 2), NUMBER(WINDOW_SOURCE, 0),
	NUMBER(WINDOW_X, 1), NUMBER(WINDOW_Y, 2), NUMBER(WINDOW_WIDTH, 3),
	NUMBER(WINDOW_HEIGHT, 4), NUMBER(WINDOW_MIX, 5), NUMBER(WINDOW_KEY, 6),
	NUMBER(WINDOW_HWS, 7), NUMBER(WINDOW_HWW, 8), NUMBER(WINDOW_VWS, 9),
	NUMBER(WINDOW_VWW, 10), NUMBER(BUS_ACCESS, 0), NUMBER(BUS_SLOTS, 1),
	NUMBER(BUS_FETCHES, 2), NUMBER(BUS_DOTS, 3), NUMBER(BUS_BANKS, 4), NUMBER(BUS_REFRESH, 5),
	NUMBER(BUS_PACED, 6), NUMBER(CONNECTOR_CONNECTED, 0), NUMBER(POLARITY_NEGATIVE, 0),
	NUMBER(POLARITY_POSITIVE, 1), NUMBER(MIX_REPLACE, 0), NUMBER(MIX_OR, 1),
	NUMBER(MIX_XOR, 2), NUMBER(MIX_KEY, 3), NUMBER(MIX_ALPHA, 4), NUMBER(ACCESS_SINGLE, 0),
	NUMBER(ACCESS_INTERLEAVED, 1), NUMBER(ACCESS_SUPERIMPOSED, 2), NUMBER(BLOB_MEMORY, 1),
	NUMBER(BLOB_FONT, 2), NUMBER(BLOB_TIMING, 3), NUMBER(BLOB_DISPLAY, 4),
	NUMBER(BLOB_EDID, 5), NUMBER(DRAW_DOT, 1), NUMBER(DRAW_LINE, 2), NUMBER(DRAW_POLYLINE, 3),
	NUMBER(DRAW_POLYGON, 4), NUMBER(DRAW_RECT, 5), NUMBER(DRAW_FILL, 6), NUMBER(DRAW_COPY, 7),
	NUMBER(DRAW_PAINT, 8), NUMBER(DRAW_CIRCLE, 9), NUMBER(DRAW_ELLIPSE, 10),
	NUMBER(DRAW_ARC, 11), NUMBER(DRAW_TEXT, 12), NUMBER(DRAW_OP, 13), NUMBER(DRAW_CLIP, 14),
	NUMBER(DRAW_PATTERN, 15), NUMBER(OP_REPLACE, 0), NUMBER(OP_OR, 1), NUMBER(OP_AND, 2),
	NUMBER(OP_XOR, 3), NUMBER(SOURCES, 16), NUMBER(WINDOWS, 6), NUMBER(PALETTE_SIZE, 256),
	NUMBER(FORMAT_TEXT, 0x38545854), NUMBER(FORMAT_TEXT16, 0x36315854),
	NUMBER(LIST_LENGTH, 0xffffffff), NUMBER(MICROCODE_WORDS, 128),
	NUMBER(MICROCODE_CONSTANTS, 112), NUMBER(WORD_EMPTY, 0xffffffff), NUMBER(STATUS_MASTER, 1),
	NUMBER(COMMIT_RESET, 1), NUMBER(COMMIT_TEST_ONLY, 2), NUMBER(COMMIT_NO_WAIT, 4),
	NUMBER(COLOUR_INDEX, 0x1000000),

	NUMBER(UNIT_GLYPH, 8), NUMBER(BUS_EXACT, 7), NUMBER(BUS_WIDTH, 8), NUMBER(GLYPH_ORDER, 0),
	NUMBER(ORDER_COLUMNS, 0), NUMBER(ORDER_ROWS, 1), NUMBER(STATUS_NO_SIGNAL, 2),
	NUMBER(STATUS_SYNC_IGNORED, 4), NUMBER(DRAW_MASK, 16), NUMBER(DRAW_STORE, 17),

	NUMBER(UNIT_MICROCODE, 9), NUMBER(PARAMS, 8), NUMBER(INPUT_PARAM0, 0),
	NUMBER(INPUT_FRAME, 8),

	FIELD(info, card_name, 680), FIELD(info, reset_timing, 744), FIELD(info, heads, 792),
	NUMBER(UNIT_FAULT, 10), NUMBER(FAULT_COMMITS, 0), NUMBER(FAULT_TESTS, 1),
	NUMBER(FAULT_ERROR, 2), NUMBER(FAULT_LATE, 3), NUMBER(ERROR_EINVAL, 0),
	NUMBER(ERROR_EBUSY, 1), NUMBER(ERROR_ENOMEM, 2), NUMBER(ERROR_ENOSPC, 3),
	NUMBER(ERROR_EIO, 4), NUMBER(CONNECTOR_LINK, 1), NUMBER(LINK_GOOD, 0), NUMBER(LINK_BAD, 1),
	NUMBER(BLOB_MODES, 6), NUMBER(CARD_NAME_SIZE, 64),

	SIZE(signal, 40), FIELD(signal, flags, 0), FIELD(signal, colorspace, 4),
	FIELD(signal, max_bpc, 8), FIELD(signal, eotf, 12), FIELD(signal, primaries, 16),
	FIELD(signal, white_point, 28), FIELD(signal, max_luminance, 32),
	FIELD(signal, min_luminance, 34), FIELD(signal, max_cll, 36), FIELD(signal, max_fall, 38),
	FIELD(info, signal, 800), FIELD(capture, flips, 64), FIELD(capture, signal, 72),
	NUMBER(SIGNAL_METADATA, 1), NUMBER(SIGNAL_VRR_ENABLED, 2), NUMBER(EOTF_SDR, 0),
	NUMBER(EOTF_HDR_GAMMA, 1), NUMBER(EOTF_PQ, 2), NUMBER(EOTF_HLG, 3),
	NUMBER(COLORSPACE_DEFAULT, 0), NUMBER(COLORSPACE_BT2020_RGB, 9),
	NUMBER(COLORSPACE_BT2020_YCC, 10), NUMBER(CAPTURE_DEEP, 1), NUMBER(CAPTURE_EVERY_FLIP, 2),
	NUMBER(CONNECTOR_HDR, 2), NUMBER(CONNECTOR_MAX_NITS, 3), NUMBER(CONNECTOR_AVERAGE_NITS, 4),
	NUMBER(CONNECTOR_MIN_NITS, 5), NUMBER(CONNECTOR_VRR, 6), NUMBER(CONNECTOR_EDID_CHECK, 7),
	NUMBER(VRR(48, 144), 0x300090), NUMBER(VRR_MIN(0x300090), 48),
	NUMBER(VRR_MAX(0x300090), 144),

	NUMBER(BLOB_FULL_FONT, 7), NUMBER(DRAW_WIDE_TEXT, 18), SIZE(font_header, 16),
	FIELD(font_header, width, 0), FIELD(font_header, height, 4),
	FIELD(font_header, glyph_count, 8), FIELD(font_header, character_count, 12),
	SIZE(font_character, 8), FIELD(font_character, code, 0), FIELD(font_character, glyph, 4),
	NUMBER(BLOB_OFFER, 8), FIELD(offer, edid_origin, 0), FIELD(offer, preferred, 8),
	NUMBER(EDID_ABSENT, 0), NUMBER(EDID_GENERATED, 1), NUMBER(EDID_LOADED, 2),
	NUMBER(EDID_OVERRIDE, 3),
};

static void numbers_and_layouts_are_as_released(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(frozen); i++)
		if (frozen[i].now != frozen[i].released)
			fail_msg("%s is %#jx, and was released as %#jx", frozen[i].name,
				 frozen[i].now, frozen[i].released);
}

static void registers_keep_their_names(void **state)
{
	static const char *const released[][2] = {
		[VCRTC_UNIT_TIMING] = { "timing",
			"clock hc hsw hbs hbw vc vsw vbs vbw hsync vsync " },
		[VCRTC_UNIT_SOURCE] = { "source",
			"start pitch format pan_x pan_y wrap_x wrap_y zoom fg bg blink cursor " },
		[VCRTC_UNIT_LATTICE] = { "lattice", "columns rows blocks " },
		[VCRTC_UNIT_WINDOW] = { "window",
			"source x y width height mix key hws hww vws vww " },
		[VCRTC_UNIT_BUS] = { "bus",
			"access slots fetches dots banks refresh paced exact width " },
		[VCRTC_UNIT_CONNECTOR] = { "connector",
			"connected link hdr max_nits average_nits min_nits vrr edid_check " },
		[VCRTC_UNIT_PALETTE] = { "palette", " " },
		[VCRTC_UNIT_GLYPH] = { "glyph", "order " },
		[VCRTC_UNIT_MICROCODE] = { "microcode",
			"param0 param1 param2 param3 param4 param5 param6 param7 " },
		[VCRTC_UNIT_FAULT] = { "fault", "commits tests error late " },
	};

	for (u32 number = 1; number < ARRAY_SIZE(released); number++) {
		const struct vcrtc_unit_info *unit = vcrtc_unit_info(number);
		char names[512] = "";
		size_t used = 0;

		for (u32 i = 0; i < unit->field_count; i++)
			used += scnprintf(names + used, sizeof(names) - used, "%s ",
					  unit->fields[i].name ?: "");
		assert_string_equal(unit->name, released[number][0]);
		assert_memory_equal(names, released[number][1], strlen(released[number][1]));
	}
	assert_int_equal(VCRTC_REG(2, 3, 4), 0x02000304);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(numbers_and_layouts_are_as_released),
		cmocka_unit_test(registers_keep_their_names),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
