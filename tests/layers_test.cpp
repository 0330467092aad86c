#include <gmock/gmock.h>

#include <regex>

#include "core/io/file.hpp"
#include "core/support/text.hpp"
#include "render/registry.hpp"

namespace trimlab {
namespace {

const std::vector<std::string> layers{"core",       "cuda",        "shaders", "gl",     "render",
                                      "techniques", "experiments", "api",     "python", "ui"};
const std::filesystem::path sourceRoot(TRIMLAB_SOURCE_DIR);

/// The path in the tree that an `#include` line names; nothing for any other line, and for a library's header.
std::string includedPath(const std::string& line) {
  const std::vector<std::string_view> parts = split(line, '"');
  if (!line.starts_with("#include") || parts.size() < 3) return {};
  // GLSL names the common files from `shaders/` on, and the records that it shares with kernels by their bare names.
  for (const std::string folder : {"shaders/", "cuda/kernels/", "cuda/portable/"}) {
    if (std::filesystem::exists(sourceRoot / folder / parts[1])) return folder + std::string(parts[1]);
  }
  return std::filesystem::path(parts[1]).lexically_normal();
}

/// The technique whose folder a path is in, or nothing.
std::string techniqueOf(const std::string& path) {
  const std::vector<std::string_view> parts = split(path, '/');
  return parts.size() > 2 && parts[0] == "techniques" && parts[1] != "shared" ? std::string(parts[1]) : "";
}

/// Whether the file at `path` may have that `#include` line.
bool mayInclude(const std::string& path, const std::string& line) {
  // Where each library's headers may be used.
  static const std::vector<std::pair<std::regex, std::regex>> homes{
      {std::regex(R"(\.hxx>|"core/occt/)"), std::regex("^core/occt/")},
      {std::regex("<(cub/|cuda|nvtx)"), std::regex("^cuda/")},
      {std::regex("<(GL|EGL|epoxy)/"), std::regex("^(gl|techniques|ui)/")},
      {std::regex("<(CLI/|GLFW/|imgui)"), std::regex("^ui/")}};
  for (const auto& [library, home] : homes) {
    if (std::regex_search(line, library) && !std::regex_search(path, home)) return false;
  }
  const auto rankOf = [](const std::string& name) {
    return std::find(layers.begin(), layers.end(), name.substr(0, name.find('/'))) - layers.begin();
  };
  const std::string included = includedPath(line);
  if (included.empty()) return true;
  return rankOf(included) <= rankOf(path) &&
         (techniqueOf(included).empty() || techniqueOf(included) == techniqueOf(path));
}

/// Finds code that names one technique, one of its options or one of its files.
class NameRule {
 public:
  NameRule(const std::string& technique, const std::vector<Setting>& options) : technique_(technique) {
    // A name that is also a value of other settings counts only beside the word for a technique.
    const bool isCommon = std::ranges::count(registry().presets, technique, &Preset::name) > 0;
    std::string pattern = (isCommon ? "(trim|surface)\\W+\"" : "\"") + technique + "\"|(trim|surface)=" + technique +
                          "\\b|\"techniques/" + technique + "/|techniques::" + technique + "\\b";
    for (const Setting& option : options) pattern += "|\"(--)?" + option.name + "[\"=]";
    pattern_ = std::regex(pattern);
  }

  bool isBrokenBy(const std::string& path, const std::string& line) const {
    if (techniqueOf(path) == technique_ || path == "techniques/built_in.cpp" || path == "techniques/presets.cpp")
      return false;
    // One of the readers of STEP has the same name as a technique.
    if (path == "core/io/load.cpp" && line.find(R"({"auto", "native", )") != std::string::npos) return false;
    if (path == "python/trimlab/_loading.py" && line.find(R"(Literal["auto", "native", )") != std::string::npos)
      return false;
    const bool mayName = line.find('"') != std::string::npos || line.find("techniques::") != std::string::npos;
    return mayName && std::regex_search(line, pattern_);
  }

 private:
  std::string technique_;
  std::regex pattern_;
};

std::map<std::string, NameRule> nameRules() {
  std::map<std::string, NameRule> rules;
  for (const TrimEntry& trim : registry().trims()) rules.try_emplace(trim.name, trim.name, trim.options);
  for (const SurfaceEntry& surface : registry().surfaces())
    rules.try_emplace(surface.name, surface.name, surface.options);
  return rules;
}

/// Calls `visit(path, line)` for every line of the layers' sources.
template <class Visit>
void forEachSourceLine(const Visit& visit) {
  for (const std::string& layer : layers) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(sourceRoot / layer)) {
      if (entry.is_directory() || entry.path().extension() == ".toml" || entry.path().extension() == ".html") continue;
      const std::string path = entry.path().lexically_relative(sourceRoot);
      const std::string text = readFile(entry.path());
      for (const std::string_view line : split(text, '\n')) visit(path, std::string(line));
    }
  }
}

TEST(Layers, TheRulesRefuseWhatTheyShould) {
  EXPECT_TRUE(mayInclude("gl/a.cpp", "#include \"core/scene/scene.hpp\""));
  EXPECT_FALSE(mayInclude("cuda/a.cpp", "#include \"gl/objects.hpp\""));
  EXPECT_FALSE(mayInclude("core/a.cpp", "#include \"../gl/objects.hpp\""));
  EXPECT_FALSE(mayInclude("core/io/a.cpp", "#include <gp_Pnt.hxx>"));
  EXPECT_FALSE(mayInclude("core/a.cpp", "#include <GL/glew.h>"));
  EXPECT_FALSE(mayInclude("core/a.cpp", "#include <EGL/egl.h>"));
  EXPECT_FALSE(mayInclude("core/a.cpp", "#include <epoxy/gl.h>"));

  EXPECT_TRUE(mayInclude("techniques/list/a.cpp", "#include \"techniques/list/packing.hpp\""));
  EXPECT_TRUE(mayInclude("techniques/list/a.cpp", "#include \"techniques/shared/unit_loops.hpp\""));
  for (const char* path : {"techniques/list/a.cpp", "techniques/shared/a.cpp", "experiments/a.cpp"}) {
    EXPECT_FALSE(mayInclude(path, "#include \"techniques/slabs/packing.hpp\"")) << path;
    EXPECT_FALSE(mayInclude(path, "#include \"techniques/list/../slabs/slabs.glsl\"")) << path;
  }

  const std::map<std::string, NameRule> rules = nameRules();
  for (const char* line : {"settings.surface == \"bicubic\"", "run(\"--surface=bicubic\")", "options.at(\"batching\")",
                           "including(\"techniques/bicubic/bicubic.vert\")", "techniques::bicubic::describe()"}) {
    EXPECT_TRUE(rules.at("bicubic").isBrokenBy("techniques/texture/texture.cpp", line)) << line;
    EXPECT_TRUE(rules.at("bicubic").isBrokenBy("render/registry.cpp", line)) << line;
    EXPECT_FALSE(rules.at("bicubic").isBrokenBy("techniques/bicubic/a.cpp", line)) << line;
  }
  EXPECT_TRUE(rules.at("none").isBrokenBy("ui/a.cpp", "settings.trim == \"none\""));
  EXPECT_FALSE(rules.at("none").isBrokenBy("ui/a.cpp", "settings.aa == \"none\""));
}

TEST(Layers, EachIncludesOnlyThoseBeforeItAndNoTechniqueAnother) {
  int includes = 0;
  forEachSourceLine([&](const std::string& path, const std::string& line) {
    if (!line.starts_with("#include")) return;
    EXPECT_TRUE(mayInclude(path, line)) << path << ": " << line;
    ++includes;
  });
  EXPECT_GT(includes, 200);
}

TEST(Layers, OnlyItsFolderTheListAndThePresetsNameATechnique) {
  const std::map<std::string, NameRule> rules = nameRules();
  forEachSourceLine([&](const std::string& path, const std::string& line) {
    for (const auto& [name, rule] : rules)
      EXPECT_FALSE(rule.isBrokenBy(path, line)) << path << " names " << name << ": " << line;
  });
}

TEST(Layers, EachTechniqueIsOneFolderAndCoreHasNoLooseFiles) {
  std::set<std::string> folders, names{"shared"};
  for (const auto& entry : std::filesystem::directory_iterator(sourceRoot / "techniques")) {
    if (entry.is_directory()) folders.insert(entry.path().filename());
  }
  for (const auto& [name, rule] : nameRules()) names.insert(name);
  EXPECT_EQ(folders, names);
  for (const auto& entry : std::filesystem::directory_iterator(sourceRoot / "core"))
    EXPECT_TRUE(entry.is_directory() || entry.path().filename() == "CMakeLists.txt") << entry.path();
}

TEST(Layers, EachTechniqueHasANamespaceOfItsOwnSoThatNoTwoCanClash) {
  int opened = 0;
  forEachSourceLine([&](const std::string& path, const std::string& line) {
    // A list of kernels declares nothing, and has to be in the namespace of the template that it instantiates.
    if (techniqueOf(path).empty() || !line.starts_with("namespace trimlab") || path.ends_with("kernel_list.cuh"))
      return;
    EXPECT_EQ(line, "namespace trimlab::techniques::" + techniqueOf(path) + " {") << path;
    ++opened;
  });
  EXPECT_GE(opened, registry().trims().size() + registry().surfaces().size());
}

TEST(Layers, TheRendererAndTheKernelsOfTechniquesReachNoHeaderOfOpenGl) {
  std::multimap<std::string, std::string> includers;
  std::vector<std::string> reaching;
  forEachSourceLine([&](const std::string& path, const std::string& line) {
    if (line.starts_with("#include <GL/") || line.starts_with("#include <epoxy/")) reaching.push_back(path);
    if (const std::string included = includedPath(line); !included.empty()) includers.emplace(included, path);
  });
  for (std::size_t next = 0; next < reaching.size(); ++next) {
    while (const auto includer = includers.extract(reaching[next])) reaching.push_back(includer.mapped());
  }
  EXPECT_THAT(reaching, testing::Contains("gl/pass_runner.cpp"));
  for (const std::string& path : reaching)
    EXPECT_FALSE(path.starts_with("render/") || path.find("/kernels/") != std::string::npos) << path;
}

}  // namespace
}  // namespace trimlab
