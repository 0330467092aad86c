#include <fmt/core.h>

#include "api/face_shapes.hpp"
#include "api/model_state.hpp"
#include "core/brep/integrals.hpp"
#include "core/brep/topology.hpp"
#include "core/edit/face_edits.hpp"
#include "core/io/encodings.hpp"
#include "core/io/load.hpp"
#include "core/io/save.hpp"
#include "core/model/tree.hpp"
#include "core/scene/assembly_tree.hpp"
#include "core/scene/measures.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

LoadOptions loadOptionsOf(const ReadOptions& options) {
  const auto reader = std::ranges::find(readerNames(), options.reader);
  if (reader == readerNames().end()) throwUnknownName("reader", options.reader, readerNames());
  if (!options.encoding.empty()) requireKnownEncoding(options.encoding);
  return {static_cast<Reader>(reader - readerNames().begin()), options.encoding, options.hidden, options.curves};
}

/// Whether the faces of the only part close up, with all their normals outwards. Only then do the cones from any two
/// points to them give one volume with one centre.
bool enclosesVolume(const Model& model) {
  if (!Topology(model, model.parts[0], model.parts[0].faces).isClosed()) return false;
  Box3 bounds;
  for (const Face& face : model.faces) bounds.add(face.surface.controlBounds());
  const glm::dvec3 shift = bounds.diagonal() * glm::dvec3(0.3, 0.5, 0.7);
  FaceIntegrals fromMiddle, fromAside;
  for (const Face& face : model.faces) {
    const CompiledFace compiled = compileFace(face);
    fromMiddle.add(integrateFace(face, compiled, bounds.centre()));
    fromAside.add(integrateFace(face, compiled, bounds.centre() + shift));
  }
  const double slack = 1e-3 * fromMiddle.volume;
  return std::abs(fromAside.volume - fromMiddle.volume) < slack &&
         glm::distance(fromAside.volumeMoment + fromAside.volume * shift, fromMiddle.volumeMoment) <
             slack * bounds.diagonal();
}

}  // namespace

const Face& faceIn(const Model& model, int face) {
  if (face < 0 || face >= sizeOf(model.faces))
    throw std::out_of_range(fmt::format("the model has {} faces, and none at {}", model.faces.size(), face));
  return model.faces[face];
}

CadModel::CadModel(std::unique_ptr<State> state) : state_(std::move(state)) {}
CadModel::CadModel(const std::string& name) : CadModel(name, {}) {}

CadModel::CadModel(const std::string& name, const ReadOptions& options)
    : state_(std::make_unique<State>(name, loadScene(name, loadOptionsOf(options)))) {
  if (options.strict) requireWhole(state_->scene, name);
}

CadModel CadModel::fromBytes(std::string bytes, const std::string& name, const ReadOptions& options) {
  CadModel model(std::make_unique<State>(name, loadSceneFromBytes(std::move(bytes), name, loadOptionsOf(options))));
  if (options.strict) requireWhole(model.state_->scene, name);
  return model;
}

CadModel CadModel::fromFaces(const std::vector<FaceShape>& faces) {
  const std::string name = "model";
  if (faces.empty()) throw UsageError("a model needs a face");
  std::vector<Face> made;
  for (const FaceShape& shape : faces) {
    const std::string label = fmt::format("face {}", made.size());
    try {
      Face& face = made.emplace_back(faceOfShape(shape));
      if (face.name.empty()) face.name = label;
    } catch (const Error& error) {
      throw UsageError(fmt::format("{}: {}", label, error.what()));
    }
  }
  Model model;
  model.instances.push_back({name, model.addPart(name, std::move(made))});
  if (enclosesVolume(model)) model.parts[0].bodies[0].kind = BodyKind::solid;
  Scene scene(std::move(model));
  requireWhole(scene, name);
  return CadModel(std::make_unique<State>(name, std::move(scene)));
}

CadModel::CadModel(CadModel&&) noexcept = default;
CadModel& CadModel::operator=(CadModel&&) noexcept = default;
CadModel::~CadModel() = default;

std::vector<std::string> CadModel::save(const std::string& path) const { return saveScene(state_->scene, path); }

std::vector<std::string> CadModel::save(const std::string& path, double deflection) const {
  if (!(deflection >= 1e-9 && deflection <= 1e9))
    throw UsageError(fmt::format("deflection takes 1e-09..1e+09, not {}", deflection));
  return saveScene(state_->scene, path, deflection);
}

