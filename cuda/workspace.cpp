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

Counter::Counter(Workspace& workspace, const char* what, int room)
    : workspace_(workspace),
      what_(what),
      index_(sizeOf(workspace.counters_) + 1),
      capacity_(room > 0 ? room : 1024),
      limit_(room > 0 ? room : mostItems) {
  workspace.counters_.push_back(this);
}

void Counter::fix(int count) {
  fixed_ = true;
  value_ = capacity_ = count;
}

void Counter::expect(double count) {
  // A large scene hides most of itself, so an estimate from its totals would waste much.
  constexpr double mostExpected = 1 << 20;
  const int expected = static_cast<int>(std::min(count, mostExpected));
  // An estimate that creeps up from frame to frame must not reallocate the arrays each time.
  const int known = workspace_.hasFinished_ ? capacity_ + capacity_ / 2 : capacity_;
  if (expected > known) capacity_ = expected;
}

Extent Counter::extent() const {
  return {capacity_, fixed_ ? nullptr : workspace_.deviceCounts() + index_, workspace_.deviceCounts()};
}

CounterSlot Counter::slot() const { return {workspace_.deviceCounts() + index_, workspace_.deviceCounts(), capacity_}; }

ArrayBase::ArrayBase(Counter& counter, std::size_t itemBytes, Use use)
    : counter_(counter), itemBytes_(itemBytes), use_(std::min(use, counter.workspace_.mostUse_)) {
  counter.workspace_.arrays_.push_back(this);
}

void ArrayBase::copyTo(void* target) const {
  if (use_ == Use::drawing) return buffer().download(target, usedBytes());
  counter_.workspace_.processor().download(target, data(), usedBytes());
  counter_.workspace_.processor().wait();
}

void ArrayBase::setUse(Use use) {
  use = std::min(use, counter_.workspace_.mostUse_);
  if (std::exchange(use_, use) == use) return;
  memory_.reset();
  shared_.link.reset();
  shared_ = {};
  capacityBytes_ = 0;
}

void Workspace::start(std::function<void()> launches, const Inputs& inputs) {
  started_ = nullptr;
  outputs_.clear();
  for (const ArrayBase* array : arrays_) {
    if (array->use_ == Use::drawing) outputs_.push_back(&array->shared_);
  }
  mapped_ = outputs_;
  for (const ArrayBase* array : inputs) {
    if (array->use_ == Use::drawing) mapped_.push_back(&array->shared_);
  }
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
  return std::any_of(counters_.begin(), counters_.end(), [](const Counter* counter) { return !counter->fixed_; });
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
    // Other counters have their spare room already.
    constexpr std::size_t leastSpareBytes = 1024;
    if (array->counter_.fixed_) bytes += std::max(bytes / 2, leastSpareBytes);
    array->capacityBytes_ = 0;
    array->memory_.reset();
    if (array->use_ == Use::drawing) {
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
  // Counts that the host fixes leave nothing behind.
  if (countsOnDevice() || runCount_ == 1) processor().clear(deviceCounts(), countBytes());
  MappedOutputs mapped(backend_, mapped_);
  launches();
  if (countsOnDevice()) processor().download(hostCounts_.get(), deviceCounts(), countBytes());
  mapped.release();
}

bool Workspace::readCounts() {
  if (!countsOnDevice()) return true;
  processor().wait();
  const int* counts = reinterpret_cast<const int*>(hostCounts_.get());
  for (Counter* counter : counters_) {
    if (!counter->fixed_) counter->value_ = counts[counter->index_];
  }
  return counts[0] == 0;
}

void Workspace::grow() {
  double shortfall = 1;
  for (Counter* counter : counters_) {
    if (counter->value_ <= counter->capacity_) continue;
    if (counter->value_ > counter->limit_) {
      throw Error(fmt::format("the view needs more than {} {}: raise --tolerance", counter->limit_, counter->what_));
    }
    shortfall = std::max(shortfall, static_cast<double>(counter->value_) / counter->capacity_);
    counter->capacity_ = std::min(counter->value_ + counter->value_ / 2, mostItems);
  }
  if (hasFinished_) return;
  // The counts that the run did not reach have only estimates so far, which are likely to fall as short.
  constexpr double mostShortfall = 8;
  for (Counter* counter : counters_) {
    if (!counter->fixed_ && counter->value_ == 0)
      counter->expect(counter->capacity_ * std::min(shortfall, mostShortfall));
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
