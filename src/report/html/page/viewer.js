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
        this.marks = new Marks(byId("marks", HTMLCanvasElement));
        this.camera = new Camera();
        /** @type {ReturnType<typeof looksOf>} */
        this.looks = [];
        this.slice = sliceOf(state.file, scene.parts, state.display.storey);
        this.pending = {frame: 0, timer: 0};

        renderer.load(scene);
        this.measure();
        this.update();
        this.camera.azimuth = firstAzimuth(this.core, this.partsWith(Flag.SOLID));
        this.fit();
        listenToPointers(this.canvas, this);
        listenToArrows(this.canvas, this);
        this.observer = new ResizeObserver(() => this.measure());
        this.observer.observe(this.canvas);
    }

    close() {
        this.observer.disconnect();
        this.cancelDrawing();
    }

    measure() {
        const [width, height] = [Math.max(1, this.canvas.clientWidth), Math.max(1, this.canvas.clientHeight)];
        if (width === this.camera.width && height === this.camera.height)
            return;
        Object.assign(this.camera, {width, height});
        this.redraw(true);
    }

    /** Follows a change of state. */
    update() {
        this.slice = sliceOf(this.state.file, this.parts, this.state.display.storey);
        this.looks = looksOf(this.state, this.parts, this.slice);
        this.renderer.setLooks(this.looks);
        this.marks.update(this.parts, this.looks);
        showLegend(this.state, this.parts, this.looks);
        this.redraw(true);
    }

    /** @param {number} flags any of them */
    partsWith(flags) {
        return this.parts.filter((_, index) => this.looks[index].flags & flags);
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
            const {camera, state} = this;
            const depth = 2 * (this.coreBox.diagonal + camera.scale * (camera.width + camera.height));
            const {seeThrough} = state.display;
            this.renderer.draw(camera, {depth, cut: this.slice.cut, seeThrough, draft});
            this.marks.draw(camera);
            this.canvas.setAttribute("aria-busy", String(draft));
            if (draft)
                this.pending.timer = setTimeout(() => this.redraw(), SETTLE_TIME);
        });
    }

    /**
     * @param {{box: Box}[]} parts
     * @param {number} share
     */
    frame(parts, share) {
        this.camera.frame(parts, share);
        this.redraw();
    }

    /** Shows the building, and the changes around it. */
    fit() {
        const shown =
            this.partsWith(Flag.CONTEXT | Flag.SOLID).filter(part => part.box.low[2] < this.slice.cut);
        const near = (/** @type {Part} */ part) =>
            distance(part.centre, this.coreBox.centre) < 3 * this.coreBox.diagonal;
        const wanted = new Set(this.core.concat(this.partsWith(Flag.SOLID).filter(near)));
        const parts = shown.filter(part => wanted.has(part));
        // There are none in the old version of a model that was moved far away.
        this.frame(parts.length > 0 ? parts : shown, 0.84);
    }

    fitChanges() {
        this.frame(this.partsWith(Flag.SOLID | Flag.OUTLINE), 0.6);
    }

    selectedParts() {
        return this.parts.filter((_, index) => {
            const {flags} = this.looks[index];
            return flags & Flag.SELECTED && flags & (Flag.SOLID | Flag.OUTLINE);
        });
    }

    fitSelection() {
        this.frame(this.selectedParts(), 0.4);
    }

    /** Brings the selection into view if it is outside, and leaves the camera alone if not. */
    revealSelection() {
        const parts = this.selectedParts();
        if (parts.length === 0 || parts.some(part => this.camera.sees(part.centre)))
            return;
        const {scale} = this.camera;
        this.frame(parts, 0.6);
        this.camera.scale = Math.max(scale, this.camera.scale);
    }

    togglePlan() {
        const grain = grainOf(this.core);
        const isPlan = this.camera.altitude === STRAIGHT_DOWN;
        this.camera.altitude = isPlan ? BIRDS_EYE : STRAIGHT_DOWN;
        this.camera.azimuth = isPlan ? firstAzimuth(this.core, this.partsWith(Flag.SOLID)) : grain;
        this.fit();
    }

    /**
     * Selects what shows at a place: a change before its surroundings.
     * @param {number} x
     * @param {number} y
     */
    pick(x, y) {
        const [context, solid, through, outline] = LAYERS.map(layer => this.renderer.probe(layer, x, y));
        const front = solid && (!context || solid.depth <= context.depth) ? solid : context;
        const hit = this.state.display.seeThrough ? through ?? outline ?? context : front ?? outline;
        const part = this.marks.partAt(x, y) ?? hit?.part;
        if (part) {
            this.camera.pivotAt(part.centre);
            this.state.selectObject(part.object);
        } else {
            this.state.select(undefined);
        }
    }
}

/**
 * Names the colours that are in the picture.
 * @param {State} state
 * @param {Part[]} parts
 * @param {ReturnType<typeof looksOf>} looks
 */
function showLegend(state, parts, looks) {
    /** @type {Set<Tone>} */
    const solids = new Set();
    /** @type {Set<string>} */
    const outlines = new Set();
    looks.forEach(({tone, flags}, index) => {
        const isVoid = state.file.objects[parts[index].object].kind === "void";
        if (flags & Flag.SOLID || (flags & Flag.OUTLINE && isVoid && tone !== "base"))
            solids.add(tone);
        else if (flags & Flag.OUTLINE)
            outlines.add(state.file.kind === "diff" ? "As it was" : tone === "base" ? "Base" : "Not chosen");
    });
    const named = TONES.filter(tone => solids.has(tone) && PALETTE[tone].name);
    const items = named.map(tone => make("li", {}, swatch(tone), PALETTE[tone].name));
    outlines.forEach(name => items.push(make("li", {}, swatch("base", true), name)));
    fill("legend", ...items);
    byId("legend", HTMLElement).hidden = items.length === 0;
}