CadModel CadModel::copy() const {
  CadModel other(std::make_unique<State>(state_->name, state_->scene));
  other.state_->removedBefore = state_->removedBefore;
  other.state_->warnings = state_->warnings;
  return other;
}

const std::string& CadModel::name() const { return state_->name; }
std::vector<std::string> CadModel::warnings() const { return state_->warnings; }
int CadModel::faceCount() const { return sizeOf(state_->scene.model().faces); }

std::vector<TreeNode> CadModel::tree() const {
  const Model& model = state_->scene.model();
  const std::vector<Node> nodes = treeOf(model);
  const AssemblyTree named(model);
  std::vector<TreeNode> tree;
  for (const AssemblyTree::Entry& entry : named.entries())
    tree.push_back(
        {entry.name, entry.useName, entry.parent, entry.instance, rowsOf(nodes[tree.size()].parentFromNode)});
  return tree;
}

std::vector<PartInstance> CadModel::instances() const {
  const Model& model = state_->scene.model();
  std::vector<PartInstance> instances;
  instances.reserve(model.instances.size());
  for (const Instance& each : model.instances)
    instances.push_back({each.name, each.part, model.parts[each.part].faces, rowsOf(each.modelFromPart), each.hidden});
  return instances;
}

std::array<Vector3, 2> CadModel::bounds() const {
  // A scene keeps the bounds that it was loaded with, so that an edit does not move the camera.
  std::optional<Scene> refitted;
  if (state_->scene.isEdited()) refitted.emplace(state_->scene).fitBounds();
  const Box3& box = (refitted ? *refitted : state_->scene).bounds();
  return {arrayOf(box.min), arrayOf(box.max)};
}

Vector3 CadModel::centre() const { return arrayOf(measureScene(state_->scene, takeCensus(state_->scene)).centre); }
double CadModel::area() const { return measureScene(state_->scene, takeCensus(state_->scene)).area; }
double CadModel::volume() const { return measureScene(state_->scene, takeCensus(state_->scene)).volume; }
long long CadModel::solids() const { return takeCensus(state_->scene).solids; }
long long CadModel::open_edges() const { return takeCensus(state_->scene).openEdges; }

std::optional<CadModel::Hit> CadModel::pick(const Vector3& origin, const Vector3& direction) const {
  const std::optional<SceneHit> hit = pickInScene(state_->scene, vectorOf(origin), vectorOf(direction));
  if (!hit) return std::nullopt;
  return Hit{
      hit->placement.face, arrayOf(hit->point), arrayOf(hit->normal), {hit->uv.x, hit->uv.y}, hit->placement.instance};
}

int CadModel::FaceList::size() const { return model_->faceCount(); }

CadModel::FaceInfo CadModel::FaceList::operator[](int face) const {
  const Scene& scene = model_->state_->scene;
  const Face& own = faceIn(scene.model(), face);
  const bool hasShape = !scene.compiled(face).grid.patches.empty();
  FaceInfo info = hasShape ? infoOfFace(own, scene.compiled(face)) : FaceInfo{};
  if (!hasShape) info.kind = model_->state_->isRemovedByEdit(face) ? "removed" : "unread";
  if (face < sizeOf(scene.document().faceIds)) info.entity = scene.document().faceIds[face];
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
  for (const glm::dvec4& point : faceIn(state_->scene.model(), face).surface.points)
    points.push_back({point.x, point.y, point.z, point.w});
  return points;
}

void CadModel::setSurfacePoint(int face, int index, const SpacePoint& point) {
  state_->edit(
      face, [&](Face& edited) { trimlab::setSurfacePoint(edited, index, {point.x, point.y, point.z, point.weight}); });
}

LoopPoints CadModel::trimPoints(int face) const { return pointsOfLoops(faceIn(state_->scene.model(), face)); }

void CadModel::setTrimPoint(int face, int loop, int curve, int index, const DomainPoint& point) {
  state_->edit(face, [&](Face& edited) {
    trimlab::setTrimPoint(edited, {loop, curve, index}, {point.u, point.v, point.weight});
  });
}

void CadModel::cutHole(int face, double u, double v, double radius) {
  state_->edit(face, [&](Face& edited) { addLoop(edited, ellipseLoop({u, v}, {radius, radius})); });
}

}  // namespace trimlab
