#include "core/solid/attach.hpp"

#include <fmt/core.h>

#include <numbers>

#include "core/nurbs/fit.hpp"
#include "core/solid/corners.hpp"
#include "core/solid/intersection.hpp"

namespace trimlab {
namespace {

/// An edge as the edit carries it, and continued past its ends: round its ellipse, round itself, or straight on.
class CarriedEdge {
 public:
  CarriedEdge(const Edge& edge, const Carry* carry)
      : curve_(edge.curve),
        carry_(carry),
        range_(curve_.spline.knots.start(), curve_.spline.knots.end()),
        isClosed_(edge.vertices.x == edge.vertices.y) {}

  /// The parameters of its ends.
  const glm::dvec2& range() const { return range_; }
  glm::dvec3 carried(const glm::dvec3& point) const { return carry_ != nullptr ? (*carry_)(point) : point; }
  glm::dvec3 at(double t) const { return carried(uncarriedAt(t)); }
  glm::dvec3 slopeAt(double t) const {
    const double nudge = 1e-4 * (range_.y - range_.x);
    return (at(t + nudge) - at(t - nudge)) / (2 * nudge);
  }

  /// Of the nearest point, going downhill from `t`.
  double parameterOf(const glm::dvec3& point, double t) const {
    const double span = range_.y - range_.x, longest = curve_.arc ? 0.5 : (curve_.isLine() ? 1e300 : span / 4);
    for (int attempt = 0; attempt < 30; ++attempt) {
      const glm::dvec3 slope = slopeAt(t);
      const double step = glm::dot(point - at(t), slope) / glm::dot(slope, slope);
      if (!(std::abs(step) > 1e-11 * span)) break;
      t += std::clamp(step, -longest, longest);
    }
    return t;
  }

 private:
  glm::dvec3 uncarriedAt(double t) const {
    if (const std::optional<EllipticArc>& arc = curve_.arc)
      return arc->centre + std::cos(t) * arc->axisX + std::sin(t) * arc->axisY;
    if (isClosed_) t -= (range_.y - range_.x) * std::floor((t - range_.x) / (range_.y - range_.x));
    const double within = std::clamp(t, range_.x, range_.y);
    if (within == t) return curve_.spline.at(t);
    const std::vector<glm::dvec3> end = curve_.spline.derivatives(within, 1);
    return end[0] + (t - within) * end[1];
  }

  const SpaceCurve& curve_;
  const Carry* carry_;
  glm::dvec2 range_;
  bool isClosed_;
};

class Attacher {
 public:
  Attacher(Draft& draft, const Reshaping& reshaping) : draft_(draft), solid_(draft.solid()), reshaping_(reshaping) {}

  void run() {
    std::set<int> edges, vertices = reshaping_.pinnedVertices;
    for (const auto& [face, carry] : reshaping_.carries) edges.merge(solid_.edgesOf(face));
    for (const int edge : edges) {
      vertices.insert({solid_.edges()[edge].vertices.x, solid_.edges()[edge].vertices.y});
      if (!reshaping_.pinnedEdges.contains(edge)) requireStillTangent(edge);
    }
    for (const int vertex : vertices) {
      if (findVertex(vertex)) edges.insert(solid_.edgesAt(vertex).begin(), solid_.edgesAt(vertex).end());
    }
    for (const int edge : edges) {
      if (!reshaping_.pinnedEdges.contains(edge)) findEdge(edge);
    }
  }

 private:
  /// Where an end of an edge is now.
  const glm::dvec3& endOf(int edge, int end) const { return draft_.vertices()[draft_.edges()[edge].vertices[end]]; }

  bool keepsItsEnds(int edge) const {
    const glm::ivec2& old = solid_.edges()[edge].vertices;
    return draft_.edges()[edge].vertices == old && endOf(edge, 0) == solid_.vertices()[old.x] &&
           endOf(edge, 1) == solid_.vertices()[old.y];
  }

  const Carry* carryOf(int face) const {
    const auto carry = reshaping_.carries.find(face);
    return carry == reshaping_.carries.end() ? nullptr : &carry->second;
  }

  CarriedEdge carriedEdge(int edge) const {
    const Carry* first = carryOf(solid_.facesAt(edge).x);
    return {solid_.edges()[edge], first != nullptr ? first : carryOf(solid_.facesAt(edge).y)};
  }

