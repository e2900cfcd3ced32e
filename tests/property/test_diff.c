/* No change of a single value goes unreported, and no rewriting of a file shows. */
#include "support/compaction.h"
#include "support/reports.h"

#include <stdlib.h>

#ifndef MUTATIONS
#define MUTATIONS 120
#endif

typedef ARRAY(struct text) tokens;

static size_t token_length(const char *at)
{
	if (*at == '\'')
		return strcspn(at + 1, "'") + 2;
	return strchr("#.-0123456789", *at) ? strcspn(at, ",)") : 0;
}

/* The strings, numbers, enumerations and references of an instance with one to a line. */
static void add_tokens(tokens *list, const char *line)
{
	for (const char *at = strchr(line, '('); *at != '\n'; at++) {
		size_t length = at[-1] == '(' || at[-1] == ',' ? token_length(at) : 0;

		if (length) {
			ARRAY_PUSH(test_arena(), *list, (struct text){ at, length });
			at += length - 1;
		}
	}
}

static tokens tokens_of(const char *text)
{
	tokens list = { 0 };

	for (const char *line = strstr(text, "\n#"); line; line = strstr(line + 1, "\n#"))
		add_tokens(&list, line + 1);
	return list;
}

static const char *line_of(struct text token)
{
	const char *line = token.start;

	while (line[-1] != '\n')
		line--;
	return arena_string(test_arena(), text_between(line, strchr(line, '\n')));
}

/* Some other instance of the same class, with other content. NULL if there is none. */
static const char *other_reference(const struct view *view, struct text token, uint64_t *seed)
{
	const struct step_file *file = view->model->file;
	step_id id = step_find(file, strtoul(token.start + 1, NULL, 10)),
	        start = random_below(seed, file->count);

	for (step_id i = 0; i < file->count; i++) {
		step_id other = (start + i) % file->count;

		if (step_class_of(file, other) == step_class_of(file, id) &&
		    !digest_equal(view->digests->of[other], view->digests->of[id]))
			return formatted("#%u", (unsigned)step_name(file, other));
	}
	return NULL;
}

static const char *mutated(const struct view *view, struct text token, uint64_t *seed)
{
	if (*token.start == '#')
		return other_reference(view, token, seed);
	if (*token.start == '\'')
		return formatted("'x%.*s", (int)token.length - 1, token.start + 1);
	if (*token.start == '.')
		return ".OTHER.";
	return formatted(memchr(token.start, '.', token.length) ? "%.3f" : "%.0f",
	                 strtod(token.start, NULL) + 1 + random_below(seed, 3));
}

/* The owner history, and the GlobalIds of what is no object, mean nothing. */
static bool is_content(const struct view *view, const char *line, struct text token)
{
	step_id id = step_find(view->model->file, strtoul(line + 1, NULL, 10));
	enum role role = model_role(view->model, id);

	return role != ROLE_HISTORY &&
	       (role == ROLE_OBJECT || model_guid(view->model, id).length == 0 ||
	        !text_equal(model_guid(view->model, id), (struct text){ token.start + 1, token.length - 2 }));
}

/* Geometry can be written in other ways, a GlobalId is no more than a hint, and so is a relationship's name.
 */
static bool may_be_equivalent(const struct view *view, const char *line, struct text token)
{
	step_id id = step_find(view->model->file, strtoul(line + 1, NULL, 10));
	step_id target =
	        *token.start == '#' ? step_find(view->model->file, strtoul(token.start + 1, NULL, 10)) : NONE;

	return model_is(view->model, target, IfcObjectPlacement) ||
	       model_is(view->model, id, IfcRepresentationItem) || model_is(view->model, id, IfcShapeModel) ||
	       model_is(view->model, id, IfcProfileDef) || model_is(view->model, id, IfcObjectPlacement) ||
	       model_is(view->model, id, IfcRepresentationMap) || token.length == strlen("''") + 22;
}

static void check_mutation(const struct view *view, const char *listing, const char *line, const char *value,
                           const char *new, bool must_be_real)
{
	const struct diff *diff = diff_models(test_arena(), view->model, model_of(new), DEFAULT_TOLERANCE);
	const char *report = report_of(diff, changes_write_text);

	if (diff->changes.count == 0 || (must_be_real && !diff_has_changes(diff)))
		fail_because("%s with %s is not reported:\n%s", line, value, report);
	ARRAY_EACH (change, diff->changes)
		if (change->status == CHANGE_MODIFIED && change->details.count == 0)
			fail_because("%s with %s gives no details:\n%s", line, value, report);
	if (diff_has_changes(diff) && strcmp(listing, listing_of(new)) == 0)
		fail_because("%s with %s does not show in the listing", line, value);
}

