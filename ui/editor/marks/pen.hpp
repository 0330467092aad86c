#pragma once

#include <cstdint>
#include <string>

#include "core/math/box.hpp"

namespace trimlab {

/// Draws over a picture, in the window or in a file. Places are in pixels from the picture's upper left corner, and a
/// colour is four bytes with red in the lowest.
class Pen {
 public:
  /// The height of a line of text.
  virtual double lineHeight() const = 0;
  virtual double widthOf(const std::string& text) const = 0;

  virtual void line(const glm::dvec2& from, const glm::dvec2& to, std::uint32_t colour, double width) = 0;
  virtual void fill(const Box2& box, std::uint32_t colour) = 0;
  /// From its upper left corner.
  virtual void write(const glm::dvec2& place, const std::string& text, std::uint32_t colour) = 0;

 protected:
  ~Pen() = default;
};

}  // namespace trimlab
