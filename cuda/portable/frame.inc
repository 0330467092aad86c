// What follows from `frame`, a FrameRecord.

// The direction from a point in eye space towards the viewer, not normalised.
TRIMLAB_FN vec3 towardsEye(vec3 position) { return frame.perspective > 0.0f ? -position : vec3(0.0f, 0.0f, 1.0f); }

// The width of a pixel at a depth, or what floats can resolve of that depth if that is more.
TRIMLAB_FN float pixelAt(float depth) { return max(frame.pixelWidth.x + frame.pixelWidth.y * abs(depth), frame.pixelWidth.z); }

TRIMLAB_FN float opacityOf(uint colour) { return float(colour >> 24) / 255.0f * frame.opacity; }

// How far a vertex of a line is moved towards the eye. A line's pixel is up to half a pixel beside it, where a slanted
// face is nearer. A dark edge must win there. A line that closes gaps must lose, and most of all if its face is turned
// away, but it keeps within a pixel of its true depth. `facing` is the cosine between the normal and the way to the eye.
TRIMLAB_FN float pullOfLine(vec3 position, float facing, bool isDark) {
  float pixel = (frame.perspective > 0.0f ? abs(position.z) : 1.0f) / frame.focalPixels;
  if (!isDark) return pixel * (facing < 0.0f ? -0.9f : -0.6f);
  float slope = min(sqrt(max(1.0f - facing * facing, 0.0f)) / max(abs(facing), 0.01f), 6.0f);
  return pixel * (0.4f + 0.6f * frame.tolerancePixels) * (1.0f + slope);
}

// As `pullOfLine`, for a dark line of a plan, which has its face on its left as seen from the side of `normal`, and runs the way
// of `along`. Only a face that comes nearer beside the line can hide it, so any other is pulled very little, and does
// not come through a thin wall. It is never more than `pullOfLine`.
//
// The first pull is for the line's pixels. The second leaves out the line's own slope, and no pixel need be nearer than
// the nearer end with that. Where a line that runs steeply towards the eye ends, its face is taken to end too.
TRIMLAB_FN vec2 pullOfEdge(vec3 position, vec3 normal, vec3 along) {
  float pixel = (frame.perspective > 0.0f ? abs(position.z) : 1.0f) / frame.focalPixels;
  vec3 toEye = normalize(towardsEye(position));
  vec3 left = cross(toEye, along);
  // A line's pixels stray from it along one axis of the picture.
  vec2 leans = vec2(abs(left.x) > abs(left.y) ? sign(left.x) * normal.x : sign(left.y) * normal.y,
                    dot(left, normal) / max(length(left), 1e-30f));
  vec2 rises = clamp(-leans / max(abs(dot(normal, toEye)), 0.01f), 0.0f, 6.0f);
  rises.y *= clamp(2.0f - abs(dot(along, toEye)) / max(length(left), 1e-30f), 0.0f, 1.0f);
  return pixel * (0.15f + 0.4f * frame.tolerancePixels + (0.4f + 0.6f * frame.tolerancePixels) * rises);
}

// How much deeper a face gets that stands `setback` pixels back along its normal. `slope` is its depth's change in a pixel.
TRIMLAB_FN float setbackAt(float setback, float depth, float slope) {
  float pixel = (frame.perspective > 0.0f ? depth : 1.0f) / frame.focalPixels;
  float unresolved = 16.0f * (frame.pixelWidth.x + 4e-7f * abs(depth));
  return setback * length(vec2(max(pixel, unresolved), min(slope, 50.0f * pixel)));
}

// Whether a face that is drawn as a point, at that place in the picture, can cover its pixel's centre. It lies within
// half the tolerance of the point.
TRIMLAB_FN bool isNearCentre(vec2 place) { return length(fract(place) - 0.5f) <= 0.5f * frame.tolerancePixels; }

TRIMLAB_FN ivec2 inPicture(ivec2 pixel) { return clamp(pixel, ivec2(0), ivec2(frame.size) - 1); }
