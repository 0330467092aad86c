#include "render/picture_check.hpp"

#include "core/demo/demos.hpp"
#include "core/support/text.hpp"
#include "cuda/raster/kernel_rasteriser.hpp"
#include "render/raster_choice.hpp"
#include "render/registry.hpp"
#include "render/renderer.hpp"

namespace trimlab {
namespace {

/// Draws on a back end that others use too.
class CheckedRenderer {
 public:
  CheckedRenderer(Backend& backend, int mostLanes)
      : backend_(backend),
        didShare_(std::exchange(backend.sharesGeometry, false)),
        renderer_(makeKernelRasteriser(makeHostGraphics(), mostLanes), backend) {}
  ~CheckedRenderer() { backend_.sharesGeometry = didShare_; }
  CheckedRenderer(const CheckedRenderer&) = delete;
  CheckedRenderer& operator=(const CheckedRenderer&) = delete;

  /// The picture, and the colours that it would share with OpenGL.
  auto draw(const Scene& scene, const Settings& settings) {
    renderer_.draw(scene, cameraFor(settings, scene.bounds()), settings, {.depths = true, .faces = true});
    const Picture picture = renderer_.picture();
    std::vector<std::uint32_t> shared(picture.pixelCount());
    if (const std::optional<SharedImages> images = renderer_.rasteriser().shareImages())
      images->colours.download(shared.data(), std::span(shared).size_bytes());
    return std::tuple(picture.colours, picture.depths, picture.faces, shared);
  }

 private:
  Backend& backend_;
  bool didShare_;
  Renderer renderer_;
};

/// The size is no multiple of a block's.
const Settings smallPicture{.size = {70, 45}};

std::vector<Settings> everyTechniqueAndPass() {
  std::vector<Settings> all;
  for (const TrimEntry& trim : registry().trims()) all.emplace_back(smallPicture).trim = trim.name;
  for (const SurfaceEntry& surface : registry().surfaces()) {
    // The others make their triangles on the host.
    if (surface.trimsItself && std::ranges::count(surface.steps, "cull") > 0)
      all.emplace_back(smallPicture).surface = surface.name;
  }
  for (const char* aa : {"none", "fxaa", "sample2", "msaa"}) all.emplace_back(smallPicture).aa = aa;
  all.emplace_back(smallPicture).show = "wireframe";
  for (const char* show : {"zebra", "curvature", "draft", "gaps"}) all.emplace_back(smallPicture).show = show;
  all.push_back({.show = "drawing", .hiddenEdges = true, .lineWidth = 3, .size = smallPicture.size});
  all.emplace_back(smallPicture).opacity = 0.5;
  all.emplace_back(smallPicture).section = glm::dvec4(1, 0.2, 0.1, 3);
  all.emplace_back(smallPicture).orthographic = true;
  all.emplace_back(smallPicture).fovDegrees = 0.02;
  std::erase_if(all, std::not_fn(canRunInKernels));
  return all;
}

/// Enough instances of a few faces for small forms. Most lie out of view.
Scene crowdOf(Model model) {
  constexpr int side = 24;
  const Instance first = model.instances[0];
  const double pitch = Scene(model).bounds().diagonal() / 3;
  for (int place = 1; place < side * side; ++place) {
    model.instances.push_back(first);
    model.instances.back().modelFromPart[3] += glm::dvec4(glm::ivec4(place % side, place / side, place % 2, 0)) * pitch;
  }
  return Scene(std::move(model));
}

}  // namespace

std::optional<std::string> findPictureDifference(Backend& first, Backend& second, int mostLanes) {
  CheckedRenderer expected(first, 16), found(second, mostLanes);
  const auto differs = [&](const Scene& scene, const Settings& settings) {
    return expected.draw(scene, settings) != found.draw(scene, settings);
  };
  const auto nameOf = [](const char* scene, const Settings& settings) {
    return std::string("the picture of ") + scene + " differs with " + join(flagsFor(settings), " ");
  };
  const Scene cap(makeDemo("demo:cap,patches=5"));
  for (const Settings& settings : everyTechniqueAndPass()) {
    if (differs(cap, settings)) return nameOf("the cap", settings);
  }
  const Scene sieve(makeDemo("demo:plate,holes=64"));
  if (differs(sieve, smallPicture)) return nameOf("a sieve", smallPicture);

  const Scene crowd = crowdOf(cap.model());
  Settings ofCrowd = smallPicture;
  ofCrowd.trim = registry().onSoftware.trim;  // The techniques for comparison take no small forms.
  ofCrowd.target = crowd.bounds().min;
  ofCrowd.eye = crowd.bounds().min + glm::dvec3(-0.3, -0.2, 1) * crowd.bounds().diagonal() / 2.0;
  for (const char* aa : {"coverage", "none"}) {
    ofCrowd.aa = aa;
    if (differs(crowd, ofCrowd)) return nameOf("a crowd", ofCrowd);
  }
  return std::nullopt;
}

}  // namespace trimlab
