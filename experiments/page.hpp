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

/// A PNG as a `data:` address.
std::string dataUri(const Picture& picture);

}  // namespace trimlab
