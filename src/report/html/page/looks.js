// How each part is drawn.

/**
 * Colours that differ in lightness and in blue against yellow too, for those who confuse red and green. Each
 * kind of change also has a sign, written in `ink`, and what is removed is hatched. The legend shows `name`.
 */
const PALETTE = {
    added: {colour: "#009e73", sign: "+", ink: "#fff", name: "Added"},
    removed: {colour: "#d54400", sign: "−", ink: "#fff", name: "Removed"},
    modified: {colour: "#ffd21f", sign: "~", ink: "#000", name: "Modified"},
    moved: {colour: "#3a58e0", sign: "→", ink: "#fff", name: "Moved"},
    equivalent: {colour: "#b4bfd0", sign: "≈", ink: "#000", name: "Equivalent"},
    ours: {colour: "#56b4e9", sign: "", ink: "#000", name: "Ours"},
    theirs: {colour: "#e69f00", sign: "", ink: "#000", name: "Theirs"},
    conflict: {colour: "#8a2a6b", sign: "!", ink: "#fff", name: "Same shape on both sides"},
    base: {colour: "#7d8694", sign: "", ink: "#fff", name: "Base"},
    unchanged: {colour: "#f6f6f4", sign: "", ink: "#000", name: ""},
    glazing: {colour: "#d9e3e8", sign: "", ink: "#000", name: ""},
    picked: {colour: "#c4c7cc", sign: "", ink: "#000", name: ""},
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

/**
 * @param {Part} part
 * @param {Entry} entry
 * @param {number} version
 * @returns {Marking}
 */
function markChange(part, entry, version) {
    const superseded = version === OVERLAY && entry.status !== "removed" && !(part.versions & Version.NEW);
    return {tone: entry.status, outline: superseded};
}

/**
 * What a choice leaves out fades to an outline.
 * @param {Part} part
 * @param {Entry} entry
 * @param {number} version
 * @returns {Marking}
 */
function markConflict(part, entry, version) {
    const sides = part.versions & (Version.OURS | Version.THEIRS);
    if (version !== OVERLAY)
        return {tone: /** @type {const} */ (["base", "ours", "theirs"])[version], outline: false};
    const kept = {ours: Version.OURS, theirs: Version.THEIRS, both: sides}[entry.choice ?? "both"];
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
 * @param {Slice} slice
 * @returns {(Look & {tone: Tone})[]}
 */
function looksOf(state, parts, slice) {
    const {objects, kind} = state.file;
    const {version, storey} = state.display;
    const selection = new Set(state.selection.objects);
    const mark = kind === "diff" ? markChange : markConflict;

    /**
     * @param {Part} part
     * @returns {{tone: Tone, flags: number}}
     */
    function lookOf(part) {
        const object = objects[part.object];
        const selected = selection.has(part.object);
        const whole = selected || object.storey === storey;
        const inSlice = whole || (part.box.high[2] > slice.floor && part.box.low[2] < slice.cut);
        const entry = inSlice ? state.listedEntryOf(part.object) : undefined;
        const inVersion = part.versions & (version === OVERLAY ? Version.NEW : 1 << version);
        if (!entry || !(inVersion || version === OVERLAY))
            return inVersion ? lookOfUnchanged(object, selected) : {tone: "unchanged", flags: 0};
        // An opening that merely goes with its door or wall adds nothing but lines.
        if (object.kind === "void" && entry.objects.some(other => objects[other].kind !== "void"))
            return {tone: "unchanged", flags: 0};
        const marking = mark(part, entry, version);
        const layers = layersOfChange(object, marking, selected);
        return {tone: marking.tone, flags: layers | (whole ? Flag.UNCUT : 0)};
    }

    return parts.map(part => {
        const {tone, flags} = lookOf(part);
        const traits = (part.closed ? Flag.CLOSED : 0) | (selection.has(part.object) ? Flag.SELECTED : 0);
        return {tone, colour: /** @type {Vector} */ (CHANNELS.get(tone)), flags: flags | traits};
    });
}
