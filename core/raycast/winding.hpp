// The reference's own trim test. It starts from a face's curves as the model holds them, and uses nothing that is
// compiled for the techniques that it judges.
#pragma once

#include <span>

#include "core/model/model.hpp"

namespace trimlab {

class WindingTest {
 public:
  WindingTest() = default;
  explicit WindingTest(const Face& face);

  /// How many times the loops together go anticlockwise round the point. With no loops, 1.
  int windingNumber(const glm::dvec2& uv) const;
  bool isInside(const glm::dvec2& uv) const { return windingNumber(uv) % 2 != 0; }
  /// A test that gives the same answers within `window`, and takes no longer there however small that is.
  WindingTest within(const Box2& window) const;
  /// Holds the loops.
  Box2 bounds() const { return nodes_.empty() ? Box2{} : nodes_[1].box; }

 private:
  /// A run of arcs, as a node of a binary heap.
  struct Node {
    Box2 box;
    /// Whether the arcs join up, and then where they start and end.
    bool joined = true;
    glm::dvec2 start{0};
    glm::dvec2 end{0};
  };

  void buildHeap();
  void measure(int node, int first, int last);
  void collect(int node, int first, int last, const Box2& window, WindingTest& local) const;
  void addNear(std::span<const glm::dvec3> arc, const Box2& window, int halvings);
  void addChord(const glm::dvec2& from, const glm::dvec2& to) { arcs_.push_back({{from, 1}, {to, 1}}); }
  int crossings(int node, int first, int last, const glm::dvec2& uv) const;

  /// Rational Bézier curves.
  std::vector<std::vector<glm::dvec3>> arcs_;
  std::vector<Node> nodes_;
  bool hasLoops_ = false;
};

}  // namespace trimlab
