/*
 * Merges two versions of a model, and shows what that changes for ours.
 *
 *     cc merge.c $(pkg-config --cflags --libs gifc) -o merge
 *     ./merge base.ifc ours.ifc theirs.ifc merged.ifc
 */
#include <gifc.h>
#include <stdio.h>

static int show_changes(const gifc_model *ours, const char *path, gifc_error *error)
{
	gifc_model *merged = NULL;
	gifc_diff *diff = NULL;
	int status = -1;

	if (gifc_model_open(&merged, path, error) == 0 && gifc_diff_models(&diff, ours, merged, error) == 0) {
		fputs(gifc_diff_text(diff), stdout);
		status = 0;
	}
	gifc_diff_free(diff);
	gifc_model_free(merged);
	return status;
}

int main(int argc, char **argv)
{
	gifc_model *base = NULL, *ours = NULL, *theirs = NULL;
	gifc_merge *merge = NULL;
	gifc_error error;
	int status = -1;

	if (argc != 5) {
		fputs("usage: merge BASE OURS THEIRS OUT\n", stderr);
		return 2;
	}
	if (gifc_model_open(&base, argv[1], &error) == 0 && gifc_model_open(&ours, argv[2], &error) == 0 &&
	    gifc_model_open(&theirs, argv[3], &error) == 0 &&
	    gifc_merge_models(&merge, base, ours, theirs, GIFC_MARK_CONFLICTS, &error) == 0 &&
	    gifc_merge_save(merge, argv[4], &error) == 0)
		status = gifc_merge_conflicts(merge) > 0 ? 1 : show_changes(ours, argv[4], &error);

	if (status < 0)
		fprintf(stderr, "%s\n", error.message);
	else if (status > 0)
		fprintf(stderr, "conflicts marked in %s: %zu\n", argv[4], gifc_merge_conflicts(merge));
	gifc_merge_free(merge);
	gifc_model_free(theirs);
	gifc_model_free(ours);
	gifc_model_free(base);
	return status < 0 ? 2 : status;
}
