// Searches along a path in space that is given as a function, and chains of curves.
#pragma once

#include "core/nurbs/fit.hpp"

namespace trimlab {

/// The knots' breaks, with each span cut into equal parts: at least `perSpan`, and about `inAll` or more together.
/// Spans that have more control points than a cubic's get more parts, since each can make a whole turn of a thread.
std::vector<double> sampleParameters(const KnotVector& knots, int perSpan, int inAll = 1);

/// The parameter in [from, to] at which the path comes nearest to the point, as found by going downhill from `guess`.
double nearestParameter(const SpacePath& path, const glm::dvec3& point, double from, double to, double guess);

/// The same over the whole path, of which `samples` are parameters that are close enough to follow its turns.
double nearestParameter(const SpacePath& path, const glm::dvec3& point, const std::vector<double>& samples);

/// One curve through all of these, each of which starts where the one before ends. Curve i has the domain [i, i + 1].
Curve3 joinedCurve(const std::vector<Curve3>& curves);

/// The same shape on other parameters, with the same weight at both ends.
Curve3 withEqualEndWeights(const Curve3& curve);

}  // namespace trimlab
