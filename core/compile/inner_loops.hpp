#pragma once

#include "core/model/model.hpp"

namespace trimlab {

/// The face's loops for a program that needs them to stay on the surface. If they leave its domain, as those of a joint
/// domain do, they are replaced by the true boundary of the face, with the stretches of the domain's sides that it has.
std::vector<TrimLoop> loopsWithinDomain(const Face& face);

}  // namespace trimlab
