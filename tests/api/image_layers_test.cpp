// The layers of a frame, judged by the ray caster and by the surfaces themselves.
#include <gmock/gmock.h>

#include <glm/gtc/type_ptr.hpp>
#include <trimlab/trimlab.hpp>

#include "core/io/load.hpp"
#include "core/io/save.hpp"
#include "core/raycast/ray_caster.hpp"
#include "core/support/text.hpp"
#include "tests/support/files.hpp"
#include "tests/support/primitives.hpp"

namespace trimlab {
namespace {

glm::dmat4 matrixOfRows(const Matrix4& rows) { return glm::transpose(glm::make_mat4(rows.front().data())); }

/// One frame, and the ray through each of its pixels.
class JudgedFrame {
 public:
  JudgedFrame(const std::string& source, const std::string& flags) : scene_(loadScene(source)) {
    Studio studio;
    studio.set("size", "200x150");
    for (const std::string_view flag : split(flags, ' '))
      studio.set(std::string(split(flag, '=')[0]), std::string(split(flag, '=')[1]));
    image_ = studio.draw(CadModel(source));
    const ImageCamera& seen = image_.camera;
    view_ = View({glm::make_vec3(seen.eye.data()), glm::make_vec3(seen.target.data()), glm::make_vec3(seen.up.data()),
                  seen.fov, seen.orthographic},
                 {seen.width, seen.height}, scene_.bounds());
    hits_ = RayCaster().cast(scene_, view_);
    for (int pixel = 0; pixel < sizeOf(hits_); ++pixel) judge(pixel);
  }

  int pixels = 0;
  /// In pixels: how far the surface at a pixel's (u, v) is from that pixel's centre, and from its depth.
  double worstAside = 0;
  double worstDepth = 0;
  /// Those whose face no ray within a pixel meets first.
  int strangeFaces = 0;
  /// Those whose ray meets nothing, where that of the next in their row does; and those that show something there.
  int outline = 0;
  int outside = 0;
  /// Those that show what lies far behind all that the rays within a pixel meet.
  int cracks = 0;
  /// Those that show the point which their ray meets; and of these, the ones with another (u, v), or another normal.
  int comparable = 0;
  int otherPlaces = 0;
  int otherNormals = 0;

 private:
  const RayHit& hitAt(glm::ivec2 at) const {
    at = glm::clamp(at, glm::ivec2(0), view_.size - 1);
    return hits_[(view_.size.y - 1 - at.y) * view_.size.x + at.x];
  }
  bool shows(const RayHit& hit, const FacePlacement& placement) const {
    return hit.placement != RayHit::miss && scene_.placements()[hit.placement] == placement;
  }

  bool isCrack(const glm::ivec2& at, double depth) const {
    for (int step = 0; step < 9; ++step) {
      const RayHit& hit = hitAt(at + glm::ivec2(step % 3, step / 3) - 1);
      if (hit.placement == RayHit::miss || (depth - hit.depth) * view_.magnification(hit.depth) < 3) return false;
    }
    return true;
  }

