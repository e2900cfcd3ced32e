// Puts the page together, and passes each change of state on to the parts that show it.

class Page {
    /** @param {ReportFile} file */
    constructor(file) {
        this.state = new State(file, aspect => this.follow(aspect));
        /** @type {Viewer | undefined} There is none without WebGL, or without geometry. */
        this.viewer = undefined;
        this.list = new List(this.state, () => this.viewer?.fitSelection());
        this.closed = false;
        this.showHeader();
        this.offerToolbar();
        showDetails(this.state);
        showCommand(this.state);
        document.onkeydown = event => this.shortcut(event);
        if (file.kind === "merge")
            this.state.select(this.state.listed.at(0));
    }

    /** @param {() => Renderer} getRenderer throws if there can be none */
    async openViewer(getRenderer) {
        const {file, entriesOf} = this.state;
        try {
            const renderer = getRenderer();
            const scene = await readScene(
                file.geometry, object => entriesOf[object].some(entry => entry.status !== "equivalent"));
            if (this.closed)
                return;
            if (scene.parts.length === 0)
                throw new Error("the model has no bodies to show");
            showNotice("");
            this.viewer = new Viewer(renderer, this.state, scene);
        } catch (error) {
            showNotice(`There is no 3D view: ${error instanceof Error ? error.message : error}.`);
        }
    }

    close() {
        this.closed = true;
        this.viewer?.close();
    }

    /** @param {Aspect} aspect */
    follow(aspect) {
        this.viewer?.update();
        if (aspect === "selection") {
            showDetails(this.state);
            this.list.showSelection();
            this.viewer?.revealSelection();
        } else if (aspect === "display") {
            this.showDisplay();
        } else {
            this.list.rebuild();
            showChoice(this.state);
            showCommand(this.state);
        }
    }

    showHeader() {
        const {file, versionNames} = this.state;
        const named = file.labels.map(
            (label, version) =>
                label === versionNames[version] ? "" : `${capitalised(versionNames[version])}: ${label}`);
        document.title = `${file.path}: ${file.summary}`;
        fill("title", file.path);
        fill("versions", file.kind === "diff" ? file.labels.join(" → ") : named.filter(Boolean).join(" · "));
        fill("summary", file.summary);
        fill("similarity", file.similarity === null ? "" : `${file.similarity.toFixed(1)}% similar`);
        byId("similarity", HTMLElement).title =
            "The share of the old file's distinct instances that the new one has too";
    }

    /** In the order of their buttons. */
    get versions() {
        return [...this.state.versionNames.keys(), OVERLAY];
    }

    offerToolbar() {
        const {state} = this;
        const cut = byId("cut", HTMLSelectElement);
        fill("views", ...this.versions.map(version => {
            const name = capitalised(state.versionNames[version] ?? "overlay");
            return toggle(false, () => state.setDisplay({version}), name);
        }));
        cut.replaceChildren(new Option("All storeys", "-1"));
        state.file.storeys.forEach(
            ({name}, index) => cut.add(new Option(`Cut at ${name}`, String(index)), 1));
        cut.hidden = state.file.storeys.length === 0;
        cut.onchange = () => state.setDisplay({storey: Number(cut.value)});
        byId("fit", HTMLElement).onclick = () => this.viewer?.fit();
        byId("fit-changes", HTMLElement).onclick = () => this.viewer?.fitChanges();
        byId("plan", HTMLElement).onclick = () => this.viewer?.togglePlan();
        byId("through", HTMLElement).onclick = () =>
            state.setDisplay({seeThrough: !state.display.seeThrough});
        this.showDisplay();
    }

    showDisplay() {
        const {version, seeThrough} = this.state.display;
        press(byId("views", HTMLElement), this.versions.indexOf(version));
        byId("through", HTMLElement).setAttribute("aria-pressed", String(seeThrough));
    }

    /** @param {KeyboardEvent} event */
    shortcut(event) {
        const {state} = this;
        const typing = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
        const click = (/** @type {string} */ id) => () => byId(id, HTMLElement).click();
        /** @type {Record<string, (() => void) | undefined>} */
        const actions = {
            "/": () => byId("search", HTMLElement).focus(),
            "escape": () => state.select(undefined),
            "z": () => this.viewer?.fitSelection(),
            "f": click("fit"),
            "c": click("fit-changes"),
            "p": click("plan"),
            "t": click("through"),
        };
        this.versions.forEach((version, index) => actions[index + 1] = () => state.setDisplay({version}));
        const action = actions[event.key.toLowerCase()];
        if (!action || typing || event.ctrlKey || event.metaKey || event.altKey)
            return;
        event.preventDefault();
        action();
    }
}

/**
 * With a notice, the list takes the place of the view.
 * @param {string} text
 */
function showNotice(text) {
    fill("notice", text);
    byId("notice", HTMLElement).hidden = !text;
    byId("main", HTMLElement).classList.toggle("flat", Boolean(text));
}

/** @param {ReportFile[]} files */
function start(files) {
    const canvas = byId("view", HTMLCanvasElement);
    const chooser = byId("files", HTMLSelectElement);
    /** @type {Renderer | undefined} */
    let renderer;
    /** @type {Page | undefined} */
    let page;

    function getRenderer() {
        const gl = canvas.getContext("webgl2", {alpha: false, antialias: false, depth: false});
        if (!gl)
            throw new Error("this browser does not offer WebGL 2");
        return renderer ??= new Renderer(gl);
    }

    function open() {
        page?.close();
        page = new Page(files[chooser.selectedIndex]);
        page.openViewer(getRenderer);
    }

    files.forEach(file => chooser.add(new Option(file.path)));
    chooser.hidden = files.length < 2;
    byId("title", HTMLElement).hidden = !chooser.hidden;
    chooser.onchange = open;
    canvas.addEventListener("webglcontextlost", event => {
        event.preventDefault();
        showNotice("There is no 3D view: the graphics card has dropped it.");
    });
    canvas.addEventListener("webglcontextrestored", () => {
        renderer = undefined;
        open();
    });
    if (files.length > 0) {
        open();
    } else {
        showNotice("No model has changed.");
        byId("main", HTMLElement).replaceChildren();
    }
}

start(JSON.parse(byId("report", HTMLScriptElement).text));
