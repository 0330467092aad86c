#include <cuda_gl_interop.h>
#include <cuda_runtime_api.h>
#include <fmt/core.h>
#include <nvtx3/nvToolsExt.h>

#include <algorithm>

#include "core/support/error.hpp"
#include "cuda/cuda_api.hpp"
#include "cuda/gpu/block_sums.hpp"
#include "cuda/kernels/totals.hpp"

namespace trimlab {
namespace {

void check(cudaError_t status, std::string_view call) {
  if (status == cudaSuccess) return;
  // Otherwise a later call would report this error again.
  cudaGetLastError();
  throw Error(fmt::format("{} ({}, error {})", cudaGetErrorString(status), call, static_cast<int>(status)));
}

class CudaRuntime final : public CudaApi {
 public:
  ~CudaRuntime() override {
    for (cudaEvent_t event : events_) cudaEventDestroy(event);
    if (stream_ != nullptr) cudaStreamDestroy(stream_);
  }

  int deviceOfCurrentContext() override {
    unsigned count = 0;
    int device = -1;
    if (cudaGLGetDevices(&count, &device, 1, cudaGLDeviceListAll) != cudaSuccess) cudaGetLastError();
    return count > 0 ? device : -1;
  }

  std::string useDevice(int device) override {
    cudaDeviceProp properties{};
    check(cudaSetDevice(device), "cudaSetDevice");
    check(cudaGetDeviceProperties(&properties, device), "cudaGetDeviceProperties");
    check(cudaStreamCreate(&stream_), "cudaStreamCreate");
    multiprocessors_ = properties.multiProcessorCount;
    // A GPU that this build has no code for would otherwise fail only at the first launch.
    cudaFuncAttributes attributes{};
    check(cudaFuncGetAttributes(&attributes, gpuFunction<ClearCounts, maxDegree>()),
          fmt::format("loading kernels for compute capability {}.{}", properties.major, properties.minor));
    return properties.name;
  }

  void markTime() override {
    if (marks_ == events_.size()) {
      cudaEvent_t event = nullptr;
      check(cudaEventCreate(&event), "cudaEventCreate");
      events_.push_back(event);
    }
    check(cudaEventRecord(events_[marks_++], busyStream()), "cudaEventRecord");
  }
  std::vector<double> takeIntervals() override {
    wait();
    std::vector<double> intervals;
    for (std::size_t mark = 1; mark < marks_; ++mark) {
      float milliseconds = 0;
      check(cudaEventElapsedTime(&milliseconds, events_[mark - 1], events_[mark]), "cudaEventElapsedTime");
      intervals.push_back(milliseconds);
    }
    marks_ = 0;
    return intervals;
  }

  std::shared_ptr<std::byte> allocate(std::size_t bytes) override {
    void* memory = nullptr;
    check(cudaMalloc(&memory, std::max<std::size_t>(bytes, 1)), "cudaMalloc");
    return {static_cast<std::byte*>(memory), cudaFree};
  }
  std::shared_ptr<std::byte> allocatePinned(std::size_t bytes) override {
    void* memory = nullptr;
    check(cudaMallocHost(&memory, bytes), "cudaMallocHost");
    return {static_cast<std::byte*>(memory), cudaFreeHost};
  }

  void clear(void* target, std::size_t bytes) override {
    check(cudaMemsetAsync(target, 0, bytes, busyStream()), "cudaMemsetAsync");
  }
  // The source is pageable, so the call returns only once it has been staged.
  void upload(void* target, const void* source, std::size_t bytes) override {
    check(cudaMemcpyAsync(target, source, bytes, cudaMemcpyHostToDevice, busyStream()), "cudaMemcpyAsync");
  }
  void download(void* target, const void* source, std::size_t bytes) override {
    check(cudaMemcpyAsync(target, source, bytes, cudaMemcpyDeviceToHost, busyStream()), "cudaMemcpyAsync");
  }