  bool isSmooth(int edge) {
    const auto [entry, isNew] = smooth_.try_emplace(edge);
    if (isNew) entry->second = solid_.isSmooth(edge);
    return entry->second;
  }

  std::string facesNamedAt(int edge) const {
    const glm::ivec2& faces = solid_.facesAt(edge);
    return fmt::format("'{}' and '{}'", solid_.face(faces.x).face.name, solid_.face(faces.y).face.name);
  }

  /// An edge need be no nearer to its surfaces than the file had it.
  double toleranceOf(int edge) {
    const auto [entry, isNew] = tolerances_.try_emplace(edge);
    if (!isNew) return entry->second;
    const glm::ivec2& faces = solid_.facesAt(edge);
    const Intersection old(*solid_.implicit(faces.x), *solid_.implicit(faces.y), solid_.precision());
    return entry->second =
               std::max(1.2 * old.missOf(pointsAlong(solid_.edges()[edge].curve.spline)), 2 * solid_.precision());
  }

  Intersection intersectionAt(int edge, double tolerance, bool isTangent) const {
    return {draft_.surfaceOf(solid_.facesAt(edge).x), draft_.surfaceOf(solid_.facesAt(edge).y), tolerance, isTangent};
  }

  /// Faces that meet at no angle have no intersection to follow, so the edit has to carry both alike.
  void requireStillTangent(int edge) {
    if (solid_.facesAt(edge).x == solid_.facesAt(edge).y || !isSmooth(edge)) return;
    const CarriedEdge carried = carriedEdge(edge);
    std::vector<glm::dvec3> points = pointsAlong(solid_.edges()[edge].curve.spline);
    for (glm::dvec3& point : points) point = carried.carried(point);
    const double tolerance = 2 * toleranceOf(edge) + solid_.leastFeature() / 10;
    if (intersectionAt(edge, tolerance, true).missOf(points) > tolerance)
      throw Refusal(fmt::format("{} are tangent, and would part", facesNamedAt(edge)));
  }

  /// The step of Gauss and Newton's method towards all surfaces at a vertex. A smooth edge gives two of them the same
  /// normal, so there the vertex also keeps to the edge; but only weakly, lest that pull it off a surface.
  glm::dvec3 stepOfVertex(int vertex, const std::vector<int>& edges, const glm::dvec3& point,
                          std::map<int, Contact>& contacts) {
    constexpr double guideWeight = 1e-6, damping = 1e-10;
    glm::dmat3 matrix(damping);
    glm::dvec3 pull(0);
    for (auto& [face, contact] : contacts) {
      contact = draft_.surfaceOf(face).contactOf(point, contact.uv);
      matrix += glm::outerProduct(contact.normal, contact.normal);
      pull -= contact.height * contact.normal;
    }
    for (const int edge : edges) {
      if (!isSmooth(edge)) continue;
      const CarriedEdge guide = carriedEdge(edge);
      const double t = guide.parameterOf(point, guide.range()[solid_.edges()[edge].vertices.x == vertex ? 0 : 1]);
      const glm::dvec3 aside = glm::normalize(glm::cross(guide.slopeAt(t), contacts.at(solid_.facesAt(edge).x).normal));
      if (!std::isfinite(aside.x)) continue;
      matrix += guideWeight * glm::outerProduct(aside, aside);
      pull += guideWeight * glm::dot(guide.at(t) - point, aside) * aside;
    }
    return glm::inverse(matrix) * pull;
  }

