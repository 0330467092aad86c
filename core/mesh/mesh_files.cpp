#include "core/mesh/mesh_files.hpp"

#include <fmt/core.h>
#include <tiny_gltf.h>

#include <bit>
#include <map>
#include <sstream>

#include "core/support/error.hpp"

namespace trimlab {
namespace {

static_assert(std::endian::native == std::endian::little, "STL and glTF are written as they lie in memory");

/// Calls `visit` with each triangle of an instance, in the model's coordinates and still facing outwards.
template <class Visit>
void forEachPlaced(const PartMesh& mesh, const Instance& instance, const Visit& visit) {
  const glm::mat3 turn = glm::transpose(glm::inverse(glm::dmat3(instance.modelFromPart)));
  for (MeshTriangle triangle : mesh.triangles) {
    for (glm::vec3& normal : triangle.normals) normal = glm::normalize(turn * normal);
    if (glm::determinant(instance.modelFromPart) < 0) {
      std::swap(triangle.vertices.y, triangle.vertices.z);
      std::swap(triangle.normals[1], triangle.normals[2]);
    }
    visit(triangle);
  }
}

class GltfBuilder {
 public:
  explicit GltfBuilder(const ModelMesh& source) : source_(source) {
    gltf_.asset.version = "2.0";
    gltf_.asset.generator = "trimlab";
    gltf_.buffers.emplace_back();
    gltf_.scenes.emplace_back().nodes = {0};
    gltf_.defaultScene = 0;
    gltf_.nodes.emplace_back().matrix = {1e-3, 0, 0, 0, 0, 0, -1e-3, 0, 0, 1e-3, 0, 0, 0, 0, 0, 1};
  }

  void add(const Instance& instance) {
    if (source_.parts[instance.part].triangles.empty()) return;
    const auto [entry, isNew] = meshes_.try_emplace({instance.part, keyOf(instance.colour)}, sizeOf(gltf_.meshes));
    if (isNew) addMesh(instance);
    gltf_.nodes[0].children.push_back(sizeOf(gltf_.nodes));
    tinygltf::Node& node = gltf_.nodes.emplace_back();
    node.name = instance.name;
    node.mesh = entry->second;
    if (instance.modelFromPart == glm::dmat4(1)) return;
    for (int i = 0; i < 16; ++i) node.matrix.push_back(instance.modelFromPart[i / 4][i % 4]);
  }

  std::string bytes() {
    std::ostringstream stream;
    if (!tinygltf::TinyGLTF().WriteGltfSceneToStream(&gltf_, stream, false, true))
      throw Error("the glTF writer failed");
    return stream.str();
  }

 private:
  static std::int64_t keyOf(const std::optional<Colour>& colour) {
    return colour ? std::int64_t{glm::packUnorm4x8(*colour)} : -1;
  }

  template <class T>
  int addAccessor(const std::vector<T>& items, int type, int componentType, int target) {
    std::vector<unsigned char>& data = gltf_.buffers[0].data;
    tinygltf::Accessor& accessor = gltf_.accessors.emplace_back();
    accessor.bufferView = sizeOf(gltf_.bufferViews);
    accessor.count = items.size();
    accessor.type = type;
    accessor.componentType = componentType;
    tinygltf::BufferView& view = gltf_.bufferViews.emplace_back();
    view.buffer = 0;
    view.byteOffset = data.size();
    view.byteLength = items.size() * sizeof(T);
    view.target = target;
    const auto* first = reinterpret_cast<const unsigned char*>(items.data());
    data.insert(data.end(), first, first + view.byteLength);
    return sizeOf(gltf_.accessors) - 1;
  }

  /// One vertex for each place on each face, since normals differ across an edge.
  tinygltf::Primitive primitiveOf(const PartMesh& mesh, const std::vector<const MeshTriangle*>& triangles) {
    std::map<std::pair<int, int>, std::uint32_t> known;
    std::vector<glm::vec3> positions, normals;
    std::vector<std::uint32_t> indices;
    Box3 bounds;
    for (const MeshTriangle* triangle : triangles) {
      for (int i = 0; i < 3; ++i) {
        const auto [entry, isNew] = known.try_emplace({triangle->face, triangle->vertices[i]}, positions.size());
        indices.push_back(entry->second);
        if (!isNew) continue;
        bounds.add(glm::dvec3(positions.emplace_back(mesh.positions[triangle->vertices[i]])));
        normals.push_back(triangle->normals[i]);
      }
    }
    tinygltf::Primitive primitive;
    primitive.mode = TINYGLTF_MODE_TRIANGLES;
    primitive.indices = addAccessor(indices, TINYGLTF_TYPE_SCALAR, TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT,
                                    TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER);
    primitive.attributes["NORMAL"] =
        addAccessor(normals, TINYGLTF_TYPE_VEC3, TINYGLTF_COMPONENT_TYPE_FLOAT, TINYGLTF_TARGET_ARRAY_BUFFER);
    primitive.attributes["POSITION"] =
        addAccessor(positions, TINYGLTF_TYPE_VEC3, TINYGLTF_COMPONENT_TYPE_FLOAT, TINYGLTF_TARGET_ARRAY_BUFFER);
    gltf_.accessors.back().minValues = {bounds.min.x, bounds.min.y, bounds.min.z};
    gltf_.accessors.back().maxValues = {bounds.max.x, bounds.max.y, bounds.max.z};
    return primitive;
  }

