#include "render/aa_modes.hpp"
#include "render/looks.hpp"
#include "render/presets.hpp"
#include "render/registry.hpp"

namespace trimlab {
namespace {

std::function<std::vector<Choice>()> oneOf(std::vector<Choice> choices) {
  return [choices = std::move(choices)] { return choices; };
}

template <class Entry>
std::vector<Choice> autoOr(const std::deque<Entry>& techniques) {
  std::vector<Choice> choices{{"auto", "The fastest exact one for the renderer in use"}};
  for (const Entry& technique : techniques) choices.push_back({technique.name, technique.help});
  return choices;
}

std::vector<Choice> estimateChoices() {
  std::vector<Choice> choices{{"bound", "A proven bound on the derivatives"},
                              {"slefe", "The size of slefe boxes on the screen (Wu and Peters)"}};
  for (const SurfaceEntry& surface : registry().surfaces())
    choices.insert(choices.end(), surface.estimates.begin(), surface.estimates.end());
  return choices;
}

bool hasPlanSteps(const Settings& settings) {
  return settings.surface == "auto" || std::ranges::count(surfaceEntryOf(settings).steps, "cull") > 0;
}

std::function<bool(const Settings&)> showing(std::string name) {
  return [name = std::move(name)](const Settings& settings) { return settings.show == name; };
}

bool hasSmoothEdges(const Settings& settings) {
  return settings.edges && !showsDiagnostics(settings) &&
         (settings.aa == "coverage" || settings.aa.starts_with("sample"));
}

bool isMultisampled(const Settings& settings) { return settings.aa == "msaa"; }

}  // namespace

// clang-format off
std::vector<Setting> commonSettings() {  // NOLINT(readability-function-size): a table
  using Group = Setting::Group;
  constexpr std::array<double, 2> anywhere{-1e15, 1e15};
  return {
      {.name = "preset", .member = &Settings::surface, .choices = presetChoices,
       .help = "The techniques of one paper; other flags override it", .read = presetOf, .write = applyPreset},
      {.name = "surface", .member = &Settings::surface, .choices = [] { return autoOr(registry().surfaces()); }, .isExtensible = true,
       .help = "How surfaces become pixels"},
      {.name = "trim", .member = &Settings::trim, .needs = std::not_fn(trimsItself),
       .choices = [] { return autoOr(registry().trims()); }, .isExtensible = true,
       .help = "How a fragment is tested against the trim loops"},
      {.name = "aa", .member = &Settings::aa, .live = true,
       .choices = oneOf({aaModes().begin(), aaModes().end()}), .help = "Anti-aliasing"},
      {.name = "coverage", .member = &Settings::coverage, .live = true, .isRare = true,
       .needs = [](const Settings& settings) { return settings.aa == "coverage"; },
       .choices = oneOf({{"edges", "Every boundary and silhouette, as lines"},
                         {"search", "The paper's: the curve that the trim test met, if it searches curves"}}),
       .help = "Where coverage takes an edge from"},
      {.name = "msaa-trim", .member = &Settings::msaaTrim, .live = true, .isRare = true, .needs = isMultisampled,
       .choices = oneOf({{"samples", "One for each sample (Wu and Peters)"}, {"pixel", "One for the whole pixel"}}),
       .help = "How many trim tests a multisampled fragment has"},
      {.name = "msaa-gaps", .member = &Settings::msaaGaps, .live = true, .isRare = true, .needs = isMultisampled,
       .choices = oneOf({{"fill", "Samples that fell through are left out of the average"},
                         {"lines", "The boundaries are drawn (Wu and Peters)"}}),
       .help = "How multisampling closes the gaps between faces"},
      {.name = "estimate", .member = &Settings::estimate, .isRare = true, .needs = hasPlanSteps, .choices = estimateChoices,
       .help = "How the steps along surfaces and trim curves are chosen"},
      {.name = "backend", .member = &Settings::backend, .isRare = true,
       .choices = oneOf({{"auto", "The first of the others that works"},
                         {"cuda", "The GPU writes into OpenGL's buffers"},
                         {"cuda-copy", "The GPU's results are copied to OpenGL"},
                         {"cpu", "Threads write into mapped buffers"}}),
       .help = "Where the kernels run"},
      {.name = "raster", .member = &Settings::raster, .isRare = true,
       .choices = oneOf({{"auto", "Kernels if there is no hardware OpenGL and the techniques can, and otherwise OpenGL"},
                         {"opengl", "The driver's rasteriser, with shaders"},
                         {"kernels", "trimlab's own, which needs no OpenGL"}}),
       .help = "Who turns triangles into pixels"},
      {.name = "tolerance", .member = &Settings::tolerancePixels, .live = true, .range = {0.01, 16}, .unit = "pixels",
       .help = "Greatest distance between the drawn and the true surface, in pixels"},
      {.name = "show", .member = &Settings::show,
       .choices = oneOf({{"shaded", "The model's colours"},
                         {"drawing", "White faces, as in a technical drawing"},
                         {"zebra", "Mirrored stripes, which break where faces are not tangent"},
                         {"curvature", "Mean or Gaussian curvature"},
                         {"draft", "Which faces lean enough to leave a mould"},
                         {"gaps", "Open edges; and shared ones by their gap and their break in tangent"},
                         {"wireframe", "The triangles, over the colours"},
                         {"normals", "Normals in eye space, as colours"},
                         {"cost", "Fetches for the trim test: grey none, blue 1, green 6, yellow 16, red 64"}}),
       .help = "What a pixel's colour means"},
      {.name = "curvature", .member = &Settings::curvature, .live = true, .needs = showing("curvature"),
       .choices = oneOf({{"mean", "The mean of the two principal curvatures"}, {"gaussian", "Their product"}}),
       .help = "Which curvature is shown"},
      {.name = "curvature-radius", .member = &Settings::curvatureRadius, .live = true, .needs = showing("curvature"),
       .range = {0, 1e6}, .unit = "mm", .help = "The radius of a sphere that would be yellow; 0 suits the model's size"},
      {.name = "stripes", .member = &Settings::stripes, .live = true, .needs = showing("zebra"), .range = {1, 1000},
       .unit = "stripes", .help = "How many dark stripes there are to mirror"},
      {.name = "stripe-angle", .member = &Settings::stripeAngle, .live = true, .needs = showing("zebra"), .range = {-90, 90},
       .unit = "degrees", .help = "How far the stripes are turned from level, in degrees"},
      {.name = "pull", .member = &Settings::pull, .live = true, .needs = showing("draft"), .range = anywhere,
       .help = "The direction in which a mould opens; by default up"},
      {.name = "draft-angle", .member = &Settings::draftDegrees, .live = true, .needs = showing("draft"), .range = {0.01, 89},
       .unit = "degrees", .help = "The least draft that is enough, in degrees"},
      {.name = "gap-limit", .member = &Settings::gapLimit, .live = true, .needs = showing("gaps"), .range = {1e-9, 100},
       .unit = "mm", .help = "A gap above this many millimetres is wide, and one above a tenth of it is narrow"},
      {.name = "tangent-limit", .member = &Settings::tangentDegrees, .live = true, .needs = showing("gaps"), .range = {0.001, 9},
       .unit = "degrees", .help = "Faces that meet at up to so many degrees count as tangent"},
      {.name = "legend", .member = &Settings::legend, .live = true, .needs = showsAnalysis,
       .help = "Say what the colours of an analysis mean, in the editor and in the PNG of render"},
      {.name = "edges", .member = &Settings::edges, .live = true, .help = "Draw the boundaries of faces, and silhouettes"},
      {.name = "hidden-edges", .member = &Settings::hiddenEdges, .live = true, .needs = hasSmoothEdges,
       .help = "Also draw the hidden ones, dashed"},
      {.name = "line-width", .member = &Settings::lineWidth, .live = true, .isRare = true, .needs = hasSmoothEdges, .range = {0, 24},
       .unit = "pixels", .help = "Their width in pixels; 0 follows the picture's size"},
      {.name = "boundary", .member = &Settings::boundary, .live = true, .isRare = true,
       .help = "Close sub-pixel gaps between faces by drawing their boundaries"},
      {.name = "opacity", .member = &Settings::opacity, .live = true, .range = {0, 1}, .unit = "factor",
       .help = "A factor on the opacity of every face"},
      {.name = "background", .member = &Settings::background, .live = true,
       .choices = oneOf({{"white", "Opaque"}, {"black", "Opaque"}, {"transparent", "The PNG gets an alpha channel"}}),
       .help = "What is behind the model"},
      {.name = "cull", .member = &Settings::cull, .live = true, .isRare = true,
       .help = "Skip what is hidden or trimmed away, and draw faces below the tolerance as points"},
      {.name = "fragment-work", .member = &Settings::fragmentWork, .live = true, .isRare = true, .range = {0, 4096}, .unit = "steps a fragment",
       .help = "Idle steps of arithmetic for each fragment, to show what shading costs"},

      {.name = "size", .member = &Settings::size, .group = Group::camera, .range = {1, 16384},
       .help = "The picture's width and height in pixels"},
      {.name = "view", .member = &Settings::view, .group = Group::camera,
       .choices = oneOf({{"auto", "Three-quarters from +Z, whatever is up"}, {"front", "From -Y, or from +Z if up is +Y"}, {"back", "From the other side"}, {"left", "From -X"}, {"right", "From +X"},
                         {"top", "From above"}, {"bottom", "From below"}, {"iso", "Three-quarters, from above"}}),
       .help = "A standard direction, with the model fitted; an eye overrides it"},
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
      {.name = "cap", .member = &Settings::cap, .group = Group::camera, .help = "Fill the section's cuts through closed bodies"},

      {.name = "frames", .member = &Settings::frames, .group = Group::measuring, .range = {0, 1e6},
       .help = "Timed frames after a warm-up; 0 draws one cold frame"},
      {.name = "motion", .member = &Settings::motion, .group = Group::measuring,
       .choices = oneOf({{"still", "Nothing moves"},
                         {"orbit", "One turn about the target"},
                         {"zoom", "From x1 to x100, towards a point on a visible trim edge"},
                         {"edit", "An orbit during a drag: of a hole of a solid with its edges attached, or else of a trim point and a surface point"}}),
       .help = "What changes between timed frames"},
      {.name = "zoom", .member = &Settings::zoom, .group = Group::measuring, .range = {0.01, 1e7}, .unit = "factor",
       .help = "Start that many times closer to a visible trim edge"},
      {.name = "workload", .member = &Settings::workload, .group = Group::measuring,
       .choices = oneOf({{"scene", "The model, from the camera"},
                         {"domains", "Each trimmed domain in turn, on a quad that fills the picture"},
                         {"surface", "Evaluating the first surface at equal steps, with nothing drawn"},
                         {"curve", "Evaluating its first row of control points at as many points"}}),
       .help = "What a timed frame does"},
      {.name = "threads", .member = &Settings::threads, .group = Group::measuring, .range = {0, 1024},
       .help = "Threads for the kernels on the CPU; 0 uses every core"},
      {.name = "copies", .member = &Settings::copies, .group = Group::measuring, .range = {1, 100'000},
       .help = "Separate copies of the model on a grid, for scaling runs"},
  };
}
// clang-format on

}  // namespace trimlab
