layout(location = 0) out vec4 outColour;
#ifdef WRITE_FACES
layout(location = 1) out int outFace;
#endif

void writeFragment(vec4 colour, int placement) {
  outColour = colour;
#ifdef WRITE_FACES
  outFace = placement;
#endif
}
