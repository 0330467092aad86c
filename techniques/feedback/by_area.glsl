// The paper's rule for levels.comp, of sections 5.1 and 5.2: about one vertex for each pixel that a patch's box covers.

// `direction` as a unit vector at right angles to `other`, or any such vector if it has no part that is.
vec3 unitAcross(vec3 direction, vec3 other) {
  vec3 across = direction - other * dot(direction, other);
  if (dot(across, across) > 1e-8 * dot(direction, direction)) return normalize(across);
  return normalize(cross(other, abs(other.x) < 0.7 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0)));
}

// The axes of the patch's box follow its corners along u and v.
mat3 axesOfBox() {
  vec3 diagonal = pointAt(piece.degrees.x, piece.degrees.y).xyz - pointAt(0, 0).xyz;
  vec3 otherDiagonal = pointAt(piece.degrees.x, 0).xyz - pointAt(0, piece.degrees.y).xyz;
  vec3 alongU = diagonal + otherDiagonal;
  alongU = dot(alongU, alongU) > 0.0 ? normalize(alongU) : vec3(1.0, 0.0, 0.0);
  vec3 alongV = unitAcross(diagonal - otherDiagonal, alongU);
  return mat3(alongU, alongV, cross(alongU, alongV));
}

// In square pixels. A box that reaches behind the eye counts as the whole picture.
float areaOfBoxOnScreen() {
  mat3 axes = axesOfBox();
  vec3 origin = pointAt(0, 0).xyz, least = vec3(0.0), most = vec3(0.0);
  for (int j = 0; j <= piece.degrees.y; ++j) {
    for (int i = 0; i <= piece.degrees.x; ++i) {
      vec3 inBox = (pointAt(i, j).xyz - origin) * axes;
      least = min(least, inBox);
      most = max(most, inBox);
    }
  }
  vec2 corners[8];
  for (int corner = 0; corner < 8; ++corner) {
    vec4 clip = frame.projection * vec4(origin + axes * mix(least, most, bvec3(corner & ivec3(1, 2, 4))), 1.0);
    if (frame.perspective > 0.0 && clip.w <= frame.nearDepth) return frame.size.x * frame.size.y;
    corners[corner] = clip.xy / clip.w * frame.size / 2.0;
  }
  // The six sides cover the outline twice, and a side is half of the cross product of its diagonals.
  float sum = 0.0;
  for (int side = 0; side < 6; ++side) {
    int first = (side / 3) << (side % 3), a = 1 << ((side + 1) % 3), b = 1 << ((side + 2) % 3);
    sum += abs(determinant(mat2(corners[first + a + b] - corners[first], corners[first + a] - corners[first + b])));
  }
  return sum / 4.0;
}

// Equations 6 and 7: the longest row of the control net, and its longest column.
vec2 longestPolygons() {
  vec2 longest = vec2(1e-30);
  for (int axis = 0; axis < 2; ++axis) {
    for (int line = 0; line <= piece.degrees[1 - axis]; ++line) {
      float sum = 0.0;
      for (int i = 1; i <= piece.degrees[axis]; ++i) {
        ivec2 from = axis == 0 ? ivec2(i - 1, line) : ivec2(line, i - 1), to = from + ivec2(1 - axis, axis);
        sum += distance(pointAt(from.x, from.y).xyz, pointAt(to.x, to.y).xyz);
      }
      longest[axis] = max(longest[axis], sum);
    }
  }
  return longest;
}

// Equation 8.
vec2 estimateLevels(float toleranceShare) {
  vec2 longest = longestPolygons();
  return sqrt(areaOfBoxOnScreen()) * longest / longest.yx;
}
