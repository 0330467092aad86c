flat in uint planeBit;
layout(location = 0) out uint planes;

void main() { planes = planeBit; }
