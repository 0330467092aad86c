// Stands in for CUDA and watches OpenGL's side too, noting every breach of the rules of interop.
#pragma once

#include <map>
#include <set>

#include "core/support/error.hpp"
#include "cuda/graphics.hpp"
#include "tests/support/processors.hpp"

namespace trimlab {

/// What both sides can see.
struct InteropLedger {
  struct Entry {
    GraphicsBuffer* storage = nullptr;
    std::size_t bytes = 0;
    bool registered = false;
    /// CUDA's view while mapped. Each mapping has a new address.
    std::shared_ptr<std::byte> mapping;
  };

  void require(bool condition, const char* rule) {
    if (!condition) breaches.insert(rule);
  }

  std::map<unsigned, Entry> buffers;
  std::set<std::string> breaches;
  int registrations = 0;
  int deviceInUse = -1;
  // What the machine is like.
  bool contextIsCurrent = true;
  bool registrationFails = false;
  int deviceOfContext = 1;
  std::optional<int> deviceOfDisplay;
};

class WatchedBuffer final : public GraphicsBuffer {
 public:
  WatchedBuffer(InteropLedger& ledger, std::unique_ptr<GraphicsBuffer> inner)
      : ledger_(ledger), inner_(std::move(inner)), name_(ledger.buffers.size() + 1) {
    entry().storage = inner_.get();
  }
  ~WatchedBuffer() override { ledger_.require(!entry().registered, "a registered buffer is deleted"); }

  void* allocate(std::size_t bytes, bool mapToHost) override {
    ledger_.require(!entry().registered, "a registered buffer is reallocated");
    entry().bytes = bytes;
    // A new buffer holds rubbish.
    return std::memset(inner_->allocate(bytes, mapToHost), 0x5B, bytes);
  }
  unsigned name() const override {
    touch();
    return name_;
  }
  void upload(const void* source, std::size_t bytes) override {
    touch();
    inner_->upload(source, bytes);
  }
  void download(void* target, std::size_t bytes) const override {
    touch();
    inner_->download(target, bytes);
  }

 private:
  InteropLedger::Entry& entry() const { return ledger_.buffers[name_]; }
  void touch() const { ledger_.require(!entry().mapping, "OpenGL touches a mapped buffer"); }

  InteropLedger& ledger_;
  std::unique_ptr<GraphicsBuffer> inner_;
  unsigned name_;
};

class WatchedGraphics final : public Graphics {
 public:
  explicit WatchedGraphics(InteropLedger& ledger) : ledger_(ledger) {}
  std::unique_ptr<GraphicsBuffer> makeBuffer() override {
    return std::make_unique<WatchedBuffer>(ledger_, inner_->makeBuffer());
  }
  void waitForDraws() override {}
  bool isCurrent() const override { return ledger_.contextIsCurrent; }
  std::optional<int> cudaDevice() const override { return ledger_.deviceOfDisplay; }

 private:
  InteropLedger& ledger_;
  std::unique_ptr<Graphics> inner_ = makeHostGraphics();
};

class CudaStandIn final : public ShuffledProcessor<CudaApi> {
 public:
  explicit CudaStandIn(InteropLedger& ledger) : ledger_(ledger) {}

  int deviceOfCurrentContext() override { return ledger_.deviceOfContext; }
  std::string useDevice(int device) override {
    ledger_.deviceInUse = device;
    hasStream_ = true;
    return "stand-in";
  }

  /// A kernel holds its spans by value, so a stale pointer shows among its bytes.
  void launch(const Launch& launch) override {
    ledger_.require(hasStream_, "a kernel is launched before the device is chosen");
    ledger_.require(launch.extent.capacity > 0 || launch.sumOnHost != nullptr, "a launch has no blocks");
    const std::string_view arguments(static_cast<const char*>(launch.kernel), launch.kernelBytes);
    for (const std::shared_ptr<std::byte>& stale : unmapped_) {
      const std::byte* address = stale.get();
      ledger_.require(
          arguments.find({reinterpret_cast<const char*>(&address), sizeof(void*)}) == std::string_view::npos,
          "a kernel is given a pointer from an earlier mapping");
    }
    ShuffledProcessor::launch(launch);
  }

  CudaResource registerBuffer(unsigned name) override {
    if (ledger_.registrationFails) throw Error("OS call failed (error 304)");
    InteropLedger::Entry& entry = entryOf(&ledger_.buffers.at(name));
    ledger_.require(!std::exchange(entry.registered, true), "a buffer is registered twice");
    ++ledger_.registrations;
    return &entry;
  }
  void unregisterBuffer(CudaResource resource) noexcept override {
    ledger_.require(!entryOf(resource).mapping, "a mapped buffer is unregistered");
    ledger_.require(std::exchange(entryOf(resource).registered, false), "a buffer is unregistered twice");
  }
  void map(std::span<CudaResource> resources) override {
    for (CudaResource resource : resources) {
      InteropLedger::Entry& entry = entryOf(resource);
      ledger_.require(entry.registered && !entry.mapping, "a buffer is mapped twice, or unregistered");
      entry.mapping = allocate(entry.bytes);
      entry.storage->download(entry.mapping.get(), entry.bytes);
    }
  }
  void unmap(std::span<CudaResource> resources) override {
    for (CudaResource resource : resources) {
      InteropLedger::Entry& entry = entryOf(resource);
      ledger_.require(entry.mapping != nullptr, "a buffer is unmapped twice");
      if (entry.mapping) entry.storage->upload(entry.mapping.get(), entry.bytes);
      if (entry.mapping) unmapped_.push_back(std::move(entry.mapping));
    }
  }
  void* mappedPointer(CudaResource resource) override {
    ledger_.require(entryOf(resource).mapping != nullptr, "the pointer of an unmapped buffer is fetched");
    return entryOf(resource).mapping.get();
  }

 private:
  InteropLedger::Entry& entryOf(CudaResource resource) {
    ledger_.require(ledger_.contextIsCurrent, "the OpenGL context is not current");
    ledger_.require(hasStream_, "interop comes before the device is chosen");
    return *static_cast<InteropLedger::Entry*>(resource);
  }

  InteropLedger& ledger_;
  bool hasStream_ = false;
  /// Kept, so that no later mapping has the same address.
  std::vector<std::shared_ptr<std::byte>> unmapped_;
};

}  // namespace trimlab
