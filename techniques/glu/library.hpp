// GLU needs OpenGL's libraries, so it is loaded only when this peer is used.
#pragma once

#include <dlfcn.h>
#include <epoxy/gl.h>

// Epoxy stands in for the header that this one includes, and must come first.
#include <GL/glu.h>

#include "core/support/error.hpp"

namespace trimlab::techniques::glu {

class GluLibrary {
  template <class Function>
  Function* find(const char* name) const {
    void* function = handle_ != nullptr ? dlsym(handle_, name) : nullptr;
    if (function == nullptr) throw Error("surface glu needs libGLU.so.1: install libglu1-mesa");
    return reinterpret_cast<Function*>(function);
  }

  void* handle_ = dlopen("libGLU.so.1", RTLD_NOW);

 public:
  decltype(gluNewNurbsRenderer)* newNurbsRenderer = find<decltype(gluNewNurbsRenderer)>("gluNewNurbsRenderer");
  decltype(gluDeleteNurbsRenderer)* deleteNurbsRenderer =
      find<decltype(gluDeleteNurbsRenderer)>("gluDeleteNurbsRenderer");
  decltype(gluNurbsCallback)* nurbsCallback = find<decltype(gluNurbsCallback)>("gluNurbsCallback");
  decltype(gluNurbsProperty)* nurbsProperty = find<decltype(gluNurbsProperty)>("gluNurbsProperty");
  decltype(gluLoadSamplingMatrices)* loadSamplingMatrices =
      find<decltype(gluLoadSamplingMatrices)>("gluLoadSamplingMatrices");
  decltype(gluBeginSurface)* beginSurface = find<decltype(gluBeginSurface)>("gluBeginSurface");
  decltype(gluNurbsSurface)* nurbsSurface = find<decltype(gluNurbsSurface)>("gluNurbsSurface");
  decltype(gluBeginTrim)* beginTrim = find<decltype(gluBeginTrim)>("gluBeginTrim");
  decltype(gluPwlCurve)* pwlCurve = find<decltype(gluPwlCurve)>("gluPwlCurve");
  decltype(gluEndTrim)* endTrim = find<decltype(gluEndTrim)>("gluEndTrim");
  decltype(gluEndSurface)* endSurface = find<decltype(gluEndSurface)>("gluEndSurface");
};

/// Throws an Error if it is not installed.
inline const GluLibrary& library() {
  static const GluLibrary loaded;
  return loaded;
}

}  // namespace trimlab::techniques::glu
