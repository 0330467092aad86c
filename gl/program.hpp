#pragma once

#include <map>
#include <string>
#include <vector>

#include "gl/objects.hpp"
#include "gl/shader_source.hpp"

namespace trimlab {

struct ProgramRecipe {
  /// Embedded files. The extension gives the stage: vert, tesc, tese, geom, frag or comp.
  std::vector<std::string> files;
  /// Lines that go before every stage, such as definitions.
  std::string prelude;
  /// The text that `#include TECHNIQUE` stands for.
  ShaderText technique;
  /// Outputs to capture by transform feedback.
  std::vector<std::string> captured;

  ShaderSource source(const std::string& file) const { return {file, prelude, technique}; }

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
