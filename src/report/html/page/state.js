// What the reader has filtered, selected and chosen in one file. The list and the view both show this.

// These stand in place of a version.
const OVERLAY = -1;
const SIDE_BY_SIDE = -2;
/** @type {Status[]} */
const STATUSES = ["conflict", "added", "removed", "reshaped", "moved", "data", "equivalent"];
/** @type {Sides} */
const NO_SECTION = [[0, 0, 0], [1, 1, 1]];

/**
 * @typedef {"filter" | "selection" | "display" | "choice"} Aspect
 * @typedef {[Vector, Vector]} Sides The section box's low and high corner, as shares of the model's extent.
 */

class State {
    /**
     * @param {ReportFile} file
     * @param {(aspect: Aspect) => void} changed
     */
    constructor(file, changed) {
        this.file = file;
        this.changed = changed;
        this.versionNames = file.kind === "diff" ? ["old", "new"] : ["base", "ours", "theirs"];
        this.tree = treeOf(file);
        /** @type {Branch[][]} By object: the branches of the items that colour it. */
        this.branchesOf = file.objects.map(() => []);
        this.leaves = this.tree.flatMap(heading => heading.children)
                          .flatMap(branch => branch.kind === "item" ? [branch] : branch.children);
        for (const leaf of this.leaves)
            leaf.items[0].objects.forEach(object => this.branchesOf[object].push(leaf));

        this.filter = {search: "", className: "", hidden: new Set(["equivalent"])};
        /** @type {Set<Item>} */
        this.listed = new Set();
        this.applyFilter();

        /** @type {{branch?: Branch, objects: number[]}} An object that has not changed has no branch. */
        this.selection = {objects: []};
        this.display = {
            version: OVERLAY,
            storey: -1, // where the model is cut, or -1
            sides: NO_SECTION,
            // Where most has changed, all of it showing at once would be a muddle.
            seeThrough: file.kind === "merge" ||
                2 * file.objects.filter((_, object) => this.listedBranchOf(object)).length <
                    file.objects.length,
            /** @type {Set<number>} */
            hidden: new Set(),
            /** @type {Set<number>} If there are any, no other objects are shown. */
            isolated: new Set(),
        };
    }

    /**
     * @param {Item} item
     * @param {string[]} words in lower case
     */
    static mentions(item, words) {
        const rows = item.rows.map(row => [row.name, ...row.values].join("\n"));
        const text = [item.class, item.name, item.guid, item.storey, ...rows].join("\n").toLowerCase();
        return words.every(word => text.includes(word));
    }

    applyFilter() {
        const {search, className, hidden} = this.filter;
        const words = search.toLowerCase().split(/\s+/).filter(Boolean);
        this.listed = new Set(this.file.items.filter(
            item => !hidden.has(item.status) && (!className || item.class === className) &&
                (words.length === 0 || State.mentions(item, words))));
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

    /** @param {Branch} branch */
    listedIn(branch) {
        return branch.items.filter(item => this.listed.has(item));
    }

    /** @param {Branch | undefined} branch */
    select(branch) {
        const items = branch?.kind === "item" ? branch.items : branch ? this.listedIn(branch) : [];
        this.selection = {branch, objects: items.flatMap(item => item.objects.concat(item.users ?? []))};
        this.changed("selection");
    }

    /** @param {number} object */
    selectObject(object) {
        const branch = this.listedBranchOf(object) ?? this.branchesOf[object].at(0);
        this.selection = {branch, objects: branch?.items[0].objects ?? [object]};
        this.changed("selection");
    }

    /**
     * The one whose item gives an object its colour.
     * @param {number} object
     */
    listedBranchOf(object) {
        const listed = this.branchesOf[object].filter(branch => this.listed.has(branch.items[0]));
        return listed.find(branch => branch === this.selection.branch) ?? listed.at(0);
    }

    get selectedItem() {
        const {branch} = this.selection;
        return branch?.kind === "item" ? branch.items[0] : undefined;
    }

    isolateSelection() {
        const {objects} = this.selection;
        if (objects.length > 0)
            this.setDisplay({isolated: new Set(objects), hidden: new Set()});
    }

    hideSelection() {
        this.setDisplay({hidden: new Set([...this.display.hidden, ...this.selection.objects])});
        this.select(undefined);
    }

    /** @param {number} object */
    shows(object) {
        const {hidden, isolated} = this.display;
        return !hidden.has(object) && (isolated.size === 0 || isolated.has(object));
    }

    get hasSection() {
        return String(this.display.sides) !== String(NO_SECTION);
    }

    get showsAll() {
        const {hidden, isolated, storey} = this.display;
        return hidden.size + isolated.size === 0 && storey < 0 && !this.hasSection;
    }

    showAll() {
        this.setDisplay({hidden: new Set(), isolated: new Set(), storey: -1, sides: NO_SECTION});
    }

    /** The version in each pane of the view. Side by side are old and new, or ours and theirs. */
    get panes() {
        const {version} = this.display;
        return version === SIDE_BY_SIDE ? [...this.versionNames.keys()].slice(-2) : [version];
    }

    /**
     * Choosing the same again takes the choice back.
     * @param {Item} item
     * @param {Choice} choice
     */
    choose(item, choice) {
        item.choice = item.choice === choice ? null : choice;
        this.changed("choice");
    }

    /** @param {Choice} choice */
    chooseForListed(choice) {
        for (const item of this.listed)
            item.choice = choice;
        this.changed("choice");
    }

    /**
     * The conflict's number for `git ifc resolve`.
     * @param {Item} item
     */
    numberOf(item) {
        return this.file.items.indexOf(item) + 1;
    }
}
