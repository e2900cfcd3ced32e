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
 * The elevation of the cutting plane: as for a floor plan, unless the storey is too low.
 * @param {State} state
 */
function cutElevation(state) {
    const {storey} = state.display;
    if (storey < 0)
        return Infinity;
    const [floor, ...above] = state.file.storeys.slice(storey).map(({elevation}) => elevation);
    const ceiling = above.find(elevation => elevation > floor + 0.5) ?? Infinity;
    return floor + Math.min(1.4, (ceiling - floor) * 0.7);
}

/**
 * Under a cut, the storey's own changes stay whole, and those of the storeys below lose their colour.
 * @param {State} state
 * @param {Part[]} parts
 * @returns {(Look & {tone: Tone})[]}
 */
function looksOf(state, parts) {
    const {version, storey} = state.display;
    const selection = new Set(state.selection.objects);
    const cut = cutElevation(state);
    const floor = storey < 0 ? -Infinity : state.file.storeys[storey].elevation + 0.01;
    const mark = state.file.kind === "diff" ? markChange : markConflict;

    return parts.map(part => {
        const {class: className, storey: ownStorey, kind} = state.file.objects[part.object];
        const selected = selection.has(part.object);
        const whole = selected || ownStorey === storey;
        const entry = whole || (part.box.high[2] > floor && part.box.low[2] < cut) ?
            state.listedEntryOf(part.object) :
            undefined;
        const inVersion = part.versions & (version === OVERLAY ? Version.NEW : 1 << version);
        let flags = part.closed ? Flag.CLOSED : 0;
        /** @type {Tone} */
        let tone = GLAZED.test(className) ? "glazing" : "unchanged";

        if (entry && (inVersion || version === OVERLAY)) {
            const marking = mark(part, entry, version);
            tone = marking.tone;
            // A solid space or opening would hide the very things that it makes room for.
            flags |=
                marking.outline || (kind === "void" && !selected) ? Flag.OUTLINE : Flag.SOLID | Flag.THROUGH;
            flags |= (whole ? Flag.UNCUT : 0) | (tone === "removed" ? Flag.HATCHED : 0);
        } else if (inVersion && (kind !== "void" || selected)) {
            tone = selected ? "picked" : tone;
            flags |= selected ? Flag.SOLID | Flag.THROUGH : Flag.CONTEXT;
        }
        return {
            tone,
            colour: /** @type {Vector} */ (CHANNELS.get(tone)),
            flags: flags | (selected ? Flag.SELECTED : 0)
        };
    });
}
