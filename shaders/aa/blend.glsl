// Blends the layers of one pixel from front to back. Schollmeyer and Froehlich, section 5.3.
//
// The paper turns each mask into an opacity. Here the masks themselves are kept, so two faces that meet within the pixel
// fill it between them, and leave no seam.
#include "aa/a_buffer.glsl"
#include "aa/g_buffer.glsl"

// Faces that meet within the pixel: they lie at one depth, and side by side. Light passes a sheet once.
struct Sheet {
  float depth;
  uvec2 samples;
  // The share of the light that its transparent faces stop.
  float opacity;
  // Its opaque faces whose masks came from trim tests.
  int testedFaces;
};

// The sum so far, with colours multiplied by their opacity.
vec4 blended = vec4(0.0);
// The samples that nothing opaque covers yet.
uvec2 open = allSamples;
// The share of their light that the finished sheets pass.
float transmittance = 1.0;
Sheet sheet = Sheet(-1e30, noSamples, 0.0, 0);
Node lastOpaque = Node(0u, 0.0, 0u, 0u);

bool isFinished() { return transmittance <= 0.002 || open == noSamples; }

void finishSheet() { transmittance *= 1.0 - sheet.opacity; }

void coverOpaquely(uvec2 samples, vec4 colour) {
  blended += transmittance * shareOf(samples & open) * colour;
  open &= ~samples;
}

// A layer that lies well behind the sheet, or mostly on samples that the sheet has, is not beside its faces.
bool startsSheet(Node node, uvec2 samples) {
  return node.depth - sheet.depth > 4.0 * pixelAt(node.depth) || 2.0 * shareOf(samples & sheet.samples) > shareOf(samples);
}

void blendLayer(Node node, NodeDetail masks) {
  vec4 colour = unpackUnorm4x8(node.colour);
  uvec2 samples = masks.covered & open & ~masks.dark;
  if (samples == noSamples && (masks.dark & open) == noSamples) return;
  if (startsSheet(node, samples)) {
    finishSheet();
    sheet = Sheet(node.depth, noSamples, 0.0, 0);
  }
  coverOpaquely(masks.dark, edgeColour);
  samples &= ~sheet.samples;
  sheet.samples |= samples;
  if (colour.a == 1.0) {
    coverOpaquely(samples, colour);
    sheet.testedFaces += kindOf(node) == maskedKind ? 1 : 0;
    if (samples != noSamples) lastOpaque = node;
  } else {
    blended += transmittance * colour.a * shareOf(samples) * vec4(colour.rgb, 1.0);
    sheet.opacity += colour.a * shareOf(samples) / max(shareOf(open), 1e-3);
  }
}

// What the samples that are still open show. That is mostly the G-buffer's pixel. If the G-buffer's own face has an edge
// here, or another face adjoins the last one, it is the neighbour on the side of those samples.
vec4 backgroundOf(ivec2 pixel, bool centreHasEdge) {
  ivec2 beside = inPicture(pixel + stepTowards(leaningOf(open)));
  bool isTested = !centreHasEdge && kindOf(lastOpaque) == maskedKind;
  // The few samples between two tested faces are a crack.
  if (isTested && sheet.testedFaces > 1 && shareOf(open) < 0.4) return unpackUnorm4x8(lastOpaque.colour);
  bool adjoins = isTested && faceAt(beside) != placementOf(lastOpaque) &&
                 abs(depthAt(beside) - lastOpaque.depth) < 8.0 * pixelAt(lastOpaque.depth);
  ivec2 source = centreHasEdge || adjoins ? beside : pixel;
  uint filling = imageLoad(fillings, source).x;
  return filling != 0u ? unpackUnorm4x8(filling) : colourAt(source);
}
