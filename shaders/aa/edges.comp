// Walks the pixels along each boundary or silhouette, eight items to a line, and lists what the face covers of each.
// The line's distance and angle give that, as in Schollmeyer and Froehlich, section 4.4.
#include "aa/g_buffer.glsl"
#include "aa/lists.glsl"
#include "compute.glsl"

// Three texels for each LineVertex.
layout(binding = 3) uniform usamplerBuffer vertices;
layout(binding = 4) uniform isamplerBuffer lines;
layout(binding = 13) uniform isamplerBuffer crowdedLoops;
layout(location = 0) uniform int lineCount;

#ifdef DARK
const float darkHalfWidth = 0.55;
const int pixelsAcross = 4;
#else
const float darkHalfWidth = 0.0;
const int pixelsAcross = 2;
#endif

struct Line {
  vec2 start;
  vec2 along;
  float span;
  vec2 inwards;
  int angle;
  vec2 depths;
  vec4 startColour;
  vec4 endColour;
  // How many pixels of depth its face gains for each pixel inwards, and at most in any direction.
  float slope;
  float slack;
  int placement;
  bool isSeam;
};

void readVertex(int index, out vec3 position, out vec4 normal) {
  uvec2 second = texelFetch(vertices, 3 * index + 1).xy;
  position = uintBitsToFloat(uvec3(texelFetch(vertices, 3 * index).xy, second.x));
  normal = unpackSnorm4x8(second.y);
}

// Keeps the part on the positive side of a plane.
bool clipTo(vec4 plane, inout vec3 a, inout vec3 b) {
  vec2 sides = vec2(dot(plane, vec4(a, 1.0)), dot(plane, vec4(b, 1.0)));
  vec3 crossing = mix(a, b, sides.x / (sides.x - sides.y));
  if (sides.x < 0.0) a = crossing;
  if (sides.y < 0.0) b = crossing;
  return max(sides.x, sides.y) >= 0.0;
}

vec2 pixelOf(vec3 point) {
  return point.xy * (frame.focalPixels / (frame.perspective > 0.0 ? max(-point.z, frame.nearDepth) : 1.0)) + frame.size / 2.0;
}

bool readLine(int index, out Line line) {
#ifdef SILHOUETTES
  ivec2 ends = 2 * index + ivec2(0, 1);
#else
  ivec2 ends = texelFetch(lines, index).xy;
#endif
  vec3 a, b;
  vec4 normalA, normalB;
  readVertex(ends.x, a, normalA);
  readVertex(ends.y, b, normalB);
  uvec2 look = texelFetch(vertices, 3 * ends.x + 2).xy;
  bool kept = clipTo(vec4(0.0, 0.0, -1.0, -frame.nearDepth), a, b) && clipTo(frame.section, a, b);
  vec3 normal = normalize(normalA.xyz + normalB.xyz + 1e-6);
  float facing = dot(normal, normalize(towardsEye(a + b)));
  float side = facing < 0.0 ? -1.0 : 1.0;
  line.start = pixelOf(a);
  line.span = distance(line.start, pixelOf(b));
  line.along = (pixelOf(b) - line.start) / line.span;
  line.inwards = side * vec2(-line.along.y, line.along.x);
  line.angle = angleOf(line.inwards);
  line.depths = -vec2(a.z, b.z);
  line.startColour = vec4(shade(look.x, side * normalA.xyz).rgb, opacityOf(look.x));
  line.endColour = vec4(shade(look.x, side * normalB.xyz).rgb, opacityOf(look.x));
  line.slope = side * dot(normal.xy, line.inwards) / max(abs(facing), 0.05);
  line.slack = 1.5 + 1.8 * sqrt(max(1.0 - facing * facing, 0.0)) / max(abs(facing), 0.04);
  line.placement = int(look.y);
  line.isSeam = normalA.w == 0.0;
#ifdef CROWDED
  kept = kept && (line.span > 2.5 || texelFetch(crowdedLoops, line.placement).x == 0);
#endif
  return kept && line.span > 1e-3;
}

