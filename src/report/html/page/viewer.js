// The 3D view of one file.

const SETTLE_TIME = 180; // milliseconds after the last movement, until the picture is drawn in full

class Viewer {
    /**
     * @param {Renderer} renderer
     * @param {State} state
     * @param {Scene} scene
     */
    constructor(renderer, state, scene) {
        this.renderer = renderer;
        this.state = state;
        this.parts = scene.parts;
        this.core = coreOf(scene.parts, state.file);
        this.coreBox = Box.around(this.core);
        this.canvas = byId("view", HTMLCanvasElement);
        this.pen =
            /** @type {CanvasRenderingContext2D} */ (byId("marks", HTMLCanvasElement).getContext("2d"));
        this.section = new Section(this.core.concat(this.changesNearby()), grainOf(this.core));
        this.camera = new Camera();
        /** @type {Marks[]} By pane. */
        this.marks = [];
        /** @type {number[]} By part: the flags that it has in any pane. */
        this.flags = [];
        this.slice = sliceOf(state.file, scene.parts, state.display.storey);
        this.pending = {frame: 0, timer: 0};

        renderer.load(scene);
        this.update();
        this.camera.azimuth = firstAzimuth(this.core, this.partsWith(COLOURED));
        this.fit();
        if (state.selection.branch)
            this.frame(this.selectedParts(), 0.5, this.camera.scale / 4);
        listenToPointers(this.canvas, this);
        listenToArrows(this.canvas, this);
        this.observer = new ResizeObserver(() => this.measure());
        this.observer.observe(this.canvas);
    }

    close() {
        this.observer.disconnect();
        this.cancelDrawing();
    }

    /** Those that are not far out, where they would make the building a speck. */
    changesNearby() {
        const {centre, diagonal} = this.coreBox;
        return this.parts.filter(
            part => this.state.branchesOf[part.object].length > 0 &&
                distance(part.centre, centre) < 3 * diagonal);
    }

    /** What was in view stays so when the panes change their size. */
    measure() {
        const {camera, canvas} = this;
        const [width, height] =
            [Math.max(1, canvas.clientWidth / this.state.panes.length), Math.max(1, canvas.clientHeight)];
        if (width === camera.width && height === camera.height)
            return;
        camera.scale *= Math.min(camera.width, 1.4 * camera.height) / Math.min(width, 1.4 * height);
        Object.assign(camera, {width, height});
        this.redraw(true);
    }

    /** Follows a change of state. */
    update() {
        const {state, parts, section} = this;
        const [box, isCut] = [section.boxOf(state.display.sides, true), state.hasSection];
        this.slice = sliceOf(state.file, parts, state.display.storey);
        const panes = state.panes.map(
            version =>
                looksOf(state, parts, version, this.slice, part => !isCut || section.reaches(box, part)));
        this.flags = parts.map((_, index) => panes.reduce((all, looks) => all | looks[index].flags, 0));
        this.marks = panes.map(looks => new Marks(this.pen, parts, looks));
        this.renderer.setLooks(panes);
        showLegend(state, parts, panes);
        this.measure();
        this.redraw(true);
    }

    /** @param {number} flags any of them */
    partsWith(flags) {
        return this.parts.filter((_, index) => this.flags[index] & flags);
    }

    /** @returns {Shot} */
    get shot() {
        const {camera, section, state: {display}} = this;
        return {
            depth: 2 * (this.coreBox.diagonal + camera.scale * (camera.width + camera.height)),
            cut: this.slice.cut,
            section,
            box: section.boxOf(display.sides, true),
            seeThrough: display.seeThrough,
        };
    }

    drawMarks() {
        const {camera, state, pen: {canvas}} = this;
        const density = Math.max(2, devicePixelRatio);
        const edges = state.hasSection ? this.section.edgesOf(state.display.sides) : [];
        canvas.width = camera.width * this.marks.length * density;
        canvas.height = camera.height * density;
        state.panes.forEach((version, pane) => {
            const spots = state.selectedItem?.spots?.filter(
                ({side}) => version === OVERLAY || side === state.versionNames[version]);
            this.marks[pane].draw(camera, pane, edges, spots ?? []);
        });
    }

