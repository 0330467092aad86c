// The project's own format, which `docs/file-format.md` describes.
#pragma once

#include <map>
#include "core/model/model.hpp"

namespace trimlab {

/// The newest that is read. A file is written in the oldest version that can hold its model.
constexpr int trimlabFormatVersion = 2;

/// `decodeTrimlab` gives back an equal model.
std::string encodeTrimlab(const Model& model);

/// Throws an Error that names the line or the field, and the cause. The geometry of each face is left to `Scene` to
/// judge.
/// With `unreadFaces`, a mistake within a face goes there, and leaves that face empty.
Model decodeTrimlab(const std::string& text, std::map<int, std::string>* unreadFaces = nullptr);

}  // namespace trimlab
