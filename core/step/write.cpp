#include "core/step/write.hpp"

#include <cmath>

#include "core/model/tree.hpp"
#include "core/scene/measures.hpp"
#include "core/step/strings.hpp"
#include "core/step/write_body.hpp"

namespace trimlab {
namespace {

template <class Plain>
void appendBytes(std::string& key, const Plain& value) {
  key.append(reinterpret_cast<const char*>(&value), sizeof(value));
}

/// A placement in STEP can neither mirror nor scale in a way that most readers heed. This is the part of a transform
/// that does neither, and what is left for the geometry to take.
std::pair<glm::dmat4, glm::dmat4> splitOffRigid(const glm::dmat4& transform, const std::string& name) {
  const double scale = std::cbrt(glm::determinant(transform));
  if (greatestStretch(transform) > std::abs(scale) * (1 + 1e-6))
    throw Error(fmt::format("'{}' is stretched unevenly", name));
  if (std::abs(scale - 1) < 1e-9) return {transform, glm::dmat4(1)};
  // Rounding lets the instances of one mirrored part share it.
  const glm::dmat4 rest(glm::dmat3(std::abs(scale + 1) < 1e-9 ? -1 : scale));
  return {transform * glm::inverse(rest), rest};
}

class ProductWriter {
 public:
  ProductWriter(const Scene& scene, const Model& model) : scene_(scene), model_(model) {
    double uncertainty = 1e-7;
    for (const Face& face : model.faces) uncertainty = std::max(uncertainty, face.tolerance / 2);
    isTessellated_ = std::ranges::any_of(model.faces, [](const Face& face) { return static_cast<bool>(face.mesh); });
    const StepId application =
        text_.add("APPLICATION_CONTEXT('{}')", isTessellated_ ? "managed model based 3d engineering"
                                                              : "core data for automotive mechanical design processes");
    text_.add("APPLICATION_PROTOCOL_DEFINITION('international standard',{},#{})",
              isTessellated_ ? "'ap242_managed_model_based_3d_engineering',2014" : "'automotive_design',2000",
              application);
    productContext_ = text_.add("PRODUCT_CONTEXT('',#{},'mechanical')", application);
    definitionContext_ = text_.add("PRODUCT_DEFINITION_CONTEXT('part definition',#{},'design')", application);
    const std::vector units{text_.add("( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) )"),
                            text_.add("( NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.) )"),
                            text_.add("( NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT() )")};
    const StepId accuracy =
        text_.add("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),#{},'distance_accuracy_value','')",
                  stepNumber(std::min(uncertainty, 0.1)), units[0]);
    space_ = text_.add(
        "( GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#{})) "
        "GLOBAL_UNIT_ASSIGNED_CONTEXT({}) REPRESENTATION_CONTEXT('','3D') )",
        accuracy, stepList(units));
    origin_ = text_.placement({});
  }

  /// A product can only be placed within another, so roots that are moved get one above them.
  void writeTree(const std::vector<Node>& nodes, const std::string& name) {
    const std::vector<std::vector<int>> children = childrenOf(nodes);
    const auto isInPlace = [&](int root) { return nodes[root].parentFromNode == glm::dmat4(1); };
    const bool needsTop = !std::ranges::all_of(children.back(), isInPlace);
    std::vector<Use> roots;
    for (const int root : children.back()) roots.push_back(writeNode(nodes, children, root, {}));
    if (needsTop) writeProduct(name, std::nullopt, roots);
  }

  std::map<int, std::vector<StepId>> writePartsAlone(int faceCount) {
    for (int part = 0; part < sizeOf(model_.parts); ++part) {
      const Part& own = model_.parts[part];
      const auto hasForm = [&](int face) { return model_.faces[face].form.has_value(); };
      const bool isExact = !own.edges.empty() || std::ranges::any_of(own.faces, hasForm);
      if (isExact && !own.faces.empty() && own.faces.front() < faceCount) writeProduct("", Instance{.part = part}, {});
    }
    return faces_;
  }

  /// Faces that were not written, each with its part.
  const std::map<int, int>& leftOut() const { return leftOut_; }

