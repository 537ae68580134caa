// SPDX-License-Identifier: GPL-2.0-only
/* Decodes and encodes UTF-8, and composes the accents of Latin, Greek and Cyrillic letters. */
#include <uchar.h>

#include "unicode.h"

#define FIRST_MARK	0x300
#define LAST_MARK	0x36f

/* macOS writes a letter and a combining mark where others write one accented letter. */
static const struct accent {
	char16_t mark;
	const char16_t *pairs;	/* each letter without the mark, and then that letter with it */
} accents[] = {
	{ 0x0300, u"AÀEÈIÌOÒUÙaàeèiìoòuùÜǛüǜNǸnǹЕЀ" },
	{ 0x0300, u"ИЍеѐиѝĒḔēḕŌṐōṑWẀwẁÂẦâầĂẰăằÊỀêề" },
	{ 0x0300, u"ÔỒôồƠỜơờƯỪưừYỲyỳ" },
	{ 0x0301, u"AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹ" },
	{ 0x0301, u"lĺNŃnńRŔrŕSŚsśZŹzźÜǗüǘGǴgǵÅǺåǻ" },
	{ 0x0301, u"ÆǼæǽØǾøǿ¨΅ΑΆΕΈΗΉΙΊΟΌΥΎΩΏϊΐαάεέ" },
	{ 0x0301, u"ηήιίϋΰοόυύωώϒϓГЃКЌгѓкќÇḈçḉĒḖēḗ" },
	{ 0x0301, u"ÏḮïḯKḰkḱMḾmḿÕṌõṍŌṒōṓPṔpṕŨṸũṹWẂ" },
	{ 0x0301, u"wẃÂẤâấĂẮăắÊẾêếÔỐôốƠỚơớƯỨưứ" },
	{ 0x0302, u"AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤ" },
	{ 0x0302, u"hĥJĴjĵSŜsŝWŴwŵYŶyŷZẐzẑẠẬạậẸỆẹệ" },
	{ 0x0302, u"ỌỘọộ" },
	{ 0x0303, u"AÃNÑOÕaãnñoõIĨiĩUŨuũVṼvṽÂẪâẫĂẴ" },
	{ 0x0303, u"ăẵEẼeẽÊỄêễÔỖôỗƠỠơỡƯỮưữYỸyỹ" },
	{ 0x0304, u"AĀaāEĒeēIĪiīOŌoōUŪuūÜǕüǖÄǞäǟȦǠ" },
	{ 0x0304, u"ȧǡÆǢæǣǪǬǫǭÖȪöȫÕȬõȭȮȰȯȱYȲyȳИӢиӣ" },
	{ 0x0304, u"УӮуӯGḠgḡḶḸḷḹṚṜṛṝ" },
	{ 0x0306, u"AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙий" },
	{ 0x0306, u"уўЖӁжӂАӐаӑЕӖеӗȨḜȩḝẠẶạặ" },
	{ 0x0307, u"CĊcċEĖeėGĠgġIİZŻzżAȦaȧOȮoȯBḂbḃ" },
	{ 0x0307, u"DḊdḋFḞfḟHḢhḣMṀmṁNṄnṅPṖpṗRṘrṙSṠ" },
	{ 0x0307, u"sṡŚṤśṥŠṦšṧṢṨṣṩTṪtṫWẆwẇXẊxẋYẎyẏ" },
	{ 0x0307, u"ſẛ" },
	{ 0x0308, u"AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊ" },
	{ 0x0308, u"υϋϒϔЕЁІЇеёіїАӒаӓӘӚәӛЖӜжӝЗӞзӟИӤ" },
	{ 0x0308, u"иӥОӦоӧӨӪөӫЭӬэӭУӰуӱЧӴчӵЫӸыӹHḦhḧ" },
	{ 0x0308, u"ÕṎõṏŪṺūṻWẄwẅXẌxẍtẗ" },
	{ 0x0309, u"AẢaảÂẨâẩĂẲăẳEẺeẻÊỂêểIỈiỉOỎoỏÔỔ" },
	{ 0x0309, u"ôổƠỞơởUỦuủƯỬưửYỶyỷ" },
	{ 0x030a, u"AÅaåUŮuůwẘyẙ" },
	{ 0x030b, u"OŐoőUŰuűУӲуӳ" },
	{ 0x030c, u"CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤ" },
	{ 0x030c, u"tťZŽzžAǍaǎIǏiǐOǑoǒUǓuǔÜǙüǚGǦgǧ" },
	{ 0x030c, u"KǨkǩƷǮʒǯjǰHȞhȟ" },
	{ 0x030f, u"AȀaȁEȄeȅIȈiȉOȌoȍRȐrȑUȔuȕѴѶѵѷ" },
	{ 0x0311, u"AȂaȃEȆeȇIȊiȋOȎoȏRȒrȓUȖuȗ" },
	{ 0x031b, u"OƠoơUƯuư" },
	{ 0x0323, u"BḄbḅDḌdḍHḤhḥKḲkḳLḶlḷMṂmṃNṆnṇRṚ" },
	{ 0x0323, u"rṛSṢsṣTṬtṭVṾvṿWẈwẉZẒzẓAẠaạEẸeẹ" },
	{ 0x0323, u"IỊiịOỌoọƠỢơợUỤuụƯỰưựYỴyỵ" },
	{ 0x0324, u"UṲuṳ" },
	{ 0x0325, u"AḀaḁ" },
	{ 0x0326, u"SȘsșTȚtț" },
	{ 0x0327, u"CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢ" },
	{ 0x0327, u"tţEȨeȩDḐdḑHḨhḩ" },
	{ 0x0328, u"AĄaąEĘeęIĮiįUŲuųOǪoǫ" },
	{ 0x032d, u"DḒdḓEḘeḙLḼlḽNṊnṋTṰtṱUṶuṷ" },
	{ 0x032e, u"HḪhḫ" },
	{ 0x0330, u"EḚeḛIḬiḭUṴuṵ" },
	{ 0x0331, u"BḆbḇDḎdḏKḴkḵLḺlḻNṈnṉRṞrṟTṮtṯZẔ" },
	{ 0x0331, u"zẕhẖ" },
};

