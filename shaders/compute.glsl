// See dispatchItems.
layout(local_size_x = 64) in;

uint itemIndex() { return gl_GlobalInvocationID.y * gl_NumWorkGroups.x * 64u + gl_GlobalInvocationID.x; }
