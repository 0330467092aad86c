#include "core/demo/demos.hpp"

#include "core/demo/scenes.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

constexpr std::string_view prefix = "demo:";

int whole(const DemoValues& values, const std::string& name) { return static_cast<int>(values.at(name)); }

}  // namespace

const std::vector<Demo>& demos() {
  static const std::vector<Demo> all{
      {"rotor",
       "A ventilated brake disc with its hub and bolts",
       {{"vanes", 24, 4, 48, true, "Cooling vanes, and rows of drilled holes"}, {"bolts", 5, 3, 8, true, "Bolts"}},
       [](const DemoValues& values) { return makeRotor(whole(values, "vanes"), whole(values, "bolts")); }},
      {"plate",
       "A curved plate with holes",
       {{"holes", 24, 0, 100'000, true, "Round holes"},
        {"bend", 12, 0, 100, false, "Rise in millimetres", "mm"},
        {"gap", 0, 0, 0.9, false, "Share of each hole's rim that is missing"}},
       [](const DemoValues& values) { return makePlate(whole(values, "holes"), values.at("bend"), values.at("gap")); }},
      {"sheet",
       "An untrimmed bicubic sheet",
       {{"points", 12, 4, 256, true, "Control points along each side"}},
       [](const DemoValues& values) { return makeSheet(whole(values, "points")); }},
      {"quilt",
       "Bicubic patches that fill one square, however many they are",
       {{"surfaces", 9, 1, 100'000, true, "Patches"}, {"trimmed", 1, 0, 1, false, "Share of them that have a hole"}},
       [](const DemoValues& values) { return makeQuilt(whole(values, "surfaces"), values.at("trimmed")); }},
      {"cap",
       "Patches round a vertex, trimmed in one joint domain",
       {{"patches", 5, 3, 12, true, "Patches"}, {"warp", 0, -0.3, 1, false, "How far the charts are from affine"}},
       [](const DemoValues& values) { return makeCap(whole(values, "patches"), values.at("warp")); }},
      {"sphere",
       "A sphere: one face with a seam and two poles",
       {{"radius", 50, 1e-3, 1e6, false, "In millimetres", "mm"}},
       [](const DemoValues& values) { return makeSphere(values.at("radius")); }},
      {"ripple",
       "One rational patch of high degree, with nested loops",
       {{"degree", 9, 2, maxDegree, true, "Of the surface and of the loops"}},
       [](const DemoValues& values) { return makeRipple(whole(values, "degree")); }},
  };
  return all;
}

bool isDemoName(std::string_view name) { return name.starts_with(prefix); }

DemoChoice parseDemoName(std::string_view name) {
  const std::vector<std::string_view> fields = split(name.substr(prefix.size()), ',');
  const Demo& demo = findNamed(demos(), fields.front(), "demo scene");
  DemoValues values;
  for (const DemoParameter& parameter : demo.parameters) values[parameter.name] = parameter.standard;
  for (int i = 1; i < sizeOf(fields); ++i) {
    const std::string_view key = fields[i].substr(0, fields[i].find('='));
    const DemoParameter& parameter = findNamed(demo.parameters, key, "parameter of demo:" + demo.name);
    const std::string_view value = fields[i].substr(std::min(key.size() + 1, fields[i].size()));
    values[parameter.name] = parseInRange(key, value, parameter.least, parameter.most, parameter.whole);
  }
  return {demo, values};
}

Model makeDemo(std::string_view name) {
  const DemoChoice choice = parseDemoName(name);
  return choice.demo.make(choice.values);
}

}  // namespace trimlab
