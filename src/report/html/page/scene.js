// The geometry: read from the form that scene/figure.h describes, and joined into a few large batches.

const CELL = 0.00025; // metres
const AXIS_UNIT = 2 ** 24;
const BATCH_VERTICES = 2e6;

/**
 * @typedef {{points: Float64Array, indices: Uint32Array, closed: boolean}} Mesh Points are in cells.
 * @typedef {{mesh: Mesh, axes: Vector[], origin: Vector}} Piece A mesh in its place.
 *
 * @typedef {object} Part An object as one or more versions have it.
 * @property {number} object
 * @property {number} versions a bit for each
 * @property {Piece[]} pieces
 * @property {Box} box
 * @property {Vector} centre
 * @property {number} rank from 0 for the smallest part to 1 for the largest
 * @property {boolean} closed
 *
 * @typedef {{start: number, end: number, vertexCount: number, indexCount: number}} Batch A run of parts.
 * @typedef {{parts: Part[], batches: Batch[]}} Scene
 */

class NumberReader {
    /** @param {Uint8Array} bytes */
    constructor(bytes) {
        this.bytes = bytes;
        this.at = 0;
    }

    unsigned() {
        let number = 0;
        for (let weight = 1;; weight *= 128) {
            const byte = this.bytes[this.at++];
            number += (byte & 127) * weight;
            if (!(byte & 128))
                return number;
        }
    }

    signed() {
        const number = this.unsigned();
        return number % 2 ? -(number + 1) / 2 : number / 2;
    }

    /**
     * @param {number} unit
     * @returns {Vector}
     */
    vector(unit) {
        return [this.signed() * unit, this.signed() * unit, this.signed() * unit];
    }

    /**
     * @template Item
     * @param {() => Item} read
     */
    list(read) {
        return Array.from({length: this.unsigned()}, read);
    }
}

/** @param {string} base64 */
async function inflate(base64) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++)
        bytes[i] = text.charCodeAt(i);
    const stream = new Response(bytes).body?.pipeThrough(new DecompressionStream("deflate"));
    return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Whether it encloses a volume with its faces outwards, so that a cut through it can be filled. */
function isClosed(/** @type {Float64Array} */ points, /** @type {Uint32Array} */ indices) {
    let x = 0, y = 0, z = 0, area = 0, volume = 0;
    for (let i = 0; i < indices.length; i += 3) {
        const a = indices[i] * 3, b = indices[i + 1] * 3, c = indices[i + 2] * 3;
        const ux = points[b] - points[a], uy = points[b + 1] - points[a + 1],
              uz = points[b + 2] - points[a + 2];
        const vx = points[c] - points[a], vy = points[c + 1] - points[a + 1],
              vz = points[c + 2] - points[a + 2];
        const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx;
        x += nx;
        y += ny;
        z += nz;
        area += Math.abs(nx) + Math.abs(ny) + Math.abs(nz);
        volume += nx * points[a] + ny * points[a + 1] + nz * points[a + 2];
    }
    return volume > 0 && Math.hypot(x, y, z) < area / 1000;
}

/**
 * @param {NumberReader} reader
 * @returns {Mesh}
 */
function readMesh(reader) {
    const points = new Float64Array(reader.unsigned() * 3);
    const indices = new Uint32Array(reader.unsigned() * 3);
    for (let i = 0; i < points.length; i++)
        points[i] = reader.signed() + (i < 3 ? 0 : points[i - 3]);
    for (let i = 0, unused = 0; i < indices.length; i++) {
        const back = reader.unsigned();
        indices[i] = back === 0 ? unused++ : unused - back;
    }
    return {points, indices, closed: isClosed(points, indices)};
}

/**
 * @param {NumberReader} reader
 * @param {Mesh[]} meshes
 * @returns {Part}
 */
function readPart(reader, meshes) {
    const [object, versions] = [reader.unsigned(), reader.unsigned()];
    const low = reader.vector(CELL);
    const box = new Box().add(low).add(plus(low, reader.vector(CELL)));
    const pieces = reader.list(() => ({
                                   mesh: meshes[reader.unsigned()],
                                   axes: [0, 1, 2].map(() => reader.vector(CELL / AXIS_UNIT)),
                                   origin: plus(low, reader.vector(CELL)),
                               }));
    const closed = pieces.every(piece => piece.mesh.closed);
    return {object, versions, pieces, box, centre: box.centre, rank: 0, closed};
}

/**
 * @param {Part[]} parts
 * @param {number} split where a new batch must start
 */
function planBatches(parts, split) {
    /** @type {Batch[]} */
    const batches = [];
    parts.forEach((part, index) => {
        if (index === 0 || index === split || batches[batches.length - 1].vertexCount > BATCH_VERTICES)
            batches.push({start: index, end: index, vertexCount: 0, indexCount: 0});
        const batch = batches[batches.length - 1];
        batch.end++;
        for (const {mesh} of part.pieces) {
            batch.vertexCount += mesh.points.length / 3;
            batch.indexCount += mesh.indices.length;
        }
    });
    return batches;
}

/**
 * @param {string} geometry
 * @param {(object: number) => boolean} isChanged These get batches of their own, as more layers draw them.
 * @returns {Promise<Scene>}
 */
async function readScene(geometry, isChanged) {
    const reader = new NumberReader(await inflate(geometry));
    const meshes = reader.list(() => readMesh(reader));
    const all = reader.list(() => readPart(reader, meshes));
    const changed = all.filter(part => isChanged(part.object));
    const parts = changed.concat(all.filter(part => !isChanged(part.object)));
    const bySize = all.map(part => ({part, size: part.box.diagonal})).sort((a, b) => a.size - b.size);
    bySize.forEach(({part}, index) => part.rank = index / parts.length);
    return {parts, batches: planBatches(parts, changed.length)};
}

/**
 * Positions count from the centre of their part.
 * @param {Scene} scene
 * @param {Batch} batch
 */
function batchArrays(scene, batch) {
    const positions = new Float32Array(batch.vertexCount * 3);
    const owners = new Uint32Array(batch.vertexCount);
    const indices = new Uint32Array(batch.indexCount);
    let vertex = 0, index = 0;
    for (let owner = batch.start; owner < batch.end; owner++) {
        for (const {mesh, axes: [x, y, z], origin} of scene.parts[owner].pieces) {
            const offset = plus(origin, scene.parts[owner].centre, -1);
            const mirrored = dot(cross(x, y), z) < 0;
            for (let i = 0, count = mesh.indices.length; i < count; i++)
                indices[index++] = vertex + mesh.indices[mirrored ? count - 1 - i : i];
            for (let i = 0, p = mesh.points; i < p.length; i += 3, vertex++) {
                owners[vertex] = owner;
                for (let k = 0; k < 3; k++)
                    positions[vertex * 3 + k] = offset[k] + x[k] * p[i] + y[k] * p[i + 1] + z[k] * p[i + 2];
            }
        }
    }
    return {positions, owners, indices};
}
