// An axonometric camera. Parallel lines stay parallel, as in a drawing, and depth is linear.

const BIRDS_EYE = 0.56; // radians above the horizon
const STRAIGHT_DOWN = Math.PI / 2;

class Camera {
    constructor() {
        /** @type {Vector} The middle of the view, and what orbiting turns about. */
        this.target = [0, 0, 0];
        this.azimuth = 0; // 0 looks along +Y
        this.altitude = BIRDS_EYE;
        this.scale = 0.01; // metres per CSS pixel
        this.width = 1;
        this.height = 1;
    }

    /** @returns {[Vector, Vector, Vector]} To the right, up, and towards the viewer. */
    get axes() {
        const [sin, cos] = [Math.sin(this.azimuth), Math.cos(this.azimuth)];
        const [rise, run] = [Math.sin(this.altitude), Math.cos(this.altitude)];
        return [[cos, sin, 0], [-sin * rise, cos * rise, run], [sin * run, -cos * run, rise]];
    }

    /**
     * @param {Vector} point
     * @returns {[number, number]} CSS pixels from the top left.
     */
    project(point) {
        const [right, up] = this.axes;
        const offset = plus(point, this.target, -1);
        return [
            this.width / 2 + dot(offset, right) / this.scale, this.height / 2 - dot(offset, up) / this.scale
        ];
    }

    /**
     * Whether the point is in view.
     * @param {Vector} point
     */
    sees(point) {
        const [x, y] = this.project(point);
        return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
    }

    /**
     * @param {number} x
     * @param {number} y in pixels dragged
     */
    orbit(x, y) {
        this.azimuth -= x * 0.007;
        this.altitude = Math.min(STRAIGHT_DOWN, Math.max(-STRAIGHT_DOWN, this.altitude + y * 0.007));
    }

    /**
     * @param {number} x
     * @param {number} y in pixels dragged
     */
    pan(x, y) {
        const [right, up] = this.axes;
        this.target = plus(plus(this.target, right, -x * this.scale), up, y * this.scale);
    }

    /**
     * Keeps what is under the given pixel in its place.
     * @param {number} factor above 1 zooms out
     */
    zoom(factor, x = this.width / 2, y = this.height / 2) {
        this.pan(this.width / 2 - x, this.height / 2 - y);
        this.scale = Math.min(1e5, Math.max(1e-4, this.scale * factor));
        this.pan(x - this.width / 2, y - this.height / 2);
    }

    /**
     * Moves the target along the line of sight, to the depth of a point.
     * @param {Vector} point
     */
    pivotAt(point) {
        const towards = this.axes[2];
        this.target = plus(this.target, towards, dot(plus(point, this.target, -1), towards));
    }

    /**
     * @param {{box: Box}[]} parts
     * @param {number} share how much of the view they are to fill
     */
    frame(parts, share) {
        if (parts.length === 0)
            return;
        const [right, up, towards] = this.axes;
        const seen = new Box();
        for (const part of parts)
            for (const corner of part.box.corners)
                seen.add([dot(corner, right), dot(corner, up), dot(corner, towards)]);
        const [x, y, z] = seen.centre;
        const [width, height] = plus(seen.high, seen.low, -1);
        this.target = plus(plus(plus([0, 0, 0], right, x), up, y), towards, z);
        this.scale = Math.max(width / this.width, height / this.height, 1e-3) / share;
    }
}
