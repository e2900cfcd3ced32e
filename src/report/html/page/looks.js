// How each part is drawn.

/**
 * @param {string} colour
 * @param {string} ink of its sign
 */
function paint(colour, ink, sign = "", name = "", meaning = "") {
    return {colour, ink, sign, name, meaning};
}

/**
 * Colours that differ in lightness and in blue against yellow too, for those who confuse red and green. Each
 * kind of change also has a sign, and what is removed is hatched. scene/tone.c has the same colours for BCF.
 */
const PALETTE = {
    added: paint("#009e73", "#fff", "+", "Added", "Only the new version has it."),
    removed: paint("#d54400", "#fff", "−", "Removed", "Only the old version has it."),
    reshaped:
        paint("#ffd21f", "#000", "~", "Reshaped", "Its shape changed, and perhaps its place and data too."),
    moved: paint(
        "#3a58e0", "#fff", "→", "Moved", "It moved or turned and kept its shape. Its data may differ too."),
    data: paint(
        "#d870d0", "#000", "i", "Data only",
        "Its name, properties, material or the like changed, but not its body."),
    equivalent: paint(
        "#b4bfd0", "#000", "≈", "Equivalent", "It is written differently, and is the same within tolerance."),
    ours: paint("#56b4e9", "#000", "", "Ours", "In the overlay, the surfaces that only ours has."),
    theirs: paint("#e69f00", "#000", "", "Theirs", "In the overlay, the surfaces that only theirs has."),
    conflict: paint(
        "#a694b8", "#000", "!", "Both sides", "The surfaces of an object in conflict that both sides have."),
    base: paint("#7d8694", "#fff", "", "Base", "The model that both sides started from."),
    unchanged: paint("#f6f6f4", "#000"),
    glazing: paint("#d9e3e8", "#000"),
    picked: paint("#c4c7cc", "#000"),
};

/** @typedef {keyof typeof PALETTE} Tone */
const TONES = /** @type {Tone[]} */ (Object.keys(PALETTE));
/** Tinting these helps to recognise a facade. */
const GLAZED = /^Ifc(Window|Plate)/;

/** Bits in a part's versions. Version 1, new or ours, is what an overlay shows around the changes. */
const Version = {
    OLD: 1,
    NEW: 2,
    BASE: 1,
    OURS: 2,
    THEIRS: 4
};

/** @typedef {{tone: Tone, outline: boolean}} Marking */
/** @typedef {(Look & {tone: Tone})[]} Looks By part. */

/**
 * @param {Part} part
 * @param {Item} item
 * @param {number} version
 * @returns {Marking}
 */
function markChange(part, item, version) {
    const superseded = version === OVERLAY && item.status !== "removed" && !(part.versions & Version.NEW);
    return {tone: item.status, outline: superseded};
}

/**
 * What a choice leaves out fades to an outline.
 * @param {Part} part
 * @param {Item} item
 * @param {number} version
 * @returns {Marking}
 */
function markConflict(part, item, version) {
    const sides = part.versions & (Version.OURS | Version.THEIRS);
    if (version !== OVERLAY)
        return {tone: /** @type {const} */ (["base", "ours", "theirs"])[version], outline: false};
    const kept = {ours: Version.OURS, theirs: Version.THEIRS, both: sides}[item.choice ?? "both"];
    const tone = sides === 0     ? "base" :
        sides === Version.OURS   ? "ours" :
        sides === Version.THEIRS ? "theirs" :
                                   "conflict";
    return {tone, outline: !(sides & kept)};
}

/** @type {Map<string, Vector>} */
const CHANNELS = new Map(Object.entries(PALETTE).map(([name, {colour}]) => {
    const number = parseInt(colour.slice(1), 16);
    return [name, [number >> 16, (number >> 8) & 255, number & 255]];
}));

/**
 * A solid space or opening would hide the very things that it makes room for, unless it is all that is
 * selected.
 * @param {SceneObject} object
 * @param {Marking} marking
 * @param {boolean} selected
 */
function layersOfChange(object, marking, selected) {
    if (marking.outline || (object.kind === "void" && !selected))
        return Flag.OUTLINE;
    return Flag.SOLID | Flag.THROUGH | (marking.tone === "removed" ? Flag.HATCHED : 0);
}

/**
 * @param {SceneObject} object
 * @param {boolean} selected
 * @returns {{tone: Tone, flags: number}}
 */
function lookOfUnchanged(object, selected) {
    if (selected)
        return {tone: "picked", flags: Flag.SOLID | Flag.THROUGH};
    return {
        tone: GLAZED.test(object.class) ? "glazing" : "unchanged",
        flags: object.kind === "void" ? 0 : Flag.CONTEXT
    };
}

/**
 * Under a cut, the storey's own changes stay whole, and those of the storeys below lose their colour.
 * @param {State} state
 * @param {Part[]} parts
 * @param {number} version
 * @param {Slice} slice
 * @param {(part: Part) => boolean} isInSection
 * @returns {Looks}
 */
function looksOf(state, parts, version, slice, isInSection) {
    const {objects, kind} = state.file;
    const {storey} = state.display;
    const selection = new Set(state.selection.objects);
    const mark = kind === "diff" ? markChange : markConflict;

    /**
     * @param {Part} part
     * @returns {{tone: Tone, flags: number}}
     */
    function lookOf(part) {
        if (!state.shows(part.object) || !isInSection(part))
            return {tone: "unchanged", flags: 0};
        const object = objects[part.object];
        const selected = selection.has(part.object);
        const whole = selected || object.storey === storey;
        const inSlice = whole || (part.box.high[2] > slice.floor && part.box.low[2] < slice.cut);
        const branch = inSlice ? state.listedBranchOf(part.object) : undefined;
        const item = branch?.items[0];
        const inVersion = part.versions & (version === OVERLAY ? Version.NEW : 1 << version);
        if (!item || !(inVersion || version === OVERLAY))
            return inVersion ? lookOfUnchanged(object, selected) : {tone: "unchanged", flags: 0};
        // An opening that merely goes with its door or wall adds nothing but lines.
        const goesAlong =
            item.objects[0] !== part.object || (branch?.follows && branch !== state.selection.branch);
        if (object.kind === "void" && goesAlong)
            return {tone: "unchanged", flags: 0};
        const marking = mark(part, item, version);
        let layers = layersOfChange(object, marking, selected);
        if (version === OVERLAY && layers & Flag.SOLID)
            layers = marking.tone === "theirs" ? Flag.RIVAL :
                                                 layers | (marking.tone === "ours" ? Flag.CONTESTED : 0);
        return {tone: marking.tone, flags: layers | (whole ? Flag.UNCUT : 0)};
    }

    return parts.map(part => {
        const {tone, flags} = lookOf(part);
        const traits = (part.closed ? Flag.CLOSED : 0) | (selection.has(part.object) ? Flag.SELECTED : 0);
        return {tone, colour: /** @type {Vector} */ (CHANNELS.get(tone)), flags: flags | traits};
    });
}
