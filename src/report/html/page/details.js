// The selection's values, and for a merge the choices and the command that applies them.

/** @param {string} text */
function remark(text) {
    return make("p", {class: "muted"}, text);
}

/**
 * @param {Entry["rows"][0]} row
 * @param {string[]} versionNames
 */
function describeRow({name, values}, versionNames) {
    if (values.every(value => value === null))
        return make("p", {}, name);
    const pairs = values.flatMap(
        (value, version) =>
            [make("dt", {}, capitalised(versionNames[version])),
             value === null ? make("dd", {class: "muted"}, "none") : make("dd", {}, value),
    ]);
    return make("div", {}, make("h3", {}, name), make("dl", {}, ...pairs));
}

/**
 * @param {Entry} entry
 * @param {State} state
 */
function describeEntry(entry, state) {
    const status =
        entry.status === "conflict" ? `Conflict ${state.numberOf(entry)}` : capitalised(entry.status);
    const parts = [
        make("h2", {}, swatch(entry.status), entry.name || entry.class),
        remark([status, entry.class, entry.storey, entry.guid].filter(Boolean).join(" · ")),
        ...entry.rows.map(row => describeRow(row, state.versionNames)),
    ];
    if (entry.unmeshed)
        parts.push(
            remark("Its shape could not be meshed, or only in part, so the view does not show all of it."));
    else if (entry.objects.length === 0)
        parts.push(remark("It has no body to show in the view."));
    if (entry.choices) {
        const buttons = entry.choices.map(
            choice => toggle(entry.choice === choice, () => state.choose(entry, choice), `Keep ${choice}`));
        parts.push(make("div", {id: "choices", class: "segments", role: "group"}, ...buttons));
    }
    return parts;
}

/** @param {State} state */
function showDetails(state) {
    const {entry, objects} = state.selection;
    if (entry) {
        fill("details", ...describeEntry(entry, state));
    } else if (objects.length > 0) {
        const {class: className, name, storey = -1} = state.file.objects[objects[0]];
        const status = state.file.kind === "diff" ? "Unchanged" : "Not in conflict";
        fill(
            "details", make("h2", {}, name || className),
            remark([status, className, state.file.storeys[storey]?.name].filter(Boolean).join(" · ")));
    } else {
        fill(
            "details",
            remark("Select an object to see its values. Drag to orbit, Shift-drag to pan, scroll to zoom."));
    }
}

/**
 * Keeps the buttons, and so the keyboard's focus.
 * @param {State} state
 */
function showChoice(state) {
    const {entry} = state.selection;
    if (entry?.choices)
        press(byId("choices", HTMLElement), entry.choices.findIndex(choice => choice === entry.choice));
}

/**
 * For a POSIX shell, such as Git Bash.
 * @param {string} word
 */
function shellQuoted(word) {
    return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** @param {State} state */
function showCommand({file}) {
    byId("apply", HTMLElement).hidden = file.kind !== "merge";
    const takes =
        file.entries.flatMap((entry, index) => entry.choice ? [`${index + 1}=${entry.choice}`] : []);
    const options = takes.length > 0 ? `--take ${takes.join(",")} ` : "";
    const command = `git ifc resolve ${options}-- ${shellQuoted(file.path)}`;
    const copy = byId("copy", HTMLButtonElement);
    fill("progress", `${takes.length} of ${file.entries.length} chosen. To apply, run:`);
    fill("command", command);
    copy.disabled = takes.length === 0;
    copy.onclick = () => {
        // Where the clipboard is refused, the selection is ready for Ctrl+C.
        getSelection()?.selectAllChildren(byId("command", HTMLElement));
        navigator.clipboard?.writeText(command).catch(() => {});
    };
}
