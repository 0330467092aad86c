#include "tests/support/primitives.hpp"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <Message.hxx>
#include <STEPControl_Writer.hxx>
#include <glm/gtc/matrix_transform.hpp>

#include "core/io/load.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

Model modelOfShape(const TopoDS_Shape& shape) {
  const TemporaryFolder folder;
  Message::DefaultMessenger()->ChangePrinters().Clear();
  STEPControl_Writer writer;
  writer.Transfer(shape, STEPControl_AsIs);
  writer.Write((folder / "shape.step").c_str());
  return loadScene(folder / "shape.step").model();
}

}  // namespace

Model cylinderModel(double radius, double height) { return modelOfShape(BRepPrimAPI_MakeCylinder(radius, height)); }
Model coneModel(double bottomRadius, double topRadius, double height) {
  return modelOfShape(BRepPrimAPI_MakeCone(bottomRadius, topRadius, height));
}
Model sphereModel(double radius) { return modelOfShape(BRepPrimAPI_MakeSphere(radius)); }
Model torusModel(double ringRadius, double tubeRadius) {
  return modelOfShape(BRepPrimAPI_MakeTorus(ringRadius, tubeRadius));
}
Model tubeModel(double outerRadius, double innerRadius, double height) {
  return modelOfShape(BRepAlgoAPI_Cut(BRepPrimAPI_MakeCylinder(outerRadius, height).Shape(),
                                      BRepPrimAPI_MakeCylinder(innerRadius, height).Shape()));
}

Model movedBy(Model model, const glm::dmat4& transform) {
  model.nodes.clear();
  for (Instance& instance : model.instances) instance.modelFromPart = transform * instance.modelFromPart;
  return model;
}

Model movedBy(Model model, const glm::dvec3& offset) {
  return movedBy(std::move(model), glm::translate(glm::dmat4(1), offset));
}

Scene sceneOf(std::vector<Model> models) {
  Model all;
  for (Model& model : models) all.append(movedBy(std::move(model), glm::dvec3(0)));
  return Scene(std::move(all));
}

Scene instancesOf(const std::string& source, int side) {
  Model model = loadScene(source).model();
  const double pitch = 0.7 * Scene(model).bounds().diagonal();
  const Instance first = model.instances[0];
  for (int place = 1; place < side * side; ++place) {
    glm::dmat4& transform = model.instances.emplace_back(first).modelFromPart;
    if (place % 3 == 0) transform[0] = -transform[0];
    transform[3] += glm::dvec4(glm::ivec4(place % side, place / side, place % 2, 0)) * pitch;
  }
  return Scene(std::move(model));
}

}  // namespace trimlab
