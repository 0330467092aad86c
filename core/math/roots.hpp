// Searches along one real variable.
#pragma once

#include <cmath>

namespace trimlab {

/// Where a function changes its sign between two places, to the last bit; or else the one at which it is nearer to 0.
/// This is the Illinois variant of the rule of false position, with every fourth step a bisection.
template <class Function>
double rootBetween(const Function& function, double from, double to) {
  double atFrom = function(from), atTo = function(to);
  if ((atFrom > 0) == (atTo > 0)) return std::abs(atFrom) <= std::abs(atTo) ? from : to;
  for (int step = 1; step < 240 && atTo != 0; ++step) {
    const double next = step % 4 == 0 ? (from + to) / 2 : to - atTo * (to - from) / (atTo - atFrom);
    if (next == from || next == to) return next;
    const double atNext = function(next);
    if ((atNext > 0) == (atTo > 0)) {
      atFrom /= 2;
    } else {
      from = to;
      atFrom = atTo;
    }
    to = next;
    atTo = atNext;
  }
  return to;
}

/// Where a function with one dip between two places is least, by golden sections.
template <class Function>
double lowestBetween(const Function& function, double from, double to, int steps = 40) {
  constexpr double golden = 0.6180339887498949;
  double inner = from + golden * (to - from), atInner = function(inner);
  for (int step = 0; step < steps; ++step) {
    const double other = to + golden * (from - to), atOther = function(other);
    if (atOther < atInner) {
      to = inner;
      inner = other;
      atInner = atOther;
    } else {
      from = to;
      to = other;
    }
  }
  return inner;
}

}  // namespace trimlab
