#include "core/scene/camera.hpp"

#include <cmath>
#include <glm/gtc/matrix_transform.hpp>
#include <numbers>

#include "core/support/error.hpp"

namespace trimlab {
namespace {

glm::dmat3 eyeFromModel(const Camera& camera) {
  const glm::dvec3 back = camera.eye - camera.target;
  if (!(glm::length(back) > 0)) throw UsageError("the eye and the target are the same point");
  if (!(glm::length(camera.up) > 0)) throw UsageError("the up direction is zero");
  const glm::dvec3 z = glm::normalize(back);
  glm::dvec3 x = glm::cross(glm::normalize(camera.up), z);
  // Looking straight along `up` leaves the roll open: take +Y as up, or +Z when looking along Y.
  if (glm::length(x) < 1e-12) x = glm::cross(std::abs(z.y) < 0.9 ? glm::dvec3(0, 1, 0) : glm::dvec3(0, 0, 1), z);
  x = glm::normalize(x);
  return glm::transpose(glm::dmat3(x, glm::cross(z, x), z));
}

/// Sets what follows from the view's size.
void fitSidesToPicture(View& view) {
  constexpr double marginPixels = 2;
  const glm::dvec2 half = (glm::dvec2(view.size) / 2.0 + marginPixels) / view.focalPixels;
  view.steepestRay = view.orthographic ? 0 : glm::length(half);
  for (int side = 0; side < 4; ++side) {
    glm::dvec3 normal(0, 0, view.orthographic ? 0 : -half[side / 2]);
    normal[side / 2] = side % 2 == 0 ? 1 : -1;
    view.planes[side] = {glm::normalize(normal), view.orthographic ? half[side / 2] : 0};
  }
}

glm::dvec3 standardDirection(std::string_view name, const glm::dvec3& up) {
  if (!(glm::length(up) > 0)) throw UsageError("the up direction is zero");
  const glm::dvec3 top = glm::normalize(up);
  const glm::dvec3 aside = std::abs(top.x) < 0.9 ? glm::dvec3(1, 0, 0) : glm::dvec3(0, 1, 0);
  const glm::dvec3 front = glm::normalize(glm::cross(aside, top)), right = glm::cross(top, front);
  if (name == "front" || name == "back") return name == "front" ? front : -front;
  if (name == "right" || name == "left") return name == "right" ? right : -right;
  // A hair to the front, which keeps the right side on the right.
  if (name == "top" || name == "bottom") return (name == "top" ? top : -top) + 1e-10 * front;
  return glm::normalize(0.55 * right + 0.85 * front + 0.65 * top);
}

/// How far the eye can move forwards with parallel rays and no visible change, if depths need that.
double spareDistanceOf(const View& view, const Box3& bounds, double distance) {
  const double middle = -view.toEye(bounds.centre()).z, size = bounds.diagonal();
  if (!(size > 0) || middle < 1000 * size) return 0;
  // The most that perspective moves a point of the model that is in the picture.
  const double shiftPixels =
      glm::length(glm::dvec2(view.size)) / 2 * (std::abs(middle - distance) + size / 2) / distance;
  return view.orthographic || shiftPixels < 0.1 ? middle - size : 0;
}

/// It lies a little further into what is cut away than rounding can move a vertex, so a face in the plane is kept
/// whole.
glm::dvec4 sectionInEyeSpace(const View& view, const glm::dvec4& section) {
  const glm::dvec3 normal(section);
  if (!(glm::length(normal) > 0)) throw UsageError("the section plane has no normal");
  glm::dvec4 plane = glm::dvec4(view.rotation * -normal, section.w - glm::dot(normal, view.eye)) / glm::length(normal);
  constexpr double floatShare = 1e-6, slackPixels = 0.002;
  if (view.orthographic) {
    plane.w += floatShare * std::abs(plane.w) + slackPixels / view.focalPixels;
  } else {
    plane.z -= floatShare * std::hypot(1.0, view.steepestRay);
  }
  return plane;
}

}  // namespace

Camera Camera::fittedTo(const Box3& bounds, double aspect, bool allowsOrbit) const {
  const int turns = allowsOrbit ? 24 : 1;
  const double fill = allowsOrbit ? 0.96 : 0.88;
  const glm::dvec2 slope = fill * halfSlope() * glm::dvec2(aspect, 1);
  double distance = bounds.diagonal() > 0 ? 0 : 1;
  for (int turn = 0; turn < turns && !bounds.empty(); ++turn) {
    const glm::dmat3 rotation = eyeFromModel(orbited(2 * std::numbers::pi * turn / turns));
    for (int corner = 0; corner < 8; ++corner) {
      const glm::dvec3 point = rotation * (bounds.corner(corner) - bounds.centre());
      const glm::dvec2 needed = glm::abs(glm::dvec2(point)) / slope;
      distance = std::max(distance, std::max(needed.x, needed.y) + (orthographic ? 0 : point.z));
    }
  }
  Camera fitted = *this;
  fitted.target = bounds.empty() ? glm::dvec3(0) : bounds.centre();
  fitted.eye = fitted.target + glm::normalize(eye - target) * std::max(distance, bounds.diagonal() * 0.55);
  return fitted;
}

Camera Camera::orbited(double radians) const {
  Camera turned = *this;
  turned.eye = target + transformPoint(glm::rotate(glm::dmat4(1), radians, up), eye - target);
  return turned;
}

Camera Camera::lookingFrom(std::string_view side, const Box3& bounds, double aspect) const {
  Camera turned = *this;
  turned.target = glm::dvec3(0);
  turned.eye = standardDirection(side, up);
  return turned.fittedTo(bounds, aspect, side == "iso");
}

Camera defaultCamera(const Box3& bounds, double aspect) {
  return Camera{.eye = {0.55, -0.85, 0.65}}.fittedTo(bounds, aspect);
}

View::View(const Camera& camera, const glm::ivec2& pictureSize, const Box3& bounds)
    : rotation(eyeFromModel(camera)), eye(camera.eye), size(pictureSize), orthographic(camera.orthographic) {
  const double distance = glm::distance(camera.eye, camera.target);
  // In powers of two, so that depths round alike when an edit changes the bounds a little.
  const auto rounded = [](double length) { return std::exp2(std::ceil(std::log2(length))); };
  const double extent = rounded(bounds.diagonal() > 0 ? 2 * bounds.diagonal() : distance);
  depthOffset = spareDistanceOf(*this, bounds, distance);
  if (depthOffset > 0) {
    // The line of sight runs through the target, which is known far more exactly here than the eye is.
    eye = camera.target + glm::dvec3(0, 0, distance - depthOffset) * rotation;
    orthographic = true;
  }
  focalPixels = size.y / (2 * camera.halfSlope()) / (orthographic ? distance : 1);
  if (orthographic) {
    const double middle = std::round((bounds.empty() ? distance : -toEye(bounds.centre()).z) * 4 / extent) * extent / 4;
    nearDepth = middle - extent;
    farDepth = middle + extent;
  } else {
    // Reversed floating-point depth loses nothing to a near plane this close.
    nearDepth = 0x1p-21 * std::min(rounded(distance), extent);
  }
  fitSidesToPicture(*this);
  planes[4] = {0, 0, -1, -nearDepth};
  planes[5] = camera.section ? sectionInEyeSpace(*this, *camera.section) : glm::dvec4(0, 0, 0, 1);
}

View View::widened(int pixels) const {
  View wider = *this;
  wider.size += 2 * pixels;
  fitSidesToPicture(wider);
  return wider;
}

glm::dvec2 View::toPixel(const glm::dvec3& inEye) const {
  return glm::dvec2(inEye) * magnification(-inEye.z) + glm::dvec2(size) / 2.0;
}

glm::dvec3 View::unproject(const glm::dvec2& pixel, double depth) const {
  return eye + fromPixel(pixel, depth) * rotation;
}

glm::dmat4 View::projection() const {
  glm::dmat4 matrix(0);
  matrix[0][0] = 2 * focalPixels / size.x;
  matrix[1][1] = 2 * focalPixels / size.y;
  if (orthographic) {
    matrix[2][2] = 1 / (farDepth - nearDepth);
    matrix[3][2] = farDepth / (farDepth - nearDepth);
    matrix[3][3] = 1;
  } else {
    matrix[3][2] = nearDepth;
    matrix[2][3] = -1;
  }
  return matrix;
}

double View::depthFromWindow(double windowDepth) const {
  return orthographic ? between(farDepth, nearDepth, windowDepth) : nearDepth / windowDepth;
}

}  // namespace trimlab
