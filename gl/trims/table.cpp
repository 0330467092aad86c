// Wu and Peters, "Correct resolution rendering of trimmed spline surfaces". The kernels are in
// cuda/kernels/intercepts.hpp and the test in shaders/trims/table.glsl.
#include "cuda/intercept_table.hpp"
#include "gl/technique.hpp"

namespace trimlab {
namespace {

class TableTrim final : public TrimTechnique {
 public:
  explicit TableTrim(Backend& backend) : table_(backend) {}

  std::string glsl() const override { return std::string(shaderFile("trims/table.glsl")); }
  void update(const Frame& /*frame*/, const Planner& plan) override { table_.build(plan.view()); }

  void bind() const override {
    strips_.bind(firstUnit, table_.strips());
    rows_.bind(firstUnit + 1, table_.rows());
    intercepts_.bind(firstUnit + 2, table_.intercepts());
  }

  std::size_t bytes() const override { return table_.usedBytes(); }
  std::size_t allocatedBytes() const override { return table_.workspace().capacityBytes(); }

 private:
  InterceptTable table_;
  BufferTexture strips_{GL_RG32I};
  BufferTexture rows_{GL_RG32I};
  BufferTexture intercepts_{GL_R32UI};
};

}  // namespace

std::unique_ptr<TrimTechnique> makeTableTrim(Device& device, const Frame& /*frame*/) {
  return std::make_unique<TableTrim>(device.backend);
}

}  // namespace trimlab