  std::string finish(const std::string& name) {
    if (!styled_.empty())
      text_.add("MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',{},#{})", stepList(styled_), space_);
    if (!invisible_.empty()) text_.add("INVISIBILITY({})", stepList(invisible_));
    for (const auto& [layer, items] : layers_)
      text_.add("PRESENTATION_LAYER_ASSIGNMENT({},'',{})", encodeStepString(layer), stepList(items));
    return fmt::format(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME({},'',(''),(''),'trimlab','trimlab','');\n"
        "FILE_SCHEMA(('{}'));\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
        encodeStepString(name),
        isTessellated_ ? "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }"
                       : "AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }",
        text_.text());
  }

 private:
  struct Product {
    StepId definition;
    StepId shape;
  };
  struct Use {
    Product product;
    std::string name;
    glm::dmat4 parentFromProduct;
  };

  /// Few readers heed a style for one instance, so a part that looks different there is a product of its own.
  /// `above` has what the node inherits, and the transform that its parent left over.
  Use writeNode(const std::vector<Node>& nodes, const std::vector<std::vector<int>>& children, int index,
                const Instance& above) {
    const Node& node = nodes[index];
    const std::string& name =
        node.part != Node::none && !model_.parts[node.part].name.empty() && children[index].empty()
            ? model_.parts[node.part].name
            : node.name;
    const auto [rigid, rest] = splitOffRigid(above.modelFromPart * node.parentFromNode, name);
    const Instance look{
        "", node.part, rest, node.colour ? node.colour : above.colour, node.hidden || above.hidden, node.overrides};
    std::vector<Use> uses;
    std::string key = name + '\0';
    for (const int child : children[index]) {
      const Use& use = uses.emplace_back(writeNode(nodes, children, child, look));
      appendBytes(key, use.product);
      appendBytes(key, use.parentFromProduct);
      key += use.name + '\0';
    }
    if (node.part != Node::none) key += fmt::format("{} {} {}", node.part, look.hidden, rest[0][0]);
    if (node.part != Node::none) appendBytes(key, look.colour.value_or(Colour(-1)));
    for (const auto& [face, change] : node.overrides) {
      key += fmt::format(" {} {}", face, change.hidden);
      appendBytes(key, change.colour.value_or(Colour(-1)));
    }
    const auto known = products_.find(key);
    const Product product = known != products_.end() ? known->second : products_[key] = writeProduct(name, look, uses);
    return {product, node.instanceName.empty() && node.name != name ? node.name : node.instanceName, rigid};
  }

  void addStyle(StepId item, const std::optional<Colour>& colour, bool hidden, const std::vector<std::string>& layers) {
    for (const std::string& layer : layers) layers_[layer].push_back(item);
    if (!colour && !hidden) return;
    styled_.push_back(text_.add("STYLED_ITEM('',(#{}),#{})", text_.style(colour), item));
    if (hidden) invisible_.push_back(styled_.back());
  }

  std::vector<WrittenItem> writePart(const Instance& look) {
    std::vector<WrittenItem> items;
    const Part& part = model_.parts[look.part];
    for (const Body& body : part.bodies) {
      const std::vector<int> faces = drawableFaces(scene_, body);
      const WrittenBody written = writeBody(text_, model_, part, body, faces, look.modelFromPart);
      for (const int face : faces) {
        if (!written.faces.contains(face)) leftOut_[face] = look.part;
      }
      const bool allHidden = faces.empty()
                                 ? body.hidden || look.hidden
                                 : std::ranges::all_of(faces, [&](int face) { return isHidden(model_, face, look); });
      // A colour that all faces have is the body's.
      const std::optional<Colour> first = faces.empty() ? std::nullopt : ownColourOf(model_, faces.front(), look);
      const bool isShared =
          first && std::ranges::all_of(faces, [&](int face) { return ownColourOf(model_, face, look) == first; });
      for (const WrittenItem& item : written.items)
        addStyle(items.emplace_back(item).id, isShared ? first : look.colour, allHidden, body.layers);
      for (const auto& [face, pieces] : written.faces) {
        faces_[face] = pieces;
        for (const StepId piece : pieces)
          addStyle(piece, isShared ? std::nullopt : ownColourOf(model_, face, look),
                   !allHidden && isHidden(model_, face, look), model_.faces[face].layers);
      }
    }
    return items;
  }

