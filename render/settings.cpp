#include "render/settings.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "render/registry.hpp"

namespace trimlab {
namespace {

using Point = std::optional<glm::dvec3>;
using Plane = std::optional<glm::dvec4>;

template <int N, class T>
glm::vec<N, T> parseVector(const Setting& setting, std::string_view text, char separator) {
  const std::vector<std::string_view> fields = split(text, separator);
  if (fields.size() != N) throw UsageError(fmt::format("{} takes {}, not '{}'", setting.name, setting.syntax(), text));
  glm::vec<N, T> vector;
  for (int i = 0; i < N; ++i) {
    const double value =
        parseInRange(setting.name, fields[i], setting.range[0], setting.range[1], std::is_integral_v<T>);
    vector[i] = static_cast<T>(value);
  }
  return vector;
}

/// How each type of value is read, written and described.
struct Codec {
  const Setting& setting;

  void parse(std::string_view text, double& value) const { value = parseVector<1, double>(setting, text, ';').x; }
  void parse(std::string_view text, int& value) const { value = parseVector<1, int>(setting, text, ';').x; }
  void parse(std::string_view text, glm::ivec2& value) const { value = parseVector<2, int>(setting, text, 'x'); }
  void parse(std::string_view text, Point& value) const { value = parseVector<3, double>(setting, text, ','); }
  void parse(std::string_view text, Plane& value) const { value = parseVector<4, double>(setting, text, ','); }
  void parse(std::string_view text, std::string& value) const {
    try {
      value = findNamed(setting.choices(), text, setting.name).name;
    } catch (const UsageError& error) {
      throw UsageError(error.what() + std::string(setting.isExtensible ? "; --plugin adds others" : ""));
    }
  }
  void parse(std::string_view text, bool& value) const {
    if (text != "on" && text != "off") throwUnknownName("value of " + setting.name, text, {"on", "off"});
    value = text == "on";
  }

  static std::string format(double value) { return fmt::format("{}", value); }
  static std::string format(int value) { return std::to_string(value); }
  static std::string format(const glm::ivec2& value) { return fmt::format("{}x{}", value.x, value.y); }
  static std::string format(const Point& p) { return p ? fmt::format("{},{},{}", p->x, p->y, p->z) : ""; }
  static std::string format(const Plane& p) { return p ? fmt::format("{},{},{},{}", p->x, p->y, p->z, p->w) : ""; }
  static std::string format(const std::string& value) { return value; }
  static std::string format(bool value) { return value ? "on" : "off"; }

  std::string syntax(double /*value*/) const { return fmt::format("{}..{}", setting.range[0], setting.range[1]); }
  std::string syntax(int value) const { return syntax(static_cast<double>(value)); }
  static std::string syntax(const glm::ivec2& /*value*/) { return "WxH"; }
  static std::string syntax(const Point& /*value*/) { return "x,y,z"; }
  static std::string syntax(const Plane& /*value*/) { return "a,b,c,d"; }
  std::string syntax(const std::string& /*value*/) const { return join(namesOf(setting.choices()), "|"); }
  static std::string syntax(bool /*value*/) { return "on|off"; }
};

/// `T` is the setting's own type.
template <class T>
T valueIn(const Setting& setting, const Settings& settings) {
  T found{};
  setting.inspect(settings, [&]<class Own>(const Own& value) {
    if constexpr (std::is_same_v<Own, T>) found = value;
  });
  return found;
}

}  // namespace

void Setting::parse(std::string_view text, Settings& settings) const {
  if (write) return write(text, settings);
  edit(settings, [&](auto& value) { Codec{*this}.parse(text, value); });
}

std::string Setting::format(const Settings& settings) const {
  if (read) return read(settings);
  return inspect(settings, [](const auto& value) { return Codec::format(value); });
}

std::string Setting::syntax() const {
  return inspect({}, [&](const auto& value) { return Codec{*this}.syntax(value); });
}

bool Setting::isSameIn(const Settings& a, const Settings& b) const {
  return inspect(a, [&]<class T>(const T& value) { return value == valueIn<T>(*this, b); });
}

void Setting::copy(const Settings& from, Settings& to) const {
  edit(to, [&]<class T>(T& value) { value = valueIn<T>(*this, from); });
}

const std::vector<Setting>& settingTable() { return registry().settings(); }

void applySetting(Settings& settings, std::string_view name, std::string_view value) {
  findNamed(settingTable(), name, "setting").parse(value, settings);
}

std::vector<std::string> flagsFor(const Settings& settings) {
  std::vector<std::string> flags;
  for (const Setting& setting : settingTable()) {
    if (!setting.read && !setting.isSameIn(settings, {}))
      flags.push_back(fmt::format("--{}={}", setting.name, setting.format(settings)));
  }
  return flags;
}

Camera cameraFor(const Settings& settings, const Box3& bounds) {
  const double aspect = static_cast<double>(settings.size.x) / settings.size.y;
  Camera camera = defaultCamera(bounds, aspect);
  camera.fovDegrees = settings.fovDegrees;
  camera.orthographic = settings.orthographic;
  camera = camera.fittedTo(bounds, aspect);
  if (settings.view != "auto") {
    camera.up = settings.up.value_or(camera.up);
    camera = camera.lookingFrom(settings.view, bounds, aspect);
  }
  const glm::dvec3 offset = camera.eye - camera.target;
  camera.target = settings.target.value_or(camera.target);
  camera.eye = settings.eye.value_or(camera.target + offset);
  camera.section = settings.section;
  camera.caps = settings.cap;
  camera.up = settings.up.value_or(camera.up);
  return camera;
}

}  // namespace trimlab
