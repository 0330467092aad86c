#include "gl/aa/a_buffer.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"
#include "cuda/portable/glsl.hpp"
#include "cuda/trim_sampling.hpp"

namespace trimlab {
namespace {

/// The block `Counter` of `aa/a_buffer.glsl`.
struct ListCounter {
  std::uint32_t nodeCount;
  std::uint32_t nodeCapacity;
  std::uint32_t pixelCount;
  std::array<std::uint32_t, 3> groups;
};

GlHandle makeHalfPlaneTable() {
  constexpr int angles = glsl::HalfPlanes::angles, distances = glsl::HalfPlanes::distances;
  const std::vector<std::uint64_t> masks = makeHalfPlaneMasks();
  GlHandle table = makeImage(GL_RG32UI, {distances, angles});
  glTextureSubImage2D(table, 0, 0, 0, distances, angles, GL_RG_INTEGER, GL_UNSIGNED_INT, masks.data());
  return table;
}

}  // namespace

ABuffer::ABuffer(ProgramCache& programs, const glm::ivec2& size)
    : programs_(programs),
      size_(size),
      heads_(makeImage(GL_R32UI, size)),
      fillings_(makeImage(GL_R32UI, size)),
      halfPlanes_(makeHalfPlaneTable()) {
  allocate(static_cast<std::size_t>(size.x) * size.y / 4 + 64);
}

void ABuffer::allocate(std::size_t capacity) {
  nodes_.allocate(capacity * 2 * sizeof(glm::uvec4), false);
  glTextureBuffer(nodeTexture_, GL_RGBA32UI, nodes_.name());
  pixels_.allocate(std::min(capacity, static_cast<std::size_t>(size_.x) * size_.y) * sizeof(std::uint32_t), false);
  glTextureBuffer(pixelTexture_, GL_R32UI, pixels_.name());
  capacity_ = capacity;
}

void ABuffer::growFor(std::size_t count) {
  const std::size_t most = std::min(glLimit(GL_MAX_TEXTURE_BUFFER_SIZE) / 2, 50'000'000);
  if (count > most)
    throw Error(fmt::format("{} partly covered or transparent fragments are more than the limit of {}", count, most));
  allocate(std::min(count + count / 3, most));
}

void ABuffer::bind(std::uint32_t reserved) {
  if (reserved >= capacity_) growFor(reserved + 1);
  if (!std::exchange(empty_, false)) {
    for (const GlHandle* image : {&heads_, &fillings_})
      glClearTexImage(*image, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, nullptr);
  }
  // Node 0 stands for none.
  const ListCounter counter{.nodeCount = reserved + 1, .nodeCapacity = capacity_};
  counter_.assign<ListCounter>({&counter, 1});
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 7, counter_.name());
  glBindImageTexture(1, heads_, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
  glBindImageTexture(2, nodeTexture_, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA32UI);
  glBindImageTexture(4, pixelTexture_, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
  glBindImageTexture(6, fillings_, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
  glBindTextureUnit(12, halfPlanes_);
}

void ABuffer::bindGBuffer(const RenderTarget& target) {
  const std::array<GLuint, 3> textures{target.colourTexture(), target.depthTexture(), target.faceTexture()};
  glBindTextures(0, sizeOf(textures), textures.data());
}

void ABuffer::awaitFragments() {
  glMemoryBarrier(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT | GL_TEXTURE_FETCH_BARRIER_BIT);
}

void ABuffer::composite(const RenderTarget& target) {
  awaitFragments();
  glUseProgram(programs_.get({.files = {"aa/count_groups.comp"}}));
  glDispatchCompute(1, 1, 1);
  glMemoryBarrier(GL_COMMAND_BARRIER_BIT);
  glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, counter_.name());
  bindGBuffer(target);
  glBindTextureUnit(3, nodeTexture_);
  glBindImageTexture(3, target.colourTexture(), 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
  // Pixels read their neighbours, so none is written before all are blended.
  for (const char* step : {"aa/composite.comp", "aa/store.comp"}) {
    glUseProgram(programs_.get({.files = {step}}));
    glDispatchComputeIndirect(offsetof(ListCounter, groups));
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
  }
  empty_ = true;
}

void ABuffer::keepLists() {
  if (keptHeads_ == 0) keptHeads_ = makeImage(GL_R32UI, size_);
  glMemoryBarrier(GL_ALL_BARRIER_BITS);
  copyImage(heads_, keptHeads_, size_);
}

void ABuffer::bindKeptLists() const {
  // The G-buffer is about to be drawn into.
  const std::array<GLuint, 4> textures{keptHeads_, 0, 0, nodeTexture_};
  glBindTextures(0, sizeOf(textures), textures.data());
}

bool ABuffer::growIfFull() {
  ListCounter counter{};
  counter_.download(&counter, sizeof(counter));
  if (counter.nodeCount <= counter.nodeCapacity) return false;
  growFor(counter.nodeCount);
  return true;
}

}  // namespace trimlab
