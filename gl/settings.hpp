// Every setting is declared once, in `settingTable`. That line gives its flag, its widget, its sweep axis and its row
// in the reference page.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/scene/camera.hpp"

namespace trimlab {

struct Settings {
  std::string surface = "auto";
  std::string trim = "auto";
  std::string aa = "coverage";
  std::string coverage = "edges";
  std::string backend = "auto";
  double tolerancePixels = 0.5;
  std::string show = "shaded";
  bool edges = true;
  bool boundary = true;
  double opacity = 1;
  std::string background = "white";
  bool cull = true;
  int fragmentWork = 0;
  std::string density = "bound";
  double lineDensity = 0;
  int textureSize = 0;
  std::string layout = "indexed";
  int gridSize = 0;
  std::string estimate = "bound";
  bool pretessellation = true;
  bool batching = true;
  bool recompile = false;

  glm::ivec2 size{1280, 720};
  std::optional<glm::dvec3> eye;
  std::optional<glm::dvec3> target;
  std::optional<glm::dvec3> up;
  double fovDegrees = 30;
  bool orthographic = false;
  std::optional<glm::dvec4> section;

  int frames = 0;
  std::string motion = "still";
  double zoom = 1;
  std::string workload = "scene";
  int threads = 0;
  int copies = 1;

  bool operator==(const Settings&) const = default;
};

/// One of the names that a setting can take.
struct Choice {
  std::string name;
  std::string help;
};

struct Setting {
  enum class Group : std::uint8_t { drawing, camera, measuring };
  using Member = std::variant<double Settings::*, int Settings::*, bool Settings::*, std::string Settings::*,
                              glm::ivec2 Settings::*, std::optional<glm::dvec3> Settings::*,
                              std::optional<glm::dvec4> Settings::*>;

  std::string name;
  Member member;
  Group group = Group::drawing;
  /// It can change between two frames of one technique. Any other drawing setting makes the technique anew.
  bool live = false;
  /// If set, it matters only to the surface, trimming technique or anti-aliasing of that name.
  std::string only;
  /// For numbers.
  std::array<double, 2> range{};
  std::string unit;
  /// For names.
  std::function<std::vector<Choice>()> choices;
  std::string help;
  /// For a name that stands for other settings, in place of `member`. It is applied before them.
  std::function<std::string(const Settings&)> read;
  std::function<void(std::string_view, Settings&)> write;

  bool appliesTo(const Settings& settings) const {
    return only.empty() || only == settings.trim || only == settings.surface || only == settings.aa;
  }
  /// Throws a UsageError that names the setting and says what it takes.
  void parse(std::string_view text, Settings& settings) const;
  /// The text that `parse` reads back exactly; empty for a point that is not set.
  std::string format(const Settings& settings) const;
  /// What it takes, such as `on|off` or `0.01..16`.
  std::string syntax() const;
};

const std::vector<Setting>& settingTable();

/// Sets one setting by name, as `--name=value` would.
void applySetting(Settings& settings, std::string_view name, std::string_view value);

/// `--name=value` for each setting that is not at its default.
std::vector<std::string> flagsFor(const Settings& settings);

/// The camera that the settings ask for. What they leave open is chosen to show all of `bounds`.
Camera cameraFor(const Settings& settings, const Box3& bounds);

}  // namespace trimlab
