#include "core/model/joint_domain.hpp"

#include <fmt/core.h>

#include "core/compile/compiled_face.hpp"
#include "core/support/error.hpp"

namespace trimlab {

std::vector<Face> JointDomain::faces() const {
  std::vector<Face> result;
  for (int index = 0; index < sizeOf(charts); ++index) {
    const Chart& chart = charts[index];
    if (glm::determinant(chart.linear) == 0)
      throw Error(fmt::format("chart {} has no area in the joint domain", index));
    Face face;
    face.name = fmt::format("patch {}", index + 1);
    face.surface = chart.surface;
    face.loops = loops;
    for (TrimLoop& loop : face.loops) {
      for (TrimCurve& trim : loop) {
        for (glm::dvec3& point : trim.curve.points) {
          point = {glm::inverse(chart.linear) * (glm::dvec2(point) - chart.offset), point.z};
        }
      }
    }
    if (!compileFace(face).bounds.empty()) result.push_back(std::move(face));
  }
  return result;
}

}  // namespace trimlab
