// Drawing has two steps. Each layer first records, for every pixel, which part is in front, its depth and its
// normal. The picture is then painted from those records, with lines wherever they change. So edges cost
// nothing in the file, do not depend on how a face is triangulated, and a click is a look-up.

/**
 * Bits in a part's look. The first five say in which layers it is drawn. In a conflict, theirs is drawn as
 * the rival, and ours is contested: where the two have a surface in common, it takes the colour of both.
 */
const Flag = {
    CONTEXT: 1,
    SOLID: 2,
    THROUGH: 4,
    OUTLINE: 8,
    RIVAL: 16,
    SELECTED: 32,
    UNCUT: 64,
    HATCHED: 128,
    CLOSED: 256,
    CONTESTED: 512,
};
const LAYERS = [Flag.CONTEXT, Flag.SOLID, Flag.THROUGH, Flag.OUTLINE, Flag.RIVAL];
const COLOURED = Flag.SOLID | Flag.RIVAL;
const DEEPEST = 2 ** 24 - 1; // the greatest recorded depth
const TABLE_WIDTH = 2048;    // parts in a row of the textures that describe them

const SHADER_PRELUDE = `#version 300 es
precision highp float;
precision highp int;
precision highp sampler2D;
precision highp usampler2D;
${Object.entries(Flag).map(([name, bit]) => `const uint ${name} = ${bit}u;`).join("\n")}
const float DEEPEST = ${DEEPEST}.0;
const uint CUT_FACE = 255u; // in place of a normal

uniform usampler2D looks; // by part: colour and flags
uniform mat3 axes;        // from the world to the view
uniform vec3 reach;       // half the view's width, height and depth, in metres
uniform float pixel;      // in metres
uniform mat3 toSection;   // from the world to the axes of the section box

ivec2 rowOf(uint part)
{
    return ivec2(part & ${TABLE_WIDTH - 1}u, part >> ${Math.log2(TABLE_WIDTH)});
}
`;

const LAYER_VERTEX_SHADER = `
layout(location = 0) in vec3 position;
layout(location = 1) in uint part;
uniform sampler2D places; // by part: its centre from the camera's target, and its rank by size
uniform uint layer;
out vec3 inView;
out vec3 inSection;
flat out uvec2 identity;

void main()
{
    uint flags = texelFetch(looks, rowOf(part), 0).a;
    vec4 place = texelFetch(places, rowOf(part), 0);
    vec3 point = place.xyz + position;
    inView = axes * point;
    inSection = toSection * point;
    identity = uvec2(part, flags);
    // Faces of two parts often lie in one plane. A nudge that differs by part lets one win throughout.
    float depth = -(inView.z + fract(float(part) * 0.618034) * 0.6 * pixel) / reach.z;
    // In these two layers the smallest part wins, so that no large change hides a small one.
    if (layer == THROUGH || layer == OUTLINE)
        depth = (flags & SELECTED) != 0u ? depth * 0.05 - 0.9 : depth * 0.02 + place.w * 1.7 - 0.8;
    if (layer == RIVAL)
        depth = (flags & SELECTED) != 0u ? depth * 0.5 - 0.5 : depth * 0.5 + 0.5;
    gl_Position = (flags & layer) != 0u ? vec4(inView.xy / reach.xy, depth, 1) : vec4(2, 2, 2, 1);
}
`;

const LAYER_FRAGMENT_SHADER = `
in vec3 inView;
in vec3 inSection;
flat in uvec2 identity;
// From the target: the corners of the section box, and the height of the plane that cuts a storey.
uniform vec3 low, high;
uniform float cut;
out uvec2 record;

void main()
{
    vec3 normal = cross(dFdx(inView) / pixel, dFdy(inView) / pixel);
    vec3 top = vec3(high.xy, (identity.y & UNCUT) == 0u ? min(high.z, cut) : high.z);
    if (any(lessThan(inSection, low)) || any(greaterThan(inSection, top)))
        discard;
    // The inside of a closed part shows only where a cut has opened it, and is drawn as the face of that cut.
    vec3 towards = toSection * (vec3(0, 0, 1) * axes);
    vec3 room = mix(inSection - low, top - inSection, greaterThan(towards, vec3(0))) / max(abs(towards), 1e-6);
    float toCut = min(room.x, min(room.y, room.z));
    bool inside = !gl_FrontFacing && (identity.y & CLOSED) != 0u && toCut < reach.z;
    float z = inside ? inView.z + toCut : inView.z;
    uint depth = uint(clamp(0.5 - 0.5 * z / reach.z, 0.0, 1.0) * DEEPEST);
    uvec2 folded = uvec2(normal.xy / dot(abs(normal), vec3(1)) * 127.0 + 127.5);
    gl_FragDepth = gl_FragCoord.z - (inside ? 0.4 * pixel / reach.z : 0.0);
    record = uvec2(identity.x + 1u, depth) << 8 | (inside ? uvec2(CUT_FACE) : folded);
}
`;

