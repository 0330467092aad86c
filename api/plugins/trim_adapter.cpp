// A `sdk::Trim` as a trimming technique.
#include <fmt/core.h>

#include <algorithm>

#include "api/plugins/declaration.hpp"
#include "api/plugins/glsl_names.hpp"
#include "core/support/parallel.hpp"
#include "techniques/shared/face_data.hpp"

namespace trimlab {
namespace {

std::vector<std::vector<TrimArc>> arcsOf(const CompiledFace& face) {
  std::vector<std::vector<TrimArc>> loops;
  for (const MonotoneLoop& loop : unitLoops(face)) {
    loops.emplace_back();
    for (const MonotoneCurve& curve : loop) {
      TrimArc& arc = loops.back().emplace_back();
      for (const glm::dvec3& point : curve.points) arc.points.push_back({point.x, point.y, point.z});
    }
  }
  return loops;
}

std::string macroFor(const sdk::Option& option, const sdk::Option::Value& value) {
  const auto literal = [&]<class T>(const T& own) {
    if constexpr (std::is_same_v<T, std::string>) {
      return std::to_string(std::ranges::find(option.choices, own) - option.choices.begin());
    } else if constexpr (std::is_same_v<T, double>) {
      return fmt::format("{:.9e}", own);
    } else {
      return fmt::format("{}", own);
    }
  };
  std::string name = option.name;
  std::ranges::replace(name, '-', '_');
  return fmt::format("#define OPTION_{} ({})\n", name, std::visit(literal, value));
}

Sketch sketchFrom(const sdk::Sketch& given) {
  const auto point = [](const sdk::Pair& uv) { return glm::dvec2(uv[0], uv[1]); };
  Sketch sketch{.caption = given.caption};
  for (const auto& [box, fill] : given.cells)
    sketch.addCell({point(box.min), point(box.max)}, fill == sdk::Sketch::Fill::curves,
                   fill == sdk::Sketch::Fill::inside);
  for (const auto& [from, to] : given.lines) sketch.lines.push_back({point(from), point(to)});
  for (const sdk::Pair& dot : given.dots) sketch.dots.push_back(point(dot));
  return sketch;
}

class TrimAdapter final : public TrimTechnique {
 public:
  TrimAdapter(const Device& device, const sdk::Trim& trim, const Settings& settings)
      : trim_(trim),
        options_(valuesOf(trim.options, settings)),
        glsl_{.name = "the GLSL of " + trim.name, .text = withoutClashingNames(trim.glsl)},
        data_(device) {
    for (const sdk::Option& option : trim.options) glsl_.prelude += macroFor(option, options_.values.at(option.name));
    glsl_.prelude += ShaderText::including("trims/face_data.glsl").prelude;
    if (trim.followsView)
      followsView_ =
          callGuarded([&] { return trim.followsView(options_); }, [&] { return "trim " + trim.name + " failed"; });
  }

  ShaderText glsl() const override { return glsl_; }
  PlanProducts reads() const override { return {.tileExtents = followsView_}; }

  void update(const Frame& frame, SurfaceTechnique& /*surface*/) override {
    data_.resize(frame.scene.model().faces.size());
    faces_.resize(frame.scene.model().faces.size());
    const std::vector<int> stale = followsView_ ? findStaleInView(frame) : tracker_.takeChanged(frame.scene);
    std::vector<PackedFace> packed(stale.size());
    forEachInParallel(sizeOf(stale), [&](int i) { packed[i] = build(frame.scene, stale[i]); });
    data_.store(stale, packed);
  }

  void bind() const override { data_.bind(); }

  std::size_t bytes() const override {
    if (!followsView_) return data_.bytes();
    std::size_t inView = 0;
    for (const auto& [face, size] : sizesInView_) inView += data_.bytesOf(face);
    return inView;
  }
  std::size_t allocatedBytes() const override { return data_.allocatedBytes(); }

