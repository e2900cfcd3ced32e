// What the colours and the figures mean.

/**
 * Names the colours that are in the picture.
 * @param {State} state
 * @param {Part[]} parts
 * @param {Looks[]} panes
 */
function showLegend(state, parts, panes) {
    /** @type {Set<Tone>} */
    const solids = new Set();
    /** @type {Set<string>} */
    const outlines = new Set();
    for (const looks of panes) {
        looks.forEach(({tone, flags}, index) => {
            const isVoid = state.file.objects[parts[index].object].kind === "void";
            if (flags & COLOURED || (flags & Flag.OUTLINE && isVoid && tone !== "base"))
                solids.add(tone);
            else if (flags & Flag.OUTLINE)
                outlines.add(
                    state.file.kind === "diff" ? "As it was" :
                        tone === "base"        ? "Base" :
                                                 "Not chosen");
            if (flags & Flag.RIVAL)
                solids.add("conflict");
        });
    }
    const only = (/** @type {Tone} */ tone) => state.display.version === OVERLAY && /ours|theirs/.test(tone);
    const items = TONES.filter(tone => solids.has(tone) && PALETTE[tone].name).map(tone => {
        const {name, meaning} = PALETTE[tone];
        return make("li", {title: meaning}, swatch(tone), only(tone) ? `Only ${tone}` : name);
    });
    outlines.forEach(name => items.push(make("li", {}, swatch("base", true), name)));
    fill("legend", ...items);
    byId("legend", HTMLElement).hidden = items.length === 0;
}

/**
 * @param {ReportFile} file
 * @returns {[string, string][]} Each figure, and what it counts.
 */
function figuresOf({kind, items, entries, unchanged = 0, leftOut, similarity}) {
    if (kind === "merge")
        return [[counted(items.length, "conflict"), "What the two sides disagree on. All else is merged."]];
    const isReal = (/** @type {Item} */ item) => item.status !== "equivalent";
    const [changes, acts] = [items.filter(isReal), entries.filter(entry => isReal(items[entry.items[0]]))];
    const grouped = acts.length < changes.length ? ` in ${counted(acts.length, "entry", "entries")}` : "";
    /** @type {[string, string][]} */
    const figures = [
        [
            counted(changes.length, "change") + grouped,
            "A change is an object, type or material that was added, removed or modified. Changes that are " +
                "alike, and those that follow from them, share an entry in the list.",
        ],
    ];
    if (unchanged)
        figures.push([`${counted(unchanged, "object")} unchanged`, "They are the same in both versions."]);
    if (leftOut)
        figures.push(
            [`${leftOut} left out`, "The changes that the filters of the command kept out of this report."]);
    if (typeof similarity === "number")
        figures.push([
            `${similarity.toFixed(1)}% of the old file recurs`,
            "The share of the old file's distinct instances (points, properties and so on) that the new file has " +
                "too. A new export can make it low though little has changed.",
        ]);
    return figures;
}

/** @param {ReportFile} file */
function explain(file) {
    const help = byId("help", HTMLDialogElement);
    const figures = figuresOf(file);
    /** @type {Tone[]} */
    const tones = file.kind === "diff" ? STATUSES.slice(1) : ["ours", "theirs", "conflict", "base"];
    const outline = file.kind === "diff" ?
        "Where a changed object was before; also a space or an opening." :
        "The base, a side that was not chosen, or a space that is not selected.";
    const ring = file.kind === "diff" ?
        "A change that is too small to see from here." :
        "Where a side changed the shape most, which may be out of sight; or an object too small to see.";
    fill("figures", ...figures.map(([text, title]) => make("span", {title}, text)));
    fill(
        "help-figures",
        ...figures.flatMap(([text, meaning]) => [make("dt", {}, text), make("dd", {}, meaning)]));
    fill(
        "help-colours",
        ...tones.flatMap(
            tone =>
                [make("dt", {}, swatch(tone), PALETTE[tone].name), make("dd", {}, PALETTE[tone].meaning)]),
        make("dt", {}, swatch("base", true), "Outline"), make("dd", {}, outline), make("dt", {}, "Ring"),
        make("dd", {}, ring));
    byId("ask", HTMLElement).onclick = () => help.showModal();
    byId("help-close", HTMLElement).onclick = () => help.close();
}
