#include "gl/settings.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "gl/aa/modes.hpp"
#include "gl/presets.hpp"
#include "gl/registry.hpp"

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
    value = findNamed(setting.choices(), text, setting.name).name;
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

  template <class Number>
  std::string syntax(Number Settings::* /*member*/) const {
    return fmt::format("{}..{}", setting.range[0], setting.range[1]);
  }
  static std::string syntax(glm::ivec2 Settings::* /*member*/) { return "WxH"; }
  static std::string syntax(Point Settings::* /*member*/) { return "x,y,z"; }
  static std::string syntax(Plane Settings::* /*member*/) { return "a,b,c,d"; }
  std::string syntax(std::string Settings::* /*member*/) const { return join(namesOf(setting.choices()), "|"); }
  static std::string syntax(bool Settings::* /*member*/) { return "on|off"; }
};

std::function<std::vector<Choice>()> oneOf(std::vector<Choice> choices) {
  return [choices = std::move(choices)] { return choices; };
}

template <class Entry>
std::vector<Choice> autoOr(const std::deque<Entry>& techniques) {
  std::vector<Choice> choices{{"auto", "The fastest exact one for the renderer in use"}};
  for (const Entry& technique : techniques) choices.push_back({technique.name, technique.help});
  return choices;
}

}  // namespace

