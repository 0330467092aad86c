// A document on its way between two processes of one program. It is no file format.

#pragma once

#include <string>
#include "core/scene/scene.hpp"

namespace trimlab {

/// `shapes` stands for the document's `original`.
std::string toBytes(const Document& document, const std::string& shapes);
Document fromBytes(std::string bytes, std::string& shapes);

}  // namespace trimlab
