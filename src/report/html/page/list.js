// The list of changes or conflicts, and its filters.

const ROWS_AT_ONCE = 300; // more are added as the reader gets to them

class List {
    /**
     * @param {State} state
     * @param {() => void} zoom goes to the selection
     */
    constructor(state, zoom) {
        this.state = state;
        this.element = byId("list", HTMLElement);
        /** @type {HTMLElement[]} The first of `state.listed`. */
        this.rows = [];

        this.element.onscroll = () => {
            if (this.element.scrollTop + 2 * this.element.clientHeight > this.element.scrollHeight)
                this.extend(this.rows.length + ROWS_AT_ONCE);
        };
        this.element.ondblclick = zoom;
        this.element.onkeydown = event => event.key === "Enter" ? zoom() : this.step(event);
        this.offerSearch();
        this.offerClasses();
        this.offerStatuses();
        this.rebuild();
    }

    offerSearch() {
        const search = byId("search", HTMLInputElement);
        search.value = this.state.filter.search;
        search.oninput = () => this.state.setFilter({search: search.value});
        search.onkeydown = event => {
            if (event.key !== "ArrowDown" && event.key !== "Enter")
                return;
            event.preventDefault();
            this.element.focus();
            this.state.select(this.state.listed.at(0));
        };
    }

    offerClasses() {
        const select = byId("classes", HTMLSelectElement);
        const names = [...new Set(this.state.entries.map(entry => entry.class))].sort();
        select.replaceChildren(new Option("All classes", ""));
        names.forEach(name => select.add(new Option(name, name)));
        select.onchange = () => this.state.setFilter({className: select.value});
    }

    offerStatuses() {
        const {hidden} = this.state.filter;
        fill("statuses", ...STATUSES.flatMap(status => {
            const count = this.state.entries.filter(entry => entry.status === status).length;
            const flip = () => {
                if (!hidden.delete(status))
                    hidden.add(status);
                button.setAttribute("aria-pressed", String(!hidden.has(status)));
                this.state.setFilter({hidden});
            };
            const button = toggle(!hidden.has(status), flip, swatch(status), `${count} ${status}`);
            return count > 0 && status !== "conflict" ? [button] : [];
        }));
    }

    rebuild() {
        const {listed, entries, file} = this.state;
        this.rows = [];
        this.element.replaceChildren();
        this.extend(ROWS_AT_ONCE);
        this.showSelection();
        const nothing = file.kind === "diff" ? "Nothing has changed." : "There are no conflicts.";
        fill("count", entries.length === 0 ? nothing : `${listed.length} of ${entries.length} listed`);
    }

    /** @param {number} count */
    extend(count) {
        const {listed} = this.state;
        const heading = (/** @type {string} */ kind, /** @type {string} */ text) =>
            this.element.append(make("div", {"class": kind, "aria-hidden": "true"}, text));
        for (let index = this.rows.length; index < Math.min(count, listed.length); index++) {
            const entry = listed[index];
            const newStorey = index === 0 || listed[index - 1].storey !== entry.storey;
            if (newStorey)
                heading("storey", entry.storey ?? "Whole model");
            if (newStorey || listed[index - 1].class !== entry.class)
                heading("class", entry.class);
            this.rows.push(this.element.appendChild(this.rowOf(entry, index)));
        }
    }

    /**
     * @param {Entry} entry
     * @param {number} index
     */
    rowOf(entry, index) {
        const label =
            [entry.status, entry.class, entry.name, entry.storey, entry.choice].filter(Boolean).join(", ");
        const name = entry.name || entry.guid || entry.class;
        const gist = entry.rows.slice(0, entry.choices ? 1 : 6).map(row => row.name).join(", ");
        const text =
            make("div", {title: name}, make("p", {class: "name"}, name), make("p", {class: "muted"}, gist));
        const row = make(
            "div", {"role": "option", "id": `row-${index}`, "aria-label": label}, swatch(entry.status), text);
        for (const tag of [entry.unmeshed && "not meshed", entry.choice])
            if (tag)
                row.append(make("span", {class: "tag"}, tag));
        row.onclick = () => this.state.select(entry);
        return row;
    }

    get selectedIndex() {
        const {entry} = this.state.selection;
        return entry ? this.state.listed.indexOf(entry) : -1;
    }

    showSelection() {
        const index = this.selectedIndex;
        this.element.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
        this.element.removeAttribute("aria-activedescendant");
        if (index < 0)
            return;
        this.extend(index + ROWS_AT_ONCE);
        this.rows[index].setAttribute("aria-selected", "true");
        this.rows[index].scrollIntoView({block: "nearest"});
        this.element.setAttribute("aria-activedescendant", this.rows[index].id);
    }

    /** @param {KeyboardEvent} event */
    step(event) {
        /** @type {Record<string, number | undefined>} */
        const steps = {ArrowDown: 1, ArrowUp: -1, PageDown: 15, PageUp: -15, End: Infinity, Home: -Infinity};
        const step = steps[event.key];
        const {listed} = this.state;
        if (!step)
            return;
        event.preventDefault();
        this.state.select(listed[Math.max(0, Math.min(listed.length - 1, this.selectedIndex + step))]);
    }
}
