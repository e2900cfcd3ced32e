// Building the document. Text enters it through text nodes alone, so nothing in a model becomes markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
function make(tag, attributes, ...children) {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes))
        element.setAttribute(name, value);
    element.append(...children);
    return element;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
function byId(id, kind) {
    const element = document.getElementById(id);
    if (!(element instanceof kind))
        throw new Error(`the page lacks #${id}`);
    return element;
}

/**
 * @param {string} id
 * @param {...(Node | string)} children
 */
function fill(id, ...children) {
    byId(id, HTMLElement).replaceChildren(...children);
}

/**
 * @param {boolean} pressed
 * @param {() => void} onclick
 * @param {...(Node | string)} children
 */
function toggle(pressed, onclick, ...children) {
    const button = make("button", {"aria-pressed": String(pressed)}, ...children);
    button.onclick = onclick;
    return button;
}

/**
 * @param {string} label
 * @param {string} title
 * @param {() => void} onclick
 */
function action(label, title, onclick) {
    const button = make("button", label.length > 1 ? {title} : {title, "aria-label": title}, label);
    button.onclick = onclick;
    return button;
}

/**
 * Marks one of a group's buttons as pressed.
 * @param {Element} group
 * @param {number} index
 */
function press(group, index) {
    [...group.children].forEach((button, at) => button.setAttribute("aria-pressed", String(at === index)));
}

/** @param {Tone} name */
function swatch(name, outline = false) {
    const {colour, sign, ink} = PALETTE[name];
    const attributes = {"class": outline ? "swatch outline" : "swatch", "aria-hidden": "true"};
    const element = make("span", attributes, outline ? "" : sign);
    element.style.setProperty("--colour", colour);
    element.style.setProperty("--sign", ink);
    return element;
}

/** @param {string} word */
function capitalised(word) {
    return word.charAt(0).toUpperCase() + word.slice(1);
}

/**
 * @param {number} count
 * @param {string} one
 */
function counted(count, one, many = `${one}s`) {
    return `${count} ${count === 1 ? one : many}`;
}
