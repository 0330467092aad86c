// Loading, editing and saving. Include <trimlab/trimlab.hpp>.

#pragma once

#include <memory>
#include <trimlab/face.hpp>

#pragma GCC visibility push(default)

namespace trimlab {

/// By row and column. It takes a column vector.
using Matrix4 = std::array<std::array<double, 4>, 4>;

/// As the flags of the same names.
struct ReadOptions {
  /// `auto`, `native` or `occt`.
  std::string reader = "auto";
  std::string encoding;
  bool hidden = false;
  bool curves = false;
  bool strict = false;
};

/// One place in the tree of an assembly.
struct TreeNode {
  /// That of the product, and that of this use of it if the file has another.
  std::string name;
  std::string useName;
  /// An earlier node, or -1.
  int parent = -1;
  /// The one that it places itself, or -1.
  int instance = -1;
  Matrix4 parentFromNode{};
};

/// A part where it is drawn.
struct PartInstance {
  /// The path through the tree, with slashes between the levels.
  std::string name;
  /// Instances with the same number have the same faces.
  int part = 0;
  std::vector<int> faces;
  Matrix4 modelFromPart{};
  /// The file marks it invisible.
  bool hidden = false;
};

/// A model that can be edited. An edit that cannot be made throws with the reason, and changes nothing. Faces are
/// numbered as their file lists them, and keep their indices through all edits. An edit of a part shows in all its
/// placements. Many threads may use one model at once, as long as none edits it.
class CadModel {
 public:
  /// A point, a direction or an offset in the model's space.
  using Vector3 = std::array<double, 3>;

  /// Where a ray meets a face.
  struct Hit {
    int face = 0;
    Vector3 point{};
    /// A unit vector, which points out of a solid.
    Vector3 normal{};
    std::array<double, 2> uv{};
    /// Which placement of the face's part it is.
    int instance = 0;
  };

  using FaceInfo = trimlab::FaceInfo;

  /// A model's faces, each looked at only when it is asked for. It must not outlive the model.
  class FaceList {
   public:
    explicit FaceList(const CadModel& model) : model_(&model) {}

    int size() const;
    FaceInfo operator[](int face) const;

   private:
    const CadModel* model_;
  };

  /// Reads a STEP, IGES, BREP or .trimlab file, or generates a scene such as `demo:plate`.
  explicit CadModel(const std::string& name);
  CadModel(const std::string& name, const ReadOptions& options);
  /// The same for a file's content. `name` is for messages, and an assembly's other files are looked for beside it.
  static CadModel fromBytes(std::string bytes, const std::string& name, const ReadOptions& options = {});
  /// One part with these faces. It is a solid if they close up with all their normals outwards, and otherwise a sheet.
  static CadModel fromFaces(const std::vector<FaceShape>& faces);
  /// `snapshot` gives the model as it is now, with its indices and warnings, for passing it to another process.
  static CadModel fromSnapshot(const std::string& snapshot);
  CadModel(CadModel&&) noexcept;
  CadModel& operator=(CadModel&&) noexcept;
  ~CadModel();

  /// Writes .trimlab, .step, .stl, .obj or .glb, by the path's extension. Returns warnings, among them one for each
  /// solid that has come open.
  std::vector<std::string> save(const std::string& path) const;
  /// The same, with the greatest error of a mesh.
  std::vector<std::string> save(const std::string& path, double deflection) const;
  std::string snapshot() const;
  /// An equal model, with nothing to undo.
  CadModel copy() const;
  const std::string& name() const;
  /// Each names a part of the file that is not drawn.
  std::vector<std::string> warnings() const;
  /// The faces of a part that is placed many times count once.
  int faceCount() const;
  FaceList faces() const { return FaceList(*this); }
  /// Depth first.
  std::vector<TreeNode> tree() const;
  std::vector<PartInstance> instances() const;
  /// The faces at some places, in the model's space. `uv` has two numbers for each. `instances` has one for each, or
  /// none for each face's first placement. A negative face gives zeros, so a `LayeredImage`'s layers can be passed
  /// whole.
  FaceSamples evaluate(const std::vector<std::int32_t>& faces, const std::vector<double>& uv,
                       const std::vector<std::int32_t>& instances = {}) const;

  /// Each counts every placement. The volume is that of the closed solids.
  double area() const;
  double volume() const;
  /// Of that volume, or of the area if there is none.
  Vector3 centre() const;
  /// The least and the greatest corner of the box around what is shown.
  std::array<Vector3, 2> bounds() const;
  long long solids() const;
  /// Edges with a face on one side only.
  long long open_edges() const;
  /// The first face along a ray, exactly.
  std::optional<Hit> pick(const Vector3& origin, const Vector3& direction) const;

  // These keep a solid a solid: the neighbours of what moves follow it. On a sheet they change the one face. An offset
  // is as seen at `instance`, or else at the first placement of the face's part.

  /// Cuts a round hole into the first body along the direction: through all of it, or to a depth below where it enters.
  /// Returns the hole's wall, or on a sheet the face.
  int drill(const Vector3& point, const Vector3& direction, double diameter,
            std::optional<double> depth = std::nullopt);
  /// `face` is a wall of a hole of any shape. This and the next two return its index afterwards, which is another only
  /// if the hole had to be cut anew.
  int move_hole(int face, const Vector3& offset, int instance = -1);
  int resize_hole(int face, double diameter);
  /// From the mouth to the end of this bore. Without a depth, the hole goes through.
  int deepen_hole(int face, std::optional<double> depth);
  /// Closes a hole.
  void remove_hole(int face);
  /// Along its outward normal. A curved face of a solid is offset.
  void move_face(int face, double offset);
  /// Without turning it.
  void move_face(int face, const Vector3& offset, int instance = -1);
  /// Moves a control point of the face's surface, by its row and its column in `FaceInfo::points`.
  void move_point(int face, const std::array<int, 2>& place, const Vector3& offset, int instance = -1);
  /// Moves a control point of a trim curve to the nearest point of the surface. The curve's wall is swept anew.
  void move_trim_point(int face, int loop, int curve, int index, const Vector3& offset, int instance = -1);
  /// Moves a whole loop so.
  void move_loop(int face, int loop, const Vector3& offset, int instance = -1);

  /// Each returns whether there was a step to take. The last 1000 edits of either kind are kept.
  bool undo();
  bool redo();

  // The edits below are free: they change one face and no other, so they tear a solid.

  /// The control points of a face's surface, along u first.
  std::vector<SpacePoint> surfacePoints(int face) const;
  void setSurfacePoint(int face, int index, const SpacePoint& point);
  LoopPoints trimPoints(int face) const;
  /// The end of the neighbouring curve follows, so the loop stays closed.
  void setTrimPoint(int face, int loop, int curve, int index, const DomainPoint& point);
  /// Adds a circular loop in the domain.
  void cutHole(int face, double u, double v, double radius);

 private:
  friend class Studio;
  struct State;
  explicit CadModel(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace trimlab

#pragma GCC visibility pop
