#include "gl/context.hpp"

#include <GL/glew.h>
#include <fmt/core.h>

#include <cstdlib>

#include "core/support/error.hpp"
#include "core/support/terminal.hpp"
#include "gl/opengl_graphics.hpp"

namespace trimlab {

HeadlessContext::HeadlessContext() {
  const std::string passedOver = openChosenGpu(egl_, GpuWish::ofEnvironment());
  if (!passedOver.empty()) warnOnce(passedOver);
  loadOpenGl();
}

void askMesaForSoftware() {
  setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
  setenv("GALLIUM_DRIVER", "llvmpipe", 1);
  setenv("__GLX_VENDOR_LIBRARY_NAME", "mesa", 1);
}

std::string describeOldContext() {
  const std::string version = glVersionName();
  return fmt::format("offers only OpenGL {} ({}), and 4.5 is needed", version.substr(0, version.find(' ')),
                     glRendererName());
}

void loadOpenGl() {
  glewExperimental = GL_TRUE;
  // Under EGL, GLEW loads the functions and then complains that there is no GLX.
  const GLenum status = glewInit();
  if (status != GLEW_OK && status != GLEW_ERROR_NO_GLX_DISPLAY) {
    throw Error(fmt::format("OpenGL cannot be loaded: {}", reinterpret_cast<const char*>(glewGetErrorString(status))));
  }
  if (GLEW_VERSION_4_5 == GL_FALSE) throw Error("the driver " + describeOldContext());
  glGetError();
}

std::string glRendererName() { return reinterpret_cast<const char*>(glGetString(GL_RENDERER)); }

std::string glVersionName() { return reinterpret_cast<const char*>(glGetString(GL_VERSION)); }

bool isSoftwareRenderer() {
  const std::string name = glRendererName();
  return name.starts_with("llvmpipe") || name.starts_with("softpipe") || name.find("SwiftShader") != std::string::npos;
}

std::optional<int> OpenGlGraphics::cudaDevice() const { return cudaDeviceOfEglContext(); }

}  // namespace trimlab
