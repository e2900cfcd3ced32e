// What the reader has filtered, selected and chosen in one file. The list and the view both show this.

const OVERLAY = -1; // in place of a version
/** @type {Status[]} */
const STATUSES = ["conflict", "added", "removed", "modified", "moved", "equivalent"];

/** @typedef {"filter" | "selection" | "display" | "choice"} Aspect */

class State {
    /**
     * @param {ReportFile} file
     * @param {(aspect: Aspect) => void} changed
     */
    constructor(file, changed) {
        this.file = file;
        this.changed = changed;
        this.versionNames = file.kind === "diff" ? ["old", "new"] : ["base", "ours", "theirs"];
        this.entries = State.sorted(file);
        /** @type {Entry[][]} By object. */
        this.entriesOf = file.objects.map(() => []);
        for (const entry of file.entries)
            entry.objects.forEach(object => this.entriesOf[object].push(entry));

        this.filter = {search: "", className: "", hidden: new Set(["equivalent"])};
        /** @type {Entry[]} */
        this.listed = [];
        /** @type {Set<Entry>} */
        this.isListed = new Set();
        this.applyFilter();

        /** @type {{entry?: Entry, objects: number[]}} An object that has not changed has no entry. */
        this.selection = {objects: []};
        /** `storey` is where the model is cut, or -1. */
        this.display = {version: OVERLAY, storey: -1, seeThrough: true};
    }

    /**
     * By storey from the lowest up, then by class.
     * @param {ReportFile} file
     */
    static sorted(file) {
        /** @type {Map<string?, number>} */
        const levels = new Map(file.storeys.map((storey, index) => [storey.name, index]));
        const level = (/** @type {Entry} */ entry) =>
            levels.get(entry.storey) ?? levels.size + (entry.storey ? 1e6 : 2e6);
        const {compare} = new Intl.Collator("en", {numeric: true});
        return [...file.entries].sort(
            (a, b) => level(a) - level(b) || compare(a.storey ?? "", b.storey ?? "") ||
                compare(a.class, b.class) || compare(a.name ?? "", b.name ?? ""));
    }

    /**
     * @param {Entry} entry
     * @param {string[]} words in lower case
     */
    static mentions(entry, words) {
        const rows = entry.rows.map(row => [row.name, ...row.values].join("\n"));
        const text = [entry.class, entry.name, entry.guid, entry.storey, ...rows].join("\n").toLowerCase();
        return words.every(word => text.includes(word));
    }

    applyFilter() {
        const {search, className, hidden} = this.filter;
        const words = search.toLowerCase().split(/\s+/).filter(Boolean);
        this.listed = this.entries.filter(
            entry => !hidden.has(entry.status) && (!className || entry.class === className) &&
                (words.length === 0 || State.mentions(entry, words)));
        this.isListed = new Set(this.listed);
    }

    /** @param {Partial<State["filter"]>} filter */
    setFilter(filter) {
        Object.assign(this.filter, filter);
        this.applyFilter();
        this.changed("filter");
    }

    /** @param {Partial<State["display"]>} display */
    setDisplay(display) {
        Object.assign(this.display, display);
        this.changed("display");
    }

    /** @param {Entry | undefined} entry */
    select(entry, objects = entry?.objects ?? []) {
        this.selection = {entry, objects};
        this.changed("selection");
    }

    /** @param {number} object */
    selectObject(object) {
        const entry = this.listedEntryOf(object) ?? this.entriesOf[object].at(0);
        this.select(entry, entry?.objects ?? [object]);
    }

    /**
     * The entry that gives an object its colour.
     * @param {number} object
     */
    listedEntryOf(object) {
        const listed = this.entriesOf[object].filter(entry => this.isListed.has(entry));
        return listed.find(entry => entry === this.selection.entry) ?? listed.at(0);
    }

    /**
     * Choosing the same again takes the choice back.
     * @param {Entry} entry
     * @param {Choice} choice
     */
    choose(entry, choice) {
        if (!entry.choices?.includes(choice))
            return;
        entry.choice = entry.choice === choice ? null : choice;
        this.changed("choice");
    }

    /**
     * The conflict's number for `git ifc resolve`.
     * @param {Entry} entry
     */
    numberOf(entry) {
        return this.file.entries.indexOf(entry) + 1;
    }
}
