// The colours of single points. It follows lighting.inc.

TRIMLAB_FN vec3 litColour(vec3 albedo, vec3 normal) {
  Light light = lightOn(normal.x, normal.y, normal.z);
  return vec3(litChannel(albedo.x, light), litChannel(albedo.y, light), litChannel(albedo.z, light));
}

TRIMLAB_FN vec4 shade(uint colour, vec3 normal) { return vec4(litColour(vec3(unpackColour(colour)), normal), 1.0f); }

TRIMLAB_FN vec4 edgeColour() { return vec4(0.10f, 0.11f, 0.13f, 1.0f); }

// Half the width of an edge in a picture of the usual size, in pixels.
TRIMLAB_CONST float usualHalfWidth = 0.55f;

// The inks of edges. From 1 to 6 they are the strokes of joints, in the order of `Stroke`.
TRIMLAB_CONST int darkInk = 0, lightInk = 7, hiddenInk = 8;

// The marks that a LineVertex has on a silhouette. An untrimmed one may run on beyond its face, and an uninked one only smooths.
TRIMLAB_CONST int untrimmedMark = -127, trimmedMark = -126, uninkedMark = -125;

// That of a line with the mark of a LineVertex, on a face of that colour. A dark edge would not show on black.
TRIMLAB_FN int inkOf(int mark, uint colour) {
  if (mark > 0 && mark < 127) return 127 - mark;
  return max(max(colour & 255u, colour >> 8 & 255u), colour >> 16 & 255u) < 64u ? lightInk : darkInk;
}

TRIMLAB_FN vec4 colourOfInk(int ink) {
  if (ink == darkInk) return edgeColour();
  if (ink == 1) return vec4(0.05f, 0.65f, 0.25f, 1.0f);
  if (ink == 2) return vec4(0.22f, 0.27f, 0.36f, 1.0f);
  if (ink == 3) return vec4(0.10f, 0.45f, 1.00f, 1.0f);
  if (ink == 4) return vec4(1.00f, 0.62f, 0.00f, 1.0f);
  if (ink == 5) return vec4(0.80f, 0.10f, 0.85f, 1.0f);
  if (ink == 6) return vec4(1.00f, 0.00f, 0.00f, 1.0f);
  return ink == lightInk ? vec4(0.66f, 0.68f, 0.72f, 1.0f) : vec4(0.38f, 0.40f, 0.44f, 1.0f);
}

// Those of the diagnostic views.
TRIMLAB_FN vec4 wireOver(vec4 colour) { return mix(colour, edgeColour(), 0.6f); }
TRIMLAB_FN vec4 colourOfNormal(vec3 normal) { return vec4(0.5f + 0.5f * normal, 1.0f); }

// Grey for no fetch, and then from blue for one through green and yellow to red for 64.
TRIMLAB_FN vec4 colourOfCost(int fetches, vec3 normal) {
  float heat = log2(float(max(fetches, 1))) / 6.0f;
  vec3 ramp = clamp(vec3(3.0f * heat - 1.0f, 1.6f - abs(3.2f * heat - 1.4f), 1.0f - 3.0f * heat), 0.1f, 0.95f);
  return shade(packColour(vec4(fetches == 0 ? vec3(0.8f) : ramp, 1.0f)), normal);
}
