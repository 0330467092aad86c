#pragma once

#include "core/cad/splitter.hpp"
#include "core/edit/history.hpp"
#include "core/solid/cuts.hpp"
#include "core/solid/rebore.hpp"

namespace trimlab {

/// Edits a scene's solids, each time as one step of a history. An edit that is refused throws, and changes nothing.
/// Lengths and offsets are in the part's space.
class SolidEditor {
 public:
  /// It must not outlive either.
  SolidEditor(Scene& scene, EditHistory& history) : scene_(scene), history_(history) {}

  /// The solid that has the face, as it is now or as it was when the drag began. It lasts until the next call. Throws
  /// a Refusal if the face is in none.
  const Solid& solidAt(int face);
  /// The same, or null.
  const Solid* findSolid(int face);
  /// Whether the face's body is meant as a solid or is closed like one, so that an edit should keep it attached.
  bool shouldAttach(int part, int face);

  /// Until `endDrag`, each edit starts from the scene as it is now, and takes the place of the one before. Attached
  /// edits can then be of the face's solid only, and of none if there is no face.
  void beginDrag(const std::optional<int>& face);
  void endDrag() { drag_.reset(); }
  /// Takes back what the drag has done so far, and leaves nothing to redo.
  void retractDrag();

  void apply(ModelChange change);
  /// See `EditHistory::applyAll`.
  void applyAll(const std::vector<EditHistory::MakeChange>& changes);

  /// Each of these returns a wall of the hole as it is afterwards, or -1 if the cut leaves none. `face` is any of the
  /// solid's.
  int cut(int face, const SolidCut& cut);
  /// `wall` is a face of a hole of any shape.
  int moveHole(int wall, const glm::dvec3& offset);
  int resizeHole(const RoundHole& hole, double diameter);
  /// Moves one of the face's loops in its domain. A round hole, and any hole in a flat face, moves as a whole.
  int moveLoop(int face, int loop, const glm::dvec2& offset);
  /// Without a depth, the hole goes on until it leaves the material.
  int setDepth(const RoundHole& hole, const std::optional<double>& depth);

 private:
  void lookFor(int face);
  /// Tries the edit with attached edges, and if that is refused, cuts the hole anew as `replan` has it.
  int changeHole(const RoundHole& hole, const std::function<ModelChange(const Solid&)>& attached,
                 const std::function<void(HolePlan&)>& replan);
  /// `closing` takes the old hole away.
  int rebore(ModelChange closing, int host, HolePlan plan);

  struct Drag {
    bool hasStep = false;
  };

  Scene& scene_;
  EditHistory& history_;
  OcctSplitter splitter_;
  std::optional<Drag> drag_;
  /// What `solidAt` last found: a solid, or why there is none. And for which revision and face.
  std::unique_ptr<Solid> solid_;
  std::string refusal_;
  std::pair<Revision, int> source_{0, -1};
};

/// The first of the faces that a cut adds that is no cap, or -1.
int wallAddedBy(const ModelChange& change, const Solid& solid, const Cutter& cutter);

}  // namespace trimlab