const PAINT_VERTEX_SHADER = `
void main()
{
    gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1);
}
`;

const PAINT_FRAGMENT_SHADER = `
uniform usampler2D contextLayer, solidLayer, throughLayer, outlineLayer, rivalLayer;
uniform float density; // pixels in a CSS pixel
uniform float depthStep; // pixels in one step of a recorded depth
uniform ivec2 origin, lastPixel; // of the pane in the canvas, and within the pane
uniform vec3 agreed; // the colour of what both sides have
uniform bool seeThrough, anySelected;
out vec4 result;

const mat2 GOLDEN_TURN = mat2(-0.737, 0.675, -0.675, -0.737);
const mat2 EIGHTH_TURN = mat2(0.707, 0.707, -0.707, 0.707);
const float CREASE = 0.85; // the cosine of the least angle that is drawn as a line
const vec3 INK = vec3(0.11, 0.14, 0.19);

struct Surface {
    uint id; // the part's index plus one, or 0 for none
    float depth; // in pixels
    vec3 normal;
    bool cut;
};

struct Paint {
    Surface surface;
    vec3 colour; // unlit
    vec3 lit;
    float edge;
    uint flags;
};

uvec2 recordAt(usampler2D layer, ivec2 offset)
{
    return texelFetch(layer, clamp(ivec2(gl_FragCoord.xy) - origin + offset, ivec2(0), lastPixel), 0).xy;
}

float depthOf(uvec2 record)
{
    return (record.x == 0u ? 2.0 * DEEPEST : float(int(record.y >> 8))) * depthStep;
}

Surface surfaceAt(usampler2D layer, ivec2 offset)
{
    uvec2 record = recordAt(layer, offset);
    bool cut = (record.x & record.y & 255u) == CUT_FACE;
    vec2 folded = vec2(ivec2(record & 255u)) * (1.0 / 127.0) - 1.0;
    vec3 normal = cut ? axes[2] : normalize(vec3(folded, 1.0 - abs(folded.x) - abs(folded.y)));
    return Surface(record.x >> 8, depthOf(record), normal, cut);
}

uvec4 lookOf(uint id)
{
    return id == 0u ? uvec4(0) : texelFetch(looks, rowOf(id - 1u), 0);
}

// Where triangles meet in the middle of an edge, a single pixel now and then shows what lies behind.
bool isPinhole(Surface before, Surface middle, Surface after, ivec2 way)
{
    float slope = dot(before.normal.xy, vec2(way)) / max(before.normal.z, 0.01);
    bool onePlane = before.id == after.id && dot(before.normal, after.normal) > 0.99 &&
        abs(after.depth - before.depth - 2.0 * slope) < 0.3;
    float sunk = middle.depth - before.depth - slope;
    bool stray = sunk > 2.0 || middle.id != before.id || dot(middle.normal, before.normal) < CREASE;
    return onePlane && stray && sunk > -1.0;
}

// 1 where a part ends; less at a crease, or at a step in what would else be one plane.
float edgeAlong(usampler2D layer, Surface here, ivec2 way)
{
    Surface before = surfaceAt(layer, -way), after = surfaceAt(layer, way);
    float bend = min(dot(before.normal, here.normal), dot(after.normal, here.normal));
    float jump = abs(before.depth + after.depth - 2.0 * here.depth);
    bool ends = before.id != here.id || after.id != here.id;
    if (!ends && bend > CREASE && jump < 3.0 + 4.0 * depthStep)
        return 0.0;
    bool pinhole = isPinhole(before, here, after, way) ||
        isPinhole(here, after, surfaceAt(layer, 2 * way), way) ||
        isPinhole(surfaceAt(layer, -2 * way), before, here, way);
    return pinhole ? 0.0 : ends ? 1.0 : 0.7;
}

Paint paintOf(usampler2D layer)
{
    Surface here = surfaceAt(layer, ivec2(0));
    if (here.id == 0u)
        return Paint(here, vec3(0), vec3(0), 0.0, 0u);
    uvec4 look = lookOf(here.id);
    vec3 colour = vec3(look.rgb) / 255.0;
    float sun = dot(here.normal, normalize(vec3(-0.45, 0.55, 0.7)));
    vec3 lit = colour * (here.cut ? 0.4 : 0.82 + 0.17 * sun + 0.06 * dot(here.normal, axes[2]));
    if ((look.a & HATCHED) != 0u && mod((gl_FragCoord.x + gl_FragCoord.y) / density, 9.0) < 1.5)
        lit = mix(lit, vec3(1), 0.35);
    float edge = 0.0;
    for (ivec2 way = ivec2(1, 0); way.y < 2 && edge < 1.0; way = ivec2(0, way.y + 1))
        edge = max(edge, edgeAlong(layer, here, way));
    return Paint(here, colour, lit, edge * min(1.0, 0.25 + density * 0.4), look.a);
}

vec3 inked(Paint paint)
{
    return mix(paint.lit, paint.colour * 0.35, paint.edge * 0.85);
}

// A change seen through what covers it. The cover turns pale, lest two colours mix into a third.
vec3 behind(vec3 cover, Paint paint, float strength)
{
    return mix(mix(cover, vec3(1), strength), inked(paint), max(strength, 0.5 * paint.edge));
}

// How much of the sky the surroundings hide. Opposite samples are paired so that a plane hides none.
float occlusion(Surface here)
{
    float hidden = 0.0;
    vec2 direction = vec2(1, 0);
    for (int i = 0; i < 6; i++, direction *= GOLDEN_TURN) {
        float radius = (2.0 + 2.5 * float(i)) * density;
        ivec2 way = ivec2(radius * direction);
        float sum = depthOf(recordAt(contextLayer, way)) + depthOf(recordAt(contextLayer, -way));
        float hollow = (2.0 * here.depth - sum) / radius;
        hidden += smoothstep(0.1, 1.5, hollow) * (1.0 - smoothstep(2.5, 7.0, hollow));
    }
    return hidden / 6.0;
}

// Whether the pixel lies just outside the selection.
bool besideSelection()
{
    vec2 direction = vec2(2.2 * density, 0);
    for (int i = 0; i < 8; i++, direction *= EIGHTH_TURN) {
        ivec2 way = ivec2(round(direction));
        uint flags = lookOf(recordAt(throughLayer, way).x >> 8).a | lookOf(recordAt(rivalLayer, way).x >> 8).a;
        if ((flags & SELECTED) != 0u)
            return true;
    }
    return false;
}

// The nearer of the two, with the lines of the other shining through, or what they have in common.
Paint withRival(Paint paint, Paint rival)
{
    float lead = rival.surface.depth - paint.surface.depth;
    uint selected = paint.flags & SELECTED, rivalSelected = rival.flags & SELECTED;
    if (rival.surface.id == 0u || selected > rivalSelected)
        return paint;
    if (paint.surface.id == 0u || selected < rivalSelected)
        return rival;
    if ((paint.flags & CONTESTED) != 0u && abs(lead) < 0.5 + 2.0 * depthStep)
        return Paint(paint.surface, agreed, paint.lit / paint.colour * agreed, max(paint.edge, rival.edge), paint.flags);
    if (lead > 0.0)
        return Paint(paint.surface, paint.colour, mix(paint.lit, rival.lit * 0.7, 0.8 * rival.edge), paint.edge, paint.flags);
    return Paint(rival.surface, rival.colour, mix(rival.lit, paint.lit * 0.7, 0.8 * paint.edge), rival.edge, rival.flags);
}

void main()
{
    Paint rival = paintOf(rivalLayer);
    Paint context = paintOf(contextLayer), solid = withRival(paintOf(solidLayer), rival);
    Paint through = withRival(paintOf(throughLayer), rival), outline = paintOf(outlineLayer);
    float upwards = gl_FragCoord.y / float(lastPixel.y + 1);
    vec3 colour = mix(vec3(0.905, 0.922, 0.945), vec3(0.975, 0.982, 0.99), upwards);
    float front = min(context.surface.depth, solid.surface.depth);

    if (context.surface.id != 0u) {
        colour = mix(context.lit, vec3(1), context.surface.cut ? 0.1 : 0.22);
        colour = mix(colour * (1.0 - 0.16 * occlusion(context.surface)), INK, context.edge * 0.42);
    }
    if (solid.surface.id != 0u && solid.surface.depth < front + 1.0)
        colour = inked(solid);
    else if (solid.surface.id != 0u && seeThrough)
        colour = behind(colour, solid, 0.7) * (1.0 - 0.2 * context.edge);

    bool selected = (through.flags & SELECTED) != 0u;
    if (through.surface.id != 0u && (selected || through.surface.id != solid.surface.id)) {
        if (through.surface.depth < front + 1.0)
            colour = inked(through);
        else if (selected)
            colour = behind(colour, through, 0.85) * (1.0 - 0.3 * context.edge);
        else if (seeThrough)
            colour = behind(colour, through, through.colour == solid.colour ? 0.0 : 0.55);
    }
    if (outline.surface.id != 0u && (seeThrough || outline.surface.depth < front + 1.0)) {
        colour = mix(colour, outline.lit, solid.surface.id == 0u ? 0.12 : 0.0);
        colour = mix(colour, outline.colour * 0.6, outline.edge * 0.9);
    }
    result = vec4(anySelected && !selected && besideSelection() ? INK : colour, 1);
}
`;
