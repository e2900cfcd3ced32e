// What html_file.c writes into the page. The scripts are joined into one, so they share a single scope.

type Status = "added"|"removed"|"modified"|"moved"|"equivalent"|"conflict";
type Choice = "ours"|"theirs"|"both";
type Vector = [number, number, number];

/** One diff or one stopped merge. */
interface ReportFile {
    kind: "diff"|"merge";
    path: string;
    /** One for each version: old and new, or base, ours and theirs. */
    labels: string[];
    summary: string;
    similarity: number|null;
    entries: Entry[];
    objects: SceneObject[];
    /** From the lowest up. Elevations are in metres, like all lengths. */
    storeys: {name: string, elevation: number}[];
    /** Deflated and in base64. html_figure.h gives the format. */
    geometry: string;
}

/** A change or a conflict. */
interface Entry {
    status: Status;
    class: string;
    name: string|null;
    guid: string|null;
    storey: string|null;
    /** The values are by version. If all are null, the name says it all. */
    rows: {name: string, values: (string|null)[]}[];
    /** Indices of the objects to colour: its own, and what changes with it. */
    objects: number[];
    /** Whether some of its shape could not be meshed. */
    unmeshed: boolean;
    /** What a conflict can be settled with, and how it stands. */
    choices?: Choice[];
    choice?: Choice|null;
}

/** An object that has a body. */
interface SceneObject {
    class: string;
    name: string|null;
    /** A void is a space or an opening. */
    kind: "solid"|"void"|"ground";
    /** An index into the storeys. */
    storey?: number;
}

// Every current browser has it; TypeScript before 5.1 does not know.
declare var DecompressionStream: new (format: string) => TransformStream<Uint8Array, Uint8Array>;
