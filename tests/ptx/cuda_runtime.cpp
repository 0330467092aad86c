// CUDA's runtime functions, on the simulated GPU. The linker takes these in place of the toolkit's. A breach of CUDA's
// rules is thrown as a Fault, and not returned, so that no fallback can hide it.
#include <epoxy/gl.h>

// Epoxy stands in for the header that this one includes, and must come first.
#include <cuda_gl_interop.h>
#include <cuda_runtime_api.h>

#include <cstdlib>
#include <utility>

#include "tests/ptx/simulated_gpu.hpp"

using trimlab::ptx::Fault;
using trimlab::ptx::SimulatedGpu;

struct cudaGraphicsResource {
  GLuint buffer;
  std::size_t bytes;
  /// Each mapping has a new address, and the first starts as rubbish. 0 while OpenGL has the buffer.
  std::uint64_t mapping = 0;
  /// As the last mapping left them. OpenGL only reads these buffers.
  std::vector<std::byte> contents;
};

namespace {

SimulatedGpu& gpu() { return SimulatedGpu::instance(); }

std::byte* onDevice(const void* pointer, std::size_t bytes) {
  return gpu().machine.memory.at(reinterpret_cast<std::uint64_t>(pointer), bytes);
}

void* pointerTo(std::uint64_t address) { return std::bit_cast<void*>(address); }

}  // namespace

extern "C" {

/// The code that nvcc generates calls this for each kernel, before `main`.
void __cudaRegisterFunction(void** /*module*/, const char* hostFunction, char* /*deviceFunction*/, const char* name,
                            int /*threadLimit*/, uint3* /*thread*/, uint3* /*block*/, dim3* /*blockSize*/,
                            dim3* /*gridSize*/, int* /*warpSize*/) {
  SimulatedGpu::registerKernel(hostFunction, name);
}

cudaError_t cudaGetDeviceCount(int* count) {
  *count = 1;
  return cudaSuccess;
}

cudaError_t cudaGLGetDevices(unsigned* count, int* devices, unsigned /*room*/, cudaGLDeviceList /*which*/) {
  *count = 1;
  devices[0] = 0;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) { return device == 0 ? cudaSuccess : cudaErrorInvalidDevice; }

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*device*/) {
  *properties = {.name = "simulated GPU"};
  properties->multiProcessorCount = trimlab::ptx::LaunchCost::multiprocessors;
  return cudaSuccess;
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* /*attributes*/, const void* function) {
  return gpu().kernelAt(function).isKernel ? cudaSuccess : cudaErrorInvalidDeviceFunction;
}

cudaError_t cudaStreamCreate(cudaStream_t* stream) {
  *stream = reinterpret_cast<cudaStream_t>(&gpu());
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t /*stream*/) {
  gpu().arriving.clear();
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t /*stream*/) {
  ++gpu().log.waits;
  for (const std::function<void()>& arrive : std::exchange(gpu().arriving, {})) arrive();
  return cudaSuccess;
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  ++gpu().log.allocations;
  *memory = pointerTo(gpu().machine.memory.allocate(bytes));
  return cudaSuccess;
}

cudaError_t cudaFree(void* memory) {
  gpu().machine.memory.release(reinterpret_cast<std::uint64_t>(memory));
  return cudaSuccess;
}

cudaError_t cudaMallocHost(void** memory, std::size_t bytes) {
  ++gpu().log.allocations;
  *memory = std::malloc(bytes);
  std::fill_n(static_cast<std::byte*>(*memory), bytes, trimlab::ptx::rubbish);
  return cudaSuccess;
}

/// It waits for the device, as CUDA's does.
cudaError_t cudaFreeHost(void* memory) {
  cudaStreamSynchronize(nullptr);
  std::free(memory);
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* target, int value, std::size_t bytes, cudaStream_t /*stream*/) {
  ++gpu().log.clears;
  std::memset(onDevice(target, bytes), value, bytes);
  return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* target, const void* source, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t /*stream*/) {
  if (kind == cudaMemcpyHostToDevice) {
    std::memcpy(onDevice(target, bytes), source, bytes);
    return cudaSuccess;
  }
  const std::byte* first = onDevice(source, bytes);
  gpu().arriving.emplace_back(
      [target, copy = std::vector(first, first + bytes)] { std::memcpy(target, copy.data(), copy.size()); });
  return cudaSuccess;
}

cudaError_t cudaLaunchKernel(const void* function, dim3 grid, dim3 block, void** arguments, std::size_t /*shared*/,
                             cudaStream_t /*stream*/) {
  const trimlab::ptx::Function& kernel = gpu().kernelAt(function);
  const int blocks = static_cast<int>(grid.x), blockSize = static_cast<int>(block.x);
  gpu().log.launches.push_back(
      {&kernel, blocks, blockSize, gpu().machine.launch(kernel, blocks, blockSize, arguments)});
  return cudaSuccess;
}

cudaError_t cudaGraphicsGLRegisterBuffer(cudaGraphicsResource_t* resource, GLuint buffer, unsigned /*flags*/) {
  // Buffers in plain memory have no name.
  if (buffer == 0) return cudaErrorInvalidValue;
  ++gpu().log.allocations;
  GLint64 bytes = 0;
  glGetNamedBufferParameteri64v(buffer, GL_BUFFER_SIZE, &bytes);
  *resource = new cudaGraphicsResource{buffer, static_cast<std::size_t>(bytes)};
  return cudaSuccess;
}

cudaError_t cudaGraphicsUnregisterResource(cudaGraphicsResource_t resource) {
  delete resource;
  return cudaSuccess;
}

cudaError_t cudaGraphicsMapResources(int count, cudaGraphicsResource_t* resources, cudaStream_t /*stream*/) {
  for (cudaGraphicsResource* resource : std::span(resources, count)) {
    if (resource->mapping != 0) throw Fault("a buffer is mapped twice");
    resource->mapping = gpu().machine.memory.allocate(resource->bytes);
    std::ranges::copy(resource->contents, onDevice(pointerTo(resource->mapping), resource->bytes));
  }
  return cudaSuccess;
}

cudaError_t cudaGraphicsResourceGetMappedPointer(void** pointer, std::size_t* bytes, cudaGraphicsResource_t resource) {
  *pointer = pointerTo(resource->mapping);
  *bytes = resource->bytes;
  return resource->mapping != 0 ? cudaSuccess : cudaErrorNotMapped;
}

cudaError_t cudaGraphicsUnmapResources(int count, cudaGraphicsResource_t* resources, cudaStream_t /*stream*/) {
  for (cudaGraphicsResource* resource : std::span(resources, count)) {
    const std::byte* written = onDevice(pointerTo(resource->mapping), resource->bytes);
    resource->contents.assign(written, written + resource->bytes);
    glNamedBufferSubData(resource->buffer, 0, static_cast<GLsizeiptr>(resource->bytes), written);
    gpu().machine.memory.release(std::exchange(resource->mapping, 0));
  }
  return cudaSuccess;
}

}  // extern "C"
