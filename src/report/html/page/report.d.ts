// What file.c writes into the page. The scripts are joined into one, so they share a single scope.

type Status = "added"|"removed"|"reshaped"|"moved"|"data"|"equivalent"|"conflict";
type Choice = "ours"|"theirs"|"both";
type Vector = [number, number, number];

/** One diff or one stopped merge. */
interface ReportFile {
    kind: "diff"|"merge";
    path: string;
    /** One for each version: old and new, or base, ours and theirs. */
    labels: string[];
    items: Item[];
    entries: Entry[];
    objects: SceneObject[];
    /** From the lowest up. Elevations are in metres, like all lengths. */
    storeys: {name: string, elevation: number}[];
    /** Deflated and in base64. scene/figure.h gives the format. */
    geometry: string;
    /** Only a diff has these: per cent, objects, and the changes that the command's filters took out. */
    similarity?: number|null;
    unchanged?: number;
    leftOut?: number;
}

/** The values are by version. If all are null, the name says it all. */
interface Row {
    name: string;
    values: (string|null)[];
    depth?: number;
}

/** A change or a conflict. */
interface Item {
    status: Status;
    class: string;
    name: string|null;
    guid: string|null;
    storey: string|null;
    rows: Row[];
    /** Indices of the objects to colour: its own, and what changes with it. */
    objects: number[];
    /** Indices of the objects that use a modified type or material. They are selected with it. */
    users?: number[];
    /** Where each side of a conflict changed the shape most. */
    spots?: Spot[];
    /** Why the view does not show all of it. */
    flaw?: "unmeshed"|"unplaced";
    /** What a conflict can be settled with, and how it stands. */
    choices?: Choice[];
    choice?: Choice|null;
}

interface Spot {
    side: "ours"|"theirs";
    point: Vector;
}

/** One act. The first `own` of its items are the act itself, and the rest follow from it. */
interface Entry {
    heading: string|null;
    items: number[];
    own: number;
    /** Only an entry of several items has these. */
    status?: Status;
    title?: string;
    rows?: Row[];
}

/** An object that has a body. */
interface SceneObject {
    class: string;
    name: string|null;
    /** A void is a space or an opening. */
    kind: "solid"|"void"|"ground";
    /** Whether a part or a face of it could not be meshed. */
    incomplete?: boolean;
    /** An index into the storeys. */
    storey?: number;
}

// Every current browser has it; TypeScript before 5.1 does not know.
declare var DecompressionStream: new (format: string) => TransformStream<Uint8Array, Uint8Array>;
