// What the editor's panels share. Nothing here knows of the window.
#pragma once

#include "core/edit/face_edits.hpp"
#include "core/scene/assembly_tree.hpp"
#include "gl/presenter.hpp"
#include "gl/render_target.hpp"
#include "render/renderer.hpp"
#include "ui/editor/open_model.hpp"
#include "ui/editor/review/dimensions.hpp"

namespace trimlab {

enum class Tool : std::uint8_t {
  select,
  measure,
  trimPoints,
  surfacePoints,
  moveLoop,
  moveFace,
  circle,
  rectangle,
  spline
};

/// Along which line a surface point is dragged.
enum class Constraint : std::uint8_t { free, x, y, z, normal };

struct Selection {
  static constexpr int none = -1;

  int instance = none;
  /// With none, the whole instance is selected.
  int face = none;
  int surfacePoint = none;
  /// At most one of these is there, and it is always drawn.
  int loop = none;
  std::optional<TrimPointId> trimPoint;
  /// In place of a face: one body of the instance.
  int body = none;
  /// In place of an instance: a node of the tree, with all that lies below it.
  int group = none;
  /// Where the face was clicked, if it was.
  std::optional<glm::dvec2> uv;

  bool isEmpty() const { return instance == none && group == none; }
};

/// What the tools go by. Lengths are in millimetres.
struct EditOptions {
  /// A face of a solid is edited alone, and comes away from its neighbours.
  bool isFree = false;
  bool snapsToPoints = true;
  bool snapsToGrid = false;
  double gridPitch = 1;
  bool cutsThrough = true;
  double cutDepth = 5;
};

/// One side of a split view, with its last picture.
class Pane {
 public:
  /// Draws if anything has changed. If these settings fail, it goes back to the last that worked and throws.
  void refresh(const Scene& scene, const Camera& camera, const glm::ivec2& size);
  /// With a technique in place of each `auto`.
  Settings resolvedSettings() const { return renderer.resolved(settings); }
  const RenderTarget& target() const { return copy_ ? *copy_ : targetOf(renderer.rasteriser()); }
  bool hasPicture() const { return revision_ != 0; }
  bool isUpToDate(const Scene& scene, const Camera& camera) const {
    return revision_ == scene.revision() && camera_ == camera && drawn_ == settings;
  }
  /// Drops the picture, and all that was built for its scene.
  void forget() {
    revision_ = 0;
    renderer.forget();
  }

  Settings settings;
  Renderer renderer;
  FrameStats stats;

 private:
  void copyPicture();

  /// The picture, if kernels drew it.
  std::optional<RenderTarget> copy_;
  Settings drawn_;
  Camera camera_;
  Revision revision_ = 0;
};

class Workbench {
 public:
  const Scene& scene() const { return model->scene; }
  const Face* selectedFace() const {
    return selection.face == Selection::none ? nullptr : &scene().model().faces[selection.face];
  }
  /// The face whose loops the trim tools work on: the selected one or, if that has a chart, its joint domain. There is
  /// a selected face.
  const Face& trimmedFace() const;
  /// The range of `Scene::placements` that is selected.
  glm::ivec2 selectedPlacements() const;
  /// The ranges of the instances that a selection touches, and of the placements of such a range.
  glm::ivec2 instancesOf(const Selection& chosen) const;
  glm::ivec2 placementsOf(const glm::ivec2& instances) const;
  /// The tree's node for the selection, or none.
  int selectedNode() const;
  /// The selected face, at the place where it was clicked or else at its middle. There is one.
  Feature selectedFeature() const;
  void select(int instance, int face);
  /// Whether the tool changes the model.
  bool isEditing() const { return tool != Tool::select && tool != Tool::measure; }
  /// Unselects the loop or the point that the tool would not show.
  void takeTool(Tool other);

  /// Whether edits of the selected face keep its edges attached.
  bool editsSolid() const;

  /// Until `endDrag`, each edit starts from the model and the selection as they are now, and takes the place of the one
  /// before. A face is selected.
  void beginDrag();
  void endDrag();
  bool isDragging() const { return hold_.has_value(); }
  /// The selected face, and the `trimmedFace`, that an edit starts from.
  const Face& baseFace() const { return hold_ ? hold_->face : *selectedFace(); }
  const Face& baseTrimmedFace() const { return hold_ ? hold_->trimmed : trimmedFace(); }
  /// Runs one of `operations.hpp`, and puts what it returns in the status line. Returns false, with the cause there,
  /// if it is refused.
  bool perform(const std::function<std::string()>& operation);
  void undo();
  void redo();

  void setVisible(const Selection& chosen, bool visible);
  void isolate(const Selection& chosen);
  /// Holds what is shown, or the scene if nothing is.
  const Box3& shownBounds() const;

  /// Keeps the direction of view.
  void fit();
  /// Fits the model from one of the standard sides.
  void lookFrom(std::string_view side);
  /// For a picture of another size. What filled the old one fills the new one.
  void reframe(const glm::ivec2& size);
  /// The first pane's, with the camera and the size at which its picture is saved.
  Settings settingsOfPicture() const;
  /// The `render` line for the first pane.
  std::string command() const;

  void tell(std::string text, bool isFault = false);
  /// Returns false, with the cause in the status line, if `work` throws an Error.
  bool attempt(const std::function<void()>& work);

  /// Null until a model has loaded.
  std::unique_ptr<OpenModel> model;
  AssemblyTree tree;
  Dimensions dimensions;
  Camera camera;
  std::array<Pane, 2> panes;
  Presentation presentation;
  Selection selection;
  Tool tool = Tool::select;
  Constraint constraint = Constraint::free;
  EditOptions options;
  /// The scene shows a cut in one face only, which is yet to be finished.
  bool showsPreview = false;
  bool showsOpenEdges = true;
  /// The size of one pane's picture.
  glm::ivec2 pictureSize{1};
  /// That of a saved picture, if it is another.
  std::optional<glm::ivec2> savedSize;
  std::string status;
  bool statusIsFault = false;

 private:
  struct Hold {
    Selection selection;
    Face face;
    Face trimmed;
  };

  std::function<bool(const FacePlacement&)> testFor(const Selection& chosen) const;
  /// Unselects what is no longer there.
  void dropStaleSelection();

  std::optional<Hold> hold_;

  /// What `trimmedFace` last made, and the face and the revision that it was made for.
  mutable Face jointFace_;
  mutable std::pair<int, Revision> jointFaceSource_;
  mutable Box3 shownBounds_;
  mutable Revision shownBoundsRevision_ = 0;
};

}  // namespace trimlab