  void launch(const Launch& launch) override {
    const bool sums = launch.sumOnHost != nullptr;
    Extent extent = launch.extent;
    const int threads = extent.capacity + (sums ? 1 : 0);
    const int blockSize = blockSizeFor(threads);
    const int blocks = groupsFor(threads, blockSize);
    BlockSums blockSums = sums ? nextBlockSums(blocks) : BlockSums{};
    std::array<void*, 3> arguments{const_cast<void*>(launch.kernel), &extent, &blockSums};
    nvtxRangePushA(launch.label);
    const cudaError_t status = cudaLaunchKernel(launch.onGpu, blocks, blockSize, arguments.data(), 0, busyStream());
    nvtxRangePop();
    if (status != cudaSuccess) check(status, fmt::format("kernel '{}'", launch.label));
  }
  void wait() override {
    if (std::exchange(isBusy_, false)) check(cudaStreamSynchronize(stream_), "cudaStreamSynchronize");
  }

  CudaResource registerBuffer(unsigned name) override {
    cudaGraphicsResource_t resource = nullptr;
    check(cudaGraphicsGLRegisterBuffer(&resource, name, cudaGraphicsRegisterFlagsNone), "cudaGraphicsGLRegisterBuffer");
    return resource;
  }
  void unregisterBuffer(CudaResource resource) noexcept override {
    cudaGraphicsUnregisterResource(static_cast<cudaGraphicsResource_t>(resource));
  }
  void map(std::span<CudaResource> resources) override {
    check(cudaGraphicsMapResources(sizeOf(resources), typed(resources), stream_), "cudaGraphicsMapResources");
  }
  void unmap(std::span<CudaResource> resources) override {
    check(cudaGraphicsUnmapResources(sizeOf(resources), typed(resources), stream_), "cudaGraphicsUnmapResources");
  }
  void* mappedPointer(CudaResource resource) override {
    void* pointer = nullptr;
    std::size_t bytes = 0;
    check(cudaGraphicsResourceGetMappedPointer(&pointer, &bytes, static_cast<cudaGraphicsResource_t>(resource)),
          "cudaGraphicsResourceGetMappedPointer");
    return pointer;
  }

 private:
  /// For a call that `wait` has to wait for.
  cudaStream_t busyStream() {
    isBusy_ = true;
    return stream_;
  }

  /// A multiprocessor holds only so many blocks, so small ones would leave it half empty in a large launch.
  int blockSizeFor(int threads) const {
    constexpr int manyWarpsEach = 256;
    return threads / warpLanes < manyWarpsEach * multiprocessors_ ? warpLanes : mostThreadsInBlock;
  }

  BlockSums nextBlockSums(int blocks) {
    if (blocks > blockSumCapacity_) {
      const int capacity = std::max(2 * blocks, 1 << 14);
      blockSums_ = allocate(capacity * sizeof(BlockSum));
      clear(blockSums_.get(), capacity * sizeof(BlockSum));
      blockSumCapacity_ = capacity;
    }
    return {reinterpret_cast<BlockSum*>(blockSums_.get()), ++summingLaunches_};
  }

  cudaGraphicsResource_t* typed(std::span<CudaResource> resources) {
    typed_.clear();
    for (CudaResource resource : resources) typed_.push_back(static_cast<cudaGraphicsResource_t>(resource));
    return typed_.data();
  }

  cudaStream_t stream_ = nullptr;
  bool isBusy_ = false;
  int multiprocessors_ = 1;
  std::shared_ptr<std::byte> blockSums_;
  int blockSumCapacity_ = 0;
  std::uint64_t summingLaunches_ = 0;
  std::vector<cudaEvent_t> events_;
  std::size_t marks_ = 0;
  std::vector<cudaGraphicsResource_t> typed_;
};

}  // namespace

std::unique_ptr<CudaApi> openCudaRuntime() {
  int devices = 0;
  check(cudaGetDeviceCount(&devices), "cudaGetDeviceCount");
  return std::make_unique<CudaRuntime>();
}

}  // namespace trimlab
