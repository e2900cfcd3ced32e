// The section box. Its sides run along the building, not along the world's axes.

const SIDE_NAMES = [["Left", "Right"], ["Front", "Back"], ["Bottom", "Top"]];
const SECTION_MARGIN = 1; // metres around a selection
const ENDLESS = 1e15;

class Section {
    /**
     * @param {Part[]} parts what the sliders are to span
     * @param {number} grain the angle along which the building runs
     */
    constructor(parts, grain) {
        this.turn = [Math.cos(grain), Math.sin(grain)];
        this.extent = this.around(parts, 0.05);
    }

    /**
     * From the world to the box's own axes, or back.
     * @param {Vector} point
     * @returns {Vector}
     */
    turned([x, y, z], back = false) {
        const [cos, sin] = [this.turn[0], back ? -this.turn[1] : this.turn[1]];
        return [x * cos + y * sin, y * cos - x * sin, z];
    }

    /**
     * In the box's own axes.
     * @param {Part[]} parts
     * @param {number} margin
     */
    around(parts, margin) {
        const box = new Box();
        for (const part of parts)
            part.box.corners.forEach(corner => box.add(this.turned(corner)));
        return box.add(plus(box.low, [1, 1, 1], -margin)).add(plus(box.high, [1, 1, 1], margin));
    }

    /**
     * @param {Part[]} parts
     * @returns {Sides}
     */
    sidesAround(parts) {
        const {low, high} = this.extent;
        const sharesOf = (/** @type {Vector} */ corner) =>
            /** @type {Vector} */ (
                corner.map((value, axis) => (value - low[axis]) / (high[axis] - low[axis])));
        const box = this.around(parts, SECTION_MARGIN);
        return [sharesOf(box.low), sharesOf(box.high)];
    }

    /**
     * In the box's own axes.
     * @param {Sides} sides
     * @param {boolean} open whether a side whose slider is at its end cuts nothing, however far out
     */
    boxOf(sides, open) {
        const {low, high} = this.extent;
        const box = new Box();
        sides.forEach((shares, end) => box.add(/** @type {Vector} */ (shares.map((share, axis) => {
            return open && share === end ? (2 * end - 1) * ENDLESS :
                                           low[axis] + share * (high[axis] - low[axis]);
        }))));
        return box;
    }

    /**
     * Whether a part may reach into a box.
     * @param {Box} box from boxOf()
     * @param {Part} part
     */
    reaches(box, part) {
        const [cos, sin] = this.turn.map(Math.abs);
        const [x, y, z] = plus(part.box.high, part.centre, -1);
        const half = [x * cos + y * sin, x * sin + y * cos, z];
        return this.turned(part.centre)
            .every(
                (middle, axis) =>
                    middle + half[axis] >= box.low[axis] && middle - half[axis] <= box.high[axis]);
    }

    /**
     * The twelve edges, in the world.
     * @param {Sides} sides
     * @returns {[Vector, Vector][]}
     */
    edgesOf(sides) {
        const corners = this.boxOf(sides, false).corners.map(corner => this.turned(corner, true));
        return corners.flatMap(
            (from, i) => [1, 2, 4].filter(bit => !(i & bit)).map(bit => /** @type {[Vector, Vector]} */ ([
                                                                     from, corners[i | bit]
                                                                 ])));
    }
}

/** @param {State} state */
function offerSection(state) {
    const cut = byId("cut", HTMLSelectElement);
    cut.replaceChildren(new Option("All storeys", "-1"));
    state.file.storeys.forEach(({name}, index) => cut.add(new Option(`Cut at ${name}`, String(index)), 1));
    cut.hidden = state.file.storeys.length === 0;
    cut.onchange = () => state.setDisplay({storey: Number(cut.value)});
    fill("sides", ...SIDE_NAMES.flatMap((names, axis) => names.map((name, end) => {
        const slider =
            make("input", {type: "range", id: `side-${end}-${axis}`, min: "0", max: "1", step: "0.002"});
        slider.oninput = () => {
            const sides = /** @type {Sides} */ (state.display.sides.map(corner => [...corner]));
            sides[end][axis] = Math[end ? "max" : "min"](slider.valueAsNumber, sides[1 - end][axis]);
            state.setDisplay({sides});
        };
        return make("label", {}, make("span", {}, name), slider);
    })));
}

/** @param {State} state */
function showSection({display}) {
    byId("cut", HTMLSelectElement).value = String(display.storey);
    display.sides.forEach(
        (shares, end) => shares.forEach(
            (share, axis) => byId(`side-${end}-${axis}`, HTMLInputElement).value = String(share)));
}
