#include "report/bcf/bcf.h"

#include "report/bcf/visualization.h"
#include "report/xml.h"
#include "step/zip.h"

#include <inttypes.h>

/* A title takes the entry's first line too, if that is at most so long. A description has so many rows. */
enum { LONGEST_GIST = 80, MOST_ROWS = 60 };

struct bcf_topics {
	struct arena *arena;
	const char *author, *date;
	ARRAY(struct zip_file) files;
	struct table ids; /* those that topics have, as a set */
	bool spelled_out;
};

/* One entry on its way to a topic. The thread that draws it makes the last two, in an arena of its own. */
struct topic {
	const struct agenda_entry *entry;
	size_t number;
	const char *uuid, *viewpoint_uuid;
	struct text visualization, snapshot; /* the second is empty without a camera */
};

struct drawing {
	const struct agenda *agenda;
	ARRAY(struct topic) topics;
	struct arena **results, **scratches; /* by worker */
};

static unsigned days_in_month(unsigned year, unsigned month)
{
	static const unsigned char days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };

	return days[month] + (month == 1 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
}

/* gmtime() is not for threads, and the systems differ in what they offer instead. */
static const char *date_of(struct arena *arena, int64_t seconds)
{
	uint64_t since = (uint64_t)(seconds < 0 ? 0 : seconds > BCF_LATEST_TIME ? BCF_LATEST_TIME : seconds);
	unsigned day = (unsigned)(since / 86400), time = (unsigned)(since % 86400), year = 1970, month = 0;

	while (day >= days_in_month(year, month)) {
		day -= days_in_month(year, month);
		month = (month + 1) % 12;
		year += month == 0;
	}
	return arena_format(arena, "%u-%02u-%02uT%02u:%02u:%02uZ", year, month + 1, day + 1, time / 3600,
	                    time / 60 % 60, time % 60);
}

struct bcf_topics *bcf_new(struct arena *arena, const char *author, int64_t seconds_since_1970)
{
	static const char version[] = XML_DECLARATION
	        "<Version VersionId=\"2.1\">\n<DetailedVersion>2.1</DetailedVersion>\n</Version>\n";
	struct bcf_topics *topics = ARENA_NEW(arena, struct bcf_topics);

	topics->arena = topics->ids.arena = arena;
	topics->author = arena_string(arena, text_of(author));
	topics->date = date_of(arena, seconds_since_1970);
	ARRAY_PUSH(arena, topics->files, (struct zip_file){ "bcf.version", text_of(version) });
	return topics;
}

/* With the version and variant bits of a random UUID, the kind that every reader takes. */
static const char *uuid_of(struct arena *arena, struct digest digest)
{
	return arena_format(arena, "%08" PRIx64 "-%04" PRIx64 "-4%03" PRIx64 "-%04" PRIx64 "-%012" PRIx64,
	                    digest.high >> 32, digest.high >> 16 & 0xFFFF, digest.high & 0xFFF,
	                    digest.low >> 50 | 0x8000, digest.low & 0xFFFFFFFFFFFF);
}

static struct digest with_string(struct digest digest, const char *string)
{
	return digest_chain(digest, digest_of_text(text_of(string ? string : "")));
}

/*
 * An id comes from the objects and what happened to them. It owes nothing to the file's name, the time, the
 * other entries or the commits, so a tool that gets the topic again can tell that it has it already.
 */
static struct digest new_id(struct bcf_topics *topics, const struct agenda *agenda,
                            const struct agenda_entry *entry)
{
	struct digest id = { 0 };

	for (size_t i = 0; i < entry->own_count; i++) {
		const struct agenda_item *item = &agenda->items.items[entry->items.items[i]];
		struct digest digest = with_string((struct digest){ 0 }, tone_name(item->tone));

		digest = with_string(digest, item->about.guid ? item->about.guid : item->about.title);
		for (size_t row = 0; row < (item->conflict ? 1 : item->rows.count); row++) {
			digest = with_string(digest, item->rows.items[row].name);
			for (size_t version = 0; version < SIDES; version++)
				digest = with_string(digest, item->rows.items[row].values[version]);
		}
		id = digest_sum(id, digest);
	}
	while (table_get(&topics->ids, id) != NONE)
		id = digest_chain(id, id);
	table_set(&topics->ids, id, 0);
	return id;
}

static bool is_merge(const struct agenda *agenda)
{
	return agenda->scene->version_count == SIDES;
}

