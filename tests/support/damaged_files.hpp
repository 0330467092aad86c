#pragma once

#include <fmt/format.h>
#include <regex>
#include "core/io/file.hpp"
#include "tests/support/files.hpp"

namespace trimlab {

/// The screw, with the first match of a pattern replaced.
inline std::string screwWith(const std::string& pattern, const std::string& replacement) {
  const std::string text = readFile(occtSample("step/screw.step"));
  std::string changed =
      std::regex_replace(text, std::regex(pattern), replacement, std::regex_constants::format_first_only);
  if (changed == text) throw Error("the screw has no " + pattern);
  return changed;
}

/// An edge that is its own edge, which OpenCASCADE follows until its stack ends.
inline std::string stepThatCrashes() { return screwWith(R"((#\d+)( = ORIENTED_EDGE\('',\*,\*,)#\d+)", "$1$2$1"); }

/// Puts that many levels of assemblies above the first product of a STEP file. Each uses the one below `uses` times.
inline std::string nestedAssembly(const std::string& leaf, int levels, int uses) {
  const auto first = [&](const std::string& entity) {
    std::smatch match;
    std::regex_search(leaf, match, std::regex("(#\\d+) = " + entity));
    return match.str(1);
  };
  std::string definition = first("PRODUCT_DEFINITION\\("), shape = first("SHAPE_REPRESENTATION\\("), added;
  const std::string axes = first("AXIS2_PLACEMENT_3D"), space = first("\\( GEOMETRIC_REPRESENTATION_CONTEXT\\(3");
  int next = 100'000;
  const auto add = [&](const std::string& entity) {
    added += fmt::format("#{} = {};\n", ++next, entity);
    return fmt::format("#{}", next);
  };
  for (int level = 0; level < levels; ++level) {
    const std::string product = add(fmt::format("PRODUCT('a','a','',({}))", first("PRODUCT_CONTEXT")));
    const std::string formation = add(fmt::format("PRODUCT_DEFINITION_FORMATION('','',{})", product));
    const std::string above =
        add(fmt::format("PRODUCT_DEFINITION('','',{},{})", formation, first("PRODUCT_DEFINITION_CONTEXT")));
    const std::string aboveShape = add(fmt::format("SHAPE_REPRESENTATION('',({}),{})", axes, space));
    add(fmt::format("SHAPE_DEFINITION_REPRESENTATION({},{})",
                    add(fmt::format("PRODUCT_DEFINITION_SHAPE('','',{})", above)), aboveShape));
    for (int use = 0; use < uses; ++use) {
      const std::string usage = add(fmt::format("NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{},{},$)", above, definition));
      const std::string relation =
          add(fmt::format("(REPRESENTATION_RELATIONSHIP('','',{},{}) "
                          "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({}) SHAPE_REPRESENTATION_RELATIONSHIP())",
                          shape, aboveShape, add(fmt::format("ITEM_DEFINED_TRANSFORMATION('','',{0},{0})", axes))));
      add(fmt::format("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({},{})", relation,
                      add(fmt::format("PRODUCT_DEFINITION_SHAPE('','',{})", usage))));
    }
    definition = above;
    shape = aboveShape;
  }
  return std::string(leaf).insert(leaf.rfind("ENDSEC"), added);
}

}  // namespace trimlab
