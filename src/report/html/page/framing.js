// Choosing what to look at, and from where.

const QUARTER_TURN = Math.PI / 2;
const PLAN_HEIGHT = 1.4; // metres above the floor

/**
 * The building as it is now: without the terrain, and without what strays far from the rest.
 * @param {Part[]} parts
 * @param {ReportFile} file
 */
function coreOf(parts, file) {
    const solids =
        parts.filter(part => part.versions & Version.NEW && file.objects[part.object].kind === "solid");
    const candidates = solids.length > 0 ? solids : parts;
    const middle = /** @type {Vector} */ (
        [0, 1, 2].map(axis => quantile(candidates.map(part => part.centre[axis]), 0.5)));
    const extents = candidates.map(part => distance(part.centre, middle) + part.box.diagonal / 2);
    const limit = Math.max(30, 5 * quantile(extents, 0.9));
    return candidates.filter((_, index) => extents[index] <= limit);
}

/**
 * The angle, within a quarter turn, along which most of the building runs.
 * @param {Part[]} parts
 */
function grainOf(parts) {
    const bins = 900;
    const weights = new Array(bins).fill(0);
    for (const {pieces, box} of parts) {
        const [x, y] = pieces[0].axes[0];
        const quarters = Math.atan2(y, x) / QUARTER_TURN;
        weights[Math.round((quarters + 2.5) * bins) % bins] += box.diagonal * Math.hypot(x, y);
    }
    return (weights.indexOf(Math.max(...weights)) / bins - 0.5) * QUARTER_TURN;
}

/**
 * Looks at the corner of the building that is nearest to the changes.
 * @param {Part[]} core
 * @param {Part[]} changes
 */
function firstAzimuth(core, changes) {
    const middle = Box.around(core).centre;
    const lean = changes.reduce(
        (sum, part) => plus(sum, plus(part.centre, middle, -1)), /** @type {Vector} */ ([0, 0, 0]));
    const nearness = (/** @type {number} */ azimuth) => dot(lean, [Math.sin(azimuth), -Math.cos(azimuth), 0]);
    const grain = grainOf(core);
    const corners = [0, 1, 2, 3].map(quarter => grain + 0.6 + quarter * QUARTER_TURN);
    return corners.reduce((best, azimuth) => nearness(azimuth) > nearness(best) + 0.01 ? azimuth : best);
}

/** @typedef {{floor: number, cut: number}} Slice The elevations between which a storey is shown. */

/**
 * Cuts as a floor plan does, unless the storey is too low for that.
 * @param {ReportFile} file
 * @param {Part[]} parts
 * @param {number} storey
 * @returns {Slice}
 */
function sliceOf(file, parts, storey) {
    if (storey < 0)
        return {floor: -Infinity, cut: Infinity};
    const own = parts.filter(part => file.objects[part.object].storey === storey);
    let floor = file.storeys[storey].elevation;
    // In some models a storey's elevation is nowhere near what it contains.
    if (own.length > 0 && !own.some(({box}) => box.low[2] < floor + PLAN_HEIGHT && box.high[2] > floor + 0.1))
        floor = quantile(own.map(({box}) => box.low[2]), 0.5);
    const ceiling = file.storeys.slice(storey + 1).find(({elevation}) => elevation > floor + 0.5);
    return {
        floor: floor + 0.01,
        cut: floor + Math.min(PLAN_HEIGHT, ((ceiling?.elevation ?? Infinity) - floor) * 0.7)
    };
}
