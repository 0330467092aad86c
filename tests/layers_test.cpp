#include <gmock/gmock.h>

#include <regex>

#include "core/io/file.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

const std::vector<std::string> layers{"core",       "cuda",        "shaders", "gl", "render",
                                      "techniques", "experiments", "api",     "ui"};

/// Whether the file at `path` may have that `#include` line.
bool mayInclude(const std::string& path, const std::string& line) {
  // Where each library's headers may be used.
  static const std::vector<std::pair<std::regex, std::regex>> homes{
      {std::regex(R"(\.hxx>|"core/cad/(occt|assembly|exchange|convert_\w+)\.hpp)"), std::regex("^core/cad/")},
      {std::regex("<(cub/|cuda|nvtx)"), std::regex("^cuda/")},
      {std::regex("<(GL|EGL)/"), std::regex("^(gl|techniques|ui)/")},
      {std::regex("<(CLI/|GLFW/|imgui)"), std::regex("^ui/")}};
  for (const auto& [library, home] : homes) {
    if (std::regex_search(line, library) && !std::regex_search(path, home)) return false;
  }
  const auto rankOf = [](const std::string& name) {
    return std::find(layers.begin(), layers.end(), name.substr(0, name.find('/'))) - layers.begin();
  };
  const std::size_t quote = line.find('"');
  if (quote == std::string::npos) return true;
  // GLSL names the common files from `shaders/` on.
  const std::string name = line.substr(quote + 1, line.rfind('"') - quote - 1);
  return rankOf(std::filesystem::exists(TRIMLAB_SOURCE_DIR "/shaders/" + name) ? "shaders" : name) <= rankOf(path);
}

TEST(Layers, TheRuleRefusesWhatItShould) {
  EXPECT_TRUE(mayInclude("gl/a.cpp", "#include \"core/scene/scene.hpp\""));
  EXPECT_FALSE(mayInclude("cuda/a.cpp", "#include \"gl/objects.hpp\""));
  EXPECT_FALSE(mayInclude("core/a.cpp", "#include \"../gl/objects.hpp\""));
  EXPECT_FALSE(mayInclude("core/io/a.cpp", "#include <gp_Pnt.hxx>"));
  EXPECT_FALSE(mayInclude("core/a.cpp", "#include <GL/glew.h>"));
}

TEST(Layers, EachIncludesOnlyThoseBeforeIt) {
  const std::filesystem::path root(TRIMLAB_SOURCE_DIR);
  int includes = 0;
  for (const std::string& layer : layers) {
    if (layer == "shaders") continue;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(root / layer)) {
      if (entry.is_directory()) continue;
      const std::string path = entry.path().lexically_relative(root);
      const std::string text = readFile(entry.path());
      for (const std::string_view line : split(text, '\n')) {
        if (!line.starts_with("#include")) continue;
        EXPECT_TRUE(mayInclude(path, std::string(line))) << path << ": " << line;
        ++includes;
      }
    }
  }
  EXPECT_GT(includes, 200);
}

}  // namespace
}  // namespace trimlab
