#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <ranges>
#include <set>

#include "core/io/document.hpp"
#include "core/scene/model_change.hpp"

namespace trimlab {

/// One face of one instance.
struct FacePlacement {
  int face;
  int instance;

  auto operator<=>(const FacePlacement&) const = default;
};

/// Some placements, in a form that is quick to make and to ask.
class PlacementSet {
 public:
  PlacementSet() = default;
  explicit PlacementSet(std::vector<FacePlacement> placements) : placements_(std::move(placements)) {
    if (!std::ranges::is_sorted(placements_, {}, keyOf)) std::ranges::sort(placements_, {}, keyOf);
  }

  bool contains(const FacePlacement& placement) const {
    return std::ranges::binary_search(placements_, keyOf(placement), {}, keyOf);
  }
  const std::vector<FacePlacement>& all() const { return placements_; }

 private:
  static constexpr auto keyOf = [](const FacePlacement& each) { return std::int64_t{each.instance} << 32 | each.face; };

  std::vector<FacePlacement> placements_;
};

/// The cut of a section through one body, in the model's space; see `core/section/caps.hpp`.
struct Cap {
  int instance = 0;
  Face face;
  std::shared_ptr<const CompiledFace> compiled;
};

/// A number that is never used twice in a process, so that an unchanged one proves that a cache is still good.
using Revision = std::uint64_t;

/// A model ready to be drawn: each face compiled, and every change stamped.
class Scene {
 public:
  /// What a change took out of the scene.
  class Revert {
   public:
    /// The ids that it touches, rising.
    std::vector<int> faces() const {
      const auto ids = std::views::keys(faces_);
      return {ids.begin(), ids.end()};
    }

   private:
    friend class Scene;
    struct FaceState {
      Face face;
      std::shared_ptr<const CompiledFace> compiled;
      /// Its entries in `loadedFaces_` and `attachedFaces_`, or null.
      std::shared_ptr<const Face> loaded;
      std::shared_ptr<const Face> attached;
    };

    std::map<int, FaceState> faces_;
    int faceCount_ = 0;
    std::optional<PartChange> part_;
  };

  /// Compiles the faces in parallel. One that is not well formed is left out, counted and named in a warning.
  explicit Scene(Document document);
  explicit Scene(Model model) : Scene(Document{std::move(model)}) {}

  const Document& document() const { return document_; }
  const Model& model() const { return document_.model; }
  const CompiledFace& compiled(int face) const { return *compiled_[face]; }
  const std::shared_ptr<const CompiledFace>& sharedCompiled(int face) const { return compiled_[face]; }
  /// The faces that can be drawn, hidden or not. A picture's face ids are indices into this, which changes only when
  /// faces come or go.
  const std::vector<FacePlacement>& placements() const { return placements_; }
  /// Tight, as the model was loaded, and without what the file marks invisible.
  const Box3& bounds() const { return bounds_; }

  /// Changes with anything in the scene.
  Revision revision() const { return revision_; }
  /// Differs for each object, also from its copies, whose faces lie elsewhere in memory.
  Revision identity() const { return identity_.value; }
  /// Changes with the placements, with what is shown, and in which colours.
  Revision layoutRevision() const { return layoutRevision_; }
  Revision revisionOf(int face) const { return faceRevisions_[face]; }
  /// Whether the face is the one that was loaded, still or again.
  bool isAsLoaded(int face) const { return !loadedFaces_.contains(face); }
  bool isEdited() const { return !loadedFaces_.empty(); }
  /// Whether the face has been changed without regard to its neighbours, so that it may have come away from them.
  bool isFreelyEdited(int face) const { return attachedFaces_.contains(face); }
  /// The face as it was before those changes.
  const Face& lastAttached(int face) const;
  /// Both are the same for all copies of what was loaded once, in which the same faces follow each other.
  Revision loadRevision() const { return loadRevision_; }
  int loadedFaceCount() const { return loadedFaceCount_; }

