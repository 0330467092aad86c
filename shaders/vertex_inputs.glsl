// A LineVertex.
layout(location = 0) in vec3 vertexPosition;
layout(location = 1) in vec4 vertexNormal;
layout(location = 2) in uvec2 vertexLook;
layout(location = 0) uniform mat4 eyeFromVertex;
