#include "techniques/feedback/part.glsl"

layout(quads, equal_spacing, ccw) in;

patch in ivec4 estimate;
out ivec4 cornerEstimate;
out ivec2 corner;

void main() {
  cornerEstimate = estimate;
  corner = ivec2(round(gl_TessCoord.xy * float(unpackPart(estimate).cellsAcross)));
}