  int materialOf(const Colour& colour) {
    const auto [entry, isNew] = materials_.try_emplace(keyOf(colour), sizeOf(gltf_.materials));
    if (!isNew) return entry->second;
    const auto linear = [](double srgb) {
      return srgb <= 0.04045 ? srgb / 12.92 : std::pow((srgb + 0.055) / 1.055, 2.4);
    };
    tinygltf::Material& material = gltf_.materials.emplace_back();
    material.pbrMetallicRoughness.baseColorFactor = {linear(colour.r), linear(colour.g), linear(colour.b), colour.a};
    material.pbrMetallicRoughness.metallicFactor = 0;
    material.pbrMetallicRoughness.roughnessFactor = 0.5;
    material.doubleSided = true;
    if (colour.a < 1) material.alphaMode = "BLEND";
    return entry->second;
  }

  /// Instances of a part in different colours have meshes of their own, over the same data.
  void addMesh(const Instance& instance) {
    const Model& model = source_.model;
    std::map<std::int64_t, std::vector<const MeshTriangle*>> byColour;
    for (const MeshTriangle& triangle : source_.parts[instance.part].triangles)
      byColour[keyOf(model.faces[triangle.face].colour)].push_back(&triangle);
    tinygltf::Mesh mesh;
    mesh.name = model.parts[instance.part].name;
    for (const auto& [colour, triangles] : byColour) {
      const auto [entry, isNew] = primitives_.try_emplace({instance.part, colour});
      if (isNew) entry->second = primitiveOf(source_.parts[instance.part], triangles);
      mesh.primitives.push_back(entry->second);
      mesh.primitives.back().material = materialOf(colourOf(model.faces[triangles.front()->face], instance));
    }
    gltf_.meshes.push_back(std::move(mesh));
  }

  const ModelMesh& source_;
  tinygltf::Model gltf_;
  std::map<std::pair<int, std::int64_t>, int> meshes_;
  std::map<std::pair<int, std::int64_t>, tinygltf::Primitive> primitives_;
  std::map<std::int64_t, int> materials_;
};

}  // namespace

ModelMesh::ModelMesh(const Scene& scene, double deflection) : model(scene.model()), parts(model.parts.size()) {
  std::vector<double> stretches(parts.size());
  for (const Instance& instance : model.instances)
    stretches[instance.part] = std::max(stretches[instance.part], greatestStretch(instance.modelFromPart));
  for (int part = 0; part < sizeOf(parts); ++part) {
    if (stretches[part] > 0) parts[part] = meshPart(scene, model.parts[part], deflection / stretches[part]);
  }
}

std::vector<std::string> ModelMesh::warnings() const {
  std::vector<std::string> found;
  for (int part = 0; part < sizeOf(parts); ++part) {
    const int faults = model.parts[part].closed ? parts[part].faultyEdges() : 0;
    if (faults > 0)
      found.push_back(fmt::format("the mesh of '{}' is not watertight at {} edges", model.parts[part].name, faults));
  }
  return found;
}

std::string ModelMesh::toStl() const {
  std::string bytes = fmt::format("{:<84}", "trimlab, millimetres");
  std::uint32_t count = 0;
  for (const Instance& instance : model.instances) {
    const PartMesh& mesh = parts[instance.part];
    forEachPlaced(mesh, instance, [&](const MeshTriangle& triangle) {
      std::array<glm::vec3, 4> record{};
      for (int i = 0; i < 3; ++i)
        record[i + 1] = transformPoint(instance.modelFromPart, mesh.positions[triangle.vertices[i]]);
      const glm::vec3 normal = glm::cross(record[2] - record[1], record[3] - record[1]);
      record[0] = glm::length(normal) > 0 ? glm::normalize(normal) : triangle.normals[0];
      bytes.append(reinterpret_cast<const char*>(record.data()), sizeof(record)).append(2, '\0');
      ++count;
    });
  }
  return bytes.replace(80, sizeof(count), reinterpret_cast<const char*>(&count), sizeof(count));
}

std::string ModelMesh::toObj() const {
  std::string text = "# trimlab, millimetres\n";
  int vertexCount = 0, normalCount = 0;
  for (const Instance& instance : model.instances) {
    std::string name = instance.name;
    std::replace_if(
        name.begin(), name.end(), [](unsigned char letter) { return letter <= ' ' || letter == '\\'; }, '_');
    text += fmt::format("o {}\n", name);
    const PartMesh& mesh = parts[instance.part];
    std::map<int, int> vertices;
    std::map<std::pair<int, int>, int> normals;
    std::string faces;
    forEachPlaced(mesh, instance, [&](const MeshTriangle& triangle) {
      faces += 'f';
      for (int i = 0; i < 3; ++i) {
        const glm::dvec3 point = transformPoint(instance.modelFromPart, mesh.positions[triangle.vertices[i]]);
        const glm::vec3& direction = triangle.normals[i];
        int& vertex = vertices[triangle.vertices[i]];
        int& normal = normals[{triangle.face, triangle.vertices[i]}];
        if (vertex == 0) text += fmt::format("v {:.12g} {:.12g} {:.12g}\n", point.x, point.y, point.z);
        if (normal == 0) text += fmt::format("vn {:.5f} {:.5f} {:.5f}\n", direction.x, direction.y, direction.z);
        if (vertex == 0) vertex = ++vertexCount;
        if (normal == 0) normal = ++normalCount;
        faces += fmt::format(" {}//{}", vertex, normal);
      }
      faces += '\n';
    });
    text += faces;
  }
  return text;
}

std::string ModelMesh::toGlb() const {
  GltfBuilder builder(*this);
  for (const Instance& instance : model.instances) builder.add(instance);
  return builder.bytes();
}

}  // namespace trimlab
