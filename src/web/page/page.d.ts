// What the page and its worker say to each other. The worker does one task at a time, in order.

type Choice = "ours"|"theirs"|"both"|null;

/** "study" comes first, and once. */
type Task = {kind: "study", module: WebAssembly.Module, files: File[]}|{kind: "report" | "spreadsheet" | "bcf"}|
    {kind: "merged", choices: Choice[]};

interface Result {
    /** The summary, or the file that was asked for. */
    bytes: Uint8Array;
    conflicts: number;
    /** The number of warnings in a merge's summary. */
    doubts: number;
    /** What the reader has found odd so far. */
    warnings: string[];
}

/** Any but the first ends a task. `share` is from 0 to 1, or null where that is not known. */
type Reply = {kind: "progress", phase: string, share: number|null}|{kind: "done", result: Result}|
    {kind: "failed", message: string}|{kind: "full"};

/** The functions of session.h. Sessions and strings are addresses. */
interface Library {
    memory: WebAssembly.Memory;
    _initialize(): void;
    start(): number;
    reserve(session: number, size: number): number;
    read(session: number, name: number, bytes: number, size: number): number;
    study(session: number): number;
    conflicts(session: number): number;
    doubts(session: number): number;
    report(session: number): number;
    spreadsheet(session: number): number;
    bcf(session: number, seconds: number): number;
    choose(session: number, conflict: number, choice: number): void;
    merged(session: number): number;
}

// Every current browser has it; TypeScript before 5.1 does not know.
declare var DecompressionStream: new (format: string) => TransformStream<Uint8Array, Uint8Array>;