// clang-format off
const std::vector<Setting>& settingTable() {  // NOLINT(readability-function-size): a table
  using Group = Setting::Group;
  constexpr std::array<double, 2> anywhere{-1e15, 1e15};
  static const std::vector<Setting> table{
      {.name = "preset", .member = &Settings::surface, .choices = presetChoices,
       .help = "The techniques of one paper; other flags override it", .read = presetOf, .write = applyPreset},
      {.name = "surface", .member = &Settings::surface, .choices = [] { return autoOr(registry().surfaces()); },
       .help = "How surfaces become pixels"},
      {.name = "trim", .member = &Settings::trim, .choices = [] { return autoOr(registry().trims()); },
       .help = "How a fragment is tested against the trim loops"},
      {.name = "aa", .member = &Settings::aa, .live = true,
       .choices = oneOf({aaModes().begin(), aaModes().end()}), .help = "Anti-aliasing"},
      {.name = "coverage", .member = &Settings::coverage, .live = true, .only = "coverage",
       .choices = oneOf({{"edges", "Every boundary and silhouette, as lines"},
                         {"search", "The paper's: what the search of kdtree, slabs or list found"}}),
       .help = "Where coverage takes an edge from"},
      {.name = "backend", .member = &Settings::backend,
       .choices = oneOf({{"auto", "The first of the others that works"},
                         {"cuda", "The GPU writes into OpenGL's buffers"},
                         {"cuda-copy", "The GPU's results are copied to OpenGL"},
                         {"cpu", "Threads write into mapped buffers"}}),
       .help = "Where the kernels run"},
      {.name = "tolerance", .member = &Settings::tolerancePixels, .live = true, .range = {0.01, 16}, .unit = "pixels",
       .help = "Greatest distance between the drawn and the true surface, in pixels"},
      {.name = "show", .member = &Settings::show,
       .choices = oneOf({{"shaded", "The model's colours"},
                         {"wireframe", "The triangles, over the colours"},
                         {"normals", "Normals in eye space, as colours"},
                         {"cost", "Fetches for the trim test: grey none, blue 1, green 6, yellow 16, red 64"}}),
       .help = "What a pixel's colour means"},
      {.name = "edges", .member = &Settings::edges, .live = true, .help = "Draw the boundaries of faces dark"},
      {.name = "boundary", .member = &Settings::boundary, .live = true,
       .help = "Close sub-pixel gaps between faces by drawing their boundaries"},
      {.name = "opacity", .member = &Settings::opacity, .live = true, .range = {0, 1}, .unit = "factor",
       .help = "A factor on the opacity of every face"},
      {.name = "background", .member = &Settings::background, .live = true,
       .choices = oneOf({{"white", "Opaque"}, {"transparent", "The PNG gets an alpha channel"}}),
       .help = "What is behind the model"},
      {.name = "cull", .member = &Settings::cull, .live = true,
       .help = "Skip what is hidden or trimmed away, and draw faces below the tolerance as points"},
      {.name = "fragment-work", .member = &Settings::fragmentWork, .live = true, .range = {0, 4096}, .unit = "steps a fragment",
       .help = "Idle steps of arithmetic for each fragment, to show what shading costs"},
      {.name = "density", .member = &Settings::density, .only = "table",
       .choices = oneOf({{"bound", "A proven bound on the derivatives"}, {"votes", "What the fragments find, in an extra pass"}}),
       .help = "How the table's scan lines are spaced"},
      {.name = "line-density", .member = &Settings::lineDensity, .only = "table", .range = {0, 64}, .unit = "lines a pixel",
       .help = "Scan lines for each pixel; 0 follows the tolerance"},
      {.name = "texture-size", .member = &Settings::textureSize, .only = "texture", .range = {0, 4096}, .unit = "texels a side",
       .help = "Texels along each side of a whole face's trim texture; 0 follows the view"},
      {.name = "layout", .member = &Settings::layout, .only = "grid",
       .choices = oneOf({{"unpacked", "A row of knots for each sample"}, {"packed", "Rows for four samples in one"},
                         {"indexed", "An index into the knot vector for each sample"}}),
       .help = "How the knots reach the basis functions"},
      {.name = "grid-size", .member = &Settings::gridSize, .only = "grid", .range = {0, 4096}, .unit = "steps a side",
       .help = "Steps along each axis of a whole face; 0 follows the view"},
      {.name = "estimate", .member = &Settings::estimate, .only = "feedback",
       .choices = oneOf({{"bound", "A proven bound on the error"}, {"area", "The paper's: from the area on the screen"}}),
       .help = "How tessellation levels are chosen"},
      {.name = "pretessellation", .member = &Settings::pretessellation, .only = "feedback",
       .help = "Divide patches that need more than the hardware's level"},
      {.name = "batching", .member = &Settings::batching, .only = "bicubic",
       .help = "Draw all patches in one call, and not each in its own"},
      {.name = "recompile", .member = &Settings::recompile, .only = "vregion",
       .help = "Compile every face for every frame, to show what compiling once gains"},

      {.name = "size", .member = &Settings::size, .group = Group::camera, .range = {1, 16384},
       .help = "The picture's width and height in pixels"},
      {.name = "eye", .member = &Settings::eye, .group = Group::camera, .range = anywhere,
       .help = "Where the camera is, in millimetres; by default the whole model is in view"},
      {.name = "target", .member = &Settings::target, .group = Group::camera, .range = anywhere,
       .help = "The point that the camera looks at; by default the model's centre"},
      {.name = "up", .member = &Settings::up, .group = Group::camera, .range = anywhere,
       .help = "The direction that is up in the picture; by default +Z"},
      {.name = "fov", .member = &Settings::fovDegrees, .group = Group::camera, .range = {1e-6, 170}, .unit = "degrees",
       .help = "Vertical field of view in degrees"},
      {.name = "orthographic", .member = &Settings::orthographic, .group = Group::camera,
       .help = "Parallel projection, at the scale that perspective has at the target"},
      {.name = "section", .member = &Settings::section, .group = Group::camera, .range = anywhere,
       .help = "Cut away everything with ax + by + cz > d"},

      {.name = "frames", .member = &Settings::frames, .group = Group::measuring, .range = {0, 1e6},
       .help = "Timed frames after a warm-up; 0 draws one cold frame"},
      {.name = "motion", .member = &Settings::motion, .group = Group::measuring,
       .choices = oneOf({{"still", "Nothing moves"},
                         {"orbit", "One turn about the target"},
                         {"zoom", "From x1 to x100, towards a point on a visible trim edge"},
                         {"edit", "An orbit in which a trim point and a surface point move every frame"}}),
       .help = "What changes between timed frames"},
      {.name = "zoom", .member = &Settings::zoom, .group = Group::measuring, .range = {0.01, 1e7}, .unit = "factor",
       .help = "Start that many times closer to a visible trim edge"},
      {.name = "workload", .member = &Settings::workload, .group = Group::measuring,
       .choices = oneOf({{"scene", "The model, from the camera"},
                         {"domains", "Each trimmed domain in turn, on a quad that fills the picture"},
                         {"surface", "Evaluating the first surface at grid-size steps a side, by grid or occt"},
                         {"curve", "Evaluating its first row of control points at as many points"}}),
       .help = "What a timed frame does"},
      {.name = "threads", .member = &Settings::threads, .group = Group::measuring, .range = {0, 1024},
       .help = "Threads for the kernels on the CPU; 0 uses every core"},
      {.name = "copies", .member = &Settings::copies, .group = Group::measuring, .range = {1, 100'000},
       .help = "Separate copies of the model on a grid, for scaling runs"},
  };
  return table;
}
// clang-format on

void Setting::parse(std::string_view text, Settings& settings) const {
  if (write) return write(text, settings);
  std::visit([&](auto field) { Codec{*this}.parse(text, settings.*field); }, member);
}

std::string Setting::format(const Settings& settings) const {
  if (read) return read(settings);
  return std::visit([&](auto field) { return Codec::format(settings.*field); }, member);
}

std::string Setting::syntax() const {
  return std::visit([&](auto field) { return Codec{*this}.syntax(field); }, member);
}

void applySetting(Settings& settings, std::string_view name, std::string_view value) {
  findNamed(settingTable(), name, "setting").parse(value, settings);
}

std::vector<std::string> flagsFor(const Settings& settings) {
  std::vector<std::string> flags;
  for (const Setting& setting : settingTable()) {
    if (!setting.read && setting.format(settings) != setting.format({}))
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
  const glm::dvec3 offset = camera.eye - camera.target;
  camera.target = settings.target.value_or(camera.target);
  camera.eye = settings.eye.value_or(camera.target + offset);
  camera.section = settings.section;
  camera.up = settings.up.value_or(camera.up);
  return camera;
}

}  // namespace trimlab
