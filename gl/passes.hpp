// A frame of the OpenGL rasteriser as a list of passes. Each says all that it does, so `PassRunner` knows of no modes.
#pragma once

#include <variant>

#include "cuda/rasteriser.hpp"
#include "gl/geometry.hpp"

namespace trimlab {
namespace pass {

// Visibility.

/// Binds the picture and clears it. With an A-buffer, the picture is the G-buffer.
struct Clear {};
/// The same for an image with four samples a pixel.
struct ClearSamples {};
/// From here on, fragments can be added to the A-buffer.
struct OpenABuffer {};
/// The triangles, and the faces that are points.
struct Surfaces {
  DrawStyle style;
  /// Like a line that closes gaps, a point then takes the pixel that it falls in, however far off its centre.
  bool drawsEveryPoint;
};
/// The same triangles as lines.
struct Wires {
  DrawStyle style;
};
/// The plan's boundary in the colours of its faces, which closes the gaps between them.
struct GapLines {
  DrawStyle style;
};
struct DarkEdges {
  DrawStyle style;
};
/// Makes what has been added to the A-buffer visible to later passes.
struct AwaitFragments {};

// Resolving.

/// Adds the pixels along the plan's boundaries and silhouettes to the A-buffer; see `shaders/aa/edges.comp`.
struct EdgeFragments {
  /// Each says how much of its pixel its face covers. Otherwise there are only dark edges and cracks.
  bool covers;
  bool dark;
  bool fillsCracks;
  /// Short lines of crowded faces are left out.
  bool sparesCrowded;
  float halfWidth;
  /// Some faces stand back from others that they lie on.
  bool hasSetbacks;
};
/// Blends the A-buffer into the picture.
struct Composite {
  /// `LayersFromABuffer` follows.
  bool keepsLists;
};
struct AverageSamples {
  bool fillsCracks;
};
struct Fxaa {};

// Depths and face ids, where the G-buffer alone does not have them.

/// Brings in the fragments of the A-buffer that cover their pixel's centre.
struct LayersFromABuffer {};
/// Binds the picture, and clears all but its colours.
struct ClearLayers {};

}  // namespace pass

using Pass = std::variant<pass::Clear, pass::ClearSamples, pass::OpenABuffer, pass::Surfaces, pass::Wires,
                          pass::GapLines, pass::DarkEdges, pass::AwaitFragments, pass::EdgeFragments, pass::Composite,
                          pass::AverageSamples, pass::Fxaa, pass::LayersFromABuffer, pass::ClearLayers>;

struct PassList {
  std::vector<Pass> passes;
  /// The layers that the target needs, for the caller and for the passes.
  Layers layers;
  GeometryNeeds needs;

  /// The first pass of that kind, or null.
  template <class Kind>
  const Kind* find() const {
    for (const Pass& pass : passes) {
      if (const Kind* found = std::get_if<Kind>(&pass)) return found;
    }
    return nullptr;
  }
};

PassList passesFor(const PictureRequest& request, bool isCrowded);

}  // namespace trimlab
