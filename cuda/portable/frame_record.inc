// What every shader knows of the frame. This file is compiled both as C++ and as GLSL, in the std140 layout.
struct FrameRecord {
  mat4 projection;
  mat4 eyeFromModel;
  // What is on the negative side of this plane of eye space is cut away.
  vec4 section;
  // Where the hardware's samples lie, from the pixel's centre.
  vec4 samplesX;
  vec4 samplesY;
  // See pixelAt.
  vec4 pixelWidth;
  // See Looks for this, and for the last four.
  vec4 paintParameters;
  vec2 size;
  float focalPixels;
  float tolerancePixels;
  // 1 for a perspective view and 0 for an orthographic one.
  float perspective;
  // 1 while triangles are drawn as lines.
  float wirePass;
  float opacity;
  float nearDepth;
  // The placement of a section's first cap.
  int firstCap;
  // 1 if it has any.
  int hasCaps;
  vec2 unused;
  int paint;
  int dashesHidden;
  float lineWidth;
  float pictureScale;
};
