// What the reports have in common.
#pragma once

#include <mustache.hpp>

#include "core/io/picture.hpp"

namespace trimlab {

using PageData = kainjow::mustache::data;
using PageList = kainjow::mustache::list;
using PageObject = kainjow::mustache::object;

/// Fills an embedded template from `experiments/templates/`. Text is escaped for HTML.
std::string fillTemplate(std::string_view name, PageData data);

/// A `data:` address.
std::string dataUri(std::string_view type, std::string_view bytes);
inline std::string dataUri(const Picture& picture) { return dataUri("image/png", encodePng(picture)); }

}  // namespace trimlab
