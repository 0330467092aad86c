#pragma once

#include "cuda/raster/kernel_passes.hpp"
#include "cuda/raster/triangle_setup.hpp"

namespace trimlab::raster {

/// The heads of one `BinLists`.
template <int ListsInBin = BinLists::usualListsInBin>
class BinHeads {
 public:
  explicit BinHeads(Counter& bins) : heads_(bins) {}

  void clear(Processor& processor) const { processor.clear(heads_.span().data, heads_.usedBytes()); }
  BinLists with(const Scratch<BinEntry>& entries) const { return {heads_.span(), entries.span(), ListsInBin}; }

 private:
  Scratch<int, ListsInBin> heads_;
};

/// Runs the kernels that take a frame's triangles, lines and points into the picture and into its bins.
class BinnedPrimitives {
 public:
  BinnedPrimitives(Workspace& work, Counter& bins) : work_(work), bins_(bins) {}

  /// Sizes the arrays, before the workspace runs.
  void prepare(const PictureRequest& request, const KernelPasses& passes, const Geometry& geometry);
  /// `job` has its frame and its grid, and gets the primitives.
  void launch(BlockJob& job);

 private:
  void launchTriangles(BlockJob& job);
  void launchLines(BlockJob& job);
  void launchForms(BlockJob& job);

  Workspace& work_;
  Counter& bins_;

  // Of the frame in hand.
  KernelMesh mesh_;
  LineSource lineSource_;
  DeviceSpan<const PlacedForm> forms_;
  /// The least and the greatest depth of the scene.
  glm::vec2 depths_{0};
  bool hasTrimTest_ = false;
  bool hasDarkLines_ = false;
  int sampleSpread_ = 0;

  Counter vertices_{work_, "vertices"};
  Scratch<ScreenVertex> projected_{vertices_};
  Counter meshTriangles_{work_, "triangles"};
  Scratch<MeshCounts> offsets_{meshTriangles_};
  Counter triangleCount_{work_, "triangles"};
  Scratch<ScreenTriangle> triangles_{triangleCount_};
  Counter triangleEntryCount_{work_, "triangles in bins"};
  Scratch<BinEntry> triangleEntries_{triangleEntryCount_};
  BinHeads<> completeHeads_{bins_};
  BinHeads<> trimmedHeads_{bins_};

  Counter lineCount_{work_, "lines"};
  Scratch<ScreenLine> lines_{lineCount_};
  Scratch<int> firstLineEntries_{lineCount_};
  Counter lineEntryCount_{work_, "lines in bins"};
  Scratch<BinEntry> lineEntries_{lineEntryCount_};
  BinHeads<> lineHeads_{bins_};

  Counter formCount_{work_, "faces drawn from small forms"};
  Scratch<int> firstFormEntries_{formCount_};
  Counter formEntryCount_{work_, "faces in bins"};
  Scratch<BinEntry> formEntries_{formEntryCount_};
  BinHeads<BinForms::slices> formHeads_{bins_};
};

}  // namespace trimlab::raster
