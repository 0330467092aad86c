#include "core/step/step_text.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "core/support/text.hpp"

namespace trimlab {
namespace {

std::string stepTriple(const glm::dvec3& vector) {
  return fmt::format("({},{},{})", stepNumber(vector.x), stepNumber(vector.y), stepNumber(vector.z));
}

/// The list of multiplicities, and that of the distinct values.
std::array<std::string, 2> stepKnots(const KnotVector& knots) {
  std::vector<std::string> repeats, values;
  for (const double t : knots.breaks(knots.values.front(), knots.values.back())) {
    repeats.push_back(std::to_string(knots.multiplicity(t)));
    values.push_back(stepNumber(t));
  }
  return {"(" + join(repeats, ",") + ")", "(" + join(values, ",") + ")"};
}

bool hasWeights(const std::vector<glm::dvec4>& points) {
  return std::ranges::any_of(points, [](const glm::dvec4& point) { return point.w != 1; });
}

}  // namespace

std::string stepNumber(double value) {
  std::string text = fmt::format("{}", value + 0.0);
  const std::size_t exponent = std::min(text.find('e'), text.size());
  if (exponent < text.size()) text[exponent] = 'E';
  return text.find('.') == std::string::npos ? text.insert(exponent, ".") : text;
}

std::string stepList(const std::vector<StepId>& ids) {
  return ids.empty() ? "()" : fmt::format("(#{})", fmt::join(ids, ",#"));
}

/// Long records go on over several lines, since some readers have little room for one.
StepId StepText::addRecord(std::string_view entity) {
  constexpr std::size_t width = 120;
  text_ += fmt::format("#{} = ", ++last_);
  bool inString = false;
  std::size_t start = 0;
  for (std::size_t at = 0; at < entity.size() && entity.size() > width; ++at) {
    inString = inString != (entity[at] == '\'');
    if (inString || entity[at] != ',' || at - start < width) continue;
    text_.append(entity.substr(start, at + 1 - start)) += "\n  ";
    start = at + 1;
  }
  text_.append(entity.substr(start)) += ";\n";
  return last_;
}

StepId StepText::point(const glm::dvec3& position) { return add("CARTESIAN_POINT('',{})", stepTriple(position)); }
StepId StepText::direction(const glm::dvec3& vector) { return add("DIRECTION('',{})", stepTriple(vector)); }

StepId StepText::placement(const ExactForm& frame) {
  const std::array parts{point(frame.origin), direction(frame.axis), direction(frame.reference)};
  return add("AXIS2_PLACEMENT_3D('',#{},#{},#{})", parts[0], parts[1], parts[2]);
}

StepId StepText::splineCurve(const Curve3& curve) {
  std::vector<StepId> points;
  std::vector<std::string> weights;
  for (const glm::dvec4& control : curve.points) {
    points.push_back(point(glm::dvec3(control)));
    weights.push_back(stepNumber(control.w));
  }
  const std::string shape = fmt::format("{},{},.UNSPECIFIED.,.F.,.F.", curve.knots.degree, stepList(points));
  const std::string knots = fmt::format("{},.UNSPECIFIED.", fmt::join(stepKnots(curve.knots), ","));
  if (!hasWeights(curve.points)) return add("B_SPLINE_CURVE_WITH_KNOTS('',{},{})", shape, knots);
  return add(
      "( BOUNDED_CURVE() B_SPLINE_CURVE({}) B_SPLINE_CURVE_WITH_KNOTS({}) CURVE() GEOMETRIC_REPRESENTATION_ITEM() "
      "RATIONAL_B_SPLINE_CURVE(({})) REPRESENTATION_ITEM('') )",
      shape, knots, join(weights, ","));
}

StepId StepText::curve(const SpaceCurve& curve, bool isTrimmed) {
  const glm::dvec3 start = curve.spline.startPoint(), end = curve.spline.endPoint();
  glm::dvec2 range(0, glm::distance(start, end));
  StepId whole = 0;
  if (const std::optional<EllipticArc>& arc = curve.arc) {
    const double first = glm::length(arc->axisX), second = glm::length(arc->axisY);
    const bool isRound = std::abs(first - second) <= 1e-12 * first, isUpright = !isRound && second > first;
    // Readers expect the longer axis of an ellipse first.
    const StepId frame =
        placement(frameOf(arc->centre, glm::cross(arc->axisX, arc->axisY), isUpright ? arc->axisY : arc->axisX));
    whole = isRound ? add("CIRCLE('',#{},{})", frame, stepNumber(first))
                    : add("ELLIPSE('',#{},{},{})", frame, stepNumber(std::max(first, second)),
                          stepNumber(std::min(first, second)));
    range = glm::dvec2(arc->from, arc->to) - (isUpright ? std::numbers::pi / 2 : 0);
  } else if (curve.isLine() && range.y > 0) {
    const StepId origin = point(start);
    whole = add("LINE('',#{},#{})", origin, add("VECTOR('',#{},1.)", direction((end - start) / range.y)));
  } else {
    return splineCurve(curve.spline);
  }
  if (!isTrimmed) return whole;
  return add("TRIMMED_CURVE('',#{},(PARAMETER_VALUE({})),(PARAMETER_VALUE({})),.T.,.PARAMETER.)", whole,
             stepNumber(range.x), stepNumber(range.y));
}

StepId StepText::splineSurface(const Surface& surface) {
  std::vector<std::string> rows, weightRows;
  for (int i = 0; i < surface.count(0); ++i) {
    std::vector<StepId> points;
    std::vector<std::string> weights;
    for (int j = 0; j < surface.count(1); ++j) {
      points.push_back(point(glm::dvec3(surface.point(i, j))));
      weights.push_back(stepNumber(surface.point(i, j).w));
    }
    rows.push_back(stepList(points));
    weightRows.push_back("(" + join(weights, ",") + ")");
  }
  const std::array u = stepKnots(surface.knots[0]), v = stepKnots(surface.knots[1]);
  const std::string shape = fmt::format("{},{},({}),.UNSPECIFIED.,.F.,.F.,.F.", surface.knots[0].degree,
                                        surface.knots[1].degree, join(rows, ","));
  const std::string knots = fmt::format("{},{},{},{},.UNSPECIFIED.", u[0], v[0], u[1], v[1]);
  if (!hasWeights(surface.points)) return add("B_SPLINE_SURFACE_WITH_KNOTS('',{},{})", shape, knots);
  return add(
      "( BOUNDED_SURFACE() B_SPLINE_SURFACE({}) B_SPLINE_SURFACE_WITH_KNOTS({}) GEOMETRIC_REPRESENTATION_ITEM() "
      "RATIONAL_B_SPLINE_SURFACE(({})) REPRESENTATION_ITEM('') SURFACE() )",
      shape, knots, join(weightRows, ","));
}

StepId StepText::exactSurface(SurfaceKind kind, ExactForm form) {
  if (kind == SurfaceKind::offset)
    return add("OFFSET_SURFACE('',#{},{},.F.)", splineSurface(*form.base), stepNumber(form.radius));
  if (kind == SurfaceKind::extrusion || kind == SurfaceKind::revolution) {
    const StepId profile = curve(*form.profile, true), axis = direction(form.axis);
    if (kind == SurfaceKind::extrusion)
      return add("SURFACE_OF_LINEAR_EXTRUSION('',#{},#{})", profile, add("VECTOR('',#{},1.)", axis));
    return add("SURFACE_OF_REVOLUTION('',#{},#{})", profile,
               add("AXIS1_PLACEMENT('',#{},#{})", point(form.origin), axis));
  }
  if (kind == SurfaceKind::cone) {
    // The standard wants a cone that widens along its axis, with its origin on the side of the face.
    if (form.angle < 0) form.axis = -form.axis;
    form.angle = std::abs(form.angle);
    if (form.radius < 0) form.origin -= std::exchange(form.radius, 0) / std::tan(form.angle) * form.axis;
  }
  const StepId frame = placement(form);
  const std::string radius = stepNumber(std::abs(form.radius));
  if (kind == SurfaceKind::plane) return add("PLANE('',#{})", frame);
  if (kind == SurfaceKind::cylinder) return add("CYLINDRICAL_SURFACE('',#{},{})", frame, radius);
  if (kind == SurfaceKind::cone) return add("CONICAL_SURFACE('',#{},{},{})", frame, radius, stepNumber(form.angle));
  if (kind == SurfaceKind::sphere) return add("SPHERICAL_SURFACE('',#{},{})", frame, radius);
  if (form.radius >= 0 && form.radius < form.tubeRadius)
    return add("DEGENERATE_TOROIDAL_SURFACE('',#{},{},{},.T.)", frame, radius, stepNumber(form.tubeRadius));
  // An inner sheet keeps its negative radius, as SolidWorks writes it. Given the standard's form, OpenCASCADE 8 takes
  // the rest of the torus for the face.
  return add("TOROIDAL_SURFACE('',#{},{},{})", frame, stepNumber(form.radius), stepNumber(form.tubeRadius));
}

StepId StepText::style(const std::optional<Colour>& colour) {
  const Colour key = colour.value_or(Colour(-1));
  StepId& known = styles_[{key.r, key.g, key.b, key.a}];
  if (known != 0) return known;
  if (!colour) return known = add("PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)))");
  const StepId rgb = add("COLOUR_RGB('',{},{},{})", stepNumber(key.r), stepNumber(key.g), stepNumber(key.b));
  const StepId fill = add("FILL_AREA_STYLE('',(#{}))", add("FILL_AREA_STYLE_COLOUR('',#{})", rgb));
  std::vector<StepId> sides{add("SURFACE_STYLE_FILL_AREA(#{})", fill)};
  if (key.a < 1) {
    const StepId clear = add("SURFACE_STYLE_TRANSPARENT({})", stepNumber(1.0 - key.a));
    sides.push_back(add("SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,#{},(#{}))", rgb, clear));
  }
  const StepId usage = add("SURFACE_STYLE_USAGE(.BOTH.,#{})", add("SURFACE_SIDE_STYLE('',{})", stepList(sides)));
  return known = add("PRESENTATION_STYLE_ASSIGNMENT((#{}))", usage);
}

}  // namespace trimlab
