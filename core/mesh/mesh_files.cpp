#include "core/mesh/mesh_files.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <set>

namespace trimlab {
namespace {

static_assert(std::endian::native == std::endian::little, "STL and glTF are written as they lie in memory");

/// Calls `visit` with each triangle that an instance shows, with the model's normals and still facing outwards.
template <class Visit>
void forEachPlaced(const Model& model, const BodyMesh& mesh, const Instance& instance, const Visit& visit) {
  const glm::dmat3 turn = glm::transpose(glm::inverse(glm::dmat3(instance.modelFromPart)));
  const bool mirrors = glm::determinant(instance.modelFromPart) < 0;
  for (MeshTriangle triangle : mesh.triangles) {
    if (isHidden(model, triangle.face, instance)) continue;
    for (glm::vec3& normal : triangle.normals) normal = glm::normalize(turn * glm::dvec3(normal));
    if (mirrors) {
      std::swap(triangle.vertices.y, triangle.vertices.z);
      std::swap(triangle.normals[1], triangle.normals[2]);
    }
    visit(triangle);
  }
}

/// Gives each vertex of the closed bodies a place of its own among the floats, since a reader joins those that are
/// equal.
class FloatPlaces {
 public:
  glm::vec3 claim(const glm::dvec3& position) {
    glm::vec3 place = glm::vec3(position) + 0.0F;
    // The largest coordinate, whose steps a reader that rounds is the least likely to lose.
    const glm::vec3 sizes = glm::abs(place);
    const int axis = sizes.x >= std::max(sizes.y, sizes.z) ? 0 : (sizes.y >= sizes.z ? 1 : 2);
    const float largest = std::numeric_limits<float>::max();
    for (int step = 0; !taken_.insert({place.x, place.y, place.z}).second && step < mostSteps; ++step)
      place[axis] = place[axis] == 0 ? 1e-12F : std::nextafter(place[axis], largest);
    return place;
  }

 private:
  static constexpr int mostSteps = 64;
  std::set<std::array<float, 3>> taken_;
};

std::string objectNameOf(const Instance& instance, const Body& body, bool hasCompany) {
  std::string name = hasCompany && !body.name.empty() ? instance.name + "/" + body.name : instance.name;
  std::ranges::replace_if(name, [](unsigned char letter) { return letter <= ' ' || letter == '\\'; }, '_');
  return name;
}

class ObjText {
 public:
  explicit ObjText(const ModelMesh& source) : source_(source) {}

  void add(const Instance& instance, const MeshedBody& body, const std::string& name) {
    std::vector<int> vertices(body.mesh.positions.size());
    std::map<std::pair<int, int>, int> normals;
    std::string points, elements;
    const auto addVertex = [&](const glm::dvec3& position) {
      const glm::dvec3 point = transformPoint(instance.modelFromPart, position);
      // Far from the origin, it takes more digits to keep the shape.
      const int digits = glm::length(point) > 1e6 * source_.deflection ? 17 : 12;
      points += fmt::format("v {1:.{0}g} {2:.{0}g} {3:.{0}g}\n", digits, point.x, point.y, point.z);
      return ++vertexCount_;
    };
    forEachPlaced(source_.model, body.mesh, instance, [&](const MeshTriangle& triangle) {
      const bool isFlat = static_cast<bool>(source_.model.faces[triangle.face].mesh);
      elements += 'f';
      for (int i = 0; i < 3; ++i) {
        const glm::vec3& direction = triangle.normals[i];
        int& vertex = vertices[triangle.vertices[i]];
        int& normal = normals[{triangle.face, isFlat ? -1 : triangle.vertices[i]}];
        if (vertex == 0) vertex = addVertex(body.mesh.positions[triangle.vertices[i]]);
        if (normal == 0 || (isFlat && i == 0)) {
          points += fmt::format("vn {:.5f} {:.5f} {:.5f}\n", direction.x, direction.y, direction.z);
          normal = ++normalCount_;
        }
        elements += fmt::format(" {}//{}", vertex, normal);
      }
      elements += '\n';
    });
    for (const std::vector<glm::dvec3>& line : body.lines) {
      elements += 'l';
      for (const glm::dvec3& point : line) elements += fmt::format(" {}", addVertex(point));
      elements += '\n';
    }
    if (!elements.empty()) text += fmt::format("o {}\n{}{}", name, points, elements);
  }

  std::string text = "# trimlab, millimetres\n";

 private:
  const ModelMesh& source_;
  int vertexCount_ = 0;
  int normalCount_ = 0;
};

}  // namespace

std::string encodeStl(const ModelMesh& source, std::vector<std::string>& warnings) {
  std::string bytes = fmt::format("{:<84}", "trimlab, millimetres");
  std::uint32_t count = 0;
  FloatPlaces places;
  double rounding = 0;
  for (const Instance& instance : source.model.instances) {
    for (const auto& [body, lines] : source.parts[instance.part]) {
      const BodyMesh& mesh = body;
      std::vector<std::optional<glm::vec3>> placed(mesh.positions.size());
      forEachPlaced(source.model, mesh, instance, [&](const MeshTriangle& triangle) {
        std::array<glm::vec3, 4> record{};
        for (int i = 0; i < 3; ++i) {
          const glm::dvec3 position = transformPoint(instance.modelFromPart, mesh.positions[triangle.vertices[i]]);
          std::optional<glm::vec3>& place = placed[triangle.vertices[i]];
          if (!place) place = mesh.isClosed ? places.claim(position) : glm::vec3(position);
          record[i + 1] = *place;
          rounding = std::max(rounding, glm::distance(position, glm::dvec3(*place)));
        }
        const glm::dvec3 normal = glm::cross(glm::dvec3(record[2] - record[1]), glm::dvec3(record[3] - record[1]));
        record[0] = glm::length(normal) > 0 ? glm::vec3(glm::normalize(normal)) : triangle.normals[0];
        bytes.append(reinterpret_cast<const char*>(record.data()), sizeof(record)).append(2, '\0');
        ++count;
      });
    }
  }
  if (rounding > source.deflection)
    warnings.push_back(fmt::format(
        "this far from the origin, STL's numbers move its points by up to {:.2g} mm; OBJ and GLB keep them", rounding));
  return bytes.replace(80, sizeof(count), reinterpret_cast<const char*>(&count), sizeof(count));
}

std::string encodeObj(const ModelMesh& source) {
  ObjText obj(source);
  for (const Instance& instance : source.model.instances) {
    const std::vector<Body>& bodies = source.model.parts[instance.part].bodies;
    for (int body = 0; body < sizeOf(bodies) && !instance.hidden; ++body)
      obj.add(instance, source.parts[instance.part][body], objectNameOf(instance, bodies[body], bodies.size() > 1));
  }
  return std::move(obj.text);
}

}  // namespace trimlab
