// What the editor's panels share. Nothing here knows of the window.
#pragma once

#include "core/edit/face_edits.hpp"
#include "gl/presenter.hpp"
#include "gl/render_target.hpp"
#include "render/renderer.hpp"
#include "ui/editor/open_model.hpp"

namespace trimlab {

enum class Tool : std::uint8_t { select, trimPoints, surfacePoints, moveLoop, moveFace, circle, rectangle, spline };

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
  void select(int instance, int face);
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

  /// `face` may be `Selection::none`.
  void setVisible(int instance, int face, bool visible);
  void isolate(int instance, int face);

  /// Keeps the direction of view, unless one is given towards the eye.
  void fit(const std::optional<glm::dvec3>& from = {});
  /// The `render` line for the first pane.
  std::string command() const;

  void tell(std::string text, bool isFault = false);
  /// Returns false, with the cause in the status line, if `work` throws an Error.
  bool attempt(const std::function<void()>& work);

  /// Null until a model has loaded.
  std::unique_ptr<OpenModel> model;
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
  std::string status;
  bool statusIsFault = false;

 private:
  struct Hold {
    Selection selection;
    Face face;
    Face trimmed;
  };

  /// Unselects what is no longer there.
  void dropStaleSelection();

  std::optional<Hold> hold_;

  /// What `trimmedFace` last made, and the face and the revision that it was made for.
  mutable Face jointFace_;
  mutable std::pair<int, Revision> jointFaceSource_;
};

}  // namespace trimlab
