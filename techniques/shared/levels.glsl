void setLevels(vec2 levels) {
  gl_TessLevelInner[0] = levels.x;
  gl_TessLevelInner[1] = levels.y;
  gl_TessLevelOuter[0] = levels.y;
  gl_TessLevelOuter[1] = levels.x;
  gl_TessLevelOuter[2] = levels.y;
  gl_TessLevelOuter[3] = levels.x;
}
