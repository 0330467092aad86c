// What a trimming technique is asked, and what it can tell besides its answer.

struct TrimQuery {
  // What `trimDataOf` returned for the fragment's tile.
  ivec4 data;
  // The point within its tile, from 0 to 1, and its change from one pixel to the next. This is exact at any zoom.
  vec2 local;
  vec2 localAlongX;
  vec2 localAlongY;
  // The same within its face's domain.
  vec2 uv;
  vec2 uvAlongX;
  vec2 uvAlongY;
};

// A technique adds one for each fetch.
int trimCost = 0;

// The nearest stretch of a loop that the test has met, in the face's domain: its start, from the query's point, and its
// chord. A technique that can tell calls noteEdge.
vec4 trimEdge = vec4(1e9f, 1e9f, 0.0f, 0.0f);

TRIMLAB_FN void noteEdge(vec2 start, vec2 chord) {
  if (!notesEdges) return;
  float known = abs(trimEdge.x * trimEdge.w - trimEdge.y * trimEdge.z) * length(chord);
  float found = abs(start.x * chord.y - start.y * chord.x) * length(vec2(trimEdge.z, trimEdge.w));
  if (found <= known) trimEdge = vec4(start, chord);
}
