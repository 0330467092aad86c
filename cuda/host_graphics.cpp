#include <cstring>
#include <vector>

#include "cuda/graphics.hpp"

namespace trimlab {
namespace {

class HostBuffer final : public GraphicsBuffer {
 public:
  void* allocate(std::size_t bytes, bool /*mapToHost*/) override {
    bytes_ = std::vector<std::byte>(bytes);
    return bytes_.data();
  }
  unsigned name() const override { return 0; }
  void upload(const void* source, std::size_t bytes) override { std::memcpy(bytes_.data(), source, bytes); }
  void download(void* target, std::size_t bytes) const override { std::memcpy(target, bytes_.data(), bytes); }

 private:
  std::vector<std::byte> bytes_;
};

class HostGraphics final : public Graphics {
 public:
  std::unique_ptr<GraphicsBuffer> makeBuffer() override { return std::make_unique<HostBuffer>(); }
  void waitForDraws() override {}
  bool isCurrent() const override { return true; }
  bool isPlainMemory() const override { return true; }
  std::optional<int> cudaDevice() const override { return std::nullopt; }
};

}  // namespace

std::unique_ptr<Graphics> makeHostGraphics() { return std::make_unique<HostGraphics>(); }

}  // namespace trimlab
