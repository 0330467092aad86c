#include "gl/egl_driver.hpp"

#include <dlfcn.h>
#include <epoxy/egl.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/support/text.hpp"
#include "gl/context.hpp"

namespace trimlab {
namespace {

/// `EGL_RENDERER_EXT`, which is newer than Epoxy's header.
constexpr EGLint eglRendererName = 0x335F;

template <class Function>
Function eglFunction(const char* name) {
  return reinterpret_cast<Function>(eglGetProcAddress(name));
}

/// Epoxy ends the program if a function's library is missing.
bool hasLibraries() {
  const auto loads = [](const char* name) { return dlopen(name, RTLD_LAZY) != nullptr; };
  return epoxy_has_egl() && (loads("libOpenGL.so.0") || loads("libGL.so.1"));
}

/// Empty if the driver does not know it.
std::string deviceString(EGLDeviceEXT device, EGLint name) {
  const auto query = eglFunction<PFNEGLQUERYDEVICESTRINGEXTPROC>("eglQueryDeviceStringEXT");
  const char* text = query != nullptr ? query(device, name) : nullptr;
  return text != nullptr ? text : "";
}

bool hasExtension(EGLDeviceEXT device, std::string_view name) {
  const std::string extensions = deviceString(device, EGL_EXTENSIONS);
  const std::vector<std::string_view> names = split(extensions, ' ');
  return std::find(names.begin(), names.end(), name) != names.end();
}

std::optional<int> cudaDeviceOf(EGLDeviceEXT device) {
  const auto query = eglFunction<PFNEGLQUERYDEVICEATTRIBEXTPROC>("eglQueryDeviceAttribEXT");
  EGLAttrib index = -1;
  if (query == nullptr || query(device, EGL_CUDA_DEVICE_NV, &index) == EGL_FALSE || index < 0) return std::nullopt;
  return static_cast<int>(index);
}

}  // namespace

std::optional<EglBinding> EglBinding::ofThisThread() {
  // No library has a context unless one has loaded EGL.
  void* library = dlopen("libEGL.so.1", RTLD_LAZY | RTLD_NOLOAD);
  if (library == nullptr) return std::nullopt;
  dlclose(library);
  if (eglGetCurrentContext() == EGL_NO_CONTEXT) return std::nullopt;
  return EglBinding{eglGetCurrentDisplay(), eglGetCurrentContext(), eglGetCurrentSurface(EGL_DRAW),
                    eglGetCurrentSurface(EGL_READ)};
}

bool EglBinding::makeCurrent() const { return eglMakeCurrent(display, drawn, read, context) == EGL_TRUE; }

EglDriver::EglDriver() : isInstalled_(hasLibraries()) {
  if (!isInstalled_) return;
  const auto query = eglFunction<PFNEGLQUERYDEVICESEXTPROC>("eglQueryDevicesEXT");
  std::vector<EGLDeviceEXT> devices(64);
  EGLint count = 0;
  if (query != nullptr) query(static_cast<EGLint>(devices.size()), devices.data(), &count);
  devices.resize(count);
  for (EGLDeviceEXT device : devices) {
    if (hasExtension(device, "EGL_MESA_device_software")) {
      softwareDevice_ = device;
    } else {
      gpus_.push_back(device);
    }
  }
}

EglDriver::~EglDriver() { dropContext(); }

std::vector<EglGpu> EglDriver::gpus() {
  std::vector<EglGpu> found;
  for (EGLDeviceEXT device : gpus_) {
    EglGpu gpu{deviceString(device, eglRendererName), hasExtension(device, "EGL_NV_device_cuda")};
    if (gpu.name.empty()) gpu.name = deviceString(device, EGL_DRM_DEVICE_FILE_EXT);
    if (gpu.name.empty()) gpu.name = gpu.knowsCuda ? "NVIDIA" : "unnamed";
    if (gpu.knowsCuda) gpu.cudaDevice = cudaDeviceOf(device);
    found.push_back(std::move(gpu));
  }
  return found;
}

Egl::Refusal EglDriver::openGpu(int index) { return open(EGL_PLATFORM_DEVICE_EXT, gpus_.at(index)); }

Egl::Refusal EglDriver::openDefault() { return open(EGL_PLATFORM_SURFACELESS_MESA, nullptr); }

Egl::Refusal EglDriver::openSoftware() {
  askMesaForSoftware();
  // Where NVIDIA's driver is installed, it takes the default display.
  if (softwareDevice_ == nullptr || gpus_.empty()) return openDefault();
  return open(EGL_PLATFORM_DEVICE_EXT, softwareDevice_);
}

Egl::Refusal EglDriver::open(unsigned platform, void* device) {
  if (!isInstalled_) return "cannot be opened (libEGL or libOpenGL is not installed)";
  // Epoxy would end the program over this function, since no display has told it of EGL's version yet.
  const auto displayOf = eglFunction<PFNEGLGETPLATFORMDISPLAYPROC>("eglGetPlatformDisplay");
  EGLDisplay display = displayOf != nullptr ? displayOf(platform, device, nullptr) : EGL_NO_DISPLAY;
  if (display == EGL_NO_DISPLAY || eglInitialize(display, nullptr, nullptr) == EGL_FALSE)
    return fmt::format("cannot be opened (EGL error {:#x})", eglGetError());
  eglBindAPI(EGL_OPENGL_API);
  display_ = display;
  if (makeContext(4, 5)) return std::nullopt;
  // A driver answers a modest request with the newest version that it has.
  Refusal refusal = makeContext(3, 2) || makeContext(1, 0) ? describeOldContext() : "offers no OpenGL";
  dropContext();
  // Otherwise the display would keep its driver when it is opened again for software.
  eglTerminate(display);
  return refusal;
}

bool EglDriver::makeContext(int major, int minor) {
  const std::array<EGLint, 7> attributes{
      EGL_CONTEXT_MAJOR_VERSION,           major,   EGL_CONTEXT_MINOR_VERSION, minor, EGL_CONTEXT_OPENGL_PROFILE_MASK,
      EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE};
  context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes.data());
  if (context_ == EGL_NO_CONTEXT) return false;
  if (eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) == EGL_TRUE) return true;
  dropContext();
  return false;
}

void EglDriver::dropContext() {
  if (context_ == EGL_NO_CONTEXT) return;
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
  context_ = EGL_NO_CONTEXT;
}

std::optional<int> cudaDeviceOfEglContext() {
  if (!epoxy_has_egl()) return std::nullopt;
  const auto query = eglFunction<PFNEGLQUERYDISPLAYATTRIBEXTPROC>("eglQueryDisplayAttribEXT");
  EGLDisplay display = eglGetCurrentDisplay();
  EGLDeviceEXT device = nullptr;
  if (display == EGL_NO_DISPLAY || query == nullptr ||
      query(display, EGL_DEVICE_EXT, reinterpret_cast<EGLAttrib*>(&device)) == EGL_FALSE) {
    return std::nullopt;
  }
  return cudaDeviceOf(device);
}

}  // namespace trimlab