// `inside` is how far the pixel's centre is in from the line, and `share` how far along it.
void visit(Line line, ivec2 pixel, float inside, float share) {
  if (frame.perspective > 0.0) share = share * line.depths.x / mix(line.depths.y, line.depths.x, share);
  float depth = mix(line.depths.x, line.depths.y, share);
  float unit = pixelAt(depth);
  vec4 colour = mix(line.startColour, line.endColour, share);
  ivec2 inner = inPicture(pixel + stepTowards(line.inwards));
  ivec2 outer = inPicture(pixel - stepTowards(line.inwards));
  // How many pixels behind the line the G-buffer is: inwards, here, and outwards.
  vec3 behind = (vec3(depthAt(inner), depthAt(pixel), depthAt(outer)) - depth) / unit;
  bvec2 own = equal(ivec2(faceAt(inner), faceAt(pixel)), ivec2(line.placement));
#ifdef SILHOUETTES
  // A silhouette is not trimmed, so the G-buffer has to bear it out.
  own = bvec2(own.x && behind.x < 2.0, own.y && behind.y < 2.0);
  bool listed = any(own) && behind.z > (faceAt(outer) == line.placement ? 2.0 : -2.0);
#else
  own = bvec2(own.x && abs(behind.x) < line.slack, own.y && abs(behind.y) < line.slack);
  bool listed = !line.isSeam && (any(own) || behind.y > -8.0);
#endif
  uint facts = uint(line.placement) | (any(own) ? seenBit : 0u) | uint(line.slack) << slackShift;
  uvec4 masks = uvec4(0u);
#ifdef DARK
  masks.zw = halfPlane(line.angle, inside + darkHalfWidth) & ~halfPlane(line.angle, inside - darkHalfWidth);
#endif
#ifdef COVERS
  masks.xy = halfPlane(line.angle, inside);
  facts |= edgeKind | (own.y ? centreBit : 0u);
  if (own.y) colour = colourAt(pixel);
  float order = 0.3 * line.slope;
#else
  facts |= looseKind;
  listed = listed && masks.zw != uvec2(0u);
  float order = -min(line.slack, 4.0);
#endif
  #if defined(COVERS) && !defined(DARK)
  // Where faces go on smoothly, blending would change nothing.
  vec4 change = max(max(abs(colourAt(inner) - colour), abs(colourAt(outer) - colour)), abs(colourAt(pixel) - colour));
  listed = listed && (colour.a < 1.0 || max(max(change.r, change.g), max(change.b, change.a)) > 0.02);
#endif
#ifdef CRACKS
  // The pixel lies on the line and shows something far behind both of its neighbours.
  bool isCrack = abs(inside) < 0.1 + 0.5 * frame.tolerancePixels && colour.a == 1.0 &&
                 max(abs(behind.x), abs(behind.z)) < max(line.slack, 8.0) && behind.y > max(behind.x, behind.z) + 3.0;
  if (!listed) facts = looseKind, masks = uvec4(0u);
  if (isCrack) facts |= crackBit, listed = true, imageAtomicMax(fillings, pixel, packUnorm4x8(colour));
#endif
  if (listed) addFragment(pixel, depth + unit * order, colour, facts, masks);
}

void main() {
  Line line;
  if (itemIndex() >> 3 >= uint(lineCount) || !readLine(int(itemIndex() >> 3), line)) return;
  // With the axes swapped if need be, the line runs mostly along x.
  bool steep = abs(line.along.y) > abs(line.along.x);
  vec2 start = steep ? line.start.yx : line.start;
  vec2 along = steep ? line.along.yx : line.along;
  float end = start.x + along.x * line.span;
  float reach = 0.5 * (abs(along.x) + abs(along.y));
  float first = max(ceil(min(start.x, end) - 1.5), 0.0);
  float last = min(floor(max(start.x, end) + 0.5), (steep ? frame.size.y : frame.size.x) - 1.0);
  int item = int(itemIndex() & 7u);
  int items = int(last - first + 1.0) * pixelsAcross;
  do {
    float x = first + float(item / pixelsAcross) + 0.5;
    float y = round(start.y + (x - start.x) * along.y / along.x) + float(item % pixelsAcross - pixelsAcross / 2) + 0.5;
    vec2 centre = steep ? vec2(y, x) : vec2(x, y);
    float inside = dot(centre - line.start, line.inwards);
    float ahead = dot(centre - line.start, line.along);
    ivec2 pixel = ivec2(floor(centre));
    if (item < items && abs(inside) < reach + darkHalfWidth && ahead > -reach && ahead < line.span + reach && pixel == inPicture(pixel)) {
      visit(line, pixel, inside, clamp(ahead / line.span, 0.0, 1.0));
    }
    item += 8;
  } while (item < items);
}