  void judge(int pixel) {
    const glm::ivec2 at(pixel % view_.size.x, pixel / view_.size.x);
    const FacePlacement placement{image_.faceIds[pixel], image_.instanceIds[pixel]};
    const glm::dvec2 uv = glm::make_vec2(&image_.uv[2 * pixel]);
    const glm::vec3 normal = glm::make_vec3(&image_.normals[3 * pixel]);
    cracks +=
        isCrack(at, placement.face == LayeredImage::noFace ? 1e300 : image_.depth[pixel] - view_.depthOffset) ? 1 : 0;
    const auto misses = [&](int step) { return hitAt(at + glm::ivec2(step, 0)).placement == RayHit::miss; };
    outline += misses(0) && !(misses(-1) && misses(1)) ? 1 : 0;
    if (placement.face == LayeredImage::noFace) {
      strangeFaces +=
          placement.instance != -1 || image_.depth[pixel] != 0 || uv != glm::dvec2(0) || normal != glm::vec3(0);
      return;
    }
    ++pixels;
    const Surface& surface = scene_.model().faces[placement.face].surface;
    const auto pointAt = [&](const glm::dvec2& place) {
      return transformPoint(scene_.model().instances[placement.instance].modelFromPart, surface.at(place));
    };
    const glm::dvec4 seen = matrixOfRows(image_.camera.pixelFromModel) * glm::dvec4(pointAt(uv), 1);
    const double scale = view_.magnification(seen.z);
    worstAside = std::max(worstAside, glm::distance(glm::dvec2(seen) / seen.w, glm::dvec2(at) + 0.5));
    worstDepth = std::max(worstDepth, std::abs(seen.z - image_.depth[pixel]) * scale);
    bool isNear = false;
    for (int step = 0; step < 9; ++step)
      isNear = isNear || shows(hitAt(at + glm::ivec2(step % 3, step / 3) - 1), placement);
    strangeFaces += isNear ? 0 : 1;

    const RayHit& hit = hitAt(at);
    outside += misses(0) ? 1 : 0;
    if (!shows(hit, placement) || glm::distance(pointAt(hit.uv), pointAt(uv)) * scale > 0.5) return;
    ++comparable;
    otherPlaces += glm::distance(pointAt((hit.uv + uv) / 2.0), pointAt(uv)) * scale > 1 ? 1 : 0;
    otherNormals += glm::dot(glm::dvec3(hit.normal) * view_.rotation, glm::dvec3(normal)) < 0.9 ? 1 : 0;
  }

