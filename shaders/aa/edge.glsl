// A pixel on a boundary or a silhouette, decoded from what the kernels wrote.
#include "aa/a_buffer.glsl"
#include "edge_pixel.inc"

layout(binding = 3) uniform usamplerBuffer edgePixels;

struct Edge {
  ivec2 pixel;
  float depth;
  // How far the pixel's centre is in from the line, and which way is in.
  float inside;
  vec2 inwards;
  vec4 colour;
  // How many pixels of depth its face gains for each pixel inwards, and at most across a pixel in any direction.
  float slope;
  float depthRange;
  int placement;
  bool isSeam;
  bool isSilhouette;
  bool isShort;
};

EdgePixel edgePixelAt(int index) {
  uvec4 first = texelFetch(edgePixels, 2 * index), second = texelFetch(edgePixels, 2 * index + 1);
  return EdgePixel(first.x, uintBitsToFloat(first.y), first.z, first.w, second.x, second.y, second.z, second.w);
}

Edge readEdge(int index) {
  EdgePixel record = edgePixelAt(index);
  vec2 insideAndShare = unpackSnorm2x16(record.insideAndShare);
  vec4 start = unpackSnorm4x8(record.startNormal);
  float mark = start.w;
  vec3 normal = normalize(mix(start.xyz, unpackSnorm4x8(record.endNormal).xyz, insideAndShare.y) + 1e-6);
  if (hasFlag(record.flags, showsBackFlag)) normal = -normal;

  Edge edge;
  edge.pixel = unpackHalves(record.pixel);
  edge.depth = record.depth;
  edge.inside = 2.0 * insideAndShare.x;
  edge.inwards = unpackSnorm2x16(record.inwards);
  edge.colour = vec4(shade(record.colour, normal).rgb, opacityOf(record.colour));
  vec3 position = vec3(vec2(edge.pixel) + 0.5 - frame.size / 2.0, -frame.focalPixels);
  float facing = abs(dot(normal, normalize(towardsEye(position))));
  edge.slope = dot(normal.xy, edge.inwards) / max(facing, 0.05);
  edge.depthRange = 1.5 + 1.8 * sqrt(max(1.0 - facing * facing, 0.0)) / max(facing, 0.04);
  edge.placement = int(record.flags & placementBits);
  edge.isSeam = mark == 0.0;
  edge.isSilhouette = mark < 0.0;
  edge.isShort = hasFlag(record.flags, shortLineFlag);
  return edge;
}
