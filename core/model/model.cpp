#include "core/model/model.hpp"

#include <fmt/core.h>

#include <numbers>
#include <numeric>
#include <utility>

namespace trimlab {

std::string_view nameOf(BodyKind kind) {
  constexpr std::array names{"solid", "sheet", "curves"};
  return names.at(static_cast<std::size_t>(kind));
}

std::vector<int> Body::faces() const {
  std::vector<int> all;
  for (const std::vector<int>& shell : shells) all.insert(all.end(), shell.begin(), shell.end());
  return all;
}

void Face::validate() const {
  surface.validate("surface");
  for (int loop = 0; loop < sizeOf(loops); ++loop) {
    for (int curve = 0; curve < sizeOf(loops[loop]); ++curve) {
      loops[loop][curve].curve.validate(fmt::format("loop {}, curve {}", loop, curve));
    }
  }
}

int Model::addPart(std::string name, std::vector<Face> partFaces, BodyKind kind) {
  Part part{std::move(name)};
  for (Face& face : partFaces) {
    part.faces.push_back(sizeOf(faces));
    faces.push_back(std::move(face));
  }
  part.bodies.push_back({.kind = kind, .shells = {part.faces}});
  parts.push_back(std::move(part));
  return sizeOf(parts) - 1;
}

void Model::append(Model other) {
  const int firstFace = sizeOf(faces), firstPart = sizeOf(parts), firstNode = sizeOf(nodes);
  const auto renumber = [&](std::vector<int>& ids) {
    for (int& id : ids) id += firstFace;
  };
  const auto renumbered = [&](const FaceOverrides& overrides) {
    FaceOverrides result;
    for (const auto& [face, change] : overrides) result[face + firstFace] = change;
    return result;
  };
  for (Face& face : other.faces) faces.push_back(std::move(face));
  for (Part& part : other.parts) {
    renumber(part.faces);
    for (Body& body : part.bodies) std::ranges::for_each(body.shells, renumber);
    parts.push_back(std::move(part));
  }
  for (Instance& instance : other.instances) {
    instance.part += firstPart;
    instance.overrides = renumbered(instance.overrides);
    instances.push_back(std::move(instance));
  }
  for (Node& node : other.nodes) {
    if (node.parent != Node::none) node.parent += firstNode;
    if (node.part != Node::none) node.part += firstPart;
    node.overrides = renumbered(node.overrides);
    nodes.push_back(std::move(node));
  }
}

std::int64_t Model::placedFaceCount() const {
  std::int64_t count = 0;
  for (const Instance& instance : instances) count += sizeOf(parts[instance.part].faces);
  return count;
}

std::int64_t Model::placedTrimCurveCount() const {
  std::int64_t count = 0;
  for (const Instance& instance : instances) {
    for (const int face : parts[instance.part].faces) {
      for (const TrimLoop& loop : faces[face].loops) count += sizeOf(loop);
    }
  }
  return count;
}

int Model::highestDegree() const {
  int degree = 0;
  for (const Face& face : faces) {
    degree = std::max({degree, face.surface.knots[0].degree, face.surface.knots[1].degree});
    for (const TrimLoop& loop : face.loops) {
      for (const TrimCurve& trim : loop) degree = std::max(degree, trim.curve.knots.degree);
    }
  }
  return degree;
}

Colour colourOf(const Face& face, const Instance& instance) {
  const Colour steel(0.70F, 0.73F, 0.78F, 1.0F);
  return face.colour.value_or(instance.colour.value_or(steel));
}

std::optional<Colour> ownColourOf(const Model& model, int face, const Instance& instance) {
  const auto change = instance.overrides.find(face);
  return change != instance.overrides.end() && change->second.colour ? change->second.colour : model.faces[face].colour;
}

Colour colourOf(const Model& model, int face, const Instance& instance) {
  return ownColourOf(model, face, instance).value_or(colourOf(model.faces[face], instance));
}

bool isHidden(const Model& model, int face, const Instance& instance) {
  const auto change = instance.overrides.find(face);
  return instance.hidden || model.faces[face].hidden || (change != instance.overrides.end() && change->second.hidden);
}

void revealAll(Model& model) {
  const auto reveal = [](auto& placer) {
    placer.hidden = false;
    for (auto& [face, change] : placer.overrides) change.hidden = false;
  };
  std::ranges::for_each(model.instances, reveal);
  std::ranges::for_each(model.nodes, reveal);
  for (Face& face : model.faces) face.hidden = false;
  for (Part& part : model.parts) {
    for (Body& body : part.bodies) body.hidden = false;
  }
}

void renumberReferences(Model& model, const std::vector<int>& newIds) {
  const auto renumber = [&](std::vector<int>& ids) {
    for (int& id : ids) id = newIds[id];
  };
  for (Part& part : model.parts) {
    renumber(part.faces);
    for (Body& body : part.bodies) std::ranges::for_each(body.shells, renumber);
  }
  const auto renumberOverrides = [&](auto& placer) {
    for (const auto& [face, change] : std::exchange(placer.overrides, {})) placer.overrides[newIds[face]] = change;
  };
  std::ranges::for_each(model.instances, renumberOverrides);
  std::ranges::for_each(model.nodes, renumberOverrides);
}

void dropRemovedFaces(Model& model) {
  const auto forget = [&](auto& placer) {
    std::erase_if(placer.overrides, [&](const auto& entry) {
      return entry.first >= sizeOf(model.faces) || model.faces[entry.first].removed;
    });
  };
  std::ranges::for_each(model.instances, forget);
  std::ranges::for_each(model.nodes, forget);
  std::vector<int> newIds(model.faces.size());
  std::iota(newIds.begin(), newIds.end(), 0);
  for (int place = 0; place < sizeOf(model.faces); ++place) {
    while (place < sizeOf(model.faces) && model.faces[place].removed) {
      newIds[model.faces.size() - 1] = place;
      std::swap(model.faces[place], model.faces.back());
      model.faces.pop_back();
    }
  }
  renumberReferences(model, newIds);
}

TrimLoop polygonLoop(const std::vector<glm::dvec2>& corners) {
  TrimLoop loop;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    loop.push_back({Curve2::line(corners[i], corners[(i + 1) % corners.size()])});
  }
  return loop;
}

TrimLoop rectangleLoop(const Box2& box) {
  return polygonLoop({box.corner(0), box.corner(1), box.corner(3), box.corner(2)});
}

TrimLoop ellipseLoop(const glm::dvec2& centre, const glm::dvec2& radii) {
  Curve2 curve = Curve2::arc(centre, {radii.x, 0}, {0, radii.y}, 0, 2 * std::numbers::pi);
  curve.points.back() = curve.points.front();
  return {{std::move(curve)}};
}

}  // namespace trimlab
