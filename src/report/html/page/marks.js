// What is drawn flat over the picture: rings around small changes and spots, arrows for moves, and the
// section box.

const SMALL = 14; // CSS pixels across
const RING_RADIUS = 7;
const MOST_RINGS = 400;
const MOST_ARROWS = 60;

class Marks {
    /**
     * The marks of one pane.
     * @param {CanvasRenderingContext2D} pen
     * @param {Part[]} parts
     * @param {Looks} looks
     */
    constructor(pen, parts, looks) {
        this.pen = pen;
        /** @type {{part: Part, colour: string}[]} */
        this.changes = [];
        /** @type {[Vector, Vector][]} */
        this.moves = [];
        /** @type {{part: Part, colour: string, x: number, y: number}[]} */
        this.rings = [];
        /** @type {Map<number, Part>} */
        const starts = new Map();
        parts.forEach((part, index) => {
            const {tone, flags} = looks[index];
            if (tone === "moved" && flags & Flag.OUTLINE && part.versions === Version.OLD)
                starts.set(part.object, part);
            if (!(flags & COLOURED))
                return;
            this.changes.push({part, colour: PALETTE[tone].colour});
            const start = starts.get(part.object);
            if (start)
                this.moves.push([start.centre, part.centre]);
        });
    }

    /**
     * @param {Camera} camera
     * @param {number} pane
     * @param {[Vector, Vector][]} edges of the section box
     * @param {Spot[]} spots
     */
    draw(camera, pane, edges, spots) {
        const density = this.pen.canvas.height / camera.height;
        this.pen.save();
        this.pen.setTransform(density, 0, 0, density, pane * camera.width * density, 0);
        this.pen.beginPath();
        this.pen.rect(0, 0, camera.width, camera.height);
        this.pen.clip();
        this.pen.lineCap = this.pen.lineJoin = "round";
        this.pen.beginPath();
        for (const [from, to] of edges) {
            this.pen.moveTo(...camera.project(from));
            this.pen.lineTo(...camera.project(to));
        }
        this.pen.strokeStyle = "#1f5fbf80";
        this.pen.stroke();
        // In great numbers they would hide what they point at.
        if (this.moves.length <= MOST_ARROWS)
            this.moves.forEach(([from, to]) => this.drawArrow(camera.project(from), camera.project(to)));
        this.drawRings(camera);
        spots.forEach(spot => this.drawSpot(camera.project(spot.point), spot.side));
        this.pen.restore();
    }

    /** @param {Camera} camera */
    drawRings(camera) {
        const small = this.changes.filter(
            ({part}) => part.box.diagonal < SMALL * camera.scale && camera.sees(part.centre));
        this.rings = [];
        for (const {part, colour} of small.length <= MOST_RINGS ? small : []) {
            const [x, y] = camera.project(part.centre);
            if (this.rings.some(
                    ring => ring.colour === colour && Math.hypot(ring.x - x, ring.y - y) < 2 * RING_RADIUS))
                continue;
            this.pen.beginPath();
            this.pen.arc(x, y, RING_RADIUS, 0, 2 * Math.PI);
            this.stroke(colour, "#1d2530");
            this.rings.push({part, colour, x, y});
        }
    }

    /**
     * The label of ours is above and that of theirs below, since the two may be in one place.
     * @param {number[]} place
     * @param {Spot["side"]} side
     */
    drawSpot([x, y], side) {
        const [label, below] = [`${capitalised(side)} changed here`, side === "ours" ? -14 : 23];
        this.pen.beginPath();
        this.pen.arc(x, y, RING_RADIUS, 0, 2 * Math.PI);
        this.stroke(PALETTE[side].colour, "#1d2530");
        Object.assign(this.pen, {
            font: "12px sans-serif",
            textAlign: "center",
            strokeStyle: "#fff",
            lineWidth: 4,
            fillStyle: "#1d2530"
        });
        this.pen.strokeText(label, x, y + below);
        this.pen.fillText(label, x, y + below);
    }

    /**
     * @param {number[]} from
     * @param {number[]} to
     */
    drawArrow([fromX, fromY], [x, y]) {
        if (Math.hypot(x - fromX, y - fromY) < 14)
            return;
        const angle = Math.atan2(y - fromY, x - fromX);
        this.pen.beginPath();
        this.pen.moveTo(fromX, fromY);
        this.pen.lineTo(x, y);
        for (const barb of [angle - 0.5, angle + 0.5]) {
            this.pen.moveTo(x, y);
            this.pen.lineTo(x - 8 * Math.cos(barb), y - 8 * Math.sin(barb));
        }
        this.stroke("#1d2530", "#fff");
    }

    /**
     * @param {string} colour
     * @param {string} rim
     */
    stroke(colour, rim) {
        this.pen.strokeStyle = rim;
        this.pen.lineWidth = 3.2;
        this.pen.stroke();
        this.pen.strokeStyle = colour;
        this.pen.lineWidth = 2;
        this.pen.stroke();
    }

    /**
     * The part with the nearest ring around a place.
     * @param {number} x
     * @param {number} y
     */
    partAt(x, y) {
        const away = (/** @type {{x: number, y: number}} */ ring) => Math.hypot(ring.x - x, ring.y - y);
        return this.rings.filter(ring => away(ring) < RING_RADIUS + 2)
            .sort((a, b) => away(a) - away(b))
            .at(0)
            ?.part;
    }
}
