// WebGL: a scene's buffers, and the passes that shaders.js describes.

const MOST_PIXELS = 4.5e6;

/** @typedef {{colour: Vector, flags: number}} Look Colours run from 0 to 255. */
/**
 * @typedef {object} Shot How the next picture is taken.
 * @property {number} depth how far to draw before and behind the target
 * @property {number} cut an elevation, or Infinity
 * @property {Section} section
 * @property {Box} box what to keep, in the axes of the section
 * @property {boolean} seeThrough
 */

class Renderer {
    /** @param {WebGL2RenderingContext} gl */
    constructor(gl) {
        this.gl = gl;
        this.layerProgram = this.link(LAYER_VERTEX_SHADER, LAYER_FRAGMENT_SHADER);
        this.paintProgram = this.link(PAINT_VERTEX_SHADER, PAINT_FRAGMENT_SHADER);
        // Each texture stays bound to a unit of its own.
        this.units =
            ["contextLayer", "solidLayer", "throughLayer", "outlineLayer", "rivalLayer", "looks", "places"];
        this.textures = this.units.map((_, unit) => this.newTexture(unit));
        this.frames = LAYERS.map(() => gl.createFramebuffer());
        this.depth = gl.createRenderbuffer();
        this.room = [0, 0]; // the layers' size in pixels
        this.size = [0, 0]; // how much of that a pane takes in the last picture
        this.density = 1;
        /**
         * @type {{table: Uint16Array, flags: number[]}[]} By pane: its looks, and all the flags of each batch.
         */
        this.panes = [];
        /** @type {Part[]} */
        this.parts = [];
        /**
         * @type {{array: WebGLVertexArrayObject?, buffers: WebGLBuffer[], batch: Batch}[]}
         */
        this.batches = [];
    }

    /**
     * @param {string} vertexSource
     * @param {string} fragmentSource
     */
    link(vertexSource, fragmentSource) {
        const gl = this.gl;
        const program = /** @type {WebGLProgram} */ (gl.createProgram());
        const shaders = [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].map((type, stage) => {
            const shader = /** @type {WebGLShader} */ (gl.createShader(type));
            gl.shaderSource(shader, SHADER_PRELUDE + [vertexSource, fragmentSource][stage]);
            gl.compileShader(shader);
            gl.attachShader(program, shader);
            return shader;
        });
        gl.linkProgram(program);
        if (!gl.getProgramParameter(program, gl.LINK_STATUS))
            throw new Error(
                shaders.map(s => gl.getShaderInfoLog(s)).join("") + gl.getProgramInfoLog(program));
        return program;
    }

    /** @param {number} unit */
    newTexture(unit) {
        const gl = this.gl;
        const texture = gl.createTexture();
        gl.activeTexture(gl.TEXTURE0 + unit);
        gl.bindTexture(gl.TEXTURE_2D, texture);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
        return texture;
    }

    /**
     * @param {number} target
     * @param {Float32Array | Uint32Array} data
     */
    newBuffer(target, data) {
        const buffer = /** @type {WebGLBuffer} */ (this.gl.createBuffer());
        this.gl.bindBuffer(target, buffer);
        this.gl.bufferData(target, data, this.gl.STATIC_DRAW);
        return buffer;
    }

    /** @param {Scene} scene */
    load(scene) {
        const gl = this.gl;
        for (const {array, buffers} of this.batches) {
            gl.deleteVertexArray(array);
            buffers.forEach(buffer => gl.deleteBuffer(buffer));
        }
        this.parts = scene.parts;
        this.batches = scene.batches.map(batch => {
            const {positions, owners, indices} = batchArrays(scene, batch);
            const array = gl.createVertexArray();
            gl.bindVertexArray(array);
            const buffers = [this.newBuffer(gl.ELEMENT_ARRAY_BUFFER, indices)];
            buffers.push(this.newBuffer(gl.ARRAY_BUFFER, positions));
            gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
            buffers.push(this.newBuffer(gl.ARRAY_BUFFER, owners));
            gl.vertexAttribIPointer(1, 1, gl.UNSIGNED_INT, 0, 0);
            gl.enableVertexAttribArray(0);
            gl.enableVertexAttribArray(1);
            return {array, buffers, batch};
        });
    }

