// What lines.vert hands to lines.frag. Define VARYING as `out` or `in` first.
VARYING vec4 lineColour;
flat VARYING int linePlacement;
// Negative unless the line is a dark edge.
flat VARYING int lineInk;
#ifdef ORIENTED
// Both are in eye space.
VARYING vec3 linePosition;
VARYING vec3 lineNormal;
// The numbers of a line's two vertices differ by one, so this runs from 0 to 1 along it, or from 1 to 0. The way is then 1 or -1.
VARYING float lineParity;
flat VARYING float lineWay;
#endif
