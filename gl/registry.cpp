#include "gl/registry.hpp"

#include "core/support/text.hpp"

namespace trimlab {

Registry& registry() {
  static Registry known = [] {
    Registry builtIn;
    addBuiltInTechniques(builtIn);
    return builtIn;
  }();
  return known;
}

bool trimsItself(const Settings& settings) {
  return settings.surface != "auto" && findNamed(registry().surfaces(), settings.surface, "surface").trimsItself;
}

}  // namespace trimlab
