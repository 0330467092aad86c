#include "api/plugins/glsl_names.hpp"

#include <cctype>
#include <set>

#include "gl/shader_source.hpp"

namespace trimlab {
namespace {

bool isWordLetter(char letter) { return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_'; }

/// The length of the word, the comment, the preprocessor's line or else the one letter that the text starts with.
std::size_t tokenLength(std::string_view text) {
  const auto through = [&](std::string_view end) {
    return std::min(text.find(end, 1), text.size() - end.size()) + end.size();
  };
  if (text.starts_with("/*")) return through("*/");
  if (text.starts_with("//") || text.starts_with('#')) return through("\n");
  std::size_t length = 0;
  while (length < text.size() && isWordLetter(text[length])) ++length;
  return std::max<std::size_t>(length, 1);
}

/// Outside all brackets, a declared name follows another word and comes before a sign.
std::set<std::string_view> declaredNames(std::string_view text) {
  std::set<std::string_view> names;
  std::string_view last;
  int depth = 0, wordsInRow = 0;
  for (std::size_t length = 0; !text.empty(); text.remove_prefix(length)) {
    const std::string_view token = text.substr(0, length = tokenLength(text));
    if (isWordLetter(token[0])) {
      ++wordsInRow;
      last = token;
    } else if (length == 1 && std::isspace(static_cast<unsigned char>(token[0])) == 0) {
      if (depth == 0 && wordsInRow > 1) names.insert(last);
      wordsInRow = 0;
      depth += int{token == "(" || token == "{"} - int{token == ")" || token == "}"};
    }
  }
  return names;
}

/// What trimlab's shaders declare, but for the words of those that plug-ins build on.
std::set<std::string_view> privateNames() {
  std::set<std::string_view> names;
  for (const auto& [file, text] : shaderFiles()) names.merge(declaredNames(text));
  for (const auto& [file, text] : shaderFiles()) {
    if (!file.starts_with("trims/")) continue;
    for (const std::string_view name : declaredNames(text)) names.erase(name);
  }
  for (const char* file : {"trim.glsl", "trim_query.inc"}) {
    std::string_view query = shaderFiles().at(file);
    for (; !query.empty(); query.remove_prefix(tokenLength(query))) names.erase(query.substr(0, tokenLength(query)));
  }
  names.insert({"notesEdges", "usesBands"});
  return names;
}

}  // namespace

std::string withoutClashingNames(const std::string& glsl) {
  static const std::set<std::string_view> taken = privateNames();
  const std::set<std::string_view> own = declaredNames(glsl);
  std::string renamed;
  for (std::string_view rest = glsl; !rest.empty();) {
    // A macro's body may use a name too, so a directive is taken word by word. The name of a file is left alone.
    const bool isMacro = rest.starts_with('#') && !rest.starts_with("#include");
    const std::string_view token = rest.substr(0, isMacro ? 1 : tokenLength(rest));
    renamed.append(own.contains(token) && taken.contains(token) ? "own_" : "").append(token);
    rest.remove_prefix(token.size());
  }
  return renamed;
}

}  // namespace trimlab
