/*
 * The motions of a model's objects. A parent's motion is the background against which a reshaped child is
 * read. A child that kept its shape is in turn a witness of its parent's motion: where the windows stayed, so
 * did the wall, whatever became of its origin.
 */
#include "compare/judge_state.h"
#include "compare/motion.h"

/* An object stands on the one that it is placed on, and on the one that it fills, voids or is part of. */
enum support { BY_PLACEMENT, BY_RELATION, SUPPORTS };

/* What is known of one new node. */
struct finding {
	bool is_gathered, is_read;
	const struct motion_evidence *evidence;
	const struct motion *motion;
};

struct motions {
	struct arena *arena, *scratch;
	struct judge *judge;
	const uint32_t *old_nodes;
	struct finding *findings; /* by new node */
	/* By support and new node: lists of the children, each one more than a node. Built when first needed.
	 */
	uint32_t *first_child[SUPPORTS], *next_child[SUPPORTS];
};

/* The motions that witnesses made which fit the object in one way. Any beyond these count as disagreeing. */
struct testimony {
	struct vote {
		const struct transform *motion;
		uint32_t count;
	} votes[8];
	/* The one that most of them made, and how many made it or another. */
	const struct transform *motion;
	uint32_t agreeing, disagreeing;
};

/* What the witnesses of one object say. */
struct hearing {
	uint32_t node;
	const struct motion_evidence *evidence;
	/* The motion of the object's support, and its own as its body tells it. */
	struct transform carried, verdict;
	/* Whether a witness made the motion `verdict`. Those that made another are sorted by how it fits. */
	bool confirms;
	struct testimony others[FIT_CLOSE + 1];
	struct table heard;
};

struct motions *motions_new(struct arena *arena, struct judge *judge, const uint32_t *old_nodes)
{
	struct motions *motions = ARENA_NEW(arena, struct motions);

	*motions = (struct motions){ arena, arena_new(arena), judge, old_nodes,
		                     .findings = ARENA_ARRAY(arena, struct finding,
		                                             judge->views[NEW]->nodes.count) };
	return motions;
}

void motions_lend(struct motions *motions, uint32_t node, const struct motion_evidence *evidence)
{
	motions->findings[node] = (struct finding){ .is_gathered = true, .evidence = evidence };
}

const struct motion_evidence *motions_evidence(struct motions *motions, uint32_t node)
{
	struct finding *finding = &motions->findings[node];
	const uint32_t nodes[VERSIONS] = { motions->old_nodes[node], node };

	if (finding->is_gathered || nodes[OLD] == NONE)
		return finding->evidence;
	struct motion_evidence *evidence = ARENA_NEW(motions->arena, struct motion_evidence);

	arena_clear(motions->scratch);
	motions_lend(motions, node,
	             motion_gather(evidence, motions->scratch, motions->judge, nodes) ? evidence : NULL);
	return finding->evidence;
}

static uint32_t support_of(const struct view *view, uint32_t node, enum support support)
{
	return support == BY_PLACEMENT ? view_placed_on(view, node) : view_parent(view, node);
}

static void index_children(struct motions *motions)
{
	const struct view *view = motions->judge->views[NEW];

	for (enum support support = 0; support < SUPPORTS; support++) {
		uint32_t *first = ARENA_ARRAY(motions->arena, uint32_t, view->nodes.count);
		uint32_t *next = ARENA_ARRAY(motions->arena, uint32_t, view->nodes.count);

		for (uint32_t node = 0;
		     node < view->nodes.count && view->nodes.items[node].kind == NODE_OBJECT; node++) {
			uint32_t parent = support_of(view, node, support);

			if (parent == NONE)
				continue;
			next[node] = first[parent];
			first[parent] = node + 1;
		}
		motions->first_child[support] = first;
		motions->next_child[support] = next;
	}
}

/* What was put on the object only now, as a slab into another storey, has seen nothing of its motion. */
static bool stood_on(const struct motions *motions, uint32_t child, uint32_t node)
{
	const struct view *old = motions->judge->views[OLD];

	for (enum support support = 0; support < SUPPORTS; support++) {
		uint32_t at = motions->old_nodes[child];

		for (int step = 0; step < VIEW_MAX_STEPS && (at = support_of(old, at, support)) != NONE;
		     step++)
			if (at == motions->old_nodes[node])
				return true;
	}
	return false;
}

static void testify(struct testimony *testimony, const struct motion_evidence *seen, double tolerance)
{
	uint32_t heard = testimony->agreeing + testimony->disagreeing + 1;

	for (struct vote *vote = testimony->votes; vote < testimony->votes + COUNT_OF(testimony->votes);
	     vote++) {
		if (!vote->motion)
			vote->motion = &seen->rigid;
		else if (!motion_agrees(seen, &seen->rigid, vote->motion, tolerance))
			continue;
		if (++vote->count > testimony->agreeing) {
			testimony->motion = vote->motion;
			testimony->agreeing = vote->count;
		}
		break;
	}
	testimony->disagreeing = heard - testimony->agreeing;
}

