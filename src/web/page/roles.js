// Which file is which. It is a guess, which the page shows and the user can correct.

/** By the number of files. */
const ROLES = [[], ["Old"], ["Old", "New"], ["Base", "Ours", "Theirs"]];
/** Words in a file's name that say what it is, by the number of files and by role. */
const ROLE_WORDS = [
    [],
    [],
    [["old", "before", "base"], ["new", "after"]],
    [["base", "original"], ["ours", "mine", "local"], ["theirs", "remote"]],
];

/**
 * Puts files whose names say their role in that place. The others fill the rest, in the order given.
 * @param {File[]} files
 */
function assignRoles(files) {
    const rest = [...files];
    const named = files.map((_, role) => {
        const words = ROLE_WORDS[files.length][role] ?? [];
        const fitting =
            rest.filter(file => file.name.toLowerCase().split(/\P{L}+/u).some(word => words.includes(word)));
        return fitting.length === 1 ? rest.splice(rest.indexOf(fitting[0]), 1)[0] : undefined;
    });
    return named.map(file => file ?? rest.splice(0, 1)[0]);
}

/**
 * Files that come together have no order of their own, and copying changes their dates. So v2 goes before
 * v10.
 * @param {File[]} files
 */
function inOrderOfNames(files) {
    const stem = (/** @type {File} */ file) => file.name.replace(/\.[^.]*$/, "");
    return [...files].sort(
        (a, b) => stem(a).localeCompare(stem(b), "en", {numeric: true}) || a.lastModified - b.lastModified);
}

/**
 * A menu for each role. Choosing another file in one exchanges the two.
 * @param {File[]} files
 * @param {(files: File[]) => void} onchange
 */
function roleMenus(files, onchange) {
    const isShared = (/** @type {string} */ name) => files.filter(file => file.name === name).length > 1;
    const titles = files.map(
        ({name, lastModified}) =>
            isShared(name) ? `${new Date(lastModified).toLocaleString()}: ${name}` : name);
    return ROLES[files.length].map((title, role) => {
        const label = document.createElement("label");
        const menu = document.createElement("select");
        menu.append(...titles.map((name, at) => new Option(name, name, false, at === role)));
        menu.onchange = () => {
            const exchanged = [...files];
            [exchanged[role], exchanged[menu.selectedIndex]] = [files[menu.selectedIndex], files[role]];
            onchange(exchanged);
        };
        label.append(title, menu);
        return label;
    });
}
