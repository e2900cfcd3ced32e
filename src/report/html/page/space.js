// Vectors and boxes, in metres and in double precision. Z is up.

/**
 * @param {Vector} a
 * @param {Vector} b
 * @returns {Vector} a + b × factor
 */
function plus(a, b, factor = 1) {
    return [a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor];
}

/**
 * @param {Vector} a
 * @param {Vector} b
 */
function dot(a, b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/**
 * @param {Vector} a
 * @param {Vector} b
 * @returns {Vector}
 */
function cross(a, b) {
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/**
 * @param {Vector} a
 * @param {Vector} b
 */
function distance(a, b) {
    return Math.hypot(...plus(a, b, -1));
}

/**
 * @param {number[]} numbers
 * @param {number} share
 */
function quantile(numbers, share) {
    return Float64Array.from(numbers).sort()[Math.floor((numbers.length - 1) * share)];
}

class Box {
    constructor() {
        /** @type {Vector} */
        this.low = [Infinity, Infinity, Infinity];
        /** @type {Vector} */
        this.high = [-Infinity, -Infinity, -Infinity];
    }

    /** @param {{box: Box}[]} parts */
    static around(parts) {
        const box = new Box();
        for (const part of parts)
            box.add(part.box.low).add(part.box.high);
        return box;
    }

    /** @param {Vector} point */
    add(point) {
        for (let axis = 0; axis < 3; axis++) {
            this.low[axis] = Math.min(this.low[axis], point[axis]);
            this.high[axis] = Math.max(this.high[axis], point[axis]);
        }
        return this;
    }

    get centre() {
        return plus(this.low, plus(this.high, this.low, -1), 0.5);
    }

    get diagonal() {
        return distance(this.low, this.high);
    }

    /** @returns {Vector[]} */
    get corners() {
        const ends = [this.low, this.high];
        return Array.from({length: 8}, (_, i) => [ends[i & 1][0], ends[(i >> 1) & 1][1], ends[i >> 2][2]]);
    }
}
