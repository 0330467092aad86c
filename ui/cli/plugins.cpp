#include "ui/cli/plugins.hpp"

#include <cstdlib>
#include <trimlab/trimlab.hpp>

#include "core/support/error.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

void loadPluginsOfEnvironment() {
  const char* listed = std::getenv("TRIMLAB_PLUGINS");
  for (const std::string_view file : split(listed != nullptr ? listed : "", ':')) {
    try {
      if (!file.empty()) loadPlugin(std::string(file));
    } catch (const Error& error) {
      throw Error(std::string("TRIMLAB_PLUGINS: ") + error.what());
    }
  }
}

}  // namespace

std::vector<std::string> loadPluginsIn(const std::vector<std::string>& arguments) {
  loadPluginsOfEnvironment();
  const std::string flag = "--plugin";
  std::vector<std::string> others;
  auto word = arguments.begin();
  for (; word != arguments.end() && *word != "--"; ++word) {
    std::string file;
    if (word->starts_with(flag + "=")) {
      file = word->substr(flag.size() + 1);
    } else if (*word != flag) {
      others.push_back(*word);
      continue;
    } else if (word + 1 != arguments.end()) {
      file = *++word;
    }
    if (file.empty()) throw UsageError("--plugin needs a file");
    loadPlugin(file);
  }
  others.insert(others.end(), word, arguments.end());
  return others;
}

}  // namespace trimlab