/* Returns whether the child has a say. If it has none, its own children may. */
static bool hear_child(struct motions *motions, struct hearing *hearing, uint32_t child)
{
	const struct motion_evidence *seen = motions_evidence(motions, child);
	double tolerance = motions->judge->tolerance;

	if (!seen || (seen->body != BODY_KEPT && seen->body != BODY_SHIFTED) || seen->is_symmetric ||
	    !stood_on(motions, child, hearing->node))
		return false;
	if (motion_agrees(seen, &seen->rigid, &hearing->verdict, tolerance)) {
		hearing->confirms = true;
		return true;
	}
	testify(&hearing->others[motion_fit(hearing->evidence, &seen->rigid, &hearing->carried, tolerance)],
	        seen, tolerance);
	return true;
}

static void hear_children(struct motions *motions, struct hearing *hearing, uint32_t node, int depth)
{
	for (enum support support = 0; support < SUPPORTS; support++) {
		uint32_t next = motions->first_child[support][node];

		for (; next && (!hearing->confirms || hearing->evidence->body != BODY_NONE);
		     next = motions->next_child[support][next - 1]) {
			uint32_t order = (uint32_t)hearing->heard.count;

			if (table_intern(&hearing->heard, table_key(next), order) == order &&
			    !hear_child(motions, hearing, next - 1) && depth < VIEW_MAX_STEPS)
				hear_children(motions, hearing, next - 1, depth + 1);
		}
	}
}

/*
 * Witnesses settle a doubt if they agree. They overrule an object without a body, as a storey whose origin
 * moved while all in it stayed. Where they contradict a body, it cannot be told who is right.
 */
static void ask_witnesses(struct motion *motion, struct motions *motions, uint32_t node,
                          const struct transform *carried)
{
	struct arena *arena = arena_new(motions->arena);
	struct hearing hearing = { node, motions->findings[node].evidence, *carried, motion->transform,
		                   .heard = { .arena = arena } };

	if (!motions->first_child[BY_PLACEMENT])
		index_children(motions);
	hear_children(motions, &hearing, node, 0);
	arena_free(arena);
	const struct testimony *close = &hearing.others[FIT_CLOSE], *loose = &hearing.others[FIT_LOOSE];
	/* One window that slid along a wall which is otherwise in place has most likely done so by itself. */
	bool heeds_loose =
	        loose->agreeing > 1 || (loose->motion && !motion_agrees(hearing.evidence, &motion->transform,
	                                                                carried, motions->judge->tolerance));

	if (hearing.confirms)
		motion->is_doubtful &= close->motion != NULL;
	else if (close->motion && !close->disagreeing &&
	         (motion->is_doubtful || hearing.evidence->body == BODY_NONE))
		*motion = (struct motion){ *close->motion, false, *close->motion };
	else if (close->motion && !motion->is_doubtful)
		*motion = (struct motion){ *close->motion, true, *close->motion };
	else if (!close->motion && heeds_loose)
		*motion = (struct motion){ *loose->motion, true, *loose->motion };
}

static const struct motion *read_node(struct motions *motions, uint32_t node, int depth);

/* The motion of the nearest support that both versions have. */
static struct transform carried_by(struct motions *motions, uint32_t node, enum support support, int depth)
{
	const struct view *view = motions->judge->views[NEW];

	while (++depth < VIEW_MAX_STEPS && (node = support_of(view, node, support)) != NONE) {
		const struct motion *motion =
		        view_placement(view, node) == NONE ? NULL : read_node(motions, node, depth);

		if (motion)
			return motion->transform;
	}
	return TRANSFORM_IDENTITY;
}

static bool is_only_carried(const struct motions *motions, const struct motion_evidence *evidence,
                            const struct motion *motion, const struct transform *carried)
{
	return !motion->is_doubtful &&
	       motion_agrees(evidence, &motion->transform, carried, motions->judge->tolerance);
}

static const struct motion *read_node(struct motions *motions, uint32_t node, int depth)
{
	struct finding *finding = &motions->findings[node];
	const struct motion_evidence *evidence = motions_evidence(motions, node);
	double tolerance = motions->judge->tolerance;

	if (finding->is_read || !evidence)
		return finding->motion;
	finding->is_read = true;
	struct motion *motion = ARENA_NEW(motions->arena, struct motion);
	struct transform carried = carried_by(motions, node, BY_PLACEMENT, depth);

	*motion = motion_read(evidence, &carried, tolerance);
	if (!is_only_carried(motions, evidence, motion, &carried)) {
		struct transform hosted = carried_by(motions, node, BY_RELATION, depth);
		struct motion as_hosted = motion_read(evidence, &hosted, tolerance);

		if (is_only_carried(motions, evidence, &as_hosted, &hosted)) {
			*motion = as_hosted;
			carried = hosted;
		}
	}
	struct transform of_frame = motion_of_frames(&evidence->frames[OLD], &evidence->frames[NEW]);
	bool is_plain =
	        is_only_carried(motions, evidence, motion, &of_frame) &&
	        (evidence->body == BODY_KEPT || (motion_agrees(evidence, &of_frame, &carried, tolerance) &&
	                                         !motion_leaves_new_ends(evidence, &of_frame, tolerance)));

	if (!is_plain)
		ask_witnesses(motion, motions, node, &carried);
	finding->motion = motion;
	return motion;
}

const struct motion *motions_of(struct motions *motions, uint32_t node)
{
	return read_node(motions, node, 0);
}
