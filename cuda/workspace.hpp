// Arrays whose sizes the kernels themselves work out. A run of kernels goes through without the host looking at any
// size. One read-back at its end tells whether everything fitted; if not, the arrays grow and the run is repeated.
#pragma once

#include "cuda/backend.hpp"
#include "cuda/kernels/totals.hpp"

namespace trimlab {

class Workspace;

/// A count of items, and the room that its arrays have for them.
class Counter {
 public:
  /// `what` names the items in an error. A count that sizes no array can be given all its `room` at once.
  Counter(Workspace& workspace, const char* what, int room = 0);

  /// Sets a count that the host knows. Call it before the workspace starts.
  void fix(int count);
  /// Makes room for an estimate of the count, so that a first run need not overflow to learn it.
  void expect(double count);
  Extent extent() const;
  CounterSlot slot() const;
  /// The count in the last run that was finished.
  int value() const { return value_; }

 private:
  friend class Workspace;
  friend class ArrayBase;

  Workspace& workspace_;
  const char* what_;
  int index_;
  int capacity_;
  int limit_;
  int value_ = 0;
  bool fixed_ = false;
};

/// Who reads an array. Each value includes those before it.
enum class Use : std::uint8_t {
  /// It takes no memory, and its span is empty.
  none,
  kernels,
  /// It lies in a buffer that is shared with the rasteriser.
  drawing
};

/// Has room for its counter's items, and two more for prefix sums.
class ArrayBase {
 public:
  ArrayBase(const ArrayBase&) = delete;
  ArrayBase& operator=(const ArrayBase&) = delete;

  std::size_t usedBytes() const { return use_ == Use::none ? 0 : counter_.value() * itemBytes_; }
  /// The shared buffer of an array that is for drawing. It can be read between runs.
  const GraphicsBuffer& buffer() const { return *shared_.graphics; }
  /// Call this between runs. A change of use drops the contents.
  void setUse(Use use);

 protected:
  ArrayBase(Counter& counter, std::size_t itemBytes, Use use);
  ~ArrayBase() = default;
  void* data() const { return use_ == Use::drawing ? shared_.mapped : memory_.get(); }
  int size() const { return use_ == Use::none ? 0 : counter_.capacity_ + 2; }
  /// Copies the `usedBytes`, between runs.
  void copyTo(void* target) const;

 private:
  friend class Workspace;

  Counter& counter_;
  std::size_t itemBytes_;
  Use use_;
  std::size_t capacityBytes_ = 0;
  std::shared_ptr<std::byte> memory_;
  /// Other workspaces map it too, to read it.
  mutable SharedBuffer shared_;
};

/// Read and written by kernels. It keeps its contents until the next run, and has `Each` entries for an item.
template <class T, int Each = 1>
class Scratch : public ArrayBase {
 public:
  explicit Scratch(Counter& counter) : ArrayBase(counter, Each * sizeof(T), Use::kernels) {}
  DeviceSpan<T> span() const { return {static_cast<T*>(data()), Each * size()}; }
  /// As long as its count.
  DeviceSpan<T> usedSpan() const { return {static_cast<T*>(data()), static_cast<int>(usedBytes() / sizeof(T))}; }
};

/// Written by kernels during a run, and read by the rasteriser after it. Its span holds only within a run: of its own
/// workspace, or of one that names it as an input. If the back end does not `sharesGeometry`, it is a `Scratch`.
template <class T>
class Output : public ArrayBase {
 public:
  explicit Output(Counter& counter) : ArrayBase(counter, sizeof(T), Use::drawing) {}
  DeviceSpan<T> span() const { return {static_cast<T*>(data()), size()}; }
  /// As long as its count.
  DeviceSpan<T> usedSpan() const { return {static_cast<T*>(data()), static_cast<int>(usedBytes() / sizeof(T))}; }

  std::vector<T> download() const {
    std::vector<T> items(usedBytes() / sizeof(T));
    if (!items.empty()) copyTo(items.data());
    return items;
  }
};

class Workspace {
 public:
  explicit Workspace(Backend& backend) : Workspace(backend, backend.sharesGeometry ? Use::drawing : Use::kernels) {}
  /// No array gets a use beyond `mostUse`.
  Workspace(Backend& backend, Use mostUse) : backend_(backend), mostUse_(mostUse) {}
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  Processor& processor() const { return backend_.processor(); }

  /// Outputs of other workspaces, which are finished.
  using Inputs = std::vector<const ArrayBase*>;

  /// Calls `launches` with the outputs and the inputs mapped, and does not wait for the kernels. What `launches` refers
  /// to has to last until `finish`. Several workspaces can be started, and then share one wait for the device.
  void start(std::function<void()> launches, const Inputs& inputs = {});
  /// Waits for the run that was started, if any, and repeats it after each overflow. The counters and the outputs can
  /// then be read. Throws an Error past the limit on a count.
  void finish();
  void run(std::function<void()> launches, const Inputs& inputs = {}) {
    start(std::move(launches), inputs);
    finish();
  }

  /// The highest degree that the next kernels evaluate; see `highestLowDegree`.
  void limitDegree(int degree) { highestDegree_ = degree; }

  template <class Kernel>
  void launch(const char* label, const Counter& over, const Kernel& kernel) {
    if (over.capacity_ > 0) processor().launch(launchOf(label, over.extent(), kernel, highestDegree_));
  }
  /// Launches a `Summing` kernel.
  template <class CountItem, class Count, class Totals>
  void sum(const char* label, const Counter& over, const CountItem& countItem, DeviceSpan<Count> offsets,
           const Totals& totals) {
    const Summing<CountItem, Totals> kernel{countItem, offsets, totals};
    processor().launch(launchOf(label, over.extent(), kernel, highestDegree_));
  }

  /// How often launches have been run, repeats included.
  int runCount() const { return runCount_; }
  std::size_t capacityBytes() const;
  /// What each output holds, for comparing two back ends.
  std::vector<std::vector<std::byte>> downloadOutputs() const;

 private:
  friend class Counter;
  friend class ArrayBase;

  /// The number of overflows, and then each counter.
  int* deviceCounts() const { return reinterpret_cast<int*>(deviceCounts_.get()); }
  std::size_t countBytes() const { return (counters_.size() + 1) * sizeof(int); }
  /// Whether a kernel sets any count. If none does, nothing can overflow, and no run has to be waited for.
  bool countsOnDevice() const;
  void reserve();
  void submit(const std::function<void()>& launches);
  /// Waits for the counts. Returns whether they all fitted.
  bool readCounts();
  void grow();

  Backend& backend_;
  Use mostUse_;
  std::vector<Counter*> counters_;
  std::vector<ArrayBase*> arrays_;
  std::vector<SharedBuffer*> outputs_;
  /// The outputs, and then the shared inputs.
  std::vector<SharedBuffer*> mapped_;
  std::shared_ptr<std::byte> deviceCounts_;
  std::shared_ptr<std::byte> hostCounts_;
  /// The launches of the run that is not yet finished.
  std::function<void()> started_;
  int highestDegree_ = maxDegree;
  int runCount_ = 0;
  bool hasFinished_ = false;
};

}  // namespace trimlab
