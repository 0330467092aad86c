#pragma once

#include "core/model/model.hpp"

namespace trimlab {

/// A bicubic sheet of 100 by 70 mm with round holes in rows. It rises and falls by about `bend` millimetres. That
/// share of each hole's rim is left out, as four gaps.
Model makePlate(int holes, double bend, double gap = 0);

/// That many bicubic patches that together fill one square, and a hole in that share of them.
Model makeQuilt(int surfaces, double trimmedShare);

/// An untrimmed, wavy, rational bicubic sheet with that many control points along each side.
Model makeSheet(int points);

/// A ventilated brake disc on its hub, with bolts as instances of one part.
Model makeRotor(int vanes, int bolts);

/// One face with a seam and two poles, about the origin.
Model makeSphere(double radius);

/// A dome of bicubic patches round one vertex, with loops that cross them in a joint domain. `warp` moves the outer
/// corner of each chart, which is then not affine.
Model makeCap(int patches, double warp);

/// One rippled rational Bézier patch with nested loops, all of that degree.
Model makeRipple(int degree);

}  // namespace trimlab