  /// Where some of the faces at a vertex meet now, if they do. `edges` are those between them.
  std::optional<glm::dvec3> locate(int vertex, const std::set<int>& faces, const std::vector<int>& edges) {
    const glm::dvec3 old = solid_.vertices()[vertex];
    const bool isPinned = reshaping_.pinnedVertices.contains(vertex);
    glm::dvec3 point = draft_.vertices()[vertex];
    double oldMiss = 0, tolerance = 0;
    for (const int face : faces) {
      if (const Carry* carry = carryOf(face); carry != nullptr && !isPinned && point == old) point = (*carry)(old);
      oldMiss = std::max(oldMiss, solid_.implicit(face)->contactOf(old).distance);
      tolerance = std::max(tolerance, solid_.face(face).face.tolerance / 2);
    }
    std::map<int, Contact> contacts;
    for (const int face : faces) contacts[face] = draft_.surfaceOf(face).contactOf(point);
    const auto miss = [&] { return std::ranges::max(std::views::values(contacts), {}, &Contact::distance).distance; };
    const bool isThere = isPinned || miss() <= oldMiss + solid_.precision() / 100;
    for (int attempt = 0; attempt < 40 && !isThere; ++attempt) {
      const glm::dvec3 step = stepOfVertex(vertex, edges, point, contacts);
      if (!std::isfinite(glm::length(step))) break;
      point += step * std::min(1.0, solid_.size() / 8 / glm::length(step));
      if (glm::length(step) <= solid_.precision() / 100) break;
    }
    if (!(miss() <= std::max(1.5 * oldMiss, tolerance) + 10 * solid_.precision())) return std::nullopt;
    return glm::distance(point, old) <= solid_.precision() / 100 ? old : point;
  }

  /// Returns whether it has moved or split.
  bool findVertex(int vertex) {
    std::set<int> faces;
    for (const int edge : solid_.edgesAt(vertex)) faces.insert({solid_.facesAt(edge).x, solid_.facesAt(edge).y});
    if (const std::optional<glm::dvec3> point = locate(vertex, faces, solid_.edgesAt(vertex))) {
      draft_.moveVertex(vertex, *point);
      return *point != solid_.vertices()[vertex];
    }
    if (!reshaping_.pinnedVertices.contains(vertex) &&
        splitCorner(draft_, vertex, std::bind_front(&Attacher::locate, this, vertex)))
      return true;
    throw Refusal(fmt::format("the {} faces at a corner of '{}' would no longer meet", faces.size(),
                              solid_.face(*faces.begin()).face.name));
  }

  /// Positive where the edge is convex, and near 0 where it is smooth.
  static double convexityOf(const Curve3& curve, const ImplicitSurface& left, const ImplicitSurface& right) {
    const auto [point, tangent] = probeOf(curve);
    return glm::dot(tangent, glm::cross(left.contactOf(point).normal, right.contactOf(point).normal));
  }

  /// The old curve between two parameters, with its control points carried. That is the new one if the edit moves the
  /// edge as a whole, or only shortens it.
  std::optional<SpaceCurve> carriedSpline(int edge, const CarriedEdge& carried, const glm::dvec2& range) const {
    const SpaceCurve& old = solid_.edges()[edge].curve;
    const double slack = 1e-7 * (carried.range().y - carried.range().x);
    if (old.arc || old.isLine() || range.x < carried.range().x - slack || range.y > carried.range().y + slack)
      return std::nullopt;
    const auto snapped = [&](int end) {
      return std::abs(range[end] - carried.range()[end]) <= slack ? carried.range()[end] : range[end];
    };
    SpaceCurve curve = old.cut(snapped(0), snapped(1));
    for (glm::dvec4& point : curve.spline.points) point = {carried.carried(glm::dvec3(point)), point.w};
    return curve;
  }

  /// A seam has only the one surface, which does not say where on it the seam runs. So it stays where the edit takes
  /// it.
  SpaceCurve carriedSeam(int edge, const CarriedEdge& carried, const glm::dvec2& range) const {
    const Curve3& old = solid_.edges()[edge].curve.spline;
    std::vector<double> breaks{range.x};
    const double slack = 1e-6 * (range.y - range.x);
    std::ranges::copy_if(old.knots.breaks(), std::back_inserter(breaks),
                         [&](double t) { return t > range.x + slack && t < range.y - slack; });
    breaks.push_back(range.y);
    return {fitSpaceCurve([&](double t) { return carried.at(t); }, breaks, solid_.precision() / 4)};
  }

  std::vector<glm::dvec3> guessesFor(int edge, const CarriedEdge& carried, const glm::dvec2& range) const {
    const Edge& old = solid_.edges()[edge];
    const glm::dvec3 &start = endOf(edge, 0), &end = endOf(edge, 1);
    const glm::dvec3 startShift = start - carried.at(range.x), endShift = end - carried.at(range.y);
    const int steps = old.curve.isLine() ? 8 : std::clamp(sizeOf(old.curve.spline.points), 24, 96);
    std::vector<glm::dvec3> guesses{start};
    for (int step = 1; step < steps; ++step) {
      const double share = 1.0 * step / steps;
      guesses.push_back(carried.at(between(range.x, range.y, share)) + glm::mix(startShift, endShift, share));
    }
    guesses.push_back(end);
    return guesses;
  }