/* The lowest character that takes each number of bytes after the first. */
static const u32 lowest[VCRTC_UTF8_SIZE] = { 0, 0x80, 0x800, 0x10000 };

int vcrtc_utf8_take(const u8 **at, const u8 *end)
{
	const u8 *bytes = *at;
	const u32 more = (*bytes >= 0xc0) + (*bytes >= 0xe0) + (*bytes >= 0xf0);
	u32 code = more ? *bytes & 0x7f >> more : *bytes;

	if ((*bytes & 0xc0) == 0x80 || more >= end - bytes)
		return -1;
	for (u32 i = 1; i <= more; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return -1;
		code = code << 6 | (bytes[i] & 0x3f);
	}
	if (code < lowest[more] || code > VCRTC_MAX_CODE)
		return -1;
	*at += 1 + more;
	return code;
}

size_t vcrtc_utf8_put(char out[VCRTC_UTF8_SIZE], u32 code)
{
	const u32 more = (code >= lowest[1]) + (code >= lowest[2]) + (code >= lowest[3]);

	for (u32 i = more; i; i--, code >>= 6)
		out[i] = 0x80 | (code & 0x3f);
	out[0] = more ? 0xff80 >> more | code : code;
	return 1 + more;
}

static u32 find_pair(u32 base, u32 mark)
{
	for (size_t i = 0; i < ARRAY_SIZE(accents); i++) {
		if (accents[i].mark != mark)
			continue;
		for (const char16_t *pair = accents[i].pairs; *pair; pair += 2)
			if (pair[0] == base)
				return pair[1];
	}
	return 0;
}

u32 vcrtc_unicode_decompose(u32 *code)
{
	for (size_t i = 0; i < ARRAY_SIZE(accents); i++) {
		for (const char16_t *pair = accents[i].pairs; *pair; pair += 2) {
			if (pair[1] == *code) {
				*code = pair[0];
				return accents[i].mark;
			}
		}
	}
	return 0;
}

/* A mark below a letter may come after one above it, but the table has it first. */
u32 vcrtc_unicode_compose(u32 base, u32 mark)
{
	const bool below = mark >= 0x323 && mark <= 0x328;
	u32 letter, above;

	if (mark < FIRST_MARK || mark > LAST_MARK)
		return 0;
	letter = find_pair(base, mark);
	if (letter || !below)
		return letter;
	above = vcrtc_unicode_decompose(&base);
	return find_pair(find_pair(base, mark), above);
}

int vcrtc_utf8_take_composed(const u8 **at, const u8 *end)
{
	int code = vcrtc_utf8_take(at, end);

	for (const u8 *next = *at; code >= 0 && next < end; *at = next) {
		const u32 letter = vcrtc_unicode_compose(code, vcrtc_utf8_take(&next, end));

		if (!letter)
			break;
		code = letter;
	}
	return code;
}
