// The page's side of a worker.

const MEGABYTE = 1e6;
/** For the models together. WebAssembly has 4 GiB, and they need several times their own size. */
const MOST_BYTES = 600 * MEGABYTE;
const USE_THE_PROGRAM = "The program git-ifc has no such limit.";

/** @param {number} bytes */
function megabytes(bytes) {
    return `${Math.ceil(bytes / MEGABYTE).toLocaleString("en")} MB`;
}

/** @param {string} id */
function embedded(id) {
    return document.getElementById(id)?.textContent ?? "";
}

async function compileLibrary() {
    const text = atob(embedded("module"));
    const packed = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
    const stream = new Response(packed).body?.pipeThrough(new DecompressionStream("gzip"));
    return WebAssembly.compile(await new Response(stream).arrayBuffer());
}

/** One worker, for one set of models. Its memory comes back only when it ends. */
class Engine {
    /** @type {Promise<WebAssembly.Module> | undefined} */
    static library;
    static script = URL.createObjectURL(new Blob([embedded("worker")], {type: "text/javascript"}));

    /** @param {(phase: string, share: number | null) => void} onprogress */
    constructor(onprogress) {
        this.onprogress = onprogress;
        this.worker = new Worker(Engine.script);
    }

    /** A task that is under way then never ends. */
    close() {
        this.worker.onmessage = this.worker.onerror = null;
        this.worker.terminate();
    }

    /** @param {File[]} files */
    async study(files) {
        const size = files.reduce((sum, file) => sum + file.size, 0);
        if (size > MOST_BYTES)
            throw new Error(
                `These models have ${megabytes(size)} in all, and this page takes up to ` +
                `${megabytes(MOST_BYTES)}. ${USE_THE_PROGRAM}`);
        return this.run({kind: "study", module: await (Engine.library ??= compileLibrary()), files});
    }

    /**
     * The task before it must have ended.
     * @param {Task} task
     * @returns {Promise<Result>}
     */
    run(task) {
        const full = "These models need more memory than this browser gives. At best the page takes " +
            `${megabytes(MOST_BYTES)} in all, counted unzipped. ${USE_THE_PROGRAM}`;
        return new Promise((resolve, reject) => {
            this.worker.onerror = event => reject(new Error(event.message ?? "The worker did not start."));
            this.worker.onmessage = (/** @type {MessageEvent<Reply>} */ {data}) => {
                if (data.kind === "progress")
                    this.onprogress(data.phase, data.share);
                else if (data.kind === "done")
                    resolve(data.result);
                else
                    reject(new Error(data.kind === "full" ? full : data.message));
            };
            this.worker.postMessage(task);
        });
    }
}
