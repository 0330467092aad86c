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

// Whether a face that is drawn as a point, at that place in the picture, can cover its pixel's centre. It lies within
// half the tolerance of the point.
TRIMLAB_FN bool isNearCentre(vec2 place) { return length(fract(place) - 0.5f) <= 0.5f * frame.tolerancePixels; }

TRIMLAB_FN ivec2 inPicture(ivec2 pixel) { return clamp(pixel, ivec2(0), ivec2(frame.size) - 1); }
