// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gives each word of the graph a microaddress, and encodes it.
 *
 * A condition only sets the lowest bit of ADF. The two targets of a branch must therefore be
 * adjacent, with the taken one at the odd address. A word that is needed at two addresses is
 * copied. The copy behaves like the original, because every word names its own successor.
 */
#include <string.h>

#include "tools/asm/assembly.h"

struct placement {
	struct assembly *as;
	int node_at[VCRTC_ASM_WORDS];	/* the node at each address, or ASM_NONE */
	int address_of[ASM_MAX_NODES];	/* each node's first address, or ASM_NONE */
	int branch_adf[ASM_MAX_NODES];	/* for a branch, the address of its pair of targets */
};

static struct asm_token entry_label(const struct assembly *as, int entry)
{
	const char *text = as->machine->entry[entry].label;

	return (struct asm_token){ .text = text, .length = strlen(text) };
}

static const struct asm_name *find_entry(const struct assembly *as, int entry)
{
	struct asm_token token = entry_label(as, entry);

	return asm_find_label(as, &token);
}

/*
 * Resolve a label to its node. Fail if execution would fall off the end of the program or into
 * an entry, or would cross between the horizontal and the vertical program.
 */
static void resolve(struct assembly *as, const struct asm_node *from, struct asm_target *target)
{
	const struct asm_token *token = target->label ? target->label : from->token;
	int i;

	if (target->label) {
		const struct asm_name *name = asm_find_label(as, token);

		if (!name)
			asm_fail(as, token, "expected a label, but there is no '%s:'",
				 asm_text(as, token));
		target->node = name->value;
	} else if (target->node > from - as->unit.nodes) {
		if (target->node == as->unit.node_count)
			asm_fail(as, token, "expected 'end' or 'goto' after the last statement");
		for (i = 0; i < ASM_COUNT(as->machine->entry); i++) {
			const struct asm_name *entry = find_entry(as, i);

			if (entry && entry->value == target->node)
				asm_fail(as, entry->token, "expected 'end' or 'goto' before '%s:'",
					 asm_text(as, entry->token));
		}
	}
	if (target->node != ASM_NONE && as->unit.nodes[target->node].vertical != from->vertical)
		asm_fail(as, token, "expected to go on in the %s program",
			 as->machine->entry[from->vertical].label);
}

/*
 * Follow jumps from node @index, and return the word that they reach. In an endless cycle of
 * jumps, one jump is turned into a word, so that the processor has something to execute.
 */
static int follow(struct assembly *as, int index)
{
	struct asm_node *nodes = as->unit.nodes;
	int hops;

	for (hops = 0; index != ASM_NONE && nodes[index].kind == ASM_JUMP; hops++) {
		if (hops == as->unit.node_count)
			nodes[index].kind = ASM_BLANK;
		else
			index = nodes[index].next.node;
	}
	return index;
}

static void link_nodes(struct assembly *as, const struct asm_token *last)
{
	struct asm_unit *unit = &as->unit;
	int i;

	if (unit->pin != ASM_NONE)
		asm_fail(as, last, "expected a statement for @%d", unit->pin);
	for (i = 0; i < unit->name_count; i++)
		if (unit->names[i].kind == ASM_LABEL && unit->names[i].value == unit->node_count)
			asm_fail(as, unit->names[i].token, "expected a statement after '%s:'",
				 asm_text(as, unit->names[i].token));

	for (i = 0; i < unit->node_count; i++) {
		resolve(as, &unit->nodes[i], &unit->nodes[i].taken);
		resolve(as, &unit->nodes[i], &unit->nodes[i].next);
	}
	for (i = 0; i < unit->node_count; i++) {
		unit->nodes[i].taken.node = follow(as, unit->nodes[i].taken.node);
		unit->nodes[i].next.node = follow(as, unit->nodes[i].next.node);
	}
}

static void put(struct placement *p, int address, int index)
{
	if (index == ASM_NONE)
		return;
	p->node_at[address] = index;
	if (p->address_of[index] == ASM_NONE)
		p->address_of[index] = address;
}

static void put_fixed(struct placement *p, const struct asm_token *token, int address, int index)
{
	const struct asm_node *nodes = p->as->unit.nodes;
	bool vertical = address >= VCRTC_TP_VERTICAL;
	int occupant = p->node_at[address];

	if (occupant != ASM_NONE && occupant != index)
		asm_fail(p->as, token, "expected a free microaddress: line %u has taken %d",
			 nodes[occupant].token->line, address);
	if (asm_is_timing(p->as) && nodes[index].vertical != vertical)
		asm_fail(p->as, token, "expected a microaddress in the %s program's half",
			 p->as->machine->entry[vertical].label);
	put(p, address, index);
}

