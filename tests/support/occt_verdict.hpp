// What OpenCASCADE makes of a STEP file.
#pragma once

#include <string>

namespace trimlab {

struct OcctVerdict {
  int solids = 0;
  bool isValid = false;
  /// Each shell of each solid is.
  bool isClosed = true;
  double volume = 0;
  /// The largest of the edges', in millimetres. The reader widens them until the solid is valid.
  double tolerance = 0;
};

/// With `bySpans`, the volume is integrated span by span. That is slower, but without it OpenCASCADE's volume of an
/// extruded spline can be off by parts in a thousand.
OcctVerdict occtVerdictOn(const std::string& text, bool bySpans = false);

}  // namespace trimlab