TEST(any_mutation_of_one_value_is_reported)
{
	const char *house = fixture("house.ifc"), *listing = listing_of(house);
	const struct view *view = view_of(house);
	tokens list = tokens_of(house);
	uint64_t seed = 1;

	for (int done = 0; done < MUTATIONS;) {
		struct text token = list.items[random_below(&seed, (uint32_t)list.count)];
		const char *line = line_of(token), *value = mutated(view, token, &seed);

		if (!value || !is_content(view, line, token))
			continue;
		check_mutation(
		        view, listing, line, formatted("%s for %.*s", value, TEXT_ARGS(token)),
		        formatted("%.*s%s%s", (int)(token.start - house), house, value, text_end(token)),
		        !may_be_equivalent(view, line, token));
		done++;
	}
}

/* Wrong types, missing references and cycles. */
static const char *with_damage(const char *text, uint64_t *seed)
{
	static const char *const values[] = { "$",      "*",  "()",    "'a'",    ".A.",      "nan.",
		                              "1.E308", "0.", "#9999", "((#7))", "IFCX(1,2)" };
	struct buffer out = { .arena = test_arena() };
	tokens list = tokens_of(text);

	ARRAY_EACH (token, list) {
		if (random_below(seed, 100) > 0)
			continue;
		buffer_add(&out, text_between(text, token->start));
		if (random_below(seed, 2))
			buffer_format(&out, "#%u", 1 + random_below(seed, 888));
		else
			buffer_add_string(&out, values[random_below(seed, COUNT_OF(values))]);
		text = text_end(*token);
	}
	buffer_add_string(&out, text);
	return buffer_string(&out);
}

TEST(damaged_models_are_reported_like_others)
{
	const char *house = fixture("house.ifc"), *before = house;
	uint64_t seed = 2;

	for (int round = 0; round < MUTATIONS / 8; round++) {
		const char *damaged = with_damage(house, &seed);
		const struct diff *diff = diff_of(before, damaged);

		assert_true(diff_has_changes(diff));
		assert_contains(report_of(diff, changes_write_text), "  ~ ");
		assert_contains(report_of(diff, changes_write_json), "\"modified\"");
		assert_contains(listing_of(damaged), "IfcWall");
		assert_false(diff_has_changes(diff_of(damaged, renumbered(damaged, seed))));
		before = damaged;
	}
}

static const char *with_noise(const char *text, uint64_t seed)
{
	struct buffer out = { .arena = test_arena() };
	tokens list = tokens_of(text);

	ARRAY_EACH (token, list) {
		if (strchr("#'.", *token->start) || !memchr(token->start, '.', token->length))
			continue;

		double number = strtod(token->start, NULL);

		buffer_add(&out, text_between(text, token->start));
		buffer_format(&out, "%.16E",
		              number * (1 + ((double)random_below(&seed, 2001) - 1000) * 1e-15));
		text = text_end(*token);
	}
	buffer_add_string(&out, text);
	return buffer_string(&out);
}

TEST(renumbering_folding_and_noise_do_not_show)
{
	const char *house = fixture("house.ifc"), *listing = listing_of(house);
	const char *folded = compacted(house, (struct compact_options){ 0 });

	assert_true(strlen(folded) < strlen(house));
	for (uint64_t seed = 1; seed <= 4; seed++) {
		const char *same = renumbered(seed % 2 ? folded : house, seed),
		           *noisy = with_noise(same, seed);
		const struct diff *diff = diff_of(house, noisy);

		assert_int_equal(diff_of(house, same)->changes.count, 0);
		assert_string_equal(listing_of(same), listing);
		assert_false(diff_has_changes(diff));
		assert_true(diff->counts[CHANGE_EQUIVALENT] > 0);
		assert_string_equal(listing_of(noisy), listing);
	}
}

TEST(twins_with_one_guid_keep_their_order_in_the_listing)
{
	const char *house = fixture("house.ifc");
	const char *twins = with_attribute(
	        with_attribute(with_attribute(house, 434, 0, attribute_text(house, 420, 0)), 434, 2, "'C1'"),
	        434, 7, "'1013'");

	for (uint64_t seed = 1; seed <= 6; seed++)
		assert_string_equal(listing_of(renumbered(twins, seed)), listing_of(twins));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_mutation_of_one_value_is_reported),
		cmocka_unit_test(damaged_models_are_reported_like_others),
		cmocka_unit_test(renumbering_folding_and_noise_do_not_show),
		cmocka_unit_test(twins_with_one_guid_keep_their_order_in_the_listing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
