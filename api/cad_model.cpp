#include "api/model_state.hpp"
#include "core/brep/images.hpp"
#include "core/brep/integrals.hpp"
#include "core/edit/face_edits.hpp"
#include "core/io/load.hpp"
#include "core/io/save.hpp"
#include "core/scene/measures.hpp"

namespace trimlab {

CadModel::CadModel(const std::string& name) : state_(std::make_unique<State>(name, loadScene(name))) {}
CadModel::CadModel(CadModel&&) noexcept = default;
CadModel& CadModel::operator=(CadModel&&) noexcept = default;
CadModel::~CadModel() = default;

std::vector<std::string> CadModel::save(const std::string& path) const { return saveScene(state_->scene, path); }
std::vector<std::string> CadModel::warnings() const { return state_->scene.document().warnings; }
int CadModel::faceCount() const { return sizeOf(state_->scene.model().faces); }

double CadModel::area() const { return measureScene(state_->scene, takeCensus(state_->scene)).area; }
double CadModel::volume() const { return measureScene(state_->scene, takeCensus(state_->scene)).volume; }
long long CadModel::solids() const { return takeCensus(state_->scene).solids; }
long long CadModel::open_edges() const { return takeCensus(state_->scene).openEdges; }

std::optional<CadModel::Hit> CadModel::pick(const Vector3& origin, const Vector3& direction) const {
  const std::optional<SceneHit> hit = pickInScene(state_->scene, vectorOf(origin), vectorOf(direction));
  if (!hit) return std::nullopt;
  return Hit{hit->placement.face,
             {hit->point.x, hit->point.y, hit->point.z},
             {hit->normal.x, hit->normal.y, hit->normal.z},
             {hit->uv.x, hit->uv.y},
             hit->placement.instance};
}

int CadModel::FaceList::size() const { return model_->faceCount(); }

CadModel::FaceInfo CadModel::FaceList::operator[](int face) const {
  const Scene& scene = model_->state_->scene;
  const Face& own = scene.model().faces.at(face);
  if (own.removed) return {"removed"};
  FaceInfo info{std::string(nameOf(own.kind)),
                integrateFace(own, scene.compiled(face), scene.compiled(face).bounds.centre()).area};
  if (const auto exact = exactFormOf(own, true)) {
    const auto& [kind, form] = *exact;
    if (kind == SurfaceKind::cylinder || kind == SurfaceKind::sphere) info.radius = form.radius;
    if (kind == SurfaceKind::torus) info.radius = form.tubeRadius;
  }
  const std::vector<SpacePoint> points = model_->surfacePoints(face);
  for (auto row = points.begin(); row < points.end(); row += own.surface.count(0))
    info.points.emplace_back(row, row + own.surface.count(0));
  info.knots = {own.surface.knots[0].values, own.surface.knots[1].values};
  info.loops = model_->trimPoints(face);
  return info;
}

bool CadModel::undo() {
  const bool canUndo = state_->history.canUndo();
  state_->history.undo(state_->scene);
  return canUndo;
}

bool CadModel::redo() {
  const bool canRedo = state_->history.canRedo();
  state_->history.redo(state_->scene);
  return canRedo;
}

std::vector<SpacePoint> CadModel::surfacePoints(int face) const {
  std::vector<SpacePoint> points;
  for (const glm::dvec4& point : state_->scene.model().faces.at(face).surface.points)
    points.push_back({point.x, point.y, point.z, point.w});
  return points;
}

void CadModel::setSurfacePoint(int face, int index, const SpacePoint& point) {
  state_->edit(
      face, [&](Face& edited) { trimlab::setSurfacePoint(edited, index, {point.x, point.y, point.z, point.weight}); });
}

LoopPoints CadModel::trimPoints(int face) const {
  LoopPoints loops;
  for (const TrimLoop& loop : state_->scene.model().faces.at(face).loops) {
    loops.emplace_back();
    for (const TrimCurve& trim : loop) {
      std::vector<DomainPoint>& points = loops.back().emplace_back();
      for (const glm::dvec3& point : trim.curve.points) points.push_back({point.x, point.y, point.z});
    }
  }
  return loops;
}

void CadModel::setTrimPoint(int face, int loop, int curve, int index, const DomainPoint& point) {
  state_->edit(face, [&](Face& edited) {
    trimlab::setTrimPoint(edited, {loop, curve, index}, {point.u, point.v, point.weight});
  });
}

void CadModel::cutHole(int face, double u, double v, double radius) {
  state_->edit(face, [&](Face& edited) { addLoop(edited, ellipseLoop({u, v}, {radius, radius})); });
}

}  // namespace trimlab
