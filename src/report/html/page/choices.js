// The choices in a merge. They go into a command to copy, or to the page that this one is embedded in.

/** The number of the conflict that a prompt in a terminal is asking about, or 0. */
const ASKED = Number(document.body.dataset.asked);
const IS_EMBEDDED = window.parent !== window;

/** @param {State} state */
function offerChoices(state) {
    const item = state.selectedItem;
    if (!item?.choices || ASKED)
        return [];
    const buttons = item.choices.map(
        choice => toggle(item.choice === choice, () => state.choose(item, choice), `Keep ${choice}`));
    return [make("div", {id: "choices", class: "segments", role: "group"}, ...buttons)];
}

/** @param {State} state */
function offerBulkChoices(state) {
    const sides = /** @type {const} */ (["ours", "theirs"]);
    fill(
        "bulk",
        ...sides.map(
            side => action(
                `All ${side}`, `Keep ${side} in all conflicts that are listed`,
                () => state.chooseForListed(side))));
}

/**
 * Keeps the buttons, and so the keyboard's focus.
 * @param {State} state
 */
function showChoice({selectedItem: item}) {
    if (item?.choices && !ASKED)
        press(byId("choices", HTMLElement), item.choices.findIndex(choice => choice === item.choice));
}

/**
 * For a POSIX shell, such as Git Bash.
 * @param {string} word
 */
function shellQuoted(word) {
    return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * The choices as --take reads them, with runs as ranges: "1-3=ours".
 * @param {Item[]} items
 */
function takesOf(items) {
    let start = 0;
    return items.flatMap(({choice}, index) => {
        if (choice !== items[index - 1]?.choice)
            start = index;
        if (!choice || choice === items[index + 1]?.choice)
            return [];
        return [`${start < index ? `${start + 1}-` : ""}${index + 1}=${choice}`];
    });
}

/** @param {ReportFile} file */
function showCommand({items, path}) {
    const takes = takesOf(items);
    const options = takes.length > 0 ? `--take ${takes.join(",")} ` : "";
    const command = `git ifc resolve ${options}-- ${shellQuoted(path)}`;
    const copy = byId("copy", HTMLButtonElement);
    fill(
        "progress",
        ASKED ? "Give your answer in the terminal." :
                `${items.filter(item => item.choice).length} of ${items.length} chosen. To apply, run:`);
    fill("command", command);
    byId("command", HTMLElement).hidden = copy.hidden = ASKED > 0;
    copy.disabled = takes.length === 0;
    copy.onclick = () => {
        // Where the clipboard is refused, the selection is ready for Ctrl+C.
        getSelection()?.selectAllChildren(byId("command", HTMLElement));
        navigator.clipboard?.writeText(command).catch(() => {});
    };
}

/** @param {State} state */
function passOnChoices({file}) {
    byId("apply", HTMLElement).hidden = file.kind !== "merge" || IS_EMBEDDED;
    if (file.kind !== "merge")
        return;
    if (IS_EMBEDDED)
        parent.postMessage(
            {type: "git-ifc-choices", path: file.path, choices: file.items.map(item => item.choice)}, "*");
    else
        showCommand(file);
}