  Product writeProduct(const std::string& name, const std::optional<Instance>& look, const std::vector<Use>& uses) {
    const std::string written = encodeStepString(name);
    const StepId product = text_.add("PRODUCT({0},{0},'',(#{1}))", written, productContext_);
    text_.add("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#{}))", product);
    const StepId definition =
        text_.add("PRODUCT_DEFINITION('design','',#{},#{})",
                  text_.add("PRODUCT_DEFINITION_FORMATION('','',#{})", product), definitionContext_);
    std::vector<StepId> places{origin_};
    for (const Use& use : uses) {
      const glm::dmat4& at = use.parentFromProduct;
      places.push_back(text_.placement(frameOf(glm::dvec3(at[3]), glm::dvec3(at[2]), glm::dvec3(at[0]))));
    }
    const StepId shape = text_.add("SHAPE_REPRESENTATION({},{},#{})", written, stepList(places), space_);
    text_.add("SHAPE_DEFINITION_REPRESENTATION(#{},#{})", text_.add("PRODUCT_DEFINITION_SHAPE('','',#{})", definition),
              shape);
    const std::vector<WrittenItem> items =
        look && look->part != Node::none ? writePart(*look) : std::vector<WrittenItem>();
    for (std::size_t first = 0, end = 0; first < items.size(); first = end) {
      std::vector<StepId> ids;
      for (; end < items.size() && items[end].representation == items[first].representation; ++end)
        ids.push_back(items[end].id);
      const StepId holder =
          text_.add("{}_SHAPE_REPRESENTATION('',{},#{})", items[first].representation, stepList(ids), space_);
      text_.add("SHAPE_REPRESENTATION_RELATIONSHIP('','',#{},#{})", shape, holder);
    }
    for (int i = 0; i < sizeOf(uses); ++i) {
      const StepId usage = text_.add("NEXT_ASSEMBLY_USAGE_OCCURRENCE('{}',{},'',#{},#{},$)", ++usages_,
                                     encodeStepString(uses[i].name), definition, uses[i].product.definition);
      const StepId how = text_.add("ITEM_DEFINED_TRANSFORMATION('','',#{},#{})", origin_, places[i + 1]);
      const StepId relationship = text_.add(
          "( REPRESENTATION_RELATIONSHIP('','',#{},#{}) REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{}) "
          "SHAPE_REPRESENTATION_RELATIONSHIP() )",
          uses[i].product.shape, shape, how);
      text_.add("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{},#{})", relationship,
                text_.add("PRODUCT_DEFINITION_SHAPE('','',#{})", usage));
    }
    return {definition, shape};
  }

  const Scene& scene_;
  const Model& model_;
  StepText text_;
  bool isTessellated_ = false;
  StepId productContext_ = 0;
  StepId definitionContext_ = 0;
  StepId space_ = 0;
  StepId origin_ = 0;
  int usages_ = 0;
  /// By all that makes one differ from another.
  std::map<std::string, Product> products_;
  std::vector<StepId> styled_;
  std::vector<StepId> invisible_;
  std::map<std::string, std::vector<StepId>> layers_;
  std::map<int, std::vector<StepId>> faces_;
  std::map<int, int> leftOut_;
};

}  // namespace

std::string encodeStep(const Scene& scene, const std::string& name, std::vector<std::string>& warnings) {
  const Model model = scene.savedModel();
  ProductWriter writer(scene, model);
  writer.writeTree(treeOf(model), name);
  for (const auto& [face, part] : writer.leftOut())
    warnings.push_back(fmt::format("'{}' of '{}' is left out: its edges are too short to tell from a point",
                                   model.faces[face].name, model.parts[part].name));
  return writer.finish(name);
}

StepOfFaces encodeFaces(const Scene& scene, int faceCount) {
  const Model model = scene.savedModel();
  ProductWriter writer(scene, model);
  StepOfFaces result{{}, writer.writePartsAlone(faceCount)};
  result.text = writer.finish("");
  return result;
}

}  // namespace trimlab
