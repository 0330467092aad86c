#pragma once

#include "core/measure/distance.hpp"
#include "core/scene/camera.hpp"
#include "ui/editor/marks/pen.hpp"
#include "ui/editor/review/readouts.hpp"

namespace trimlab {

/// One or two picked features, and their measures.
class Dimensions {
 public:
  /// A third feature starts anew.
  void add(const Scene& scene, const Feature& feature);
  bool isEmpty() const { return picks_.empty(); }
  std::vector<Feature> features() const;

  const std::vector<Readout>& readouts() const { return readouts_; }
  /// The chief results, for the status line.
  std::string summary() const;
  void draw(Pen& pen, const View& view) const;

 private:
  struct Picked {
    Feature feature;
    std::string label;
    /// Behind a face.
    std::optional<glm::dvec3> farSide;
    Properties properties;
  };

  void relate(const Scene& scene);

  std::vector<Picked> picks_;
  std::optional<Separation> separation_;
  std::string separationLabel_;
  std::vector<Readout> readouts_;
};

/// Marks a vertex or an edge. A face or a part is tinted instead, as the picture is shown.
void drawFeature(Pen& pen, const View& view, const Feature& feature, std::uint32_t colour);

/// In pixels from the picture's upper left corner. Nothing if the point is behind the eye.
std::optional<glm::dvec2> placeIn(const View& view, const glm::dvec3& inModel);

}  // namespace trimlab
