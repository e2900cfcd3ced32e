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
        /** @type {Branch[]} Those that the filter lets through and that are not folded away, in order. */
        this.branches = [];
        /** @type {HTMLElement[]} For the first of them. */
        this.rows = [];

        this.element.onscroll = () => {
            if (this.element.scrollTop + 2 * this.element.clientHeight > this.element.scrollHeight)
                this.extend(this.rows.length + ROWS_AT_ONCE);
        };
        this.element.ondblclick = zoom;
        this.element.onkeydown = event => event.key === "Enter" ? zoom() : this.navigate(event);
        this.offerSearch();
        this.offerClasses();
        this.offerStatuses();
        offerBulkChoices(state);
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
            this.state.select(this.branches.find(branch => branch.kind !== "heading"));
        };
    }

    offerClasses() {
        const select = byId("classes", HTMLSelectElement);
        const names = [...new Set(this.state.file.items.map(item => item.class))].sort();
        select.replaceChildren(new Option("All classes", ""));
        names.forEach(name => select.add(new Option(name, name)));
        select.onchange = () => this.state.setFilter({className: select.value});
    }

    offerStatuses() {
        const {hidden} = this.state.filter;
        fill("statuses", ...STATUSES.flatMap(status => {
            const count = this.state.file.items.filter(item => item.status === status).length;
            const flip = () => {
                if (!hidden.delete(status))
                    hidden.add(status);
                button.setAttribute("aria-pressed", String(!hidden.has(status)));
                this.state.setFilter({hidden});
            };
            const {name, meaning} = PALETTE[status];
            const button =
                toggle(!hidden.has(status), flip, swatch(status), `${count} ${name.toLowerCase()}`);
            button.title = `${meaning} Click to show or hide these.`;
            return count > 0 && status !== "conflict" ? [button] : [];
        }));
    }

    /**
     * @param {Branch[]} branches
     * @returns {Branch[]}
     */
    unfolded(branches) {
        return branches.filter(branch => branch.items.some(item => this.state.listed.has(item)))
            .flatMap(branch => branch.open ? [branch, ...this.unfolded(branch.children)] : [branch]);
    }

    rebuild() {
        const {listed, file, tree} = this.state;
        const [{scrollTop}, shown] = [this.element, this.rows.length];
        this.branches = this.unfolded(tree);
        this.rows = [];
        this.element.replaceChildren();
        this.extend(Math.max(shown, ROWS_AT_ONCE));
        this.element.scrollTop = scrollTop;
        this.markSelection();
        const nothing = file.kind === "merge" ? "There are no conflicts." :
            file.leftOut                      ? "Nothing that the filters ask for has changed." :
                                                "Nothing has changed.";
        fill("count", file.items.length === 0 ? nothing : `${listed.size} of ${file.items.length} listed`);
        byId("bulk", HTMLElement).hidden = file.kind !== "merge" || ASKED > 0 || listed.size < 2;
    }

    /** @param {number} count */
    extend(count) {
        for (let index = this.rows.length; index < Math.min(count, this.branches.length); index++)
            this.rows.push(this.element.appendChild(this.rowOf(this.branches[index], index)));
    }

    /** @param {Branch} branch */
    gistOf({kind, rows, items: [first], follows}) {
        const facts =
            rows.filter(row => !row.depth && !row.name.endsWith(":")).slice(0, first.choices ? 1 : 6);
        return [
            first.choices && `Conflict ${this.state.numberOf(first)}`,
            follows && "Follows",
            kind === "item" && first.name && first.class,
            facts.map(row => row.name).join(", "),
        ].filter(Boolean)
            .join(" · ");
    }

    /** @param {Branch} branch */
    tagsOf(branch) {
        const items = this.state.listedIn(branch);
        const flaws = new Set(items.map(item => item.flaw && FLAWS[item.flaw].tag));
        const tags = branch.kind === "heading" ? [] : [...flaws];
        tags.push(branch.kind === "item" ? items[0].choice ?? undefined : String(items.length));
        return tags.flatMap(tag => tag ? [make("span", {class: "tag"}, tag)] : []);
    }

    /**
     * @param {Branch} branch
     * @param {number} index
     */
    rowOf(branch, index) {
        const {kind, title, status, parent} = branch;
        const level = String(parent?.parent ? 3 : parent ? 2 : 1);
        const row =
            make("div", {"role": "treeitem", "id": `row-${index}`, "class": kind, "aria-level": level});
        const caret = make("span", {"class": "caret", "aria-hidden": "true"});
        if (!status) {
            row.append(caret, make("div", {}, make("p", {}, title)));
        } else {
            const lines =
                [make("p", {class: "name"}, title), make("p", {class: "muted"}, this.gistOf(branch))];
            row.append(caret, swatch(status), make("div", {title}, ...lines));
            row.setAttribute("aria-description", PALETTE[status].name);
        }
        row.append(...this.tagsOf(branch));
        if (kind !== "item")
            row.setAttribute("aria-expanded", String(branch.open));
        row.onclick = event => {
            if (kind === "heading" || (kind === "entry" && event.target === caret))
                this.fold(branch, !branch.open);
            else
                this.state.select(branch);
        };
        return row;
    }

    /**
     * @param {Branch} branch
     * @param {boolean} open
     */
    fold(branch, open) {
        branch.open = open;
        this.rebuild();
    }

    get selectedIndex() {
        const {branch} = this.state.selection;
        return branch ? this.branches.indexOf(branch) : -1;
    }

    markSelection() {
        const index = this.selectedIndex;
        this.element.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
        this.element.removeAttribute("aria-activedescendant");
        if (index < 0)
            return;
        this.extend(index + ROWS_AT_ONCE);
        this.rows[index].setAttribute("aria-selected", "true");
        this.element.setAttribute("aria-activedescendant", this.rows[index].id);
    }

    /** Unfolds what the selection is in, and scrolls to it. */
    showSelection() {
        for (let above = this.state.selection.branch?.parent; above; above = above.parent)
            if (!above.open)
                this.fold(above, true);
        this.markSelection();
        this.rows[this.selectedIndex]?.scrollIntoView({block: "nearest"});
    }

    /**
     * Selects the next or the previous row that is no heading.
     * @param {number} way 1 or -1
     */
    skip(way) {
        let index = this.selectedIndex + way;
        while (this.branches[index]?.kind === "heading")
            index += way;
        if (this.branches[index])
            this.state.select(this.branches[index]);
    }

    /** @param {KeyboardEvent} event */
    navigate(event) {
        /** @type {Record<string, number | undefined>} */
        const steps = {ArrowDown: 1, ArrowUp: -1, PageDown: 15, PageUp: -15, End: Infinity, Home: -Infinity};
        const step = steps[event.key];
        const {branch} = this.state.selection;
        if (step)
            this.state.select(
                this.branches[Math.max(0, Math.min(this.branches.length - 1, this.selectedIndex + step))]);
        else if (event.key === "ArrowRight" && branch && branch.kind !== "item")
            this.fold(branch, true);
        else if (event.key === "ArrowLeft" && branch?.open)
            this.fold(branch, false);
        else if (event.key === "ArrowLeft" && branch?.parent)
            this.state.select(branch.parent);
        else
            return;
        event.preventDefault();
    }
}
