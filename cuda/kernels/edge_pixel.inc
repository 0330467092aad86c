// A pixel that a boundary or a silhouette touches. Both C++ and GLSL read this.
struct EdgePixel {
  // x + 65536 y.
  uint pixel;
  float depth;
  // Signed pairs of 16 bits: the distance of the pixel's centre in from the line, and how far along the line it is;
  // and the way in.
  uint insideAndShare;
  uint inwards;
  // Those of the line's ends; see LineVertex.
  uint startNormal;
  uint endNormal;
  uint colour;
  // The placement, and these bits.
  uint flags;
};
const uint showsBackFlag = 1u << 30, shortLineFlag = 1u << 31;
// The unit of `insideAndShare`'s distance, in pixels.
const float farthestInside = 16.0f;
