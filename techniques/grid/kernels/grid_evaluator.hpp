#pragma once

#include "cuda/planner.hpp"
#include "techniques/grid/kernels/grid_triangles.hpp"
#include "techniques/grid/kernels/grid_vertices.hpp"

namespace trimlab::techniques::grid {

/// Evaluates the tiles of a plan with the plain pattern, straight into OpenGL's vertex and index buffers.
class SurfaceGrids {
 public:
  static constexpr PlanProducts reads{.tileRecords = Use::kernels, .splines = Use::kernels};

  explicit SurfaceGrids(Backend& backend) : work_(backend) {}

  /// See `Workspace::start`. Kernels can read the facings at once; all else is there after `finish`.
  void start(const Planner& plan, bool allFacings);
  void finish() { work_.finish(); }
  void evaluate(const Planner& plan) {
    start(plan, false);
    finish();
  }

  const Output<GridVertex>& vertices() const { return vertices_; }
  /// The triangles that need no trim test come first.
  const Output<glm::ivec3>& triangles() const { return triangles_; }
  int completeTriangleCount() const { return completeTriangles_.value(); }
  int triangleCount() const { return triangleCount_.value(); }
  /// See `EvaluateGridSpans`. All are there if `start` was asked for them.
  DeviceSpan<const float> facings() const { return facings_.span(); }
  const Workspace& workspace() const { return work_; }

 private:
  Workspace work_;
  Counter spans_{work_, "spans of grids"};
  Scratch<ClassCounts> firstTriangles_{spans_};
  Counter vertexCount_{work_, "vertices"};
  Output<GridVertex> vertices_{vertexCount_};
  Scratch<float> facings_{vertexCount_};
  Scratch<Coverage> classes_{vertexCount_};
  Counter completeTriangles_{work_, "triangles", countCeiling};
  Counter triangleCount_{work_, "triangles"};
  Output<glm::ivec3> triangles_{triangleCount_};
};

/// Evaluates a curve at equal steps of its parameter, straight into a vertex buffer.
class CurveGrid {
 public:
  explicit CurveGrid(Backend& backend) : work_(backend) {}

  /// Gives steps + 1 points. Throws an Error if the curve is not well formed.
  void evaluate(const Curve3& source, int steps, BasisLayout layout);

  const Output<glm::vec3>& points() const { return points_; }
  const Workspace& workspace() const { return work_; }

 private:
  Workspace work_;
  Counter knotCount_{work_, "knots"};
  Scratch<double> knots_{knotCount_};
  Scratch<glm::dvec4> controlPoints_{knotCount_};
  Counter samples_{work_, "points"};
  Output<glm::vec3> points_{samples_};
  Counter texels_{work_, "basis values"};
  Scratch<glm::vec2> grid_{texels_};
  Counter entryCount_{work_, "knot rows"};
  Scratch<double> entries_{entryCount_};
};

}  // namespace trimlab::techniques::grid