  Sketch sketch(const Scene& scene, const Planner& /*plan*/, const SketchRequest& request) const override {
    const int face = scene.placements()[request.placement].face;
    if (!trim_.sketch) return {};
    if (followsView_ && !sizesInView_.contains(face))
      return {.caption = "No part of this face that needs a trim test is in view."};
    const Box2& box = request.window;
    const sdk::SketchWindow window{{{box.min.x, box.min.y}, {box.max.x, box.max.y}},
                                   {request.finest.x, request.finest.y}};
    try {
      return sketchFrom(callGuarded([&] { return trim_.sketch(faces_[face].kept, window); },
                                    [&] { return "The sketch of " + trim_.name + " failed"; }));
    } catch (const Error& error) {
      return {.caption = error.what()};
    }
  }

 private:
  /// What a face's data was built for, if it follows the view; and a copy, if there is a sketch.
  struct Built {
    Revision revision = 0;
    sdk::OnScreen screen{};
    TrimData kept;
  };

  static double roundedSize(double pixels) { return std::exp2(std::ceil(2 * std::log2(std::max(pixels, 1.0))) / 2); }

  /// Also notes what they are about to be built for.
  std::vector<int> findStaleInView(const Frame& frame) {
    frame.plan->readTiles(frame.plan->completeTileCount(), tiles_);
    sizesInView_.clear();
    for (const TileExtent& tile : tiles_) {
      glm::dvec2& size = sizesInView_.try_emplace(tile.face, 0).first->second;
      size = glm::max(
          size, glm::dvec2(tile.facingPixels) / tile.uv.size() * frame.scene.compiled(tile.face).grid.domain().size());
    }
    std::vector<int> stale;
    for (const auto& [face, size] : sizesInView_) {
      const sdk::OnScreen now{
          frame.settings.tolerancePixels, frame.trimErrorPixels(), {roundedSize(size.x), roundedSize(size.y)}};
      Built& built = faces_[face];
      if (built.revision == frame.scene.revisionOf(face) && built.screen.tolerancePixels == now.tolerancePixels &&
          built.screen.errorPixels == now.errorPixels && built.screen.sizePixels == now.sizePixels)
        continue;
      built = {frame.scene.revisionOf(face), now, {}};
      stale.push_back(face);
    }
    return stale;
  }

  PackedFace build(const Scene& scene, int face) {
    if (!scene.compiled(face).grid.hasTrimmedPatch()) return {};
    sdk::TrimInput input{arcsOf(scene.compiled(face)), options_, {}};
    if (followsView_) input.screen = faces_[face].screen;
    TrimData data = callGuarded([&] { return trim_.build(input); },
                                [&] { return fmt::format("trim {} failed on face {}", trim_.name, face); });
    if (trim_.sketch) faces_[face].kept = data;
    return {std::move(data.words), data.count};
  }

  sdk::Trim trim_;
  sdk::Options options_;
  ShaderText glsl_;
  bool followsView_ = false;
  FaceData data_;
  FaceTracker tracker_;
  std::vector<Built> faces_;
  std::vector<TileExtent> tiles_;
  /// The size in pixels of each face that has a trimmed tile in view.
  std::map<int, glm::dvec2> sizesInView_;
};

void addTrim(const sdk::Trim& trim) {
  if (trim.name.empty() || !trim.build)
    throw UsageError("the trimming technique '" + trim.name + "' needs a name and a build function");
  registry().add(TrimEntry{
      .name = trim.name,
      .help = trim.help,
      .options = settingsFor(trim.name, trim.options),
      .make = [trim](const Device& device,
                     const Settings& settings) { return std::make_unique<TrimAdapter>(device, trim, settings); },
      .plugin = pluginBeingLoaded()});
}

}  // namespace

DomainPoint TrimArc::at(double t) const {
  if (points.size() < 2 || sizeOf(points) > maxDegree + 1) throw Error("an arc takes from 2 to 101 points");
  MonotoneCurve curve;
  for (const DomainPoint& point : points) curve.points.emplace_back(point.u, point.v, point.weight);
  const glm::dvec2 point = curve.at(t);
  return {point.x, point.y, 1};
}

void registerTrim(const TrimPlugin& plugin) {
  sdk::Trim trim{.name = plugin.name, .help = plugin.help, .glsl = plugin.glsl};
  if (plugin.build) trim.build = [build = plugin.build](const sdk::TrimInput& face) { return build(face.loops); };
  addTrim(trim);
}

void sdk::add(const Trim& trim) {
  requirePlainName(trim.name, "trimming technique");
  addTrim(trim);
}

}  // namespace trimlab
