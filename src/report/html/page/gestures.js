// Moving the camera by mouse, touch and keyboard.

const CLICK_SLACK = 4; // pixels that a pointer may stray and still click

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Viewer} viewer
 */
function listenToPointers(canvas, viewer) {
    const {camera} = viewer;
    /** @type {Map<number, {x: number, y: number}>} */
    const pointers = new Map();
    let travelled = 0;

    canvas.oncontextmenu = event => event.preventDefault();
    canvas.onpointerdown = event => {
        travelled = pointers.size === 0 ? 0 : Infinity;
        pointers.set(event.pointerId, {x: event.offsetX, y: event.offsetY});
        canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = event => {
        const last = pointers.get(event.pointerId);
        if (!last)
            return;
        const [x, y] = [event.offsetX - last.x, event.offsetY - last.y];
        const other = [...pointers.values()].find(pointer => pointer !== last);
        pointers.set(event.pointerId, {x: event.offsetX, y: event.offsetY});
        travelled += Math.hypot(x, y);
        if (travelled <= CLICK_SLACK)
            return;
        if (other) {
            const before = Math.hypot(last.x - other.x, last.y - other.y);
            const after = Math.hypot(event.offsetX - other.x, event.offsetY - other.y);
            camera.pan(x / 2, y / 2);
            camera.zoom(
                (before + 1) / (after + 1), (event.offsetX + other.x) / 2 % camera.width,
                (event.offsetY + other.y) / 2);
        } else if (event.shiftKey || event.buttons > 1) {
            camera.pan(x, y);
        } else {
            camera.orbit(x, y);
        }
        viewer.redraw(true);
    };
    canvas.onpointerup = event => {
        if (pointers.delete(event.pointerId) && travelled <= CLICK_SLACK && event.button === 0)
            viewer.pick(event.offsetX, event.offsetY);
    };
    canvas.onpointercancel = event => pointers.delete(event.pointerId);
    canvas.ondblclick = () => viewer.fitSelection();
    canvas.onwheel = event => {
        event.preventDefault();
        const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 30);
        // A pinch on a touchpad comes as a wheel with Ctrl, in smaller steps.
        camera.zoom(
            Math.exp(pixels * (event.ctrlKey ? 0.01 : 0.0015)), event.offsetX % camera.width, event.offsetY);
        viewer.redraw(true);
    };
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Viewer} viewer
 */
function listenToArrows(canvas, viewer) {
    const {camera} = viewer;
    /** @type {Record<string, number[] | undefined>} */
    const drags = {ArrowLeft: [-30, 0], ArrowRight: [30, 0], ArrowUp: [0, -30], ArrowDown: [0, 30]};
    /** @type {Record<string, number | undefined>} */
    const zooms = {"+": 0.8, "=": 0.8, "-": 1.25};

    canvas.onkeydown = event => {
        const [drag, zoom] = [drags[event.key], zooms[event.key]];
        if (event.ctrlKey || event.metaKey || event.altKey || !(drag || zoom))
            return;
        if (drag)
            camera[event.shiftKey ? "pan" : "orbit"](drag[0], drag[1]);
        camera.zoom(zoom ?? 1);
        event.preventDefault();
        viewer.redraw(true);
    };
}
