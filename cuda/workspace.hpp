// Arrays whose sizes the kernels themselves work out. A run of kernels goes through without the host looking at any
// size. One read-back at its end tells whether everything fitted; if not, the arrays grow and the run is repeated.
#pragma once

#include "cuda/backend.hpp"
#include "cuda/kernels/totals.hpp"

namespace trimlab {

class Workspace;

/// A count of items, and the room that its arrays have for them.
class Tally {
 public:
  /// `what` names the items in an error. A count that sizes no array can be given all its `room` at once.
  Tally(Workspace& workspace, const char* what, int room = 0);

  /// For a count that the host knows. Call it before `Workspace::run`.
  void fix(int count);
  Extent extent() const;
  TallySlot slot() const;
  /// As of the last run.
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

/// Has room for its tally's items, and two more for prefix sums.
class ArrayBase {
 public:
  ArrayBase(const ArrayBase&) = delete;
  ArrayBase& operator=(const ArrayBase&) = delete;

  std::size_t usedBytes() const { return tally_.value() * itemBytes_; }
  /// For an `Output`, between runs.
  const GraphicsBuffer& buffer() const { return *shared_.graphics; }

 protected:
  ArrayBase(Tally& tally, std::size_t itemBytes, bool isOutput);
  ~ArrayBase() = default;
  void makeScratch();
  void* data() const { return isOutput_ ? shared_.mapped : memory_.get(); }
  int size() const { return tally_.capacity_ + 2; }

 private:
  friend class Workspace;

  Tally& tally_;
  std::size_t itemBytes_;
  bool isOutput_;
  std::size_t capacityBytes_ = 0;
  std::shared_ptr<std::byte> memory_;
  SharedBuffer shared_;
};

/// Read and written by kernels. It keeps its contents until the next run.
template <class T>
class Scratch : public ArrayBase {
 public:
  explicit Scratch(Tally& tally) : ArrayBase(tally, sizeof(T), false) {}
  DeviceSpan<T> span() const { return {static_cast<T*>(data()), size()}; }
};

/// Written by kernels during a run, and read by OpenGL after it.
template <class T>
class Output : public ArrayBase {
 public:
  explicit Output(Tally& tally) : ArrayBase(tally, sizeof(T), true) {}
  DeviceSpan<T> span() const { return {static_cast<T*>(data()), size()}; }

  /// Before the first run: later kernels are to read it, in place of OpenGL.
  void keepOnDevice() { makeScratch(); }

  std::vector<T> download() const {
    std::vector<T> items(usedBytes() / sizeof(T));
    if (!items.empty()) buffer().download(items.data(), usedBytes());
    return items;
  }
};

class Workspace {
 public:
  explicit Workspace(Backend& backend) : backend_(backend) {}
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  Processor& processor() const { return backend_.processor(); }

  /// Calls `launches` with the outputs mapped, again after each overflow. Throws an Error past the limit on a count.
  template <class Launches>
  void run(const Launches& launches) {
    do {
      Mapping mapping(*this);
      launches();
      mapping.readBack();
    } while (grow());
  }

  template <class Kernel>
  void launch(const char* label, const Tally& over, const Kernel& kernel) {
    parallelFor(processor(), label, over.extent(), kernel);
  }
  /// For a kernel that sets tallies. It is left out after an overflow.
  template <class Kernel>
  void launchOne(const char* label, const Kernel& kernel) {
    parallelFor(processor(), label, Extent{1, nullptr, deviceCounts()}, kernel);
  }
  /// Turns counts into offsets, and sets `total` to their sum.
  void prefixSum(DeviceSpan<int> counts, const Tally& over, const Tally& total);

  std::size_t capacityBytes() const;
  /// What each output holds, for comparing two back ends.
  std::vector<std::vector<std::byte>> downloadOutputs() const;

 private:
  friend class Tally;
  friend class ArrayBase;

  class Mapping {
   public:
    explicit Mapping(Workspace& workspace);
    ~Mapping();
    Mapping(const Mapping&) = delete;
    Mapping& operator=(const Mapping&) = delete;
    /// Fetches the counts and hands the outputs to OpenGL.
    void readBack();

   private:
    Workspace* workspace_;
  };

  /// The number of overflows, and then each tally.
  int* deviceCounts() const { return reinterpret_cast<int*>(deviceCounts_.get()); }
  void reserve();
  bool grow();

  Backend& backend_;
  std::vector<Tally*> tallies_;
  std::vector<ArrayBase*> arrays_;
  std::vector<SharedBuffer*> outputs_;
  std::shared_ptr<std::byte> deviceCounts_;
  std::vector<int> counts_;
};

}  // namespace trimlab