    get tableRows() {
        return Math.floor(this.parts.length / TABLE_WIDTH) + 1;
    }

    /** @param {Look[][]} panes the looks in each, by part */
    setLooks(panes) {
        this.panes = panes.map(looks => {
            const table = new Uint16Array(this.tableRows * TABLE_WIDTH * 4);
            looks.forEach(({colour, flags}, index) => table.set([...colour, flags], index * 4));
            const flags = this.batches.map(
                ({batch}) => looks.slice(batch.start, batch.end).reduce((all, look) => all | look.flags, 0));
            return {table, flags};
        });
    }

    /**
     * The subtraction is done here, in double precision, so that nothing jitters however far out it lies.
     * @param {Vector} target
     */
    setPlaces(target) {
        const gl = this.gl;
        const table = new Float32Array(this.tableRows * TABLE_WIDTH * 4);
        this.parts.forEach((part, index) => {
            table.set(plus(part.centre, target, -1), index * 4);
            table[index * 4 + 3] = part.rank;
        });
        gl.activeTexture(gl.TEXTURE0 + this.units.indexOf("places"));
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, TABLE_WIDTH, this.tableRows, 0, gl.RGBA, gl.FLOAT, table);
    }

    /**
     * A still picture has twice the pixels each way, which smooths its lines. A draft uses a corner of the
     * layers.
     * @param {Camera} camera
     * @param {boolean} draft
     */
    resize(camera, draft) {
        const gl = this.gl;
        const wanted = Math.min(2 * devicePixelRatio, Math.max(2, devicePixelRatio));
        const finest =
            Math.min(wanted, Math.sqrt(MOST_PIXELS / this.panes.length / camera.width / camera.height));
        const sizeAt =
            (/** @type {number} */ density) => [camera.width, camera.height].map(n => Math.ceil(n * density));
        const [width, height] = sizeAt(finest);
        this.density = draft ? Math.min(wanted / 2, finest) : finest;
        this.size = sizeAt(this.density);
        [gl.canvas.width, gl.canvas.height] = [this.size[0] * this.panes.length, this.size[1]];
        if (width === this.room[0] && height === this.room[1])
            return;
        this.room = [width, height];
        gl.bindRenderbuffer(gl.RENDERBUFFER, this.depth);
        gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT24, width, height);
        this.frames.forEach((frame, unit) => {
            gl.activeTexture(gl.TEXTURE0 + unit);
            gl.texImage2D(
                gl.TEXTURE_2D, 0, gl.RG32UI, width, height, 0, gl.RG_INTEGER, gl.UNSIGNED_INT, null);
            gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
            gl.framebufferTexture2D(
                gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.textures[unit], 0);
            gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, this.depth);
        });
    }

    /**
     * @param {WebGLProgram} program
     * @param {Camera} camera
     * @param {number} depth
     * @returns {(name: string) => WebGLUniformLocation?}
     */
    use(program, camera, depth) {
        const gl = this.gl;
        const uniform = (/** @type {string} */ name) => gl.getUniformLocation(program, name);
        const pixel = camera.scale / this.density;
        gl.useProgram(program);
        this.units.forEach((name, unit) => gl.uniform1i(uniform(name), unit));
        gl.uniformMatrix3fv(uniform("axes"), true, camera.axes.flat());
        gl.uniform3f(uniform("reach"), this.size[0] * pixel / 2, this.size[1] * pixel / 2, depth);
        gl.uniform1f(uniform("pixel"), pixel);
        return uniform;
    }

    /**
     * Fills the layers with one pane.
     * @param {Camera} camera
     * @param {Shot} shot
     * @param {number} pane
     */
    record(camera, {depth, cut, section, box}, pane) {
        const gl = this.gl;
        const {table, flags} = this.panes[pane];
        const uniform = this.use(this.layerProgram, camera, depth);
        const [[cos, sin], target] = [section.turn, section.turned(camera.target)];
        gl.activeTexture(gl.TEXTURE0 + this.units.indexOf("looks"));
        gl.texImage2D(
            gl.TEXTURE_2D, 0, gl.RGBA16UI, TABLE_WIDTH, this.tableRows, 0, gl.RGBA_INTEGER, gl.UNSIGNED_SHORT,
            table);
        gl.uniformMatrix3fv(uniform("toSection"), true, [cos, sin, 0, -sin, cos, 0, 0, 0, 1]);
        gl.uniform3fv(uniform("low"), plus(box.low, target, -1));
        gl.uniform3fv(uniform("high"), plus(box.high, target, -1));
        gl.uniform1f(uniform("cut"), Math.min(cut - target[2], ENDLESS));
        gl.viewport(0, 0, this.size[0], this.size[1]);
        gl.enable(gl.DEPTH_TEST);
        LAYERS.forEach((layer, index) => {
            gl.bindFramebuffer(gl.FRAMEBUFFER, this.frames[index]);
            gl.clearBufferuiv(gl.COLOR, 0, [0, 0, 0, 0]);
            gl.clearBufferfv(gl.DEPTH, 0, [1]);
            gl.uniform1ui(uniform("layer"), layer);
            for (const {array, batch} of this.batches.filter((_, at) => flags[at] & layer)) {
                gl.bindVertexArray(array);
                gl.drawElements(gl.TRIANGLES, batch.indexCount, gl.UNSIGNED_INT, 0);
            }
        });
    }

    /**
     * Paints one pane from the layers.
     * @param {Camera} camera
     * @param {Shot} shot
     * @param {number} pane
     */
    paint(camera, {depth, seeThrough}, pane) {
        const gl = this.gl;
        const [width, height] = this.size;
        const uniform = this.use(this.paintProgram, camera, depth);
        gl.uniform1f(uniform("density"), this.density);
        gl.uniform1f(uniform("depthStep"), 2 * depth / DEEPEST / camera.scale * this.density);
        gl.uniform2i(uniform("origin"), pane * width, 0);
        gl.uniform2i(uniform("lastPixel"), width - 1, height - 1);
        gl.uniform3fv(uniform("agreed"), CHANNELS.get("conflict")?.map(channel => channel / 255) ?? []);
        gl.uniform1i(uniform("seeThrough"), Number(seeThrough));
        gl.uniform1i(
            uniform("anySelected"), Number(this.panes[pane].flags.some(flags => flags & Flag.SELECTED)));
        gl.viewport(pane * width, 0, width, height);
        gl.disable(gl.DEPTH_TEST);
        gl.bindFramebuffer(gl.FRAMEBUFFER, null);
        gl.bindVertexArray(null);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
    }

    /**
     * @param {Camera} camera as large as one pane
     * @param {Shot} shot
     * @param {boolean} draft
     */
    draw(camera, shot, draft) {
        this.resize(camera, draft);
        this.setPlaces(camera.target);
        this.panes.forEach((_, pane) => {
            this.record(camera, shot, pane);
            this.paint(camera, shot, pane);
        });
    }

    /**
     * What a layer of the pane that was last recorded has at a place.
     * @param {number} layer
     * @param {number} x
     * @param {number} y in CSS pixels from the top left
     * @returns {{part: Part, depth: number} | undefined}
     */
    probe(layer, x, y) {
        const gl = this.gl;
        const record = new Uint32Array(4);
        gl.bindFramebuffer(gl.FRAMEBUFFER, this.frames[LAYERS.indexOf(layer)]);
        gl.readPixels(
            x * this.density, this.size[1] - 1 - y * this.density, 1, 1, gl.RGBA_INTEGER, gl.UNSIGNED_INT,
            record);
        return record[0] ? {part: this.parts[(record[0] >>> 8) - 1], depth: record[1] >>> 8} : undefined;
    }
}
