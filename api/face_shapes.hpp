// Between the API's faces and the model's.
#pragma once

#include <trimlab/face.hpp>

#include "core/compile/compiled_face.hpp"

namespace trimlab {

/// Throws an Error that names the field at fault unless the shape is well formed.
Face faceOfShape(const FaceShape& shape);

/// Of a face that has something to draw.
FaceInfo infoOfFace(const Face& face, const CompiledFace& compiled);

LoopPoints pointsOfLoops(const Face& face);

}  // namespace trimlab
