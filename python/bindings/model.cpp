#include "python/bindings/bindings.hpp"

namespace trimlab::python {
namespace {

using namespace nb::literals;
using ModelClass = nb::class_<SharedModel>;
using Vector3 = CadModel::Vector3;

/// A member of `CadModel` as one of `SharedModel`.
template <class Result, class... Arguments>
auto reading(Result (CadModel::*member)(Arguments...) const) {
  return [member](const SharedModel& shared, Arguments... arguments) {
    return shared.read([&](const CadModel& model) { return (model.*member)(arguments...); }, Blame::arguments);
  };
}

template <class Result, class... Arguments>
auto editing(Result (CadModel::*member)(Arguments...)) {
  return [member](SharedModel& shared, Arguments... arguments) {
    return shared.edit([&](CadModel& model) { return (model.*member)(arguments...); });
  };
}

/// Python takes it over.
template <class Make>
SharedModel* newModel(Blame blame, const Make& make) {
  return new SharedModel(withoutInterpreter(blame, make));
}

void bindMaking(ModelClass& type) {
  using Options = std::tuple<std::string, std::string, bool, bool, bool>;
  static const auto optionsOf = [](const Options& each) {
    return std::apply([](const auto&... all) { return ReadOptions{all...}; }, each);
  };
  type.def_static(
      "load",
      [](const nb::bytes& name, const Options& options) {
        return newModel(Blame::file, [&, own = stringOf(name)] { return CadModel(own, optionsOf(options)); });
      },
      "name"_a, "options"_a);
  type.def_static(
      "from_bytes",
      [](const nb::bytes& content, const nb::bytes& name, const Options& options) {
        // Bytes cannot change, so they are copied without the interpreter's lock.
        return newModel(Blame::file,
                        [&, view = std::string_view(content.c_str(), content.size()), own = stringOf(name)] {
                          return CadModel::fromBytes(std::string(view), own, optionsOf(options));
                        });
      },
      "content"_a, "name"_a, "options"_a);
  type.def_static(
      "from_faces",
      [](const std::vector<nb::dict>& faces) {
        std::vector<FaceShape> shapes(faces.size());
        std::ranges::transform(faces, shapes.begin(), shapeOfDict);
        return newModel(Blame::arguments, [&] { return CadModel::fromFaces(shapes); });
      },
      "faces"_a);
  type.def_static(
      "from_snapshot",
      [](const nb::bytes& snapshot) {
        return newModel(Blame::file, [own = stringOf(snapshot)] { return CadModel::fromSnapshot(own); });
      },
      "snapshot"_a);
  type.def("snapshot", [](const SharedModel& self) { return bytesOf(self.read(std::mem_fn(&CadModel::snapshot))); });
  type.def("copy", [](const SharedModel& self) { return new SharedModel(self.read(std::mem_fn(&CadModel::copy))); });
  type.def(
      "save",
      [](const SharedModel& self, const nb::bytes& path, const std::optional<double>& deflection) {
        return textsOf(self.read([&, own = stringOf(path)](const CadModel& model) {
          return deflection ? model.save(own, *deflection) : model.save(own);
        }));
      },
      "path"_a, "deflection"_a.none());
}

void bindStructure(ModelClass& type) {
  type.def("name", [](const SharedModel& self) { return textOf(self.read(std::mem_fn(&CadModel::name))); });
  type.def("warnings", [](const SharedModel& self) { return textsOf(self.read(std::mem_fn(&CadModel::warnings))); });
  type.def("face_count", reading(&CadModel::faceCount));
  type.def(
      "face",
      [](const SharedModel& self, int face) {
        return dictOfFace(self.read([&](const CadModel& model) { return model.faces()[face]; }));
      },
      "face"_a);
  type.def("tree", [](const SharedModel& self) {
    nb::list nodes;
    for (const TreeNode& node : self.read(std::mem_fn(&CadModel::tree)))
      nodes.append(
          nb::make_tuple(textOf(node.name), textOf(node.useName), node.parent, node.instance, node.parentFromNode));
    return nodes;
  });
  type.def("instances", [](const SharedModel& self) {
    nb::list instances;
    for (const PartInstance& each : self.read(std::mem_fn(&CadModel::instances)))
      instances.append(nb::make_tuple(textOf(each.name), each.part, each.faces, each.modelFromPart, each.hidden));
    return instances;
  });
}

void bindMeasures(ModelClass& type) {
  type.def("area", reading(&CadModel::area));
  type.def("volume", reading(&CadModel::volume));
  type.def("centre", reading(&CadModel::centre));
  type.def("bounds", reading(&CadModel::bounds));
  type.def("solids", reading(&CadModel::solids));
  type.def("open_edges", reading(&CadModel::open_edges));
  type.def(
      "pick",
      [](const SharedModel& self, const Vector3& origin, const Vector3& direction) -> nb::object {
        const std::optional<CadModel::Hit> hit = reading(&CadModel::pick)(self, origin, direction);
        if (!hit) return nb::none();
        return nb::make_tuple(hit->face, hit->point, hit->normal, hit->uv, hit->instance);
      },
      "origin"_a, "direction"_a);
  type.def(
      "evaluate",
      [](const SharedModel& self, const InputArray<std::int32_t>& faces, const InputArray<double>& uv,
         const InputArray<std::int32_t>& instances) {
        return tupleOfSamples(reading(&CadModel::evaluate)(self, itemsOf(faces), itemsOf(uv), itemsOf(instances)));
      },
      "faces"_a, "uv"_a, "instances"_a);
}

void bindEdits(ModelClass& type) {
  type.def("drill", editing(&CadModel::drill), "point"_a, "direction"_a, "diameter"_a, "depth"_a.none());
  type.def("move_hole", editing(&CadModel::move_hole), "face"_a, "offset"_a, "instance"_a);
  type.def("resize_hole", editing(&CadModel::resize_hole), "face"_a, "diameter"_a);
  type.def("deepen_hole", editing(&CadModel::deepen_hole), "face"_a, "depth"_a.none());
  type.def("remove_hole", editing(&CadModel::remove_hole), "face"_a);
  type.def("offset_face", editing(nb::overload_cast<int, double>(&CadModel::move_face)), "face"_a, "offset"_a);
  type.def("move_face", editing(nb::overload_cast<int, const Vector3&, int>(&CadModel::move_face)), "face"_a,
           "offset"_a, "instance"_a);
  type.def("move_point", editing(&CadModel::move_point), "face"_a, "place"_a, "offset"_a, "instance"_a);
  type.def("move_trim_point", editing(&CadModel::move_trim_point), "face"_a, "loop"_a, "curve"_a, "index"_a, "offset"_a,
           "instance"_a);
  type.def("move_loop", editing(&CadModel::move_loop), "face"_a, "loop"_a, "offset"_a, "instance"_a);
  type.def("cut_hole", editing(&CadModel::cutHole), "face"_a, "u"_a, "v"_a, "radius"_a);
  type.def("undo", editing(&CadModel::undo));
  type.def("redo", editing(&CadModel::redo));
}

}  // namespace

void bindModel(nb::module_& core) {
  ModelClass type(core, "Model");
  bindMaking(type);
  bindStructure(type);
  bindMeasures(type);
  bindEdits(type);
}

}  // namespace trimlab::python
