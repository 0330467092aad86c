#include "gl/geometry.hpp"

#include <fmt/core.h>

#include <array>

namespace trimlab {

std::string DrawStyle::prelude(bool tested) const {
  constexpr std::array names{"CENTRE", "GRID", "CROWDED", "SEARCH", "HARDWARE_SAMPLES"};
  const TrimSampling used = tested ? sampling : TrimSampling::centre;
  std::string text = fmt::format("#define SHOW_{}\n#define FRAGMENT_WORK {}\n#define TEST_{} {}\n", show, fragmentWork,
                                 names.at(static_cast<std::size_t>(used)), tested ? samplesAcross : 1);
  text +=
      fmt::format("#define PAINT {}\n{}{}", paint, hasCaps ? "#define CAPS\n" : "", hasTies ? "#define TIES\n" : "");
  if (writesFaces) text += "#define WRITE_FACES\n";
  if (transparent) text += "#define TRANSPARENT\n";
  const bool coversPartly = used != TrimSampling::centre && used != TrimSampling::hardwareSamples;
  if (transparent || coversPartly)
    text += keepsCentreDepths ? "#define A_BUFFER\n#define CENTRE_DEPTHS\n" : "#define A_BUFFER\n";
  return text;
}

}  // namespace trimlab
