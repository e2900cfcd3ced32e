#include "base/runtime.h"
#include "base/table.h"
#include "support/support.h"

#include <stdatomic.h>

static bool all_are(const char *bytes, size_t size, char byte)
{
	return bytes[0] == byte && memcmp(bytes, bytes + 1, size - 1) == 0;
}

TEST(growing_keeps_the_old_and_zeroes_the_new)
{
	struct arena *arena = arena_new(NULL);

	/* The second round reuses memory that the first has filled. */
	for (int round = 0; round < 2; round++, arena_clear(arena)) {
		char *block = memset(arena_alloc(arena, 5, 1), 'x', 5);

		for (size_t size = 5; size < 4 << 20; size *= 3) {
			char *neighbour = arena_alloc(arena, size, 1);

			block = arena_grow(arena, block, size, 3 * size);
			assert_true(all_are(block, size, 'x') && all_are(block + size, 2 * size, 0) &&
			            all_are(neighbour, size, 0));
			memset(block, 'x', 3 * size);
			arena_release(neighbour, size);
		}
	}
	arena_free(arena);
}

static char undone[8];

static void undo(void *letter)
{
	undone[strlen(undone)] = *(const char *)letter;
}

static int run_out(struct arena *arena, void *context, struct error *error)
{
	(void)context;
	(void)error;
	arena_defer(arena, undo, "a");
	arena_defer(arena, undo, "b");
	arena_defer(arena_new(arena), undo, "c");
	return arena_alloc(arena, SIZE_MAX / 2, 4) != NULL;
}

TEST(running_out_returns_to_the_guard_and_all_is_undone)
{
	struct arena *arena;
	struct error error;

	assert_int_equal(arena_guard(&arena, run_out, NULL, &error), -1);
	assert_string_equal(error.message, "out of memory");
	assert_string_equal(undone, "");
	arena_free(arena);
	assert_string_equal(undone, "cba");
}

static const struct runtime four = { .threads = 4 };

static void add_index(void *context, size_t index, unsigned worker)
{
	*(atomic_size_t *)context += worker < four.threads ? index : 1000000;
}

static void add_indices(void *context, size_t index, unsigned worker)
{
	(void)index;
	(void)worker;
	runtime_parallel(&four, NULL, 100, add_index, context);
}

TEST(tasks_run_once_each_and_may_nest)
{
	atomic_size_t sum = 0;

	runtime_parallel(&four, NULL, 0, add_indices, &sum);
	runtime_parallel(&four, NULL, 10, add_indices, &sum);
	assert_int_equal(sum, 10 * 4950);
}

TEST(pieces_are_joined_whole_across_the_tasks_borders)
{
	static const size_t lengths[] = { 0, 3, (4 << 20) - 3, 0, 1, 9 << 20, 7, 0 };
	struct text pieces[COUNT_OF(lengths)];
	struct buffer expected = { .arena = test_arena() };
	char *source = ARENA_ARRAY(test_arena(), char, 10 << 20);

	for (size_t i = 0; i < 10 << 20; i++)
		source[i] = (char)(i % 251);
	for (size_t i = 0; i < COUNT_OF(lengths); i++) {
		pieces[i] = (struct text){ source + i, lengths[i] };
		buffer_add(&expected, pieces[i]);
	}
	assert_true(text_equal(runtime_concatenate(&four, test_arena(), pieces, COUNT_OF(pieces)),
	                       buffer_text(&expected)));
	assert_int_equal(runtime_concatenate(&four, test_arena(), pieces, 1).length, 0);
}

static void allocate_by_index(void *context, size_t index, unsigned worker)
{
	(void)worker;
	arena_alloc(arena_new(context), index == 37 ? SIZE_MAX : index, 1);
}

static int allocate_on_threads(struct arena *arena, void *context, struct error *error)
{
	(void)context;
	(void)error;
	runtime_parallel(&four, NULL, 100, allocate_by_index, arena);
	return 0;
}

