#include "cuda/workspace.hpp"

#include <fmt/core.h>

#include "core/error.hpp"

namespace trimlab {
namespace {

constexpr int mostItems = 1 << 27;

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

void Workspace::reserve() {
  counts_.assign(tallies_.size() + 1, 0);
  if (!deviceCounts_) deviceCounts_ = processor().allocate(counts_.size() * sizeof(int));
  processor().upload(deviceCounts(), counts_.data(), counts_.size() * sizeof(int));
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

bool Workspace::grow() {
  for (Tally* tally : tallies_) {
    if (tally->value_ <= tally->capacity_) continue;
    if (tally->value_ > tally->limit_) {
      throw Error(fmt::format("the view needs more than {} {}: raise --tolerance", tally->limit_, tally->what_));
    }
    tally->capacity_ = std::min(tally->value_ + tally->value_ / 2, mostItems);
  }
  return counts_[0] != 0;
}

void Workspace::prefixSum(DeviceSpan<int> counts, const Tally& over, const Tally& total) {
  processor().prefixSum(counts, over.extent());
  launchOne("record total", RecordTotal{counts, over.extent(), 1, total.slot()});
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

Workspace::Mapping::Mapping(Workspace& workspace) : workspace_(&workspace) {
  workspace.reserve();
  workspace.backend_.map(workspace.outputs_);
}

Workspace::Mapping::~Mapping() {
  try {
    if (workspace_ != nullptr) workspace_->backend_.unmap(workspace_->outputs_);
  } catch (const Error&) {
    // The error that ended the run early is the one to report.
    return;
  }
}

void Workspace::Mapping::readBack() {
  Workspace& workspace = *workspace_;
  std::vector<int>& counts = workspace.counts_;
  if (std::any_of(workspace.tallies_.begin(), workspace.tallies_.end(),
                  [](const Tally* tally) { return !tally->fixed_; })) {
    workspace.processor().download(counts.data(), workspace.deviceCounts(), counts.size() * sizeof(int));
  }
  for (Tally* tally : workspace.tallies_) {
    if (!tally->fixed_) tally->value_ = counts[tally->index_];
  }
  for (ArrayBase* array : workspace.arrays_) array->shared_.usedBytes = counts[0] == 0 ? array->usedBytes() : 0;
  workspace_ = nullptr;
  workspace.backend_.unmap(workspace.outputs_);
}

}  // namespace trimlab
