// The list as a tree: headings, the entries under each, and the items of an entry that has several.

/**
 * @typedef {object} Branch One row of the list.
 * @property {"heading" | "entry" | "item"} kind
 * @property {string} title
 * @property {Status} [status] whose sign it has; a heading has none
 * @property {Row[]} rows what there is to say about it
 * @property {Item[]} items all that it covers, which for an item is that item alone
 * @property {Branch[]} children
 * @property {Branch} [parent]
 * @property {boolean} [open]
 * @property {boolean} [follows] whether it is an item that only follows from its entry
 */

/**
 * @param {Item} item
 * @returns {Branch}
 */
function branchOfItem(item) {
    return {
        kind: "item",
        title: item.name || item.class,
        status: item.status,
        rows: item.rows,
        items: [item],
        children: []
    };
}

/**
 * @param {Branch["kind"]} kind
 * @param {string} title
 * @param {Row[]} rows
 * @param {Branch[]} children
 */
function branchOver(kind, title, rows, children) {
    /** @type {Branch} */
    const branch = {
        kind,
        title,
        rows,
        children,
        items: children.flatMap(child => child.items),
        open: kind === "heading"
    };
    children.forEach(child => child.parent = branch);
    return branch;
}

/**
 * @param {Entry} entry
 * @param {ReportFile} file
 */
function branchOfEntry(entry, file) {
    const members =
        entry.items.map((index, at) => ({...branchOfItem(file.items[index]), follows: at >= entry.own}));
    if (members.length === 1)
        return members[0];
    const title = entry.own > 1 ? entry.title?.replace(/^(\d+) x /, "$1 × ") : undefined;
    const branch = branchOver("entry", title ?? members[0].title, entry.rows ?? [], members);
    branch.status = entry.status;
    return branch;
}

/**
 * What spans several storeys comes first, then the storeys from the lowest up, then the rest.
 * @param {ReportFile} file
 */
function treeOf(file) {
    /** @type {Map<string?, Branch[]>} */
    const byHeading = new Map(file.entries.map(entry => [entry.heading, []]));
    file.entries.forEach(entry => byHeading.get(entry.heading)?.push(branchOfEntry(entry, file)));
    const levels = new Map(file.storeys.map((storey, index) => [storey.name, index]));
    const level = (/** @type {Branch} */ {title, items}) =>
        levels.get(title) ?? (items[0].storey && items[0].storey !== title ? -1 : levels.size);
    return [...byHeading]
        .map(([heading, children]) => branchOver("heading", heading ?? "Whole model", [], children))
        .sort((a, b) => level(a) - level(b));
}
