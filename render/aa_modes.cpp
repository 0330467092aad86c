#include "render/aa_modes.hpp"

#include "core/support/text.hpp"
#include "render/looks.hpp"
#include "render/registry.hpp"

namespace trimlab {

const std::vector<AaMode>& aaModes() {
  using Kind = AntiAliasing::Kind;
  static const std::vector<AaMode> modes{
      {{"none", "One sample at each pixel's centre"}, {Kind::none}},
      {{"fxaa", "A filter on the finished picture (after Lottes)"}, {Kind::fxaa}},
      {{"sample2", "2 x 2 trim tests for each fragment"}, {Kind::samples, 2}},
      {{"sample3", "3 x 3 trim tests"}, {Kind::samples, 3}},
      {{"sample4", "4 x 4 trim tests"}, {Kind::samples, 4}},
      {{"sample8", "8 x 8 trim tests"}, {Kind::samples, 8}},
      {{"msaa", "Four hardware samples, each with its trim test (Wu and Peters)"}, {Kind::msaa}},
      {{"coverage", "The share of a pixel that each face covers (after Schollmeyer and Froehlich)"}, {Kind::coverage}}};
  return modes;
}

AaMode aaModeFor(const Settings& settings, bool hasPlan, bool transparent) {
  using Kind = AntiAliasing::Kind;
  const auto named = [](std::string_view name) -> const AaMode& { return findNamed(aaModes(), name, "aa"); };
  const AaMode& asked = named(settings.aa);
  if (asked.method.kind == Kind::none || asked.method.kind == Kind::fxaa) return asked;
  if (showsDiagnostics(settings) || surfaceEntryOf(settings).isReference) return named("none");
  if (asked.method.kind == Kind::samples) return trimsItself(settings) ? named("none") : asked;
  // Coverage needs a plan's lines, and hardware samples have no A-buffer for transparent fragments.
  if (!hasPlan) return named(transparent ? "none" : "msaa");
  AaMode mode = transparent ? named("coverage") : asked;
  mode.method.takesEdgesFromSearch = mode.method.kind == Kind::coverage && settings.coverage == "search" &&
                                     !trimsItself(settings) && trimEntryOf(settings).findsEdges;
  mode.method.testsOnlyCentres = mode.method.kind == Kind::msaa && settings.msaaTrim == "pixel";
  mode.method.drawsGapLines = mode.method.kind == Kind::msaa && settings.msaaGaps == "lines";
  return mode;
}

}  // namespace trimlab
