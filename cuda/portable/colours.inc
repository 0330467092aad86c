// The colours of single points. It follows lighting.inc.

TRIMLAB_FN vec3 litColour(vec3 albedo, vec3 normal) {
  Light light = lightOn(normal.x, normal.y, normal.z);
  return vec3(litChannel(albedo.x, light), litChannel(albedo.y, light), litChannel(albedo.z, light));
}

TRIMLAB_FN vec4 shade(uint colour, vec3 normal) { return vec4(litColour(vec3(unpackColour(colour)), normal), 1.0f); }

TRIMLAB_FN vec4 edgeColour() { return vec4(0.10f, 0.11f, 0.13f, 1.0f); }

// Those of the diagnostic views.
TRIMLAB_FN vec4 wireOver(vec4 colour) { return mix(colour, edgeColour(), 0.6f); }
TRIMLAB_FN vec4 colourOfNormal(vec3 normal) { return vec4(0.5f + 0.5f * normal, 1.0f); }

// Grey for no fetch, and then from blue for one through green and yellow to red for 64.
TRIMLAB_FN vec4 colourOfCost(int fetches, vec3 normal) {
  float heat = log2(float(max(fetches, 1))) / 6.0f;
  vec3 ramp = clamp(vec3(3.0f * heat - 1.0f, 1.6f - abs(3.2f * heat - 1.4f), 1.0f - 3.0f * heat), 0.1f, 0.95f);
  return shade(packColour(vec4(fetches == 0 ? vec3(0.8f) : ramp, 1.0f)), normal);
}
