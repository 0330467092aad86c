// Wu and Peters, equations 9 and 10: a pixel votes for how many pixels its strip spans along v.

layout(binding = 0, r32i) uniform iimageBuffer votes;

void vote(TrimQuery query, int band) {
  // The second column of the inverse of the Jacobian.
  float determinant = query.localAlongX.x * query.localAlongY.y - query.localAlongX.y * query.localAlongY.x;
  float pixels = length(vec2(query.localAlongX.x, query.localAlongY.x)) / max(abs(determinant), 1e-30);
  int own = int(min(pixels, 1e6)) + 1;
  if (imageLoad(votes, band).x < own) imageAtomicMax(votes, band, own);
}
