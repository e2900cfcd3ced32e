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
        showDetails(this);
        passOnChoices(this.state);
        document.onkeydown = event => this.shortcut(event);
        if (file.kind === "merge") {
            const first =
                file.items[ASKED - 1] ?? this.state.leaves.find(leaf => !leaf.items[0].choice)?.items[0];
            this.state.select(this.state.leaves.find(leaf => leaf.items[0] === first));
        }
    }

    /** @param {() => Renderer} getRenderer throws if there can be none */
    async openViewer(getRenderer) {
        const {file, branchesOf} = this.state;
        try {
            const renderer = getRenderer();
            const scene = await readScene(
                file.geometry,
                object => branchesOf[object].some(({items}) => items[0].status !== "equivalent"));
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
            showDetails(this);
            this.list.showSelection();
            this.viewer?.revealSelection();
        } else if (aspect === "display") {
            this.showDisplay();
        } else {
            this.list.rebuild();
        }
        if (aspect === "choice") {
            showChoice(this.state);
            passOnChoices(this.state);
        }
    }

    isolate() {
        this.state.isolateSelection();
        this.viewer?.fitSelection();
    }

    boxSelection() {
        this.viewer?.boxSelection();
        this.showSectionPanel(true);
    }

    /** @param {boolean} shown */
    showSectionPanel(shown) {
        byId("section", HTMLElement).hidden = !shown;
        byId("cutting", HTMLElement).setAttribute("aria-pressed", String(shown));
    }

    showHeader() {
        const {file, versionNames} = this.state;
        const named = file.labels.map(
            (label, version) =>
                label === versionNames[version] ? "" : `${capitalised(versionNames[version])}: ${label}`);
        document.title = `${file.path}: ${figuresOf(file)[0][0]}`;
        fill("title", file.path.split(/[\\/]/).at(-1) ?? "");
        byId("title", HTMLElement).title = file.path;
        fill(
            "versions",
            file.kind === "diff" ? withoutCommonFolders(file.labels).join(" → ") :
                                   named.filter(Boolean).join(" · "));
        explain(file);
    }

    /** In the order of their buttons. */
    get versions() {
        return [...this.state.versionNames.keys(), OVERLAY, SIDE_BY_SIDE];
    }

    offerToolbar() {
        const {state} = this;
        fill("views", ...this.versions.map(version => {
            const name = state.versionNames[version] ?? (version === OVERLAY ? "overlay" : "side by side");
            return toggle(false, () => state.setDisplay({version}), capitalised(name));
        }));
        const actions = {
            "fit": () => this.viewer?.fit(),
            "fit-changes": () => this.viewer?.fitChanges(),
            "plan": () => this.viewer?.togglePlan(),
            "through": () => state.setDisplay({seeThrough: !state.display.seeThrough}),
            "cutting": () => this.showSectionPanel(byId("section", HTMLElement).hidden),
            "show-all": () => state.showAll(),
        };
        Object.entries(actions).forEach(([id, act]) => byId(id, HTMLElement).onclick = act);
        fill("fit-changes", state.file.kind === "diff" ? "Fit changes" : "Fit conflicts");
        offerSection(state);
        this.showDisplay();
    }

    showDisplay() {
        const {display, panes, versionNames, showsAll} = this.state;
        const captions =
            panes.map(version => make("div", {}, make("span", {}, capitalised(versionNames[version] ?? ""))));
        press(byId("views", HTMLElement), this.versions.indexOf(display.version));
        byId("through", HTMLElement).setAttribute("aria-pressed", String(display.seeThrough));
        byId("show-all", HTMLElement).hidden = showsAll;
        fill("panes", ...panes.length > 1 ? captions : []);
        showSection(this.state);
    }

    /** @param {KeyboardEvent} event */
    shortcut(event) {
        const {state} = this;
        const typing = event.target === byId("search", HTMLElement) ||
            event.target instanceof HTMLSelectElement || byId("help", HTMLDialogElement).open;
        const click = (/** @type {string} */ id) => () => byId(id, HTMLElement).click();
        /** @type {Record<string, (() => void) | undefined>} */
        const actions = {
            "/": () => byId("search", HTMLElement).focus(),
            "escape": () => state.select(undefined),
            "z": () => this.viewer?.fitSelection(),
            "i": () => this.isolate(),
            "h": () => state.hideSelection(),
            "x": () => this.boxSelection(),
            "a": click("show-all"),
            "b": click("cutting"),
            "?": click("ask"),
            "f": click("fit"),
            "c": click("fit-changes"),
            "p": click("plan"),
            "t": click("through"),
        };
        this.versions.forEach((version, index) => actions[index + 1] = () => state.setDisplay({version}));
        const act = actions[event.key.toLowerCase()];
        if (!act || typing || event.ctrlKey || event.metaKey || event.altKey)
            return;
        event.preventDefault();
        act();
    }
}

/**
 * Labels may be revisions such as origin/main, which keep their slashes.
 * @param {string[]} labels
 */
function withoutCommonFolders([old, next]) {
    const folders = old.match(/^.*[\\/](?=.*\.ifc(zip)?$)/i)?.[0].split(/(?<=[\\/])/) ?? [];
    while (!next.startsWith(folders.join("")))
        folders.pop();
    return [old, next].map(label => label.slice(folders.join("").length));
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