TEST(a_task_that_runs_out_fails_the_call)
{
	struct arena *arena;
	struct error error;

	assert_int_equal(arena_guard(&arena, allocate_on_threads, NULL, &error), -1);
	arena_free(arena);
}

TEST(a_table_finds_what_it_holds)
{
	struct table table = { .arena = test_arena() };

	assert_int_equal(table_get(&table, table_key(0)), NONE);
	for (uint32_t i = 0; i < 20000; i++)
		assert_int_equal(table_intern(&table, table_key((uint64_t)i << 40), i), i);
	table_set(&table, table_key(0), NONE);
	assert_int_equal(table_get(&table, table_key(0)), NONE);
	for (uint32_t i = 1; i < 20000; i++)
		assert_int_equal(table_intern(&table, table_key((uint64_t)i << 40), 0), i);
	assert_int_equal(table.count, 20000);
}

TEST(a_buffer_grows_to_fit)
{
	struct buffer out = { .arena = test_arena() };

	assert_string_equal(buffer_string(&out), "");
	for (int width = 1; width < 200; width++)
		buffer_format(&out, "%*d", width, 7);
	buffer_add_unsigned(&out, UINT64_MAX);
	assert_int_equal(strlen(buffer_string(&out)), 199 * 100 + 20);
	assert_true(text_ends_with(buffer_text(&out), " 718446744073709551615"));
}

TEST(digests_are_those_of_xxh3)
{
	struct digest empty = digest_of_text(text_of(""));

	assert_int_equal(empty.high, 0x99AA06D3014798D8U);
	assert_int_equal(empty.low, 0x6001C324468D497FU);
}

TEST(a_set_has_no_order_or_repeats)
{
	for (size_t count = 1; count < 30000; count *= 3) {
		struct digest *once = ARENA_ARRAY(test_arena(), struct digest, count);
		struct digest *twice = ARENA_ARRAY(test_arena(), struct digest, 2 * count);

		for (size_t i = 0; i < count; i++)
			once[i] = twice[count + i] = twice[count - 1 - i] = digest_of_number(i);
		struct digest whole = digest_of_set(once, count);

		assert_true(digest_equal(digest_of_set(twice, 2 * count), whole));
		assert_false(digest_equal(digest_of_set(once, count - 1), whole));
		assert_int_equal(digest_distinct(memset(once, 7, count * sizeof *once), count), 1);
	}
}

static int by_first_byte(const void *a, const void *b)
{
	return *(const char *)a - *(const char *)b;
}

/* An item is its key, and then its place before sorting in two bytes, so all bytes together must ascend. */
TEST(sorting_keeps_equal_items_in_their_order)
{
	struct arena *arena = arena_new(NULL);

	for (size_t size = 3; size <= 17; size++)
		for (size_t count = 0; count < 2000; count += 1 + count / 2, arena_clear(arena)) {
			unsigned char *items = arena_alloc(arena, count, size);

			for (size_t i = 0; i < count; i++)
				memcpy(items + i * size, (unsigned char[]){ i * i % 23, i >> 8, i & 255 }, 3);
			array_sort(items, count, size, by_first_byte);
			for (size_t i = 1; i < count; i++)
				assert_true(memcmp(items + (i - 1) * size, items + i * size, size) < 0);
		}
	arena_free(arena);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(growing_keeps_the_old_and_zeroes_the_new),
		cmocka_unit_test(running_out_returns_to_the_guard_and_all_is_undone),
		cmocka_unit_test(tasks_run_once_each_and_may_nest),
		cmocka_unit_test(pieces_are_joined_whole_across_the_tasks_borders),
		cmocka_unit_test(a_task_that_runs_out_fails_the_call),
		cmocka_unit_test(a_table_finds_what_it_holds),
		cmocka_unit_test(a_buffer_grows_to_fit),
		cmocka_unit_test(sorting_keeps_equal_items_in_their_order),
		cmocka_unit_test(digests_are_those_of_xxh3),
		cmocka_unit_test(a_set_has_no_order_or_repeats),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
