#include "cuda/workspace.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"

namespace trimlab {
namespace {

constexpr int mostItems = 1 << 27;

/// The buffers belong to the kernels until it is released or ends.
class MappedOutputs {
 public:
  MappedOutputs(Backend& backend, std::span<SharedBuffer* const> buffers) : backend_(&backend), buffers_(buffers) {
    backend.map(buffers);
  }
  ~MappedOutputs() {
    try {
      release();
    } catch (const Error&) {
      // The error that ended the run early is the one to report.
      return;
    }
  }
  MappedOutputs(const MappedOutputs&) = delete;
  MappedOutputs& operator=(const MappedOutputs&) = delete;

  void release() {
    if (Backend* backend = std::exchange(backend_, nullptr)) backend->unmap(buffers_);
  }

 private:
  Backend* backend_;
  std::span<SharedBuffer* const> buffers_;
};

}  // namespace

Tally::Tally(Workspace& workspace, const char* what, int room)
    : workspace_(workspace),
      what_(what),
      index_(sizeOf(workspace.tallies_) + 1),
      capacity_(room > 0 ? room : 1024),
      limit_(room > 0 ? room : mostItems) {
  workspace.tallies_.push_back(this);
}

void Tally::fix(int count) {
  fixed_ = true;
  value_ = capacity_ = count;
}

void Tally::expect(double count) {
  // A large scene hides most of itself, so an estimate from its totals would waste much.
  constexpr double mostExpected = 1 << 20;
  const int expected = static_cast<int>(std::min(count, mostExpected));
  // An estimate that creeps up from frame to frame must not reallocate the arrays each time.
  const int known = workspace_.hasFinished_ ? capacity_ + capacity_ / 2 : capacity_;
  if (expected > known) capacity_ = expected;
}

Extent Tally::extent() const {
  return {capacity_, fixed_ ? nullptr : workspace_.deviceCounts() + index_, workspace_.deviceCounts()};
}

TallySlot Tally::slot() const { return {workspace_.deviceCounts() + index_, workspace_.deviceCounts(), capacity_}; }

ArrayBase::ArrayBase(Tally& tally, std::size_t itemBytes, bool isOutput)
    : tally_(tally), itemBytes_(itemBytes), isOutput_(isOutput) {
  tally.workspace_.arrays_.push_back(this);
  if (isOutput) tally.workspace_.outputs_.push_back(&shared_);
}

void ArrayBase::makeScratch() {
  isOutput_ = false;
  std::erase(tally_.workspace_.outputs_, &shared_);
}

void Workspace::start(std::function<void()> launches) {
  started_ = nullptr;
  submit(launches);
  started_ = std::move(launches);
}

void Workspace::finish() {
  const std::function<void()> launches = std::exchange(started_, nullptr);
  if (!launches) return;
  while (!readCounts()) {
    grow();
    submit(launches);
  }
  hasFinished_ = true;
  for (ArrayBase* array : arrays_) array->shared_.usedBytes = array->usedBytes();
  backend_.deliver(outputs_);
}

bool Workspace::countsOnDevice() const {
  return std::any_of(tallies_.begin(), tallies_.end(), [](const Tally* tally) { return !tally->fixed_; });
}

void Workspace::reserve() {
  if (!hostCounts_) {
    deviceCounts_ = processor().allocate(countBytes());
    hostCounts_ = processor().allocatePinned(countBytes());
  }
  for (ArrayBase* array : arrays_) {
    std::size_t bytes = array->size() * array->itemBytes_;
    array->shared_.usedBytes = 0;
    if (bytes <= array->capacityBytes_) continue;
    // Other tallies have their spare room already.
    if (array->tally_.fixed_) bytes += bytes / 2;
    array->capacityBytes_ = 0;
    array->memory_.reset();
    if (array->isOutput_) {
      backend_.reserve(array->shared_, bytes);
    } else {
      array->memory_ = processor().allocate(bytes);
    }
    array->capacityBytes_ = bytes;
  }
}

void Workspace::submit(const std::function<void()>& launches) {
  ++runCount_;
  reserve();
  processor().clear(deviceCounts(), countBytes());
  MappedOutputs mapped(backend_, outputs_);
  launches();
  if (countsOnDevice()) processor().download(hostCounts_.get(), deviceCounts(), countBytes());
  mapped.release();
}

bool Workspace::readCounts() {
  if (!countsOnDevice()) return true;
  processor().wait();
  const int* counts = reinterpret_cast<const int*>(hostCounts_.get());
  for (Tally* tally : tallies_) {
    if (!tally->fixed_) tally->value_ = counts[tally->index_];
  }
  return counts[0] == 0;
}

void Workspace::grow() {
  double shortfall = 1;
  for (Tally* tally : tallies_) {
    if (tally->value_ <= tally->capacity_) continue;
    if (tally->value_ > tally->limit_) {
      throw Error(fmt::format("the view needs more than {} {}: raise --tolerance", tally->limit_, tally->what_));
    }
    shortfall = std::max(shortfall, static_cast<double>(tally->value_) / tally->capacity_);
    tally->capacity_ = std::min(tally->value_ + tally->value_ / 2, mostItems);
  }
  if (hasFinished_) return;
  // The counts that the run did not reach have only estimates so far, which are likely to fall as short.
  constexpr double mostShortfall = 8;
  for (Tally* tally : tallies_) {
    if (!tally->fixed_ && tally->value_ == 0) tally->expect(tally->capacity_ * std::min(shortfall, mostShortfall));
  }
}

std::size_t Workspace::capacityBytes() const {
  std::size_t bytes = 0;
  for (const ArrayBase* array : arrays_) bytes += array->capacityBytes_;
  return bytes;
}

std::vector<std::vector<std::byte>> Workspace::downloadOutputs() const {
  std::vector<std::vector<std::byte>> contents;
  for (const SharedBuffer* output : outputs_) {
    contents.emplace_back(output->usedBytes);
    if (output->usedBytes > 0) output->graphics->download(contents.back().data(), output->usedBytes);
  }
  return contents;
}

}  // namespace trimlab
