// Runs the library, away from the page's thread.

/** In the order of enum choice. */
const CHOICES = [null, "ours", "theirs", "both"];
const MILLISECONDS_BETWEEN_REPORTS = 50;
/** The C library refers to files, though nothing here uses them. Each such call answers ENOSYS. */
const NO_SYSTEM = new Proxy({}, {get: () => () => 52});

class OutOfMemory extends Error {}

/** @param {Reply} message */
function reply(message) {
    postMessage(message, {transfer: message.kind === "done" ? [message.result.bytes.buffer] : []});
}

class Session {
    /** @param {WebAssembly.Module} module */
    constructor(module) {
        /** @type {string[]} */
        this.warnings = [];
        /** What the library handed over last. */
        this.given = new Uint8Array();
        this.reportedAt = 0;
        const imports = {host: this.host(), wasi_snapshot_preview1: NO_SYSTEM};
        /** @type {unknown} */
        const library = new WebAssembly.Instance(module, imports).exports;
        this.library = /** @type {Library} */ (library);
        this.library._initialize();
        this.address = this.library.start();
    }

    /** @returns {Record<string, (start: number, length: number, share: number) => void>} */
    host() {
        return {
            give: (start, length) => this.given = this.bytesAt(start, length).slice(),
            warn: (start, length) =>
                this.warnings.push(new TextDecoder().decode(this.bytesAt(start, length))),
            progress: (start, length, share) => {
                if (share < 1 && performance.now() - this.reportedAt < MILLISECONDS_BETWEEN_REPORTS)
                    return;
                this.reportedAt = performance.now();
                const phase = new TextDecoder().decode(this.bytesAt(start, length));
                reply({kind: "progress", phase, share: share < 1 ? share : null});
            },
            outOfMemory: () => {
                throw new OutOfMemory();
            },
        };
    }

    /**
     * Valid until the memory next grows. Numbers from 2 GiB on arrive negative.
     * @param {number} start
     * @param {number} length
     */
    bytesAt(start, length) {
        return new Uint8Array(this.library.memory.buffer, start >>> 0, length >>> 0);
    }

    /**
     * Copies the bytes into the library's memory, with a NUL after them.
     * @param {Uint8Array} bytes
     */
    store(bytes) {
        const start = this.library.reserve(this.address, bytes.length + 1);
        this.bytesAt(start, bytes.length).set(bytes);
        return start;
    }

    /** @param {number} status */
    check(status) {
        if (status < 0)
            throw new Error(new TextDecoder().decode(this.given));
    }

    /** @param {File} file */
    async read(file) {
        reply({kind: "progress", phase: `Reading ${file.name}`, share: null});
        const bytes = new Uint8Array(await file.arrayBuffer().catch(() => {
            throw new Error(`cannot read ${file.name}: it is a folder, or has changed since it was dropped`);
        }));
        const name = this.store(new TextEncoder().encode(file.name));
        this.check(this.library.read(this.address, name, this.store(bytes), bytes.length));
    }

    /**
     * @param {Task} task
     * @returns {Promise<Result>}
     */
    async run(task) {
        const {library, address} = this;
        if (task.kind === "study")
            for (const file of task.files)
                await this.read(file);
        if (task.kind === "merged")
            task.choices.forEach((choice, index) => library.choose(address, index, CHOICES.indexOf(choice)));
        this.check(
            task.kind === "bcf" ? library.bcf(address, Date.now() / 1000) : library[task.kind](address));
        const counts = {conflicts: library.conflicts(address), doubts: library.doubts(address)};
        return {bytes: this.given, warnings: this.warnings, ...counts};
    }
}

/** @type {Session} */
let session;

self.onmessage = async (/** @type {MessageEvent<Task>} */ {data: task}) => {
    try {
        if (task.kind === "study")
            session = new Session(task.module);
        reply({kind: "done", result: await session.run(task)});
    } catch (error) {
        const message = error instanceof Error ? error.message : String(error);
        reply(error instanceof OutOfMemory ? {kind: "full"} : {kind: "failed", message});
    }
};
