#include "core/cad/helper.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>

#include "core/cad/messages.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

/// Near the library or the program that this code is in, as they are built or installed.
std::string findHelper() {
  if (const char* path = std::getenv("TRIMLAB_OCCT_HELPER")) return path;
  std::error_code unknown;
  std::vector<std::filesystem::path> homes{std::filesystem::read_symlink("/proc/self/exe", unknown)};
  if (Dl_info own{}; dladdr(reinterpret_cast<void*>(&findHelper), &own) != 0 &&
                     std::string_view(own.dli_fname).find(".so") != std::string_view::npos)
    homes.insert(homes.begin(), std::filesystem::weakly_canonical(own.dli_fname, unknown));
  for (const std::filesystem::path& home : homes) {
    for (const char* folder : {".", "bin", "../bin", "../libexec/trimlab", "../../libexec/trimlab"}) {
      const std::filesystem::path path = home.parent_path() / folder / "trimlab-occt";
      if (std::filesystem::is_regular_file(path, unknown)) return path;
    }
  }
  throw Error("it needs OpenCASCADE, and the program trimlab-occt is missing; TRIMLAB_OCCT_HELPER can name it");
}

}  // namespace

OcctHelper::OcctHelper() : process_(findHelper(), {std::string(helperGreeting)}) {}

std::string OcctHelper::ask(std::string_view request, double patienceSeconds, LoadProgress& progress) {
  if (const char* text = std::getenv("TRIMLAB_CAD_TIMEOUT"))
    patienceSeconds = parseInRange("TRIMLAB_CAD_TIMEOUT", text, 0.01, 1e9);
  process_.send(request);
  while (true) {
    std::string message = process_.receive("OpenCASCADE", patienceSeconds, [&] { progress.requireWanted(); });
    const auto kind = static_cast<Reply>(message.back());
    message.pop_back();
    if (kind == Reply::answer) return message;
    if (kind == Reply::error) throw Error(message);
    progress.begin("Building the faces of", std::max<double>(progress.share, unpack<double>(std::move(message))));
  }
}

}  // namespace trimlab
