// Blends each pixel's list from front to back, over what the G-buffer holds. Schollmeyer and Froehlich, section 5.3.
// A list is walked once for each layer, so it can have any length and any order.
#include "aa/g_buffer.glsl"
#include "aa/nodes.glsl"

// Mesa ends a shader's loops after 65,535 turns in all.
const int mostVisits = 40000;

float shareOf(uvec2 mask) { return float(bitCount(mask.x) + bitCount(mask.y)) / 64.0; }
float depthOf(uvec4 node) { return uintBitsToFloat(node.y); }
uint kindOf(uvec4 node) { return node.w & kindBits; }

// Equal depths are ordered by colour, so that the order of the faces never shows.
bool isBefore(uvec4 a, uint indexA, uvec4 b, uint indexB) {
  return a.y != b.y ? depthOf(a) < depthOf(b) : (a.z != b.z ? a.z < b.z : indexA < indexB);
}

// An edge limits the other fragments of its face that are at its depth.
bool areOneLayer(uvec4 a, uvec4 b) {
  float slack = float(max(a.w, b.w) >> slackShift) * slackUnit * pixelAt(depthOf(a));
  return ((a.w ^ b.w) & placementBits) == 0u && max(kindOf(a), kindOf(b)) == edgeKind && abs(depthOf(a) - depthOf(b)) < slack;
}

// What has been blended so far.
vec4 blended = vec4(0.0);
// The samples that nothing opaque covers, and how much of their light the transparent layers pass.
uvec2 open = uvec2(~0u);
float through = 1.0;
// Faces that meet within the pixel are one sheet: its depth, its samples and the light that it stops.
float sheetDepth = -1e30;
uvec2 sheetMask = uvec2(0u);
float sheetStops = 0.0;
int sheetFaces = 0;
uvec4 lastOpaque = uvec4(0u);

void cover(uvec2 mask, vec4 colour) {
  blended += through * shareOf(mask & open) * colour;
  open &= ~mask;
}

void blendLayer(uvec4 node, uvec4 masks) {
  vec4 colour = unpackUnorm4x8(node.z);
  uvec2 mask = masks.xy & open & ~masks.zw;
  if (mask == uvec2(0u) && (masks.zw & open) == uvec2(0u)) return;
  if (depthOf(node) - sheetDepth > 4.0 * pixelAt(depthOf(node)) || 2.0 * shareOf(mask & sheetMask) > shareOf(mask)) {
    through *= 1.0 - sheetStops;
    sheetDepth = depthOf(node);
    sheetMask = uvec2(0u);
    sheetStops = 0.0;
    sheetFaces = 0;
  }
  cover(masks.zw, edgeColour);
  mask &= ~sheetMask;
  sheetMask |= mask;
  if (colour.a == 1.0) {
    cover(mask, colour);
    sheetFaces += kindOf(node) == maskedKind ? 1 : 0;
    if (mask != uvec2(0u)) lastOpaque = node;
  } else {
    blended += through * colour.a * shareOf(mask) * vec4(colour.rgb, 1.0);
    sheetStops += colour.a * shareOf(mask) / max(shareOf(open), 1e-3);
  }
}

// What the open samples show. If the G-buffer's own face has an edge here, or two faces leave a crack, that is not the
// G-buffer's pixel but its neighbour on their side.
vec4 underlayOf(ivec2 pixel, bool centreHasEdge) {
  vec2 way = vec2(shareOf(open & 0xF0F0F0F0u) - shareOf(open & 0x0F0F0F0Fu), float(bitCount(open.y) - bitCount(open.x)) / 64.0);
  ivec2 beside = inPicture(pixel + stepTowards(way));
  bool isMasked = !centreHasEdge && kindOf(lastOpaque) == maskedKind;
  if (isMasked && sheetFaces > 1 && shareOf(open) < 0.4) return unpackUnorm4x8(lastOpaque.z);
  bool adjoins = isMasked && faceAt(beside) != int(lastOpaque.w & placementBits) &&
                 abs(depthAt(beside) - depthOf(lastOpaque)) < 8.0 * pixelAt(depthOf(lastOpaque));
  ivec2 source = centreHasEdge || adjoins ? beside : pixel;
  uint filling = imageLoad(fillings, source).x;
  return filling != 0u ? unpackUnorm4x8(filling) : colourAt(source);
}