    cancelDrawing() {
        cancelAnimationFrame(this.pending.frame);
        clearTimeout(this.pending.timer);
    }

    /** @param {boolean} draft whether to answer quickly, and draw in full once nothing more follows */
    redraw(draft = false) {
        this.cancelDrawing();
        this.canvas.setAttribute("aria-busy", "true");
        this.pending.frame = requestAnimationFrame(() => {
            this.renderer.draw(this.camera, this.shot, draft);
            this.drawMarks();
            this.canvas.setAttribute("aria-busy", String(draft));
            if (draft)
                this.pending.timer = setTimeout(() => this.redraw(), SETTLE_TIME);
        });
    }

    /**
     * @param {{box: Box}[]} parts
     * @param {number} share
     * @param {number} finest the least scale to zoom in to
     */
    frame(parts, share, finest = 0) {
        this.camera.frame(parts, share);
        this.camera.scale = Math.max(finest, this.camera.scale);
        this.redraw();
    }

    /** Shows the building, and the changes around it. */
    fit() {
        const shown =
            this.partsWith(Flag.CONTEXT | COLOURED).filter(part => part.box.low[2] < this.slice.cut);
        const wanted = new Set(this.core.concat(this.changesNearby()));
        const parts = shown.filter(part => wanted.has(part));
        // There are none in the old version of a model that was moved far away.
        this.frame(parts.length > 0 ? parts : shown, 0.84);
    }

    fitChanges() {
        this.frame(this.partsWith(COLOURED | Flag.OUTLINE), 0.6);
    }

    selectedParts() {
        return this.parts.filter(
            (_, index) => this.flags[index] & Flag.SELECTED && this.flags[index] & (COLOURED | Flag.OUTLINE));
    }

    boxSelection() {
        const selected = new Set(this.state.selection.objects);
        const parts = this.parts.filter(part => selected.has(part.object));
        if (parts.length === 0)
            return;
        const sides = this.section.sidesAround(parts);
        this.state.setDisplay({sides, storey: -1, isolated: new Set()});
        this.frame(
            this.section.edgesOf(sides).map(([from, to]) => ({box: new Box().add(from).add(to)})), 0.85);
    }

    fitSelection() {
        this.frame(this.selectedParts(), 0.4);
    }

    /** Brings the selection into view if it is outside, and leaves the camera alone if not. */
    revealSelection() {
        const parts = this.selectedParts();
        if (parts.length === 0 || parts.some(part => this.camera.sees(part.centre)))
            return;
        this.frame(parts, 0.6, this.camera.scale);
    }

    togglePlan() {
        const grain = grainOf(this.core);
        const isPlan = this.camera.altitude === STRAIGHT_DOWN;
        this.camera.altitude = isPlan ? BIRDS_EYE : STRAIGHT_DOWN;
        this.camera.azimuth = isPlan ? firstAzimuth(this.core, this.partsWith(COLOURED)) : grain;
        this.fit();
    }

    /**
     * Selects what shows at a place: a change before its surroundings.
     * @param {number} x
     * @param {number} y
     */
    pick(x, y) {
        const pane = Math.min(Math.floor(x / this.camera.width), this.marks.length - 1);
        x -= pane * this.camera.width;
        if (this.marks.length > 1)
            this.renderer.record(this.camera, this.shot, pane);
        const [context, solid, through, outline, rival] =
            LAYERS.map(layer => this.renderer.probe(layer, x, y));
        const nearest = (/** @type {(typeof solid)[]} */...hits) =>
            hits.reduce((best, hit) => hit && (!best || hit.depth < best.depth) ? hit : best);
        const hit = this.state.display.seeThrough ? nearest(through, rival) ?? outline ?? context :
                                                    nearest(solid, rival, context) ?? outline;
        const part = this.marks[pane].partAt(x, y) ?? hit?.part;
        if (part) {
            this.camera.pivotAt(part.centre);
            this.state.selectObject(part.object);
        } else {
            this.state.select(undefined);
        }
    }
}
