#include "base/file.h"
#include "cli/command.h"
#include "match/similarity.h"
#include "report/json.h"

enum { OPT_JSON, OPT_TABLE, OPT_GUIDS, OPT_HISTORY, OPT_SET_ORDER, OPT_DUPLICATES };

static const struct option options[] = {
	[OPT_JSON] = { "json", NULL, "print the result as JSON" },
	[OPT_TABLE] = { "table", "FILE", "write the match table, with tabs between its columns" },
	[OPT_GUIDS] = { "count-guids", NULL, "let GlobalIds count as content" },
	[OPT_HISTORY] = { "count-owner-history", NULL, "let owner history count as content" },
	[OPT_SET_ORDER] = { "count-set-order", NULL, "let the order of a set's members count as content" },
	[OPT_DUPLICATES] = { "count-duplicates", NULL, "count equal instances one by one" },
};

static void add_name(struct buffer *out, const struct model *model, step_id id)
{
	if (id != NONE) {
		buffer_add_char(out, '#');
		buffer_add_unsigned(out, step_name(model->file, id));
	}
	buffer_add_char(out, '\t');
}

static int write_table(struct cli *cli, struct model *const *models, const step_id *table, unsigned counting)
{
	struct buffer out = { .arena = cli->arena };

	buffer_add_string(&out, "a\tb\tclass\n");
	for (step_id id = 0; id < models[0]->file->count; id++) {
		if (!similarity_counts(models[0], id, counting))
			continue;
		add_name(&out, models[0], id);
		add_name(&out, models[1], table[id]);
		buffer_add_string(&out, model_class_name(models[0], id));
		buffer_add_char(&out, '\n');
	}
	struct text text = buffer_text(&out);

	return file_write(cli_value(cli, OPT_TABLE), &text, 1, cli->error);
}

/* Rounding must not claim that all match, or that none does. */
static double shown_rate(const struct similarity *similarity)
{
	if (similarity->rate > 99.9 && similarity->matched < similarity->instances[0])
		return 99.9;
	return similarity->rate < 0.1 && similarity->matched > 0 ? 0.1 : similarity->rate;
}

static void print_json(struct cli *cli, const struct similarity *similarity)
{
	struct buffer out = { .arena = cli->arena };
	struct json json = { .out = &out };

	json_begin_object(&json, NULL);
	json_unsigned(&json, "format", JSON_FORMAT);
	json_begin_array(&json, "instances");
	json_unsigned(&json, NULL, similarity->instances[0]);
	json_unsigned(&json, NULL, similarity->instances[1]);
	json_end_array(&json);
	json_unsigned(&json, "matched", similarity->matched);
	json_number(&json, "rate", similarity->rate, 1);
	json_end_object(&json);
	cli_write(cli, buffer_text(&out));
}

static void print_text(struct cli *cli, const struct similarity *similarity)
{
	cli_print(cli, "%.1f%%: %zu of the %zu %sinstances in %s are among the %zu in %s\n",
	          shown_rate(similarity), similarity->matched, similarity->instances[0],
	          cli_flag(cli, OPT_DUPLICATES) ? "" : "distinct ", cli->operands.items[0],
	          similarity->instances[1], cli->operands.items[1]);
}

static int run(struct cli *cli)
{
	const struct cli_input inputs[] = { { .path = cli->operands.items[0] },
		                            { .path = cli->operands.items[1] } };
	const struct similarity_options chosen = {
		.counting = (cli_flag(cli, OPT_GUIDS) ? MODEL_COUNT_GUIDS : 0) |
		            (cli_flag(cli, OPT_HISTORY) ? MODEL_COUNT_HISTORY : 0) |
		            (cli_flag(cli, OPT_SET_ORDER) ? MODEL_COUNT_SET_ORDER : 0),
		.duplicates = cli_flag(cli, OPT_DUPLICATES),
		.wants_table = cli_value(cli, OPT_TABLE) != NULL,
	};
	struct model *models[COUNT_OF(inputs)];

	if (cli_read_models(models, cli, cli->arena, inputs, COUNT_OF(inputs), chosen.counting) < 0)
		return -1;
	struct similarity similarity = similarity_measure(cli->arena, models[0], models[1], &chosen);

	if (chosen.wants_table && write_table(cli, models, similarity.table, chosen.counting) < 0)
		return -1;
	if (cli_flag(cli, OPT_JSON))
		print_json(cli, &similarity);
	else
		print_text(cli, &similarity);
	return EXIT_CLEAN;
}

const struct command command_similarity = {
	.summary = "measure how much of one model another has too",
	.usage = "[OPTION...] A B",
	.description = "Prints the share of A's distinct instances that B has too. Instances are equal if "
	               "their values are, and those of all that they refer to. Instance names, GlobalIds, "
	               "owner history and the order in sets do not count.\n\n"
	               "The match table has a line for each instance of A, with its name, that of an equal "
	               "instance of B if there is one, and its class.",
	OPTIONS(options),
	.min_operands = 2,
	.max_operands = 2,
	.run = run,
};
