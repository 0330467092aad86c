#include "outputs.glsl"

in vec4 lineColour;
flat in int linePlacement;

void main() { writeFragment(lineColour, linePlacement); }