static const struct agenda_item *first_item(const struct agenda *agenda, const struct agenda_entry *entry)
{
	return &agenda->items.items[*entry->items.items];
}

static void add_row(struct buffer *out, const struct agenda *agenda, const struct agenda_row *row)
{
	const char *const *values = row->values;

	buffer_format(out, "%*s%s", (int)row->depth * 2, "", row->name);
	if (!is_merge(agenda) && (values[OLD] || values[NEW]))
		buffer_format(out, ": %s -> %s", values[OLD] ? values[OLD] : "none",
		              values[NEW] ? values[NEW] : "none");
	for (enum side side = BASE; is_merge(agenda) && side < SIDES; side++)
		if (values[side])
			buffer_format(out, "\n  %s: %s", side_name(side), values[side]);
}

static const char *label_of(enum tone tone)
{
	static const char *const labels[TONES] = {
		[TONE_ADDED] = "Added", [TONE_REMOVED] = "Removed",   [TONE_RESHAPED] = "Reshaped",
		[TONE_MOVED] = "Moved", [TONE_DATA] = "Data changed", [TONE_CONFLICT] = "Conflict",
	};

	return labels[tone];
}

static const char *title_of(struct arena *arena, const struct agenda *agenda, const struct topic *topic)
{
	const struct agenda_entry *entry = topic->entry;
	struct buffer gist = { .arena = arena };

	if (entry->tone == TONE_CONFLICT)
		return arena_format(arena, "Conflict %zu: %s, %s", topic->number, entry->title,
		                    entry->rows.items->name);
	if (entry->rows.count == 1)
		add_row(&gist, agenda, entry->rows.items);
	if (gist.length == 0 || gist.length > LONGEST_GIST)
		return arena_format(arena, "%s: %s", label_of(entry->tone), entry->title);
	return arena_format(arena, "%s: %s, %s", label_of(entry->tone), entry->title, buffer_string(&gist));
}

static const char *description_of(struct arena *arena, const struct agenda *agenda, const struct topic *topic)
{
	const struct agenda_entry *entry = topic->entry;
	const struct conflict *conflict = first_item(agenda, entry)->conflict;
	struct buffer out = { .arena = arena };

	buffer_format(&out, "%s\n", entry->title);
	for (size_t i = 0; i < entry->rows.count && i < MOST_ROWS; i++) {
		add_row(&out, agenda, &entry->rows.items[i]);
		buffer_add_char(&out, '\n');
	}
	if (entry->rows.count > MOST_ROWS)
		buffer_format(&out, "and %zu more lines\n", entry->rows.count - MOST_ROWS);
	if (!conflict)
		buffer_format(&out, "\n%s, from %s to %s.", agenda->path, agenda->labels[OLD],
		              agenda->labels[NEW]);
	else if (conflict->choice == CHOICE_OPEN)
		buffer_format(
		        &out,
		        "\nIn the picture, only ours has what is blue, and only theirs what is orange.\n"
		        "It is conflict %zu of %s in 'git ifc resolve'.",
		        topic->number, agenda->path);
	else
		buffer_format(&out, "\nSettled by keeping %s.",
		              conflict->choice == CHOICE_BOTH
		                      ? "both"
		                      : side_name(conflict->choice == CHOICE_OURS ? OURS : THEIRS));
	return buffer_string(&out);
}

static void add_header(struct buffer *out, const struct agenda *agenda)
{
	const struct model *model = agenda->scene->views[NEW]->model;
	struct text project = model_guid(model, model->project);

	buffer_add_string(out, "<Header>\n<File");
	if (is_valid_guid(project))
		buffer_format(out, " IfcProject=\"%.*s\"", TEXT_ARGS(project));
	buffer_add_string(out, " isExternal=\"true\">\n");
	xml_add_element(out, "Filename", agenda->path);
	buffer_add_string(out, "</File>\n</Header>\n");
}

