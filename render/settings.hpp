// Every setting is declared once: the common ones in `commonSettings`, and a technique's own as an `Option` in its
// folder. That declaration gives its flag, its widget, its sweep axis and its row in the reference page.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/scene/camera.hpp"

namespace trimlab {

using OptionValue = std::variant<double, int, bool, std::string>;

struct Settings {
  std::string surface = "auto";
  std::string trim = "auto";
  std::string aa = "coverage";
  std::string coverage = "edges";
  std::string msaaTrim = "samples";
  std::string msaaGaps = "fill";
  std::string estimate = "bound";
  std::string backend = "auto";
  std::string raster = "auto";
  double tolerancePixels = 0.5;
  std::string show = "shaded";
  std::string curvature = "mean";
  double curvatureRadius = 0;
  double stripes = 24;
  double stripeAngle = 25;
  std::optional<glm::dvec3> pull;
  double draftDegrees = 1;
  double gapLimit = 0.01;
  double tangentDegrees = 0.5;
  bool legend = true;
  bool edges = true;
  bool hiddenEdges = false;
  double lineWidth = 0;
  bool boundary = true;
  double opacity = 1;
  std::string background = "white";
  bool cull = true;
  int fragmentWork = 0;
  /// The techniques' own options, by name. One that has its standard value is left out.
  std::map<std::string, OptionValue> options;

  glm::ivec2 size{1280, 720};
  std::string view = "auto";
  std::optional<glm::dvec3> eye;
  std::optional<glm::dvec3> target;
  std::optional<glm::dvec3> up;
  double fovDegrees = 30;
  bool orthographic = false;
  std::optional<glm::dvec4> section;
  bool cap = true;

  int frames = 0;
  std::string motion = "still";
  double zoom = 1;
  std::string workload = "scene";
  int threads = 0;
  int copies = 1;

  /// The value of a technique's option.
  OptionValue optionOr(const std::string& name, const OptionValue& standard) const {
    const auto own = options.find(name);
    return own == options.end() ? standard : own->second;
  }

  bool operator==(const Settings&) const = default;
};

/// One of the names that a setting can take.
struct Choice {
  std::string name;
  std::string help;
};

struct Setting {
  enum class Group : std::uint8_t { drawing, camera, measuring };
  /// A field of `Settings`, or for a technique's option its standard value.
  using Member = std::variant<OptionValue, double Settings::*, int Settings::*, bool Settings::*,
                              std::string Settings::*, glm::ivec2 Settings::*, std::optional<glm::dvec3> Settings::*,
                              std::optional<glm::dvec4> Settings::*>;

  std::string name;
  Member member;
  Group group = Group::drawing;
  /// It can change between two frames of one technique. Any other drawing setting makes the technique anew.
  bool live = false;
  /// Few people change it, so the editor keeps it folded away.
  bool isRare = false;
  /// If set, the setting has no effect unless this holds.
  std::function<bool(const Settings&)> needs;
  /// See `Option`.
  bool fixesResolution = false;
  /// The least and the most that a number can be, and what it counts.
  std::array<double, 2> range{};
  std::string unit;
  /// The values that a string can have.
  std::function<std::vector<Choice>()> choices;
  /// A plug-in can add to them.
  bool isExtensible = false;
  std::string help;
  /// These take the place of `member` for a name that stands for other settings. Such a name is applied before them.
  std::function<std::string(const Settings&)> read;
  std::function<void(std::string_view, Settings&)> write;

  bool appliesTo(const Settings& settings) const { return !needs || needs(settings); }

  /// Returns what `use` makes of its value.
  template <class Use>
  auto inspect(const Settings& settings, const Use& use) const;
  /// Calls `change` with a reference to its value.
  template <class Change>
  void edit(Settings& settings, const Change& change) const;
  bool isSameIn(const Settings& a, const Settings& b) const;
  void copy(const Settings& from, Settings& to) const;

  /// Throws a UsageError that names the setting and says what it takes.
  void parse(std::string_view text, Settings& settings) const;
  /// The text that `parse` reads back exactly; empty for a point that is not set.
  std::string format(const Settings& settings) const;
  /// What it takes, such as `on|off` or `0.01..16`.
  std::string syntax() const;
};

template <class Use>
auto Setting::inspect(const Settings& settings, const Use& use) const {
  const auto useMember = [&]<class Field>(const Field& field) {
    if constexpr (std::is_same_v<Field, OptionValue>) {
      return std::visit(use, settings.optionOr(name, field));
    } else {
      return use(settings.*field);
    }
  };
  return std::visit(useMember, member);
}

template <class Change>
void Setting::edit(Settings& settings, const Change& change) const {
  const auto changeMember = [&]<class Field>(const Field& field) {
    if constexpr (std::is_same_v<Field, OptionValue>) {
      OptionValue value = settings.optionOr(name, field);
      std::visit(change, value);
      settings.options.erase(name);
      if (value != field) settings.options.emplace(name, std::move(value));
    } else {
      change(settings.*field);
    }
  };
  std::visit(changeMember, member);
}

/// The settings that belong to no technique.
std::vector<Setting> commonSettings();

/// The common settings, with the options of every registered technique after those for drawing. Registering a technique
/// ends the life of references into it.
const std::vector<Setting>& settingTable();

/// Sets one setting by name, as `--name=value` would.
void applySetting(Settings& settings, std::string_view name, std::string_view value);

/// `--name=value` for each setting that is not at its default.
std::vector<std::string> flagsFor(const Settings& settings);

/// The camera that the settings ask for. What they leave open is chosen to show all of `bounds`.
Camera cameraFor(const Settings& settings, const Box3& bounds);

}  // namespace trimlab
