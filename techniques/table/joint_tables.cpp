#include "techniques/table/joint_tables.hpp"

#include "core/model/joint_domain.hpp"
#include "techniques/shared/unit_loops.hpp"

namespace trimlab::techniques::table {

/// A trimmed tile of a patch of a joint domain.
struct JointTables::Member {
  int index;
  TileExtent tile;
  /// The tile's part of the chart.
  Surface map;

  /// The most pixels for each unit of the joint domain, along its two axes.
  glm::dvec2 pixelRates() const {
    // The Jacobian is sampled, so it can be a little larger in between.
    constexpr double margin = 1.1;
    constexpr int steps = 4;
    glm::dvec2 most(0);
    for (int sample = 0; sample < (steps + 1) * (steps + 1); ++sample) {
      const glm::dvec2 share = glm::dvec2(glm::ivec2(sample % (steps + 1), sample / (steps + 1))) / double{steps};
      const SurfacePoint point = map.view().evaluate(tile.uv.min + share * tile.uv.size());
      const glm::dmat2 inverse = glm::inverse(glm::dmat2(glm::dvec2(point.alongU), glm::dvec2(point.alongV)));
      for (int axis = 0; axis < 2; ++axis)
        most[axis] = std::max(most[axis], glm::dot(glm::abs(inverse[axis]), glm::dvec2(tile.pixels) / tile.uv.size()));
    }
    return margin * most;
  }
};

void JointTables::update(const Frame& frame, double forcedDensity) {
  const Scene& scene = frame.scene;
  if (std::exchange(revision_, scene.revision()) != scene.revision()) loops_.clear();
  bands_.clear();
  ranges_.clear();
  segments_.clear();
  replacedBands_.clear();
  chartPoints_.clear();
  if (std::ranges::none_of(scene.model().faces, [](const Face& face) { return static_cast<bool>(face.chart); })) return;

  const int first = frame.plan->completeTileCount();
  std::vector<TileExtent> tiles;
  frame.plan->readTiles(first, tiles);
  tiles_.assign(frame.plan->tileCount(), {});
  std::map<std::pair<int, const std::vector<TrimLoop>*>, std::vector<Member>> joints;
  for (int i = 0; i < sizeOf(tiles); ++i) {
    const Face& face = scene.model().faces[tiles[i].face];
    if (!face.chart || face.chart->loops->empty()) continue;
    joints[{scene.placements()[tiles[i].placement].instance, face.chart->loops.get()}].push_back(
        {first + i, tiles[i], chartOverDomain(face).cut(tiles[i].uv)});
  }
  for (const auto& [joint, members] : joints) addTable(frame, members, forcedDensity);
  if (count() > 0) fill(frame);
}

void JointTables::addTable(const Frame& frame, const std::vector<Member>& members, double forcedDensity) {
  Box2 window;
  glm::dvec2 rates(0);
  for (const Member& member : members) {
    for (const glm::dvec4& point : member.map.points) window.add(glm::dvec2(point));
    rates = glm::max(rates, member.pixelRates());
  }
  window = window.grown(1e-3 * window.size());
  const glm::dvec2 pixels = glm::max(rates * window.size(), 1.0);
  // One density has to serve all of the window. Where that is far too fine for most of it, as in a slanted close-up,
  // the faces keep their own tables.
  const double error = frame.trimErrorPixels();
  if (!(std::max(pixels.x, pixels.y) < std::min(16 * frame.plan->view().pictureDiagonal, 2e5 * error))) return;

  const int table = count(), columns = stepsFor(pixels.x / (4096 * error), countCeiling);
  ranges_.push_back({sizeOf(bands_), sizeOf(bands_) + columns, sizeOf(bands_) + columns + 1});
  for (int column = 0; column < columns; ++column)
    bands_.push_back(
        {.from = pixels.x * column / columns, .to = pixels.x * (column + 1) / columns, .placement = table, .axis = 0});
  const double lines = pixels.y * (forcedDensity > 0 ? forcedDensity : 1 / (2 * error * (1 - segmentShare)));
  bands_.push_back({.to = pixels.y,
                    .placement = table,
                    .axis = 1,
                    .pixelBits = glm::floatBitsToInt(static_cast<float>(lines)),
                    .trimmed = 1});
  for (const auto& polygon :
       rasterPolygons(loopsOf(frame.scene, members[0].tile.face), window, pixels, error * segmentShare)) {
    for (std::size_t i = 0; i < polygon.size(); ++i)
      segments_.push_back({polygon[i], polygon[(i + 1) % polygon.size()], table});
  }
  for (const Member& member : members) {
    const Surface& map = member.map;
    tiles_[member.index] = {ranges_.back().firstRow, columns, sizeOf(chartPoints_),
                            map.knots[0].degree | map.knots[1].degree << 16};
    for (const glm::dvec4& point : map.points)
      chartPoints_.emplace_back(
          glm::dvec3((glm::dvec2(point) - window.min) / window.size(), 1) * (point.w / map.points[0].w), 0);
    replacedBands_.push_back(member.tile.bands.y);
  }
}

const MonotoneLoops& JointTables::loopsOf(const Scene& scene, int face) {
  if (!loops_.contains(face)) loops_[face] = makeMonotoneLoops(jointFaceOf(scene.model(), face));
  return loops_[face];
}

void JointTables::fill(const Frame& frame) {
  store_.replace(deviceBands_, bands_);
  store_.replace(deviceRanges_, ranges_);
  store_.replace(deviceSegments_, segments_);
  PlanView view = frame.plan->view();
  view.bands = {deviceBands_.span(), deviceRanges_.span()};
  view.bandCount = sizeOf(bands_);
  view.segments = deviceSegments_.span();
  view.segmentCount = sizeOf(segments_);
  // A strip's pixels are its lines already.
  table_.start(view, {}, 1);
  table_.finish();
  tileBuffer_.assign<JointTile>(tiles_);
  pointBuffer_.assign<glm::vec4>(chartPoints_);
}

void JointTables::bind(int firstUnit) const {
  tableTextures_.bind(firstUnit, table_);
  tileTexture_.bind(firstUnit + 3, tileBuffer_, tiles_.size());
  pointTexture_.bind(firstUnit + 4, pointBuffer_, chartPoints_.size());
}

std::size_t JointTables::usedBytes() const {
  return count() == 0
             ? 0
             : table_.usedBytes() + tiles_.size() * sizeof(JointTile) + chartPoints_.size() * sizeof(glm::vec4);
}

std::size_t JointTables::allocatedBytes() const {
  return table_.workspace().capacityBytes() + tileBuffer_.bytes() + pointBuffer_.bytes();
}

}  // namespace trimlab::techniques::table
