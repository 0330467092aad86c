#pragma once

#include <string>

namespace trimlab {

/// GLSL has one namespace, and a plug-in's text is compiled within trimlab's shaders, whose private names change from
/// release to release. So each name that both declare gets the prefix `own_` here. Lines keep their numbers.
std::string withoutClashingNames(const std::string& glsl);

}  // namespace trimlab
