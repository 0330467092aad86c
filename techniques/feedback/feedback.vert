// What estimate.geom wrote.
layout(location = 0) in ivec4 part;
out ivec4 vertexPart;

void main() { vertexPart = part; }
