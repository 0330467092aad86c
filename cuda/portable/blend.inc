// Blends the layers of one pixel from front to back. Schollmeyer and Froehlich, section 5.3.
//
// The paper turns each mask into an opacity. Here the masks themselves are kept, so two faces that meet within the pixel
// fill it between them, and leave no seam.

// Faces that meet within the pixel: they lie at one depth, and side by side. Light passes a sheet once.
struct Sheet {
  float depth;
  SampleMask samples;
  // The share of the light that its transparent faces stop.
  float opacity;
  // Its opaque faces whose masks came from trim tests.
  int testedFaces;
};

// The sum so far, with colours multiplied by their opacity.
vec4 blended = vec4(0.0f);
// The samples that nothing opaque covers yet.
SampleMask open = allSamples;
// The share of their light that the finished sheets pass.
float transmittance = 1.0f;
Sheet sheet = Sheet(-1e30f, noSamples, 0.0f, 0);
Node lastOpaque = Node(0u, 0.0f, 0u, 0u);

TRIMLAB_FN bool isFinished() { return transmittance <= 0.002f || open == noSamples; }

TRIMLAB_FN void finishSheet() { transmittance *= 1.0f - sheet.opacity; }

TRIMLAB_FN void coverOpaquely(SampleMask samples, vec4 colour) {
  blended += transmittance * shareOf(samples & open) * colour;
  open &= ~samples;
}

// A layer that lies well behind the sheet, or mostly on samples that the sheet has, is not beside its faces.
TRIMLAB_FN bool startsSheet(Node node, SampleMask samples) {
  return node.depth - sheet.depth > 4.0f * pixelAt(node.depth) || 2.0f * shareOf(samples & sheet.samples) > shareOf(samples);
}

TRIMLAB_FN void blendLayer(Node node, NodeDetail masks) {
  vec4 colour = unpackColour(node.colour);
  SampleMask samples = masks.covered & open & ~masks.dark;
  if (samples == noSamples && (masks.dark & open) == noSamples) return;
  if (startsSheet(node, samples)) {
    finishSheet();
    sheet = Sheet(node.depth, noSamples, 0.0f, 0);
  }
  coverOpaquely(masks.dark, edgeColour());
  samples &= ~sheet.samples;
  sheet.samples |= samples;
  if (colour.a == 1.0f) {
    coverOpaquely(samples, colour);
    sheet.testedFaces += kindOf(node) == maskedKind ? 1 : 0;
    if (samples != noSamples) lastOpaque = node;
  } else {
    blended += transmittance * colour.a * shareOf(samples) * vec4(vec3(colour), 1.0f);
    sheet.opacity += colour.a * shareOf(samples) / max(shareOf(open), 1e-3f);
  }
}

// What the samples that are still open show. That is mostly the G-buffer's pixel. If the G-buffer's own face has an edge
// here, or another face adjoins the last one, it is the neighbour on the side of those samples.
TRIMLAB_FN vec4 backgroundOf(ivec2 pixel, bool centreHasEdge) {
  ivec2 beside = inPicture(pixel + stepTowards(leaningOf(open)));
  bool isTested = !centreHasEdge && kindOf(lastOpaque) == maskedKind;
  // The few samples between two tested faces are a crack.
  if (isTested && sheet.testedFaces > 1 && shareOf(open) < 0.4f) return unpackColour(lastOpaque.colour);
  bool adjoins = isTested && faceAt(beside) != placementOf(lastOpaque) &&
                 abs(depthAt(beside) - lastOpaque.depth) < 8.0f * pixelAt(lastOpaque.depth);
  ivec2 source = centreHasEdge || adjoins ? beside : pixel;
  uint filling = fillingAt(source);
  return filling != 0u ? unpackColour(filling) : colourAt(source);
}
