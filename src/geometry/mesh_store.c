/* Meshes an item once, however often it is asked for. */
#include "geometry/context.h"
#include "geometry/item.h"

/* The recent meshes are dropped when they have this many vertices, or about two megabytes. */
#define MOST_RECENT_VERTICES 40000
#define VERTICES_PER_ENTRY 8

static struct meshed stored(struct mesh_store *store, struct geometry *geometry, step_id item, double chord)
{
	uint64_t chord_bits;

	memcpy(&chord_bits, &chord, sizeof chord_bits);

	struct digest key = { table_key(item).low + table_key(chord_bits).low, chord_bits };
	uint32_t slot = table_get(&store->slots, key);

	if (slot != NONE)
		return store->entries.items[slot];

	struct mesher mesher = geometry_mesher(geometry, item, chord);
	struct mesh draft = item_mesh(&mesher, item);
	const struct mesh *mesh = mesh_finish(store->slots.arena, &mesher, &draft);
	struct meshed meshed = { mesh, mesher.failed || mesher.incomplete, mesher.gap, mesher.work };

	table_set(&store->slots, key, (uint32_t)store->entries.count);
	ARRAY_PUSH(store->slots.arena, store->entries, meshed);
	store->vertices += VERTICES_PER_ENTRY + (mesh ? mesh->vertices.count : 0);
	return meshed;
}

struct meshed geometry_shared_mesh(struct geometry *geometry, step_id item, double chord)
{
	return stored(&geometry->shared, geometry, item, chord);
}

struct meshed geometry_own_mesh(struct arena *arena, struct geometry *geometry, step_id item, double chord)
{
	struct mesh_store *recent = &geometry->recent;
	struct meshed meshed = stored(recent, geometry, item, chord);

	if (meshed.mesh)
		meshed.mesh = mesh_copy(arena, meshed.mesh);
	if (recent->vertices > MOST_RECENT_VERTICES) {
		arena_clear(recent->slots.arena);
		*recent = (struct mesh_store){ .slots.arena = recent->slots.arena };
	}
	return meshed;
}
