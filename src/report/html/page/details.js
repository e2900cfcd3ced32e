// The selection's values, and what can be done with it.

const FLAWS = {
    unmeshed: {
        tag: "not fully drawn",
        remark: "A part or a face of its shape could not be meshed, so the view does not show all of it.",
    },
    unplaced: {tag: "place unknown", remark: "Its place cannot be worked out, so the view leaves it out."},
};

/** @param {string} text */
function remark(text) {
    return make("p", {class: "muted"}, text);
}

/** @param {...(string | null | undefined)} facts */
function byline(...facts) {
    return remark(facts.filter(Boolean).join(" · "));
}

/**
 * @param {Row} row
 * @param {string[]} versionNames
 */
function describeRow({name, values, depth = 0}, versionNames) {
    const attributes = {class: `depth-${depth}`};
    if (values.every(value => value === null))
        return make(name.endsWith(":") ? "h3" : "p", attributes, name);
    // In a diff an absent value is news. In a merge it is a row that does not concern that side.
    const pairs = values.flatMap((value, version) => {
        const term = make("dt", {}, capitalised(versionNames[version]));
        if (value === null)
            return values.length === 2 ? [term, make("dd", {class: "muted"}, "none")] : [];
        return [term, make("dd", {}, value)];
    });
    return make("div", attributes, make("h3", {}, name), make("dl", {}, ...pairs));
}

/**
 * @param {Branch} branch
 * @param {State} state
 */
function describeBranch(branch, state) {
    const [first] = branch.items;
    const status =
        first.choices ? `Conflict ${state.numberOf(first)}` : PALETTE[branch.status ?? first.status].name;
    const isOne = branch.kind === "item" || (branch.kind === "entry" && Boolean(branch.children[1].follows));
    const size = counted(branch.items.length, state.file.kind === "diff" ? "change" : "conflict");
    const parts = [
        isOne ? byline(status, first.class, first.storey, first.guid) :
                byline(branch.kind === "entry" ? status : "", size),
        ...branch.rows.map(row => describeRow(row, state.versionNames)),
    ];
    if (branch.follows)
        parts.push(remark(`It follows from the change of ${branch.parent?.title}.`));
    if (isOne && first.flaw)
        parts.push(remark(FLAWS[first.flaw].remark));
    else if (isOne && first.users)
        parts.push(remark(`The view marks what uses it: ${counted(first.users.length, "object")}.`));
    else if (branch.items.every(item => item.objects.length === 0 && !item.users))
        parts.push(remark("It has no body to show in the view."));
    return parts;
}

/**
 * @param {SceneObject} object
 * @param {State} state
 */
function describeObject({class: className, storey = -1, incomplete}, {file}) {
    const status = file.kind === "merge" ? "Not in conflict" :
        file.leftOut                     ? "No change listed" :
                                           "Unchanged";
    const parts = [byline(status, className, file.storeys[storey]?.name)];
    return incomplete ? [...parts, remark(FLAWS.unmeshed.remark)] : parts;
}

/** @param {Page} page */
function offerTools(page) {
    const {state} = page;
    return make(
        "div", {id: "tools"}, action("Zoom", "Zoom to it (Z)", () => page.viewer?.fitSelection()),
        action("Isolate", "Show nothing else (I)", () => page.isolate()),
        action("Hide", "Take it out of the view (H)", () => state.hideSelection()),
        action("Box", "Cut the model with a section box around it (X)", () => page.boxSelection()));
}

/** @param {Page} page */
function showDetails(page) {
    const {state, list} = page;
    const {branch, objects} = state.selection;
    const object = state.file.objects[objects[0]];
    byId("main", HTMLElement).classList.toggle("selected", Boolean(branch ?? object));
    if (!branch && !object) {
        fill(
            "details",
            remark("Select an object to see its values. Drag to orbit, Shift-drag to pan, scroll to zoom."));
        return;
    }
    const sign = branch?.status ? [swatch(branch.status)] : [];
    const name = branch?.title ?? (object.name || object.class);
    const title = make("h2", {}, ...sign, make("span", {title: name}, name));
    const steps = make(
        "div", {id: "steps"}, action("‹", "Previous", () => list.skip(-1)),
        action("›", "Next", () => list.skip(1)),
        action("×", "Back to the list (Escape)", () => state.select(undefined)));
    fill(
        "details", make("div", {id: "caption"}, title, steps),
        ...objects.length > 0 ? [offerTools(page)] : [],
        ...branch ? describeBranch(branch, state) : describeObject(object, state), ...offerChoices(state));
    byId("details", HTMLElement).scrollTop = 0;
}