static void place_entry(struct placement *p, int entry, const struct asm_token *last)
{
	struct assembly *as = p->as;
	const struct asm_name *name = find_entry(as, entry);
	int address = as->machine->entry[entry].address;
	struct asm_node *node;

	if (name) {
		put_fixed(p, name->token, address, follow(as, name->value));
		return;
	}
	if (p->node_at[address] != ASM_NONE)
		return;
	if (asm_is_timing(as) || address != VCRTC_DP_FRAME)
		asm_fail(as, last, "expected a part that starts with '%s:'",
			 as->machine->entry[entry].label);

	/* The "frame:" part of a display program is optional. Supply one that ends at once. */
	node = asm_add_node(as, ASM_BLANK, last);
	node->flag = VCRTC_FLAG_END;
	node->next.node = ASM_NONE;
	put(p, address, as->unit.node_count - 1);
}

/*
 * Return how many new words it takes to put node @index at @address: 0, 1, or VCRTC_ASM_WORDS
 * if another node is there.
 */
static int cost(const struct placement *p, int address, int index)
{
	if (index == ASM_NONE || p->node_at[address] == index)
		return 0;
	return p->node_at[address] == ASM_NONE ? 1 : VCRTC_ASM_WORDS;
}

/*
 * Put @first at the multiple of @step that takes the fewest new words, and @second after it.
 * Only the addresses of the program that @node belongs to are considered. Return the address of
 * @first.
 */
static int put_cheapest(struct placement *p, const struct asm_node *node, int step, int first,
			int second)
{
	int size = asm_is_timing(p->as) ? VCRTC_TP_VERTICAL : VCRTC_DP_WORDS;
	int start = node->vertical ? VCRTC_TP_VERTICAL : 0;
	int address, best = ASM_NONE, least = VCRTC_ASM_WORDS;

	for (address = start; address < start + size; address += step) {
		int words = cost(p, address, first) + cost(p, address + 1, second);

		if (words < least) {
			least = words;
			best = address;
		}
	}
	if (best == ASM_NONE)
		asm_fail(p->as, node->token, "expected at most %d words in the %s program", size,
			 asm_is_timing(p->as) ? p->as->machine->entry[node->vertical].label :
						"display");
	put(p, best, first);
	put(p, best + 1, second);
	return best;
}

static uint32_t encode(const struct placement *p, int index)
{
	const struct asm_node *node = &p->as->unit.nodes[index];
	int adf = 0;

	if (vcrtc_flag_is_condition(node->flag))
		adf = p->branch_adf[index];
	else if (node->next.node != ASM_NONE)
		adf = p->address_of[node->next.node];

	if (!asm_is_timing(p->as))
		return node->operation | vcrtc_word_put(node->flag, VCRTC_DP_FLAG) |
		       vcrtc_word_put(adf, VCRTC_DP_ADF);
	return node->operation | vcrtc_word_put(node->yields, VCRTC_TP_HV) |
	       vcrtc_word_put(node->flag, VCRTC_TP_FLAG) | vcrtc_word_put(adf, VCRTC_TP_ADF);
}

/* Place and encode all words. Anything missing is reported at @last, the program's last token. */
void asm_place(struct assembly *as, const struct asm_token *last)
{
	const struct asm_node *nodes = as->unit.nodes;
	struct placement p = { .as = as };
	int i;

	for (i = 0; i < VCRTC_ASM_WORDS; i++)
		p.node_at[i] = ASM_NONE;
	for (i = 0; i < ASM_MAX_NODES; i++)
		p.address_of[i] = ASM_NONE;
	link_nodes(as, last);

	/* Place the most constrained first: fixed addresses, entries, branch targets, the rest. */
	for (i = 0; i < as->unit.node_count; i++)
		if (nodes[i].pin != ASM_NONE)
			put_fixed(&p, nodes[i].token, nodes[i].pin, i);
	for (i = 0; i < ASM_COUNT(as->machine->entry); i++)
		place_entry(&p, i, last);
	for (i = 0; i < as->unit.node_count; i++)
		if (vcrtc_flag_is_condition(nodes[i].flag))
			p.branch_adf[i] = put_cheapest(&p, &nodes[i], 2, nodes[i].next.node,
						       nodes[i].taken.node);
	for (i = 0; i < as->unit.node_count; i++)
		if (nodes[i].kind != ASM_JUMP)
			put_cheapest(&p, &nodes[i], 1, i, ASM_NONE);

	for (i = 0; i < VCRTC_ASM_WORDS; i++) {
		int index = p.node_at[i];

		as->program->code.words[i] = VCRTC_ASM_EMPTY;
		if (index == ASM_NONE)
			continue;
		if (nodes[index].kind != ASM_HOLE)
			as->program->code.words[i] = encode(&p, index);
		as->program->origin[i] = asm_origin(as, index);
	}
}
