// trimlab's public API: load, edit and render trimmed NURBS models, and add techniques.
//
// Lengths are in millimetres. Bad input, and a machine that cannot draw, throw a std::runtime_error whose message names
// the cause. An index that is out of range throws std::out_of_range.

#pragma once

#include <trimlab/face.hpp>
#include <trimlab/image.hpp>
#include <trimlab/model.hpp>
#include <trimlab/studio.hpp>
#include <trimlab/techniques.hpp>
