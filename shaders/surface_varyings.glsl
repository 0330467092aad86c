// What the last stage before the rasteriser hands to surface.frag. Define VARYING as `out` or `in` first.
// The normal is in eye space, on the side from which the triangle runs anticlockwise.
VARYING vec3 surfaceNormal;
VARYING vec2 surfaceLocal;
VARYING vec2 surfaceUv;
flat VARYING ivec4 surfaceTrimData;
flat VARYING uint surfaceColour;
flat VARYING int surfacePlacement;
