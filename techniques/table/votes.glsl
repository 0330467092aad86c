// Wu and Peters, equations 9 and 10: each pixel votes for how many pixels its strip spans along v. Nothing is drawn.

layout(binding = 0, r32i) uniform iimageBuffer votes;

ivec4 trimDataOf(TileRecord tile) { return ivec4(tile.row, 0, 0, 0); }

bool isInside(TrimQuery query) {
  // The second column of the inverse of the Jacobian.
  float determinant = query.localAlongX.x * query.localAlongY.y - query.localAlongX.y * query.localAlongY.x;
  float pixels = length(vec2(query.localAlongX.x, query.localAlongY.x)) / max(abs(determinant), 1e-30);
  int vote = int(min(pixels, 1e6)) + 1;
  if (imageLoad(votes, query.data.x).x < vote) imageAtomicMax(votes, query.data.x, vote);
  return false;
}
