// Puts a shader's source together from embedded files. Nothing here needs OpenGL.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace trimlab {

/// Makes more files known to `#include`. Their names and texts have to last.
void addShaderFiles(const std::map<std::string_view, std::string_view>& files);

/// All that `#include` knows, by name.
const std::map<std::string_view, std::string_view>& shaderFiles();

/// GLSL that is no embedded file. In any GLSL, `#include "name"` brings in such a file, once: a common one by its path
/// under `shaders/`, and a technique's by its path from `techniques/` on.
struct ShaderText {
  /// Lines that trimlab puts first. Messages do not count them.
  std::string prelude;
  /// What messages call the text.
  std::string name;
  std::string text;

  static ShaderText including(const std::string& file) { return {"#include \"" + file + "\"\n"}; }

  auto operator<=>(const ShaderText&) const = default;
};

/// One stage's whole source, which knows where each of its lines was written.
class ShaderSource {
 public:
  /// `#include TECHNIQUE` stands for `technique`. Throws an Error with the place of an include that names no file.
  ShaderSource(const std::string& file, const std::string& prelude, const ShaderText& technique);

  const std::string& text() const { return text_; }
  /// A compiler's log as one line, with those places for the line numbers.
  std::string explain(const std::string& log) const;

 private:
  struct Place {
    std::string name;
    int line;
  };

  void append(std::string_view text, const std::string& name, const ShaderText& technique);

  std::string text_;
  std::vector<Place> places_;
  /// The files that are being included, from the outermost in.
  std::vector<std::string> open_;
};

}  // namespace trimlab
