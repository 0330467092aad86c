// Hands on the triangles that can be seen. The cones of normals cull whole patches, and this culls the back of the
// rest.
#pragma once

#include "techniques/vregion/kernels/mesh_sinks.hpp"

namespace trimlab::techniques::vregion {

struct MadeTriangles {
  /// Where each strip's triangles start.
  DeviceSpan<const MeshCounts> offsets;
  MeshSpans mesh;

  /// Calls `visit` for each of a strip's triangles, unless all of its corners show the hidden side of a solid.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachSeen(int strip, const Visit& visit) const {
    for (int index = offsets[strip].elements; index < offsets[strip + 1].elements; ++index) {
      const glm::ivec3 corners = mesh.triangles[index];
      if (!(mesh.notes[corners.x].isHidden && mesh.notes[corners.y].isHidden && mesh.notes[corners.z].isHidden))
        visit(corners);
    }
  }
};

struct CountSeenTriangles {
  MadeTriangles made;

  TRIMLAB_HOST_DEVICE int operator()(int strip) const {
    int count = 0;
    made.forEachSeen(strip, [&](const glm::ivec3& /*corners*/) { ++count; });
    return count;
  }
};

struct KeepSeenTriangles {
  MadeTriangles made;
  DeviceSpan<const int> firstSeen;
  DeviceSpan<glm::ivec3> seen;

  TRIMLAB_HOST_DEVICE void operator()(int strip) const {
    int next = firstSeen[strip];
    made.forEachSeen(strip, [&](const glm::ivec3& corners) {
      seen[next++] = isFolded(corners) ? glm::ivec3(corners.x, corners.z, corners.y) : corners;
    });
  }

  /// A triangle with no width in the domain, as in a stitching strip, can run either way round on the screen. It would
  /// be lit from behind if that way disagreed with the normals of all its corners.
  TRIMLAB_HOST_DEVICE bool isFolded(const glm::ivec3& corners) const {
    const VertexNote &a = made.mesh.notes[corners.x], &b = made.mesh.notes[corners.y], &c = made.mesh.notes[corners.z];
    if (a.facesEye != b.facesEye || a.facesEye != c.facesEye) return false;
    const glm::vec3 normal = glm::cross(b.inEye - a.inEye, c.inEye - a.inEye);
    return (made.mesh.orthographic ? normal.z > 0 : glm::dot(normal, a.inEye) < 0) != a.facesEye;
  }
};

}  // namespace trimlab::techniques::vregion