static struct text markup_xml(struct arena *scratch, const struct bcf_topics *topics,
                              const struct agenda *agenda, const struct topic *topic)
{
	const struct agenda_item *first = first_item(agenda, topic->entry);
	bool is_settled = first->conflict && first->conflict->choice != CHOICE_OPEN;
	struct buffer out = { .arena = scratch };

	buffer_add_string(&out, XML_DECLARATION "<Markup>\n");
	add_header(&out, agenda);
	buffer_format(&out, "<Topic Guid=\"%s\" TopicType=\"%s\" TopicStatus=\"%s\">\n", topic->uuid,
	              first->conflict ? "Issue" : "Comment", is_settled ? "Closed" : "Open");
	xml_add_element(&out, "Title", title_of(scratch, agenda, topic));
	buffer_format(&out, "<Index>%zu</Index>\n", topic->number);
	xml_add_element(&out, "Labels", label_of(topic->entry->tone));
	if (topic->entry->heading)
		xml_add_element(&out, "Labels", topic->entry->heading);
	xml_add_element(&out, "CreationDate", topics->date);
	xml_add_element(&out, "CreationAuthor", topics->author);
	xml_add_element(&out, "Description", description_of(scratch, agenda, topic));
	buffer_format(&out, "</Topic>\n<Viewpoints Guid=\"%s\">\n<Viewpoint>viewpoint.bcfv</Viewpoint>\n%s",
	              topic->viewpoint_uuid,
	              topic->snapshot.length ? "<Snapshot>snapshot.png</Snapshot>\n" : "");
	buffer_add_string(&out, "</Viewpoints>\n</Markup>\n");
	return buffer_text(&out);
}

static struct text copied(struct arena *arena, struct text text)
{
	return (struct text){ arena_string(arena, text), text.length };
}

static void draw_topic(void *context, size_t index, unsigned worker)
{
	struct drawing *drawing = context;
	struct topic *topic = &drawing->topics.items[index];
	struct arena *results = drawing->results[worker], *scratch = drawing->scratches[worker];
	const struct scene *scene = drawing->agenda->scene;
	struct viewpoint viewpoint = viewpoint_of(scratch, drawing->agenda, topic->entry);

	topic->visualization =
	        copied(results, visualization_xml(scratch, &viewpoint, scene, topic->viewpoint_uuid));
	if (viewpoint.has_camera)
		topic->snapshot = copied(results, viewpoint_snapshot(scratch, &viewpoint, scene));
	arena_clear(scratch);
}

static void add_file(struct bcf_topics *topics, const struct topic *topic, const char *name,
                     struct text bytes)
{
	struct arena *arena = topics->arena;

	if (bytes.length)
		ARRAY_PUSH(arena, topics->files,
		           (struct zip_file){ arena_format(arena, "%s/%s", topic->uuid, name),
		                              copied(arena, bytes) });
}

static void add_agenda(struct bcf_topics *topics, struct arena *scratch, const struct agenda *agenda)
{
	const struct runtime *runtime = agenda->scene->views[OLD]->model->runtime;
	struct drawing drawing = { .agenda = agenda,
		                   .results = runtime_arenas(runtime, scratch),
		                   .scratches = runtime_arenas(runtime, scratch) };

	ARRAY_EACH (entry, agenda->entries) {
		if (entry->tone == TONE_EQUIVALENT)
			continue;

		struct digest id = new_id(topics, agenda, entry);
		struct topic topic = { entry, drawing.topics.count + 1, uuid_of(scratch, id),
			               uuid_of(scratch, with_string(id, "viewpoint")) };

		ARRAY_PUSH(scratch, drawing.topics, topic);
	}
	runtime_parallel(runtime, "Drawing snapshots", drawing.topics.count, draw_topic, &drawing);
	ARRAY_EACH (topic, drawing.topics) {
		add_file(topics, topic, "markup.bcf", markup_xml(scratch, topics, agenda, topic));
		add_file(topics, topic, "viewpoint.bcfv", topic->visualization);
		add_file(topics, topic, "snapshot.png", topic->snapshot);
	}
}

void bcf_spell_out(struct bcf_topics *topics)
{
	topics->spelled_out = true;
}

void bcf_add_diff(struct bcf_topics *topics, const struct diff *diff, const char *path,
                  const char *const labels[VERSIONS])
{
	struct arena *scratch = arena_new(topics->arena);

	add_agenda(topics, scratch, agenda_of_diff(scratch, diff, path, labels, topics->spelled_out));
	arena_free(scratch);
}

void bcf_add_merge(struct bcf_topics *topics, const struct merge *merge, const char *path,
                   const char *const labels[SIDES])
{
	struct arena *scratch = arena_new(topics->arena);

	add_agenda(topics, scratch, agenda_of_merge(scratch, merge, path, labels));
	arena_free(scratch);
}

struct text bcf_bytes(const struct bcf_topics *topics)
{
	return zip_pack(topics->arena, topics->files.items, topics->files.count);
}
