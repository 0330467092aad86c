// What every shader knows of the frame. This file is compiled both as C++ and as GLSL, in the std140 layout.
struct FrameRecord {
  mat4 projection;
  vec2 size;
  float focalPixels;
  float tolerancePixels;
  // 1 for a perspective view and 0 for an orthographic one.
  float perspective;
  float unused1;
  vec2 unused2;
};
