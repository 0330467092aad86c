// What the adapters of both kinds of technique share.
#pragma once

#include <trimlab/trimlab.hpp>

#include "core/support/error.hpp"
#include "render/registry.hpp"

namespace trimlab {

/// Throws a UsageError unless it can stand in a flag, a list of values and a GLSL macro.
void requirePlainName(const std::string& name, const char* what);

/// Throws a UsageError that says what is wrong with an option.
std::vector<Setting> settingsFor(const std::string& technique, const std::vector<sdk::Option>& options);

sdk::Options valuesOf(const std::vector<sdk::Option>& options, const Settings& settings);

/// The file whose techniques are being added, or nothing.
std::string& pluginBeingLoaded();

/// Calls a stranger's code. Whatever that throws becomes an Error that starts with what `describe` returns.
template <class Call, class Describe>
auto callGuarded(const Call& call, const Describe& describe) {
  try {
    return call();
  } catch (const std::exception& error) {
    throw Error(describe() + ": " + error.what());
  } catch (...) {
    throw Error(describe() + ": it threw what is no std::exception");
  }
}

}  // namespace trimlab