  /// Compiles that face alone. If it is not well formed, or is empty, this throws, and nothing changes.
  /// A face whose own loops are changed leaves its joint domain.
  void replaceFace(int id, Face face);
  /// Replaces all of them, or none.
  void replaceFaces(std::map<int, Face> faces);
  /// Makes all of the change, or throws as those do.
  Revert apply(ModelChange change);
  /// Takes back the last change that has not been taken back. `revert` then holds what makes that change again.
  void exchange(Revert& revert);

  /// Hides the placements that `shows` does not accept, and shows the others. At first, those are hidden that the file
  /// marks invisible.
  void showOnly(const std::function<bool(const FacePlacement&)>& shows);
  bool isShown(const FacePlacement& placement) const { return !hidden_.contains(placement); }
  bool hidesFaces() const { return !hidden_.all().empty(); }
  int shownCount() const { return sizeOf(placements_) - sizeOf(hidden_.all()); }
  /// A factor on the opacity of an instance's faces. Like hiding, it is no part of the model.
  void setOpacity(int instance, float opacity) { setOpacity({instance, instance + 1}, opacity); }
  /// For the instances from x up to, and without, y.
  void setOpacity(const glm::ivec2& instances, float opacity);
  float opacityOf(int instance) const { return opacities_[instance]; }
  /// The colour of a placement, with its instance's opacity applied.
  Colour shownColour(const FacePlacement& placement) const;
  bool hasTransparency() const { return transparent_; }

  // These are for a copy that is only drawn, and is neither edited nor saved.
  /// Replaces the caps. They are the last faces and the last placements, so no other id changes.
  void setCaps(std::vector<Cap> caps);
  /// The placement of the first cap, or the number of placements if there is none.
  int firstCap() const { return sizeOf(placements_) - sizeOf(capOwners_); }
  /// The instance that the cap with this placement closes.
  int ownerOfCap(int placement) const { return capOwners_[placement - firstCap()]; }
  /// Makes the bounds those of what is shown.
  void fitBounds();
  /// Shows every face in one colour.
  void paint(const glm::vec3& colour);
  /// Takes a compiled face that differs from the present one only in the strokes of its loops.
  void restroke(int face, std::shared_ptr<const CompiledFace> compiled);

  /// The model as it is to be saved: a freely edited curve has left its edge, and no face stands in for a loose curve.
  Model savedModel() const;
  /// Only those faces of it, under their ids.
  Model savedFaces(const std::vector<int>& ids) const;
  /// That many copies on a grid, which share nothing.
  Scene copied(int copies) const;

 private:
  static Revision nextRevision();

  struct Identity {
    Identity() = default;
    Identity(const Identity& /*other*/) noexcept {}
    Identity& operator=(const Identity& other) noexcept {
      if (&other != this) value = nextRevision();
      return *this;
    }

    Revision value = nextRevision();
  };

  void compileAll();
  std::vector<FacePlacement> findPlacements() const;
  void hideAllBut(const std::function<bool(const FacePlacement&)>& shows);
  void exchangePart(PartChange& change);
  /// Gives the scene a new revision.
  void noteChange();

  Document document_;
  /// Shared with copies of this object.
  std::vector<std::shared_ptr<const CompiledFace>> compiled_;
  std::vector<FacePlacement> placements_;
  PlacementSet hidden_;
  std::vector<int> capOwners_;
  std::optional<glm::vec3> paint_;
  std::vector<float> opacities_;
  bool transparent_ = false;
  Box3 bounds_;
  /// What the edited faces were when they were loaded. An added one was a removed face.
  std::map<int, std::shared_ptr<const Face>> loadedFaces_;
  /// What the freely edited faces were before that.
  std::map<int, std::shared_ptr<const Face>> attachedFaces_;
  Identity identity_;
  Revision revision_;
  Revision loadRevision_;
  int loadedFaceCount_;
  Revision layoutRevision_ = 0;
  std::vector<Revision> faceRevisions_;
};

/// Remembers which faces of a scene a cache has seen.
class FaceTracker {
 public:
  /// The faces that are new or changed since the last call.
  std::vector<int> takeChanged(const Scene& scene);

 private:
  Revision sceneRevision_ = 0;
  std::vector<Revision> seen_;
};

}  // namespace trimlab
