#pragma once

#include <map>
#include <string>
#include <vector>

#include "gl/objects.hpp"

namespace trimlab {

/// Makes more files known to `shaderFile`. Their names and texts have to last.
void addShaderFiles(const std::map<std::string_view, std::string_view>& files);

/// The text of an embedded file, by its path under `shaders/`, or for a technique's by its path from `techniques/` on.
std::string_view shaderFile(std::string_view name);

struct ProgramRecipe {
  /// Embedded files. The extension gives the stage: vert, tesc, tese, geom, frag or comp.
  std::vector<std::string> files;
  /// Lines that go before every stage, such as definitions.
  std::string prelude;
  /// The text that `#include TECHNIQUE` stands for.
  std::string technique;
  /// Outputs to capture by transform feedback.
  std::vector<std::string> captured;

  /// One stage's whole source. `#include "name"` brings in an embedded file, once.
  std::string source(const std::string& file) const;

  auto operator<=>(const ProgramRecipe&) const = default;
};

/// Compiles each program when it is first asked for.
class ProgramCache {
 public:
  /// Throws an Error with the compiler's log.
  GLuint get(const ProgramRecipe& recipe);
  std::vector<ProgramRecipe> recipes() const;

 private:
  std::map<ProgramRecipe, GlHandle> programs_;
};

}  // namespace trimlab
