// Takes the files, shows the report in a frame, and saves what comes of them.

const MOST_FILES = 3;

/** @param {string} id */
function element(id) {
    const found = document.getElementById(id);
    if (!found)
        throw new Error(`the page lacks #${id}`);
    return found;
}

/** @param {string} text which may be empty */
function showError(text) {
    element("error").textContent = text;
    element("error").hidden = !text;
}

/**
 * @param {string} phase empty when all is done
 * @param {number | null} share
 */
function showProgress(phase, share = null) {
    element("working").hidden = !phase;
    element("phase").textContent = `${phase}…`;
    if (share === null)
        element("progress").removeAttribute("value");
    else
        element("progress").setAttribute("value", String(share));
}

/**
 * @param {string} name
 * @param {Uint8Array} bytes
 */
function download(name, bytes) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([bytes], {type: "application/octet-stream"}));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** The comparison of two models, or the merge of three. */
class Job {
    /** @param {File[]} files in the order of their roles */
    constructor(files) {
        this.files = files;
        this.merges = files.length === MOST_FILES;
        this.engine = new Engine(showProgress);
        this.frame = document.createElement("iframe");
        this.busy = false;
        /** @type {Choice[] | undefined} One for each conflict, once the models have been studied. */
        this.choices = undefined;
        /** @type {Uint8Array | undefined} */
        this.report = undefined;
        /** Whether conflicts were settled since the merged model was last saved. */
        this.unsaved = false;
    }

    /**
     * @param {string} phase
     * @param {() => Promise<void>} work
     */
    async perform(phase, work) {
        this.busy = true;
        showError("");
        showProgress(phase);
        showActions();
        await work().catch(error => showError(error instanceof Error ? error.message : String(error)));
        this.busy = false;
        showProgress("");
        showActions();
    }

    start() {
        return this.perform("Starting", async () => {
            const result = await this.engine.study(this.files);
            this.choices = Array(result.conflicts).fill(null);
            showAccount(result, this.merges);
            showProgress("Building the 3D report");
            this.report = (await this.engine.run({kind: "report"})).bytes;
            this.frame.title = "The report";
            this.frame.srcdoc = new TextDecoder().decode(this.report);
            this.frame.onload = () => this.frame.contentWindow?.addEventListener("dragenter", showVeil);
            element("stage").replaceChildren(this.frame);
        });
    }

    /** @param {Choice[]} choices */
    choose(choices) {
        if (choices.length !== this.choices?.length)
            return;
        this.choices = choices;
        this.unsaved = choices.some(Boolean);
        showActions();
    }

    /** @param {"report" | "spreadsheet" | "bcf" | "merged"} kind */
    save(kind) {
        const [, stem, ending] = /^(.*?)(\.ifc(?:zip)?)?$/is.exec(this.files[1].name) ?? [];
        const topic = this.choices?.length ? "conflicts" : "changes";
        const endings = {report: ".html", spreadsheet: ".xlsx", bcf: ".bcf", merged: ending ?? ".ifc"};
        const name = `${stem}-${kind === "merged" ? kind : topic}${endings[kind]}`;
        if (kind === "report")
            return this.report && download(name, this.report);
        return this.perform(`Writing ${name}`, async () => {
            const task = kind === "merged" ? {kind, choices: this.choices ?? []} : {kind};
            download(name, (await this.engine.run(task)).bytes);
            this.unsaved &&= kind !== "merged";
        });
    }
}

/** @type {File[]} In the order of their roles. */
let models = [];
/** @type {Job | undefined} There is none for fewer than two models. */
let job;

/**
 * @param {Result} result of the study
 * @param {boolean} merges
 */
function showAccount({bytes, warnings, doubts}, merges) {
    const [headline, ...rest] = new TextDecoder().decode(bytes).split("\n");
    const text =
        [...warnings.map(warning => `Warning: ${warning}`), ...rest].join("\n").replace(/^\n+|\n+$/g, "");
    const warned = warnings.length > 0 || doubts > 0;
    element("headline").textContent = warned ? `${headline}. There are warnings.` : headline;
    element("summary").textContent = text || "There is nothing more to say.";
    element("account").classList.toggle("warned", warned);
    element("account").hidden = !merges && !warned;
}

function showActions() {
    const choices = job?.choices;
    const open = choices?.filter(choice => !choice).length ?? 0;
    const offered = {
        report: job?.report && !choices?.length,
        spreadsheet: choices?.length === 0,
        bcf: choices,
        merged: choices && job?.merges,
    };
    for (const [kind, isOffered] of Object.entries(offered)) {
        const button = element(`save-${kind}`);
        button.hidden = !isOffered;
        button.toggleAttribute("disabled", Boolean(job?.busy) || (kind === "merged" && open > 0));
    }
    element("save-merged").textContent = `Save merged model${open > 0 ? ` (${open} to settle)` : ""}`;
}

/** @param {File[]} files in the order of their roles */
function setModels(files) {
    if (job?.unsaved && !confirm("The choices that you have made will be lost."))
        return element("roles").replaceChildren(...roleMenus(models, setModels));
    job?.engine.close();
    models = files;
    job = files.length > 1 ? new Job(files) : undefined;
    element("roles").replaceChildren(...roleMenus(files, setModels));
    element("bar").hidden = files.length === 0;
    element("add").hidden = files.length === MOST_FILES;
    element("add").textContent = job ? "Merge with a third…" : "Add a model…";
    element("invitation").textContent =
        files.length ? "Now drop the other version" : "Drop .ifc or .ifczip files here";
    element("welcome").hidden = Boolean(job);
    element("account").hidden = true;
    element("stage").hidden = !job;
    element("stage").replaceChildren();
    showError("");
    showProgress("");
    showActions();
    job?.start();
}

/**
 * Files join those that are there while there is room, and otherwise replace them.
 * @param {File[]} files
 */
function receive(files) {
    const kept = models.length + files.length <= MOST_FILES ? models : [];
    if (files.length > MOST_FILES)
        showError(`These are ${files.length} files. Give two to compare them, or three to merge them.`);
    else if (files.length > 0)
        setModels(assignRoles([...kept, ...inOrderOfNames(files)]));
}

/**
 * The veil lies over the report's frame, which would otherwise get the drop.
 * @param {DragEvent} event
 */
function showVeil(event) {
    element("veil").hidden = !event.dataTransfer?.types.includes("Files");
}

function startPage() {
    const picker = /** @type {HTMLInputElement} */ (element("picker"));
    element("limit").textContent = megabytes(MOST_BYTES);
    element("choose").onclick = element("add").onclick = () => picker.click();
    element("clear").onclick = () => setModels([]);
    element("veil").ondragleave = element("veil").onclick = () => element("veil").hidden = true;
    for (const kind of /** @type {const} */ (["report", "spreadsheet", "bcf", "merged"]))
        element(`save-${kind}`).onclick = () => job?.save(kind);
    picker.onchange = () => {
        receive([...picker.files ?? []]);
        picker.value = "";
    };
    window.ondragenter = showVeil;
    window.ondragover = event => event.preventDefault();
    window.ondrop = event => {
        event.preventDefault();
        element("veil").hidden = true;
        receive([...event.dataTransfer?.files ?? []]);
    };
    window.onmessage = ({source, data}) => {
        if (source && source === job?.frame.contentWindow && data?.type === "git-ifc-choices")
            job.choose(data.choices);
    };
    window.onbeforeunload = event => job?.unsaved ? event.preventDefault() : undefined;
}

startPage();
