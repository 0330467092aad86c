// A trimming technique as a plug-in: each face has a grid of signed distances to its loops, and a fragment interpolates
// four of them. docs/adding-a-technique.md takes it from here to a plot.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <trimlab/trimlab.hpp>

namespace {

using namespace trimlab::sdk;

/// Distances are in texels, and are kept only up to this far from a loop.
constexpr double reach = 2;
/// A distance is one signed byte, which is positive inside the face.
constexpr int farthest = 127;

class DistanceField {
 public:
  explicit DistanceField(int side) : side_(side), distances_(side * side, farthest), flips_(side * side) {}

  /// Halves the arc until each piece is short and straight.
  void addArc(const trimlab::TrimArc& arc, double from = 0, double to = 1) {
    const Pair a = pointOf(arc, from), b = pointOf(arc, to), middle = pointOf(arc, (from + to) / 2);
    const bool isFine = std::hypot(b[0] - a[0], b[1] - a[1]) < 8 && distanceTo(middle, a, b) < 0.01;
    if (isFine || to - from < 1e-9) return addSegment(a, b);
    addArc(arc, from, (from + to) / 2);
    addArc(arc, (from + to) / 2, to);
  }

  /// Gives the distances their signs, and packs them row by row.
  trimlab::TrimData finish() {
    for (int y = 0; y < side_; ++y) {
      bool inside = false;
      for (int texel = y * side_; texel < (y + 1) * side_; ++texel) {
        inside = inside != flips_[texel];
        if (!inside) distances_[texel] = static_cast<std::int8_t>(-distances_[texel]);
      }
    }
    trimlab::TrimData data{std::vector<std::uint32_t>((distances_.size() + 3) / 4), side_};
    std::memcpy(data.words.data(), distances_.data(), distances_.size());
    return data;
  }

 private:
  /// The centre of texel (x, y) is the point (x, y).
  Pair pointOf(const trimlab::TrimArc& arc, double t) const {
    const trimlab::DomainPoint point = arc.at(t);
    return {point.u * side_ - 0.5, point.v * side_ - 0.5};
  }

  static double distanceTo(const Pair& point, const Pair& a, const Pair& b) {
    const double x = point[0] - a[0], y = point[1] - a[1], dx = b[0] - a[0], dy = b[1] - a[1];
    const double along = std::clamp((x * dx + y * dy) / (dx * dx + dy * dy + 1e-300), 0.0, 1.0);
    return std::hypot(x - along * dx, y - along * dy);
  }

  /// The first texel whose centre is not before that place.
  int texelFrom(double place) const { return static_cast<int>(std::clamp(std::ceil(place), 0.0, 1.0 * side_)); }

  void addSegment(const Pair& a, const Pair& b) {
    const auto [left, right] = std::minmax(a[0], b[0]);
    const auto [bottom, top] = std::minmax(a[1], b[1]);
    for (int y = texelFrom(bottom - reach); y < texelFrom(top + reach); ++y) {
      for (int x = texelFrom(left - reach); x < texelFrom(right + reach); ++x) {
        const double steps = std::round(distanceTo({1.0 * x, 1.0 * y}, a, b) / reach * farthest);
        if (steps < distances_[y * side_ + x]) distances_[y * side_ + x] = static_cast<std::int8_t>(steps);
      }
    }
    for (int y = texelFrom(bottom); y < texelFrom(top); ++y) {
      const int x = texelFrom(a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]));
      if (x < side_) flips_[y * side_ + x].flip();
    }
  }

  int side_;
  std::vector<std::int8_t> distances_;
  /// Whether the loops cross a row an odd number of times between a texel and the one to its left.
  std::vector<bool> flips_;
};

int sideFor(const TrimInput& face) {
  if (!face.screen) return std::max(face.options.whole("sdf-resolution"), 2);
  // Interpolating cuts a corner by up to a third of a texel.
  const double texelPixels = 3 * face.screen->tolerancePixels;
  const double pixels = std::max(face.screen->sizePixels[0], face.screen->sizePixels[1]);
  return static_cast<int>(std::clamp(std::ceil(pixels / texelPixels), 8.0, 2048.0));
}

trimlab::TrimData build(const TrimInput& face) {
  DistanceField field(sideFor(face));
  for (const std::vector<trimlab::TrimArc>& loop : face.loops) {
    for (const trimlab::TrimArc& arc : loop) field.addArc(arc);
  }
  return field.finish();
}

constexpr const char* test = R"(float distanceAt(TrimQuery query, ivec2 texel) {
  int index = texel.y * query.data.y + texel.x;
  uvec4 sixteen = texelAt(query.data.x, index / 16);
  return float(bitfieldExtract(int(sixteen[index / 4 % 4]), index % 4 * 8, 8));
}

bool isInside(TrimQuery query) {
  vec2 place = pointOf(query) * float(query.data.y) - 0.5;
  ivec2 corner = clamp(ivec2(floor(place)), 0, query.data.y - 2);
  vec2 share = place - vec2(corner);
  float below = mix(distanceAt(query, corner), distanceAt(query, corner + ivec2(1, 0)), share.x);
  float above = mix(distanceAt(query, corner + ivec2(0, 1)), distanceAt(query, corner + 1), share.x);
  return mix(below, above, share.y) >= 0.0;
})";

/// The texels in the window, or as many of them as can be told apart.
Sketch sketch(const trimlab::TrimData& data, const SketchWindow& window) {
  const int side = data.count;
  const auto* distances = reinterpret_cast<const std::int8_t*>(data.words.data());
  const auto texelAt = [&](double place) { return static_cast<int>(std::clamp(place * side, 0.0, side - 1.0)); };
  const int stride = texelAt(std::max(window.finest[0], window.finest[1])) + 1;
  const auto placeOf = [&](int texel) { return std::min(1.0 * texel / side, 1.0); };
  Sketch drawn;
  drawn.caption =
      "A field of " + std::to_string(side) + " × " + std::to_string(side) + " distances. Yellow ones are near a loop.";
  for (int y = texelAt(window.box.min[1]); y <= texelAt(window.box.max[1]); y += stride) {
    for (int x = texelAt(window.box.min[0]); x <= texelAt(window.box.max[0]); x += stride) {
      const std::int8_t distance = distances[y * side + x];
      const Sketch::Fill far = distance > 0 ? Sketch::Fill::inside : Sketch::Fill::outside;
      drawn.cells.push_back({{{placeOf(x), placeOf(y)}, {placeOf(x + stride), placeOf(y + stride)}},
                             std::abs(distance) < farthest ? Sketch::Fill::curves : far});
    }
  }
  return drawn;
}

}  // namespace

TRIMLAB_PLUGIN() {
  Trim sdf;
  sdf.name = "sdf";
  sdf.help = "A field of signed distances for each face";
  Option resolution{"sdf-resolution", 0, "Texels along each side of a face's field; 0 follows the view"};
  resolution.range = {0, 4096};
  resolution.unit = "texels a side";
  sdf.options = {resolution};
  sdf.glsl = test;
  sdf.followsView = [](const Options& options) { return options.whole("sdf-resolution") == 0; };
  sdf.build = build;
  sdf.sketch = sketch;
  add(sdf);
}
