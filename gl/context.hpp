#pragma once

#include <string>

namespace trimlab {

/// An OpenGL 4.5 core context with no window or display, current on this thread while it lives. A GPU is preferred to
/// a software rasteriser.
class HeadlessContext {
 public:
  /// Throws an Error that says why there is none.
  HeadlessContext();
  ~HeadlessContext();
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;

 private:
  bool tryDisplay(void* display);

  void* display_ = nullptr;
  void* context_ = nullptr;
};

/// For a context that something else has made current. Throws an Error if it is older than 4.5.
void loadOpenGl();

/// `GL_RENDERER` of the current context.
std::string glRendererName();

/// Whether the current context draws on the CPU.
bool isSoftwareRenderer();

}  // namespace trimlab
