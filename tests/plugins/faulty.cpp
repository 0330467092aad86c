// Plug-ins that go wrong, each in the way that its macro FAULT_... names.
#include <csignal>
#include <trimlab/trimlab.hpp>

#ifdef FAULT_version

void functionOfALaterRelease();
extern "C" __attribute__((visibility("default"))) int trimlabPluginVersion() {
  return trimlab::sdk::interfaceVersion + 1;
}
extern "C" __attribute__((visibility("default"))) void trimlabPluginMain() { functionOfALaterRelease(); }

#else

TRIMLAB_PLUGIN() {
  const auto crash = [](const trimlab::sdk::TrimInput& /*face*/) {
    std::signal(SIGSEGV, SIG_DFL);
    std::raise(SIGSEGV);
    return trimlab::TrimData{};
  };
  trimlab::sdk::add(trimlab::sdk::Trim{
      .name = "crashing", .glsl = "bool isInside(TrimQuery query) { return true; }", .build = crash});
#ifdef FAULT_clash
  trimlab::sdk::add(trimlab::sdk::Trim{.name = "table", .build = crash});
#endif
}

#endif
