#include "aa/a_buffer.glsl"

layout(binding = 3) uniform usamplerBuffer nodes;

Node nodeAt(uint index) { return unpackNode(texelFetch(nodes, int(2u * index))); }
NodeDetail detailAt(uint index) { return unpackDetail(texelFetch(nodes, int(2u * index + 1u))); }
