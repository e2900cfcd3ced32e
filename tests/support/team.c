#include "support/team.h"

enum { DESCRIPTION = 3, GUID_LENGTH = 22 };

const char *house_text(void)
{
	return fixture("house.ifc");
}

unsigned object_named(const char *text, const char *name)
{
	return instance_with(text, formatted(",'%s',", name));
}

const char *described(const char *text, const char *name, const char *description)
{
	return with_attribute(text, object_named(text, name), DESCRIPTION, formatted("'%s'", description));
}

const char *description_of(const char *text, const char *name)
{
	const char *written = attribute_text(text, object_named(text, name), DESCRIPTION);

	return written[0] == '$' ? NULL : formatted("%.*s", (int)strlen(written) - 2, written + 1);
}

const char *reexported(const char *text, uint64_t seed)
{
	static const char digits[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
	char *copy = arena_string(test_arena(), text_of(renumbered(text, seed)));

	for (char *at = copy; (at = strstr(at, "('"));) {
		at += 2;
		if (strspn(at, digits) == GUID_LENGTH && strncmp(at + GUID_LENGTH, "',#", 3) == 0)
			for (int i = 1; i < GUID_LENGTH; i++)
				at[i] = digits[random_below(&seed, sizeof digits - 1)];
	}
	return copy;
}

void team_start(const char *init_options)
{
	assert_ok(shell("git init -q %s && git ifc install && git add -A && git commit -qm Attributes",
	                init_options));
}

void team_commit(const char *text, const char *message)
{
	write_file("house.ifc", text);
	assert_ok(shell("git add house.ifc && git commit -qnm '%s'", message));
}

void team_diverge(const char *base, const char *ours, const char *theirs)
{
	if (base)
		team_commit(base, "Base");
	assert_ok(git("checkout -qb theirs"));
	team_commit(theirs, "Theirs");
	assert_ok(git("checkout -q main"));
	team_commit(ours, "Ours");
}

const char *house_with(const char *name, const char *description)
{
	return described(house_text(), name, description);
}

void team_diverge_cleanly(void)
{
	team_diverge(house_text(), house_with("C1", "ours"), renumbered(house_with("C2", "theirs"), 1));
}

const char *house_with_both_edits(void)
{
	return described(house_with("C1", "ours"), "C2", "theirs");
}

struct run diff_house_with(const char *text)
{
	write_file("../expected.ifc", text);
	return git_ifc("diff --exit-code ../expected.ifc house.ifc");
}
