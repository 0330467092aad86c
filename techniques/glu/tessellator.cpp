#include "techniques/glu/tessellator.hpp"

#include "techniques/glu/library.hpp"
#include "techniques/shared/unit_loops.hpp"

namespace trimlab::techniques::glu {
namespace {

/// What the callbacks write to. GLU's error callback takes no argument of ours.
struct GluSink {
  FaceMesh* mesh = nullptr;
  glm::dvec3 origin{0};
  GLenum primitive = 0;
  int first = 0;
  glm::vec3 normal{0, 0, 1};
  bool failed = false;
};
thread_local GluSink gluSink;

void onGluVertex(const GLfloat* position) {
  FaceMesh& mesh = *gluSink.mesh;
  const int last = sizeOf(mesh.positions);
  const int index = last - gluSink.first;
  mesh.positions.push_back(gluSink.origin + glm::dvec3(position[0], position[1], position[2]));
  mesh.normals.push_back(gluSink.normal);
  if (index < 2 || (gluSink.primitive == GL_TRIANGLES && index % 3 != 2)) return;
  const bool isFan = gluSink.primitive == GL_TRIANGLE_FAN || gluSink.primitive == GL_POLYGON;
  const bool swaps = !isFan && gluSink.primitive != GL_TRIANGLES && index % 2 == 1;
  mesh.triangles.emplace_back(isFan ? gluSink.first : last - (swaps ? 1 : 2), last - (swaps ? 2 : 1), last);
}

/// Whether the points just to the left of the loop's tallest curve are inside.
bool hasFaceOnLeft(const MonotoneLoop& loop, const CompiledFace& compiled) {
  const MonotoneCurve& tallest = *std::max_element(
      loop.begin(), loop.end(),
      [](const MonotoneCurve& a, const MonotoneCurve& b) { return a.bounds().size().y < b.bounds().size().y; });
  const Box2 domain = compiled.grid.domain();
  const glm::dvec2 point = domain.min + tallest.at(0.47) * domain.size();
  const std::vector<double> us = compiled.loops.interceptsAt(point.y);
  const auto own = std::min_element(us.begin(), us.end(),
                                    [&](double a, double b) { return std::abs(a - point.x) < std::abs(b - point.x); });
  return ((own - us.begin()) % 2 == 1) == (tallest.end().y > tallest.start().y);
}

double bendOf(const MonotoneCurve& curve, const glm::dvec2& rates) {
  std::vector<glm::dvec4> points;
  points.reserve(curve.points.size());
  for (const glm::dvec3& point : curve.points) points.emplace_back(glm::dvec2(point) * rates, 0, point.z);
  return curve.degree() == 1 ? 0 : boundDerivatives(points, curve.degree(), 0).second.x;
}

}  // namespace

GluFace::GluFace(const Face& face, const CompiledFace& compiled)
    : origin(compiled.bounds.centre()), bounds(compiled.bounds) {
  const Box2 domain = compiled.grid.domain();
  const Surface surface = face.surface.cut(domain);
  for (int axis = 0; axis < 2; ++axis) {
    counts[axis] = surface.count(axis);
    for (const double knot : surface.knots[axis].values)
      knots[axis].push_back(static_cast<float>((knot - domain.min[axis]) / domain.size()[axis]));
  }
  for (const glm::dvec4& point : surface.points) points.emplace_back(weighted(point - glm::dvec4(origin, 0)));
  const auto isComplete = [](const Patch& patch) { return patch.coverage == Coverage::complete; };
  if (std::all_of(compiled.grid.patches.begin(), compiled.grid.patches.end(), isComplete)) return;
  DerivativeBounds derivatives;
  glm::dvec2 stepRate(0);
  for (const Patch& patch : compiled.grid.patches) {
    derivatives.include(patch.derivatives);
    stepRate = glm::max(stepRate, patch.stepRate);
  }
  loops = unitLoops(compiled);
  for (MonotoneLoop& loop : loops) {
    if (!hasFaceOnLeft(loop, compiled)) {
      std::reverse(loop.begin(), loop.end());
      for (MonotoneCurve& curve : loop) std::reverse(curve.points.begin(), curve.points.end());
    }
    bends.emplace_back();
    for (const MonotoneCurve& curve : loop) {
      // A side that is straight in the domain bends with the surface, and GLU joins its ends by one triangle's edge.
      const glm::dvec2 steps = curve.bounds().size() * domain.size() * stepRate;
      const double withSurface = 8 * std::pow(std::max(steps.x, steps.y), 2);
      bends.back().push_back(bendOf(curve, derivatives.first * domain.size()) + withSurface);
    }
  }
}

GluTessellator::GluTessellator() : nurbs_(library().newNurbsRenderer(), library().deleteNurbsRenderer) {
  GLUnurbs* nurbs = nurbs_.get();
  const auto on = [&](GLenum event, auto* callback) {
    library().nurbsCallback(nurbs, event, reinterpret_cast<_GLUfuncptr>(callback));
  };
  library().nurbsProperty(nurbs, GLU_NURBS_MODE, GLU_NURBS_TESSELLATOR);
  library().nurbsProperty(nurbs, GLU_AUTO_LOAD_MATRIX, GL_FALSE);
  library().nurbsProperty(nurbs, GLU_SAMPLING_METHOD, GLU_PARAMETRIC_ERROR);
  library().nurbsProperty(nurbs, GLU_CULLING, GL_TRUE);
  on(GLU_NURBS_ERROR, +[](GLenum) { gluSink.failed = true; });
  on(GLU_NURBS_VERTEX, onGluVertex);
  on(
      GLU_NURBS_NORMAL, +[](const GLfloat* normal) {
        const glm::vec3 given(normal[0], normal[1], normal[2]);
        if (glm::dot(given, given) > 0) gluSink.normal = given;
      });
  on(
      GLU_NURBS_BEGIN, +[](GLenum primitive) {
        gluSink.primitive = primitive;
        gluSink.first = sizeOf(gluSink.mesh->positions);
      });
}

bool GluTessellator::tessellate(const GluFace& face, const glm::dmat4& modelFromPart, const View& view,
                                double tolerancePixels, FaceMesh& mesh) {
  GLUnurbs* nurbs = nurbs_.get();
  mesh = {};
  gluSink = {.mesh = &mesh, .origin = face.origin};
  glm::mat4 eyeFromFace(view.rotation * glm::dmat3(modelFromPart));
  eyeFromFace[3] = glm::vec4(view.toEye(transformPoint(modelFromPart, face.origin)), 1);
  const glm::mat4 projection(view.projection());
  const glm::ivec4 viewport(0, 0, view.size);
  library().loadSamplingMatrices(nurbs, &eyeFromFace[0][0], &projection[0][0], &viewport.x);
  library().nurbsProperty(nurbs, GLU_PARAMETRIC_TOLERANCE, static_cast<float>(tolerancePixels));

  // GLU declares its arrays as writable, but only reads them.
  const auto lent = [](const float* values) { return const_cast<float*>(values); };
  // It samples a trim curve as finely as its surface, which on a plane is not at all. So it is given polygons.
  const double depth = std::max(sightPlaced(view, modelFromPart, face.bounds).leastDepth,
                                glm::length(view.toEye(transformPoint(modelFromPart, face.origin))) / 20);
  const double error = tolerancePixels / view.pixelsPerUnit(depth) / greatestStretch(modelFromPart);
  std::vector<std::vector<glm::vec2>> polygons(face.loops.size());
  for (int loop = 0; loop < sizeOf(polygons); ++loop) {
    polygons[loop].emplace_back(face.loops[loop].front().start());
    for (int curve = 0; curve < sizeOf(face.loops[loop]); ++curve) {
      const double steps = std::clamp(std::ceil(std::sqrt(face.bends[loop][curve] / (8 * error))), 1.0, 1000.0);
      for (int step = 1; step <= steps; ++step) polygons[loop].emplace_back(face.loops[loop][curve].at(step / steps));
    }
  }
  library().beginSurface(nurbs);
  library().nurbsSurface(nurbs, sizeOf(face.knots[0]), lent(face.knots[0].data()), sizeOf(face.knots[1]),
                         lent(face.knots[1].data()), 4, 4 * face.counts.x, lent(&face.points[0].x),
                         sizeOf(face.knots[0]) - face.counts.x, sizeOf(face.knots[1]) - face.counts.y,
                         GL_MAP2_VERTEX_4);
  for (std::vector<glm::vec2>& polygon : polygons) {
    library().beginTrim(nurbs);
    library().pwlCurve(nurbs, sizeOf(polygon), &polygon[0].x, 2, GLU_MAP1_TRIM_2);
    library().endTrim(nurbs);
  }
  library().endSurface(nurbs);
  // It also gives up without a word. A face that is wholly in view must have triangles.
  bool whollyInView = true;
  for (int corner = 0; corner < 8; ++corner) {
    const glm::dvec3 point = transformPoint(modelFromPart, face.bounds.corner(corner));
    whollyInView = whollyInView && sightPlaced(view, glm::dmat4(1), {point, point}).visible;
  }
  return !gluSink.failed && !(whollyInView && mesh.triangles.empty());
}

}  // namespace trimlab::techniques::glu