  Scene scene_;
  LayeredImage image_;
  View view_;
  std::vector<RayHit> hits_;
};

void expectAgreement(const std::string& source, const std::string& flags, double tolerance = 0.5) {
  SCOPED_TRACE(source + " " + flags);
  const JudgedFrame frame(source, flags);
  EXPECT_GT(frame.pixels, 500);
  EXPECT_LE(frame.worstAside, tolerance);
  EXPECT_LE(frame.worstDepth, tolerance);
  // Lines along the edges would take about half of them.
  EXPECT_LE(frame.outside, 0.2 * frame.outline);
  EXPECT_LE(frame.cracks, 0.0005 * frame.pixels);
  EXPECT_LE(frame.strangeFaces, 0.01 * frame.pixels);
  EXPECT_GE(frame.comparable, 0.8 * frame.pixels);
  EXPECT_LE(frame.otherPlaces, 0.002 * frame.pixels);
  EXPECT_LE(frame.otherNormals, 0.005 * frame.pixels);
}

TEST(ImageLayers, AgreeWithTheRayCasterOnRealFiles) {
  std::vector<std::string> sources = sharedModels();
  for (const char* name : {"step/screw.step", "step/linkrods.step", "iges/hammer.iges"})
    sources.push_back(occtSample(name));
  for (const std::string& source : sources) expectAgreement(source, "view=iso");
}

TEST(ImageLayers, AgreeWithTheRayCasterWithAnyTechniqueAndCamera) {
  for (const char* flags : {"raster=kernels", "raster=opengl", "preset=wu-peters", "surface=raycast", "aa=none",
                            "aa=msaa", "opacity=0.5", "raster=opengl aa=none", "raster=opengl show=wireframe",
                            "orthographic=on", "view=bottom", "zoom=30", "zoom=3000", "fov=100"}) {
    for (const char* source : {"demo:rotor,vanes=8,bolts=3", "demo:cap"}) expectAgreement(source, flags);
  }
  expectAgreement("demo:ripple", "tolerance=0.05", 0.05);
}

TEST(ImageLayers, AgreeOnPolesSeamsMirrorsMeshesAndFarFromTheOrigin) {
  const TemporaryFolder folder;
  const glm::dmat4 skewed(glm::dmat3(-1, 0, 0, 0.3, 2, 0, 0, 0, 0.7));
  saveScene(sceneOf({sphereModel(5), movedBy(torusModel(6, 2), glm::dvec3(15, 0, 0)),
                     movedBy(movedBy(coneModel(4, 0, 6), skewed), glm::dvec3(0, 15, 0))}),
            folder / "shapes.trimlab");
  for (const char* flags : {"view=top", "view=right", "view=iso"}) expectAgreement(folder / "shapes.trimlab", flags);
  for (const char* name :
       {"mixed-tessellated.step", "far-from-origin.step", "placement-mirrored.step", "sphere-seam-off-axis.step"})
    expectAgreement(TRIMLAB_SOURCE_DIR "/tests/data/cases/" + std::string(name), "view=iso");
}

TEST(ImageLayers, TheJudgeNoticesAWrongTechnique) {
  EXPECT_GT(JudgedFrame("demo:cap", "trim=none").strangeFaces, 300);
  EXPECT_GT(JudgedFrame("demo:cap", "trim=none").outside, 300);
  EXPECT_GT(JudgedFrame("demo:ripple", "surface=grid grid-size=3").worstDepth, 2);
}

TEST(ImageLayers, HaveTheirCracksClosedUnlessThatIsTurnedOff) {
  const std::string rods = occtSample("step/linkrods.step");
  for (const std::string flags : {"size=640x480 raster=kernels", "size=640x480 raster=opengl"}) {
    EXPECT_GT(JudgedFrame(rods, flags + " boundary=off").cracks, 10);
    EXPECT_EQ(JudgedFrame(rods, flags).cracks, 0);
  }
}

TEST(ImageLayers, ACapHasItsOwnIdTheInstanceThatItClosesAndThePlanesNormal) {
  const CadModel model(TRIMLAB_SOURCE_DIR "/tests/data/cases/nested.step");
  const LayeredImage image = Studio().set("size", "90x90").set("view", "top").set("section", "0,0,1,5").draw(model);
  std::set<int> instances;
  for (std::size_t pixel = 0; pixel < image.faceIds.size(); ++pixel) {
    if (image.faceIds[pixel] != LayeredImage::cap) continue;
    instances.insert(image.instanceIds[pixel]);
    EXPECT_NEAR(image.normals[3 * pixel + 2], 1, 1e-6);
  }
  EXPECT_THAT(instances, testing::ElementsAre(0, 1, 2, 3));
}

TEST(ImageLayers, DoNotDependOnEachOtherOrOnTheThreadsAndChangeNoColour) {
  const CadModel model("demo:rotor,vanes=8");
  Studio studio;
  studio.set("size", "120x90");
  const LayeredImage all = studio.draw(model), some = studio.draw(model, {true, false, false, false, false});
  EXPECT_TRUE(all.rgba == studio.render(model).rgba);
  EXPECT_TRUE(all.depth == some.depth);
  EXPECT_TRUE(some.uv.empty() && some.normals.empty() && some.faceIds.empty() && some.instanceIds.empty());
  EXPECT_TRUE(all.uv == studio.set("threads", "1").draw(model).uv);
}

TEST(ImageLayers, TheMatricesAgreeAndHoldTheModelBetweenTheirClipPlanes) {
  const CadModel model("demo:cap");
  const auto [least, most] = model.bounds();
  for (const char* orthographic : {"off", "on"}) {
    const ImageCamera camera = Studio().set("size", "40x30").set("orthographic", orthographic).draw(model).camera;
    for (int corner = 0; corner < 8; ++corner) {
      const glm::dvec4 point(Box3{glm::make_vec3(least.data()), glm::make_vec3(most.data())}.corner(corner), 1);
      const glm::dvec4 inEye = matrixOfRows(camera.view) * point, clip = matrixOfRows(camera.projection) * inEye;
      const glm::dvec4 seen = matrixOfRows(camera.pixelFromModel) * point;
      EXPECT_TRUE(Box3({glm::dvec3(-1), glm::dvec3(1)}).contains(glm::dvec3(clip) / clip.w));
      EXPECT_NEAR(seen.x / seen.w, 20 * (1 + clip.x / clip.w), 1e-9);
      EXPECT_NEAR(seen.y / seen.w, 15 * (1 - clip.y / clip.w), 1e-9);
      EXPECT_NEAR(seen.z, -inEye.z, 1e-9);
    }
  }
}

}  // namespace
}  // namespace trimlab
