#include "gl/technique.hpp"

#include <fmt/core.h>

namespace trimlab {

std::string Frame::prelude(bool trimmed) const {
  constexpr std::array tests{"CENTRE", "GRID", "CROWDED", "SEARCH", "HARDWARE_SAMPLES"};
  std::string text = fmt::format("#define SHOW_{}\n#define FRAGMENT_WORK {}\n#define TEST_{} {}\n", settings.show,
                                 settings.fragmentWork, tests.at(trimmed ? static_cast<std::size_t>(pass.test) : 0),
                                 trimmed ? pass.samplesAcross : 1);
  if (layers.faces) text += "#define WRITE_FACES\n";
  if (pass.transparent) text += "#define TRANSPARENT\n";
  if (pass.transparent || (trimmed && pass.listsPartlyCovered())) text += "#define LISTS\n";
  return text;
}

}  // namespace trimlab
