#include "gl/context.hpp"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glew.h>
#include <fmt/core.h>

#include <array>
#include <vector>

#include "core/error.hpp"
#include "gl/opengl_graphics.hpp"

namespace trimlab {
namespace {

template <class Function>
Function eglFunction(const char* name) {
  return reinterpret_cast<Function>(eglGetProcAddress(name));
}

std::vector<EGLDeviceEXT> hardwareDevices() {
  const auto queryDevices = eglFunction<PFNEGLQUERYDEVICESEXTPROC>("eglQueryDevicesEXT");
  const auto queryString = eglFunction<PFNEGLQUERYDEVICESTRINGEXTPROC>("eglQueryDeviceStringEXT");
  std::vector<EGLDeviceEXT> devices(32);
  EGLint count = 0;
  if (queryDevices == nullptr || queryString == nullptr) return {};
  queryDevices(static_cast<EGLint>(devices.size()), devices.data(), &count);
  devices.resize(count);
  std::erase_if(devices, [&](EGLDeviceEXT device) {
    const char* extensions = queryString(device, EGL_EXTENSIONS);
    return extensions == nullptr || std::string_view(extensions).find("device_software") != std::string_view::npos;
  });
  return devices;
}

}  // namespace

bool HeadlessContext::tryDisplay(void* display) {
  constexpr std::array<EGLint, 7> attributes{
      EGL_CONTEXT_MAJOR_VERSION,           4,       EGL_CONTEXT_MINOR_VERSION, 5, EGL_CONTEXT_OPENGL_PROFILE_MASK,
      EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE};
  if (display == EGL_NO_DISPLAY || eglInitialize(display, nullptr, nullptr) == EGL_FALSE) return false;
  eglBindAPI(EGL_OPENGL_API);
  display_ = display;
  context_ = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes.data());
  if (context_ == EGL_NO_CONTEXT) return false;
  if (eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) == EGL_TRUE) return true;
  eglDestroyContext(display, context_);
  return false;
}

HeadlessContext::HeadlessContext() {
  bool found = false;
  for (EGLDeviceEXT device : hardwareDevices()) {
    found = found || tryDisplay(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, nullptr));
  }
  if (!found && !tryDisplay(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr))) {
    throw Error("EGL offers no OpenGL 4.5 context: install a GPU driver, or Mesa (libegl-mesa0, libgl1-mesa-dri)");
  }
  loadOpenGl();
}

HeadlessContext::~HeadlessContext() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
}

void loadOpenGl() {
  glewExperimental = GL_TRUE;
  // Under EGL, GLEW loads the functions and then complains that there is no GLX.
  const GLenum status = glewInit();
  if (status != GLEW_OK && status != GLEW_ERROR_NO_GLX_DISPLAY) {
    throw Error(fmt::format("OpenGL cannot be loaded: {}", reinterpret_cast<const char*>(glewGetErrorString(status))));
  }
  if (GLEW_VERSION_4_5 == GL_FALSE) throw Error(fmt::format("{} does not offer OpenGL 4.5", glRendererName()));
  glGetError();
}

std::string glRendererName() { return reinterpret_cast<const char*>(glGetString(GL_RENDERER)); }

bool isSoftwareRenderer() {
  const std::string name = glRendererName();
  return name.starts_with("llvmpipe") || name.starts_with("softpipe") || name.find("SwiftShader") != std::string::npos;
}

std::optional<int> OpenGlGraphics::cudaDevice() const {
  const auto queryDisplay = eglFunction<PFNEGLQUERYDISPLAYATTRIBEXTPROC>("eglQueryDisplayAttribEXT");
  const auto queryDevice = eglFunction<PFNEGLQUERYDEVICEATTRIBEXTPROC>("eglQueryDeviceAttribEXT");
  EGLDisplay display = eglGetCurrentDisplay();
  EGLDeviceEXT device = nullptr;
  EGLAttrib index = 0;
  if (display == EGL_NO_DISPLAY || queryDisplay == nullptr || queryDevice == nullptr ||
      queryDisplay(display, EGL_DEVICE_EXT, reinterpret_cast<EGLAttrib*>(&device)) == EGL_FALSE ||
      queryDevice(device, EGL_CUDA_DEVICE_NV, &index) == EGL_FALSE) {
    return std::nullopt;
  }
  return static_cast<int>(index);
}

}  // namespace trimlab
