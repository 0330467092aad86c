#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "api/plugins/declaration.hpp"
#include "core/support/child_process.hpp"

namespace trimlab {
namespace {

/// Nothing is unloaded once its techniques are in the registry.
using Library = std::unique_ptr<void, int (*)(void*)>;

template <class Function>
Function* entryOf(const Library& library, const char* name) {
  void* found = dlsym(library.get(), name);
  if (found == nullptr) throw Error("it is no trimlab plug-in: it does not define TRIMLAB_PLUGIN()");
  return reinterpret_cast<Function*>(found);
}

void requireThisVersion(const Library& library) {
  const int version = entryOf<int()>(library, "trimlabPluginVersion")();
  if (version == sdk::interfaceVersion) return;
  throw Error(
      fmt::format("it was built for another version of trimlab, whose plug-in interface is {}; this is trimlab {} with "
                  "interface {}, so build it again",
                  version, TRIMLAB_VERSION, sdk::interfaceVersion));
}

/// A plug-in calls the API in whatever holds this code. Python, for one, loads that with its names kept private.
void publishOwnNames() {
  if (Dl_info own{}; dladdr(reinterpret_cast<void*>(&publishOwnNames), &own) != 0)
    const Library published(dlopen(own.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL), dlclose);
}

Library openPlugin(const std::string& file) {
  Library library(dlopen(file.c_str(), RTLD_NOW), dlclose);
  if (library) {
    requireThisVersion(library);
    return library;
  }
  std::string cause = dlerror();
  if (cause.starts_with(file + ": ")) cause.erase(0, file.size() + 2);
  // One for another version may call what this one lacks, and the version is then the better explanation.
  if (const Library unbound(dlopen(file.c_str(), RTLD_LAZY), dlclose); unbound) requireThisVersion(unbound);
  throw Error("it cannot be loaded: " + cause);
}

void addTechniquesOf(const std::string& file) {
  Library library = openPlugin(file);
  const Registry before = registry();
  const auto countIn = [](const Registry& known) { return known.trims().size() + known.surfaces().size(); };
  pluginBeingLoaded() = file;
  try {
    callGuarded(entryOf<void()>(library, "trimlabPluginMain"), [] { return std::string("adding its techniques"); });
    if (countIn(registry()) == countIn(before)) throw Error("it adds no technique");
  } catch (const Error&) {
    registry() = before;
    pluginBeingLoaded().clear();
    throw;
  }
  pluginBeingLoaded().clear();
  registry().plugins.push_back(file);
  std::ignore = library.release();
}

/// A file that is cut off, or a mistake in the plug-in's start, would kill this process without a word.
void tryInAnotherProcess(const std::string& file) {
  constexpr double patienceSeconds = 60;
  ChildProcess trial([&](const Channel& channel) {
    try {
      addTechniquesOf(file);
      channel.send("");
    } catch (const Error& error) {
      channel.send(error.what());
    }
  });
  if (const std::string fault = trial.receive("loading it", patienceSeconds); !fault.empty()) throw Error(fault);
}

}  // namespace

void loadPlugin(const std::string& path) {
  try {
    std::error_code fault;
    // A bare name would be looked for among the system's libraries.
    const std::string file = std::filesystem::canonical(path, fault);
    if (fault) throw Error(fault.message());
    if (!std::filesystem::is_regular_file(file, fault)) throw Error("it is not a file");
    if (std::ranges::count(registry().plugins, file) > 0) return;
    publishOwnNames();
    tryInAnotherProcess(file);
    addTechniquesOf(file);
  } catch (const Error& error) {
    throw Error(fmt::format("plug-in {}: {}", path, error.what()));
  }
}

}  // namespace trimlab
