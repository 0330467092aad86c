// The nodes of the A-buffer: for each pixel, a linked list of the fragments that cover it partly or are transparent.
// Schollmeyer and Froehlich, section 5.3.

struct Node {
  uint next;
  // Along the view axis.
  float depth;
  // Four bytes, with the opacity in the highest.
  uint colour;
  // The placement, the kind, and the flags below.
  uint flags;
};

TRIMLAB_CONST uint placementBits = (1u << 21) - 1u;
// The kinds: a surface's fragment that covers all samples, or some; a half-plane along an edge; and a line by itself.
TRIMLAB_CONST uint wholeKind = 0u, maskedKind = 1u << 21, edgeKind = 2u << 21, lineKind = 3u << 21, kindBits = 3u << 21;
// The G-buffer shows the edge's face beside the edge; and at this very pixel.
TRIMLAB_CONST uint seenFlag = 1u << 23, centreFlag = 1u << 24;
// The G-buffer has a crack here, which this node's colour fills.
TRIMLAB_CONST uint crackFlag = 1u << 25;
// The node only cuts the other fragments of its face short, and does not show by itself.
TRIMLAB_CONST uint clipFlag = 1u << 26;
// The highest bits say by how many pixels the depth of an edge's face can change across a pixel, in these units.
TRIMLAB_CONST int depthRangeShift = 27;
TRIMLAB_CONST float depthRangeUnit = 1.5f;

TRIMLAB_FN bool hasFlag(uint flags, uint flag) { return (flags & flag) != 0u; }
TRIMLAB_FN uint kindOf(Node node) { return node.flags & kindBits; }
TRIMLAB_FN int placementOf(Node node) { return int(node.flags & placementBits); }
TRIMLAB_FN bool isOpaque(Node node) { return node.colour >> 24 == 255u; }
TRIMLAB_FN bool isOfSurface(Node node) { return kindOf(node) < edgeKind; }
TRIMLAB_FN uint flagsForDepthRange(float pixels) { return uint(pixels / depthRangeUnit) << depthRangeShift; }
TRIMLAB_FN float depthRangeOf(uint flags) { return float(flags >> depthRangeShift) * depthRangeUnit; }

// A whole fragment has none, unless the pass keeps the depths at the centres.
struct NodeDetail {
  SampleMask covered;
  // For an edge or a line, the samples that are dark. For a surface, the rasteriser may keep a depth here.
  SampleMask dark;
};

// The table of half-planes has a row for each of 128 angles, and 64 distances from -0.75 to 0.75 pixels.
TRIMLAB_CONST float anglesInRadian = 20.371833f, distancesInPixel = 42.666667f;

TRIMLAB_FN int angleOf(vec2 inwards) { return int(atan(inwards.y, inwards.x) * anglesInRadian + 128.5f) & 127; }

// The column for a line from which the pixel's centre is `inside` pixels in.
TRIMLAB_FN int distanceOf(float inside) { return int(clamp(inside * distancesInPixel + 32.0f, 0.0f, 63.0f)); }

// To the neighbour that lies most nearly that way.
TRIMLAB_FN ivec2 stepTowards(vec2 way) {
  float least = 0.5f * max(max(abs(way.x), abs(way.y)), 1e-9f);
  return ivec2(int(way.x > least) - int(way.x < -least), int(way.y > least) - int(way.y < -least));
}
