#include "techniques/grid/kernels/grid_evaluator.hpp"

#include "core/support/error.hpp"
#include "cuda/kernel_check.hpp"

namespace trimlab::techniques::grid {

void SurfaceGrids::start(const Planner& plan, bool allFacings) {
  spans_.fix(plan.spanCount());
  vertexCount_.fix(plan.vertexCount());
  triangleCount_.expect(plan.triangleCount());
  work_.limitDegree(plan.deviceScene().highestDegree());
  work_.start(
      [this, &plan, allFacings] {
        const TileGrids grids{plan.gridSpans(), plan.tiles().span(), plan.basisGrid().span(), plan.nets().span()};
        work_.launch(
            "evaluate grids", spans_,
            EvaluateGridSpans{grids, plan.plannedView().orthographic, allFacings, vertices_.span(), facings_.span()});
        work_.sum("class grid cells", spans_,
                  ClassGridCells{plan.view().scene.faces, grids.spans, grids.tiles, plan.completeTileCount(),
                                 plan.request().culls, facings_.span(), classes_.span()},
                  firstTriangles_.span(), ClassTotals{completeTriangles_.slot(), triangleCount_.slot()});
        work_.launch("write grid triangles", spans_,
                     WriteGridTriangles{grids.spans, spans_.value(), classes_.span(), firstTriangles_.span(),
                                        triangles_.span()});
      },
      {&plan.tiles(), &plan.basisGrid(), &plan.nets()});
}

void CurveGrid::evaluate(const Curve3& source, int steps, BasisLayout layout) {
  source.validate("curve");
  // The samples take the knots as clamped.
  const Curve3 curve = source.cut(source.knots.start(), source.knots.end());
  if (steps < 1 || steps > 1 << 22) throw Error("a curve takes from 1 to 4,194,304 steps");
  const int degree = curve.knots.degree;
  knotCount_.fix(sizeOf(curve.knots.values));
  samples_.fix(steps + 1);
  texels_.fix((steps + 1) * (degree + 2));
  entryCount_.fix(layout == BasisLayout::indexed ? 0 : (steps + 4) * (2 * degree + 2));
  work_.limitDegree(degree);
  work_.run([&] {
    work_.processor().upload(knots_.span().data, curve.knots.values.data(), curve.knots.values.size() * sizeof(double));
    work_.processor().upload(controlPoints_.span().data, curve.points.data(), curve.points.size() * sizeof(glm::dvec4));
    const CurveSamples samples{{knots_.span().data, degree, curve.knots.pointCount()}, steps};
    fillBasisGrid(work_, layout, samples_, samples, entries_.span(), grid_.span());
    work_.launch("evaluate curve", samples_,
                 EvaluateCurvePoints{degree, grid_.span(), controlPoints_.span(), points_.span()});
  });
}

namespace {

/// Takes surfaces and a curve through the layouts of knots.
class GridCheck final : public KernelCheck {
 public:
  explicit GridCheck(Backend& backend)
      : packed_(backend, {.layout = BasisLayout::packed}),
        unpacked_(backend, {.layout = BasisLayout::unpacked}),
        grids_(backend),
        curve_(backend) {}

  KernelResults run(const Scene& scene, const Planner& plan) override {
    KernelResults results;
    const auto keep = [&](const Workspace& work) {
      std::ranges::move(work.downloadOutputs(), std::back_inserter(results));
    };
    StageClock clock;
    packed_.update(scene, plan.plannedView(), {.products = SurfaceGrids::reads, .tolerancePixels = 1}, clock);
    unpacked_.update(scene, plan.plannedView(), {.products = {.splines = Use::drawing}, .tolerancePixels = 1}, clock);
    keep(unpacked_.workspace());
    grids_.evaluate(packed_);
    keep(grids_.workspace());
    for (const BasisLayout layout : {BasisLayout::indexed, BasisLayout::unpacked, BasisLayout::packed}) {
      curve_.evaluate(curveOfDegree(plan.deviceScene().highestDegree()), 101, layout);
      keep(curve_.workspace());
    }
    return results;
  }

 private:
  static Curve3 curveOfDegree(int degree) {
    Curve3 curve{KnotVector::uniform(degree, degree + 4), {}};
    for (int i = 0; i < degree + 4; ++i) curve.points.emplace_back(i, i * i % 7, i % 3, 1 + i % 2);
    return curve;
  }

  Planner packed_;
  Planner unpacked_;
  SurfaceGrids grids_;
  CurveGrid curve_;
};

const KernelCheckRegistration<GridCheck> gridCheck("grids");

}  // namespace
}  // namespace trimlab::techniques::grid
