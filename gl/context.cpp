#include "gl/context.hpp"

#include <epoxy/gl.h>
#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>

#include "core/support/error.hpp"
#include "core/support/terminal.hpp"
#include "gl/opengl_graphics.hpp"

namespace trimlab {
namespace {

int currentContexts = 0;
std::weak_ptr<HeadlessContext> sharedContext;

/// Opening a context takes longer than drawing a picture without one, so this is asked first.
bool mayHaveGpu() {
  // Mesa can be told to take a driver that has no such device.
  const char* driver = std::getenv("GALLIUM_DRIVER");
  if (driver != nullptr && std::string_view(driver) != "llvmpipe") return true;
  std::error_code ignored;
  return std::ranges::any_of(std::array{"/dev/dri", "/dev/nvidiactl", "/dev/dxg"},
                             [&](const char* device) { return std::filesystem::exists(device, ignored); });
}

bool probeForHardware() {
  const GpuWish wish = GpuWish::ofEnvironment();
  if (wish.index) return true;
  if (wish.software || !mayHaveGpu()) return false;
  try {
    const HeadlessContext context;
    return !isSoftwareRenderer();
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

CurrentContext::CurrentContext() {
  if (epoxy_gl_version() < 45) throw Error("the driver " + describeOldContext());
  ++currentContexts;
}

CurrentContext::~CurrentContext() { --currentContexts; }

bool hasCurrentContext() { return currentContexts > 0; }

HeadlessContext::HeadlessContext() {
  const std::string passedOver = openChosenGpu(egl_, GpuWish::ofEnvironment());
  if (!passedOver.empty()) warnOnce(passedOver);
  current_.emplace();
}

std::shared_ptr<HeadlessContext> ensureContext() {
  std::shared_ptr<HeadlessContext> context = sharedContext.lock();
  if (!context && !hasCurrentContext()) sharedContext = context = std::make_shared<HeadlessContext>();
  return context;
}

bool hasHardwareOpenGl() {
  if (hasCurrentContext()) return !isSoftwareRenderer();
  static const bool found = probeForHardware();
  return found;
}

std::unique_ptr<Graphics> makeOpenGlGraphics() { return std::make_unique<OpenGlGraphics>(); }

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

std::string glRendererName() { return reinterpret_cast<const char*>(glGetString(GL_RENDERER)); }

std::string glVersionName() { return reinterpret_cast<const char*>(glGetString(GL_VERSION)); }

bool isSoftwareRenderer() {
  const std::string name = glRendererName();
  return name.starts_with("llvmpipe") || name.starts_with("softpipe") || name.find("SwiftShader") != std::string::npos;
}

std::optional<int> OpenGlGraphics::cudaDevice() const { return cudaDeviceOfEglContext(); }

}  // namespace trimlab