// Mesa runs the body of a loop once more if its test comes first, so these test last.
void main() {
  ivec2 pixel;
  if (!findPixel(pixel)) return;
  uint head = imageLoad(heads, pixel).x;
  uvec4 next = uvec4(0u, floatBitsToUint(1e35), 0u, 0u);
  uvec4 filling = next;
  uint nextIndex = 0u;
  uint facts = 0u;
  int count = 0;
  uint index = head;
  do {
    uvec4 node = nodeAt(index);
    facts |= node.w;
    if (isBefore(node, index, next, nextIndex)) next = node, nextIndex = index;
    if ((node.w & crackBit) != 0u && isBefore(node, 0u, filling, 0u)) filling = node;
    index = node.x;
    ++count;
  } while (index != 0u);

  bool centreHasEdge = (facts & centreBit) != 0u;
  vec4 around = vec4(depthAt(inPicture(pixel + ivec2(1, 0))), depthAt(inPicture(pixel - ivec2(1, 0))),
                     depthAt(inPicture(pixel + ivec2(0, 1))), depthAt(inPicture(pixel - ivec2(0, 1))));
  float farthest = max(max(around.x, around.y), max(around.z, around.w));
  float centreDepth = depthAt(pixel);
  float limit = max(centreDepth, centreHasEdge ? farthest : -1e30);
  limit = min(limit, depthOf(filling) + 2.5 * pixelAt(depthOf(filling)));

  int visits = 0;
  do {
    uvec4 layer = next;
    uint layerIndex = nextIndex;
    uvec4 masks = uvec4(~0u, ~0u, 0u, 0u);
    bool isFirst = true;
    bool isShown = false;
    uint layerFacts = 0u;
    uvec2 limits = uvec2(~0u);
    next.y = floatBitsToUint(1e35);
    nextIndex = 0u;
    index = head;
    do {
      uvec4 node = nodeAt(index);
      if (index == layerIndex || areOneLayer(layer, node)) {
        uvec4 own = kindOf(node) == wholeKind ? uvec4(~0u) : texelFetch(nodes, int(2u * index + 1u));
        if ((node.w & limitBit) != 0u) limits &= own.xy, own.xy = uvec2(~0u);
        masks = uvec4(masks.xy & own.xy, kindOf(node) >= edgeKind ? masks.zw | own.zw : masks.zw);
        isFirst = isFirst && !isBefore(node, index, layer, layerIndex);
        isShown = isShown || ((node.w & limitBit) == 0u && depthOf(node) < limit);
        layerFacts |= node.w;
      } else if (isBefore(layer, layerIndex, node, index) && isBefore(node, index, next, nextIndex)) {
        next = node, nextIndex = index;
      }
      index = node.x;
    } while (index != 0u);
    bool isSeen = (layerFacts & seenBit) != 0u;
    if (!isSeen) masks.xy &= limits;
    // On an outline, an opaque face that the G-buffer lacks cannot cover most of the pixel: it is a sliver whose far
    // side has no line.
    bool isSliver = !isSeen && kindOf(layer) == edgeKind && layer.z >> 24 == 255u && shareOf(masks.xy) > 0.5 &&
                    min(farthest, centreDepth) > depthOf(layer) + 8.0 * pixelAt(depthOf(layer));
    if (isSliver) masks.xy = uvec2(0u);
    if (isFirst && (isSeen || isShown)) blendLayer(layer, masks);
    visits += count;
  } while (nextIndex != 0u && visits < mostVisits && through > 0.002 && open != uvec2(0u));
  through *= 1.0 - sheetStops;
  cover(open, (facts & crackBit) != 0u ? unpackUnorm4x8(filling.z) : underlayOf(pixel, centreHasEdge));
  imageStore(heads, pixel, uvec4(packUnorm4x8(blended)));
}
