#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

/// An AP214 assembly with names and colours. A face that is as it was read keeps its own surface type. Throws an Error
/// that names a face that STEP cannot hold.
std::string encodeStep(const Scene& scene, const std::string& name);

}  // namespace trimlab
