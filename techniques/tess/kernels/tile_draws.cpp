#include "techniques/tess/kernels/tile_draws.hpp"

#include "cuda/kernel_check.hpp"

namespace trimlab::techniques::tess {

void TileDraws::write(const Planner& plan, int verticesEach) {
  completeCount_ = groupsFor(plan.completeVertexCount(), verticesEach);
  count_.fix(completeCount_ + groupsFor(plan.vertexCount() - plan.completeVertexCount(), verticesEach));
  work_.run([&] {
    work_.launch("write draws", count_,
                 WriteDraws{plan.gridSpans().offsets, plan.completeTileCount(), plan.tileCount(), completeCount_,
                            verticesEach, draws_.span()});
  });
}

namespace {

struct TileDrawsCheck final : KernelCheck {
  explicit TileDrawsCheck(Backend& backend) : draws(backend) {}

  KernelResults run(const Scene& /*scene*/, const Planner& plan) override {
    draws.write(plan, 256);
    return draws.workspace().downloadOutputs();
  }

  TileDraws draws;
};

const KernelCheckRegistration<TileDrawsCheck> tileDrawsCheck("draws");

}  // namespace
}  // namespace trimlab::techniques::tess
