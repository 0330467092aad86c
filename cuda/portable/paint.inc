// The colours of the surface analyses, from the surface's own derivatives at a pixel; and the hatching of caps.
// `Real` is a float, or a vector with one for each of several pixels. `fractionOf` takes a Real's fractional part.

struct Triple {
  Real x;
  Real y;
  Real z;
};

struct Weighted {
  Real x;
  Real y;
  Real z;
  Real w;
};

TRIMLAB_FN Real dotOf(Triple a, Triple b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
TRIMLAB_FN Real dotWith(Triple a, vec4 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
TRIMLAB_FN Triple scaledBy(Triple a, Real factor) { return Triple(a.x * factor, a.y * factor, a.z * factor); }
TRIMLAB_FN Triple unitOf(Triple a) { return scaledBy(a, 1.0f / sqrt(max(dotOf(a, a), 1e-36f))); }
TRIMLAB_FN Real saturated(Real value) { return min(max(value, 0.0f), 1.0f); }
// 1 above 0, and 0 below.
TRIMLAB_FN Real stepOf(Real value) { return saturated(value * 1e30f); }

// One step of Horner's scheme.
TRIMLAB_FN Weighted stepped(Weighted sum, Real t, Weighted term) {
  return Weighted(sum.x * t + term.x, sum.y * t + term.y, sum.z * t + term.z, sum.w * t + term.w);
}

// What a surface is like at a point. Its curvatures are positive where it bulges towards the side of its normal.
struct Shape {
  Triple normal;
  Real mean;
  Real gaussian;
};

// A derivative of the point, from that of the weighted point. It lacks a factor of the weight, and a second derivative
// also lacks terms that lie in the tangent plane.
TRIMLAB_FN Triple derivativeOf(Weighted weighted, Triple point, mat3 turn) {
  Triple own = Triple(weighted.x - weighted.w * point.x, weighted.y - weighted.w * point.y, weighted.z - weighted.w * point.z);
  return Triple(turn[0].x * own.x + turn[1].x * own.y + turn[2].x * own.z, turn[0].y * own.x + turn[1].y * own.y + turn[2].y * own.z,
                turn[0].z * own.x + turn[1].z * own.y + turn[2].z * own.z);
}

// The normal is on the side of `side`. The curvatures are 0 unless it `bends`.
TRIMLAB_FN Shape shapeAt(LookBuffer looks, SurfaceCell cell, mat3 eyeFromPart, Real u, Real v, Triple side, bool bends) {
  Real s = (u - cell.origin.x) * cell.scale.x, t = (v - cell.origin.y) * cell.scale.y;
  Weighted zero = Weighted(0.0f, 0.0f, 0.0f, 0.0f);
  Weighted sum = zero, sumU = zero, sumV = zero, halfUU = zero, sumUV = zero, halfVV = zero;
  for (int j = 0, index = cell.firstTerm; j < cell.counts.y; ++j) {
    Weighted row = zero, rowU = zero, halfRowUU = zero;
    for (int i = 0; i < cell.counts.x; ++i, ++index) {
      vec4 term = realsAt(looks, index);
      if (bends) halfRowUU = stepped(halfRowUU, s, rowU);
      rowU = stepped(rowU, s, row);
      row = stepped(row, s, Weighted(term.x, term.y, term.z, term.w));
    }
    if (bends) {
      halfUU = stepped(halfUU, t, halfRowUU);
      halfVV = stepped(halfVV, t, sumV);
      sumUV = stepped(sumUV, t, sumU);
    }
    sumV = stepped(sumV, t, sum);
    sumU = stepped(sumU, t, rowU);
    sum = stepped(sum, t, row);
  }
  Triple point = scaledBy(Triple(sum.x, sum.y, sum.z), 1.0f / sum.w);
  Triple a = derivativeOf(sumU, point, eyeFromPart), b = derivativeOf(sumV, point, eyeFromPart);
  Triple across = Triple(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
  Real inverse = 1.0f / max(dotOf(across, across), 1e-36f);
  Shape shape = Shape(scaledBy(across, sqrt(inverse) * (2.0f * stepOf(dotOf(across, side)) - 1.0f)), 0.0f, 0.0f);
  if (!bends) return shape;
  // The second fundamental form.
  Real factor = sum.w * cell.inverseSize;
  Real l = 2.0f * factor * dotOf(shape.normal, derivativeOf(halfUU, point, eyeFromPart));
  Real m = factor * dotOf(shape.normal, derivativeOf(sumUV, point, eyeFromPart));
  Real n = 2.0f * factor * dotOf(shape.normal, derivativeOf(halfVV, point, eyeFromPart));
  shape.mean = (m * dotOf(a, b) - 0.5f * (l * dotOf(b, b) + n * dotOf(a, a))) * inverse;
  shape.gaussian = (l * n - m * m) * inverse;
  return shape;
}

// From blue through green for 0 to red. `bend` is a curvature times the scale's radius, and 1 is yellow.
TRIMLAB_FN Triple colourOfBend(Real bend) {
  Real place = 2.0f * bend / (1.0f + abs(bend));
  return Triple(0.2f + 0.78f * saturated(place), 0.2f + 0.78f * saturated(2.0f - abs(place)), 0.2f + 0.78f * saturated(0.0f - place));
}

// Green where a face leans to the pull by enough, red where it leans away by as much, and yellow between. Both are sines.
TRIMLAB_FN Triple colourOfDraft(Real lean, float least) {
  // A face that was made with just that angle has enough.
  Real towards = stepOf(lean - least + 2e-5f), away = stepOf(2e-5f - lean - least) * (1.0f - towards);
  return Triple(0.98f - 0.68f * towards - 0.06f * away, 0.85f - 0.09f * towards - 0.6f * away, 0.2f + 0.16f * towards + 0.02f * away);
}

// How a unit normal changes from one pixel to the next.
struct Turn {
  Triple alongX;
  Triple alongY;
};

// The surface mirrors bands of light round an axis. The rays fan out as if from a lens of 30 degrees, whatever the
// camera, so that a plane shows stripes too. `x` and `y` count heights of the picture from its middle.
TRIMLAB_FN Real zebraAt(Triple normal, Real x, Real y, Turn turn, vec4 stripes, float pixel) {
  const float fan = 0.536f;
  Triple ray = unitOf(Triple(fan * x, fan * y, -1.0f));
  Real facing = dotOf(ray, normal), lean = dotWith(normal, stripes);
  Real phase = stripes.w * (0.5f * dotWith(ray, stripes) - facing * lean);
  Real slope = abs(dotOf(ray, turn.alongX) * lean + facing * dotWith(turn.alongX, stripes)) +
               abs(dotOf(ray, turn.alongY) * lean + facing * dotWith(turn.alongY, stripes)) + 0.5f * fan * pixel;
  return 0.2f + 0.78f * saturated(0.5f + (abs(fractionOf(phase) - 0.5f) - 0.25f) / (stripes.w * slope));
}

// `kind` is that of an analysis. Enough of the light is kept to show the model's shape, and it changes no hue.
TRIMLAB_FN Triple paintOf(int kind, Shape shape, Real x, Real y, Turn turn, vec4 parameters, vec2 size) {
  Real light = 0.8f + 0.08f * shape.normal.y - 0.05f * shape.normal.x + 0.16f * abs(shape.normal.z);
  if (kind == draftPaint) return scaledBy(colourOfDraft(dotWith(shape.normal, parameters), parameters.w), light);
  if (kind == meanPaint) return scaledBy(colourOfBend(shape.mean * parameters.w), light);
  if (kind == gaussianPaint) return scaledBy(colourOfBend(shape.gaussian / sqrt(abs(shape.gaussian) + 1e-36f) * parameters.w), light);
  float pixel = 1.0f / size.y;
  Real grey = light * zebraAt(shape.normal, (x - 0.5f * size.x) * pixel, (y - 0.5f * size.y) * pixel, turn, parameters, pixel);
  return Triple(grey, grey, grey);
}

// Lines at 45 degrees, darker than a light colour and lighter than a dark one. Caps that follow each other differ in
// their slant or their pitch. `scale` grows with the picture.
TRIMLAB_FN Triple hatched(Triple colour, Real x, Real y, Real cap, float scale) {
  Real slant = 1.0f - 4.0f * fractionOf(0.5f * cap), pitch = scale * (8.0f + 3.0f * stepOf(fractionOf(0.25f * cap) - 0.4f));
  Real aside = abs(fractionOf((x + slant * y) / pitch) - 0.5f) * pitch;
  Real share = 0.55f * saturated(0.55f * scale + 0.5f - aside);
  Real ink = 0.85f * stepOf(0.25f - max(max(colour.x, colour.y), colour.z));
  return Triple(colour.x + (ink - colour.x) * share, colour.y + (ink - colour.y) * share, colour.z + (ink - colour.z) * share);
}