  /// Where the edge's new ends are along its carried curve.
  glm::dvec2 rangeOf(int edge, const CarriedEdge& carried) const {
    const Edge& old = solid_.edges()[edge];
    glm::dvec2 range;
    for (int end = 0; end < 2; ++end) range[end] = carried.parameterOf(endOf(edge, end), carried.range()[end]);
    if (old.vertices.x == old.vertices.y) return {range.x, range.x + carried.range().y - carried.range().x};
    const double oldSpan = carried.range().y - carried.range().x, speed = glm::length(carried.slopeAt(range.x));
    if (!((range.y - range.x) * speed > std::min(solid_.leastFeature(), oldSpan * speed / 2)))
      throw Refusal(fmt::format("the edge between {} would vanish", facesNamedAt(edge)));
    if (old.curve.arc && range.y - range.x > 2 * std::numbers::pi)
      throw Refusal(fmt::format("the edge between {} would overlap itself", facesNamedAt(edge)));
    return range;
  }

  void findEdge(int edge) {
    const Edge& old = solid_.edges()[edge];
    const glm::ivec2& faces = solid_.facesAt(edge);
    const double tolerance = toleranceOf(edge);
    const Intersection meeting = intersectionAt(edge, tolerance, isSmooth(edge));
    if (keepsItsEnds(edge) && meeting.missOf(pointsAlong(old.curve.spline)) <= tolerance) return;
    const CarriedEdge carried = carriedEdge(edge);
    const glm::dvec2 range = rangeOf(edge, carried);
    const std::vector<glm::dvec3> guesses = guessesFor(edge, carried, range);
    const double slack = 2 * tolerance + solid_.face(faces.x).face.tolerance;
    const auto fits = [&](const std::optional<SpaceCurve>& curve) {
      return curve && glm::distance(curve->spline.startPoint(), guesses.front()) <= slack &&
             glm::distance(curve->spline.endPoint(), guesses.back()) <= slack &&
             meeting.missOf(pointsAlong(curve->spline)) <= 1.5 * tolerance;
    };
    std::optional<SpaceCurve> curve = carriedSpline(edge, carried, range);
    bool isFound = fits(curve);
    if (!isFound && faces.x == faces.y && carryOf(faces.x) != nullptr &&
        !isAnalytic(draft_.surfaceOf(faces.x).kind())) {
      curve = {Curve3::line(guesses.front(), guesses.back())};
      if (!old.curve.isLine() || !fits(curve)) curve = carriedSeam(edge, carried, range);
      isFound = fits(curve);
    }
    if (!isFound) curve = meeting.curveNear(guesses);
    // A corner that the file has off its surfaces leaves no exact curve that ends there.
    if (!curve)
      curve = intersectionAt(edge, slack + solid_.face(faces.y).face.tolerance, isSmooth(edge)).curveNear(guesses);
    // Two walls that are swept anew can come to meet at any angle.
    const bool isPinned =
        reshaping_.pinnedVertices.contains(old.vertices.x) || reshaping_.pinnedVertices.contains(old.vertices.y);
    if (!curve && isPinned) curve = intersectionAt(edge, tolerance, !isSmooth(edge)).curveNear(guesses);
    if (!curve) throw Refusal(fmt::format("{} would no longer meet along their edge", facesNamedAt(edge)));
    if (!isPinned && !isSmooth(edge) &&
        !(convexityOf(old.curve.spline, *solid_.implicit(faces.x), *solid_.implicit(faces.y)) *
              convexityOf(curve->spline, draft_.surfaceOf(faces.x), draft_.surfaceOf(faces.y)) >
          0))
      throw Refusal(fmt::format("{} would pass through each other", facesNamedAt(edge)));
    draft_.setCurve(edge, std::move(*curve));
  }

  Draft& draft_;
  const Solid& solid_;
  const Reshaping& reshaping_;
  std::map<int, bool> smooth_;
  std::map<int, double> tolerances_;
};

}  // namespace

void attachEdges(Draft& draft, const Reshaping& reshaping) { Attacher(draft, reshaping).run(); }

}  // namespace trimlab
