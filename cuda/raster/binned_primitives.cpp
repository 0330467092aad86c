#include "cuda/raster/binned_primitives.hpp"

namespace trimlab::raster {
namespace {

LineSource lineSourceOf(const PictureRequest& request, const KernelPasses& passes, const Geometry& geometry) {
  const KernelMesh& mesh = geometry.kernelMesh;
  const Planner* plan = geometry.plan;
  LineSource source{.showsNormals = request.show == "normals"};
  if (plan == nullptr) {
    source.vertices = mesh.vertices;
    if (passes.drawsDarkLines()) source.pairs = mesh.edges;
    source.eyeFromVertex = mesh.eyeFromVertex;
    source.isMoved = true;
    source.points = mesh.points;
    source.drawsEveryPoint = true;
    return source;
  }
  source.vertices = plan->lineVertices().span();
  if (passes.drawsLines()) source.pairs = plan->lines().usedSpan();
  source.points = plan->culler().facePoints().usedSpan();
  source.clipsPoints = true;
  source.drawsEveryPoint = request.boundary;
  return source;
}

}  // namespace

void BinnedPrimitives::prepare(const PictureRequest& request, const KernelPasses& passes, const Geometry& geometry) {
  mesh_ = geometry.kernelMesh;
  lineSource_ = lineSourceOf(request, passes, geometry);
  hasTrimTest_ = geometry.kernelTrimTest != nullptr;
  hasDarkLines_ = passes.drawsDarkLines();
  sampleSpread_ = passes.samples.size() > 1 ? subpixels / 2 : 0;

  vertices_.fix(mesh_.vertexCount());
  meshTriangles_.fix(mesh_.triangles.size);
  triangleCount_.expect(1.1 * mesh_.triangles.size);
  // A long, thin triangle counts all the bins of its box.
  triangleEntryCount_.expect(3.0 * mesh_.triangles.size + 64.0 * bins_.value());
  lineCount_.fix(lineSource_.pairs.size + lineSource_.points.size);
  lineEntryCount_.expect(2.0 * lineCount_.value() + 32.0 * bins_.value());

  forms_ = geometry.plan != nullptr ? geometry.plan->culler().forms() : DeviceSpan<const PlacedForm>();
  formCount_.fix(forms_.size);
  formEntryCount_.expect(4.0 * forms_.size);
  const double middle = -request.view.toEye(request.scene.bounds().centre()).z,
               reach = request.scene.bounds().diagonal() / 2;
  depths_ = {middle - reach, middle + reach};
}

void BinnedPrimitives::launch(BlockJob& job) {
  launchTriangles(job);
  launchLines(job);
  launchForms(job);
}

void BinnedPrimitives::launchTriangles(BlockJob& job) {
  completeHeads_.clear(work_.processor());
  trimmedHeads_.clear(work_.processor());
  job.triangles = triangles_.span();
  job.completeLists = completeHeads_.with(triangleEntries_);
  job.trimmedLists = trimmedHeads_.with(triangleEntries_);
  const ProjectedMesh source{job.frame, job.grid, mesh_, projected_.span(), sampleSpread_};
  work_.launch("project vertices", vertices_, ProjectVertices{job.frame, mesh_, projected_.span()});
  work_.sum("count triangle pieces", meshTriangles_, CountTrianglePieces{source}, offsets_.span(),
            MeshTotals{triangleCount_.slot(), triangleEntryCount_.slot()});
  work_.launch("write screen triangles", meshTriangles_,
               WriteScreenTriangles{source, job.tiles, job.looks, hasTrimTest_, offsets_.span(), triangles_.span(),
                                    job.completeLists, job.trimmedLists});
}

void BinnedPrimitives::launchLines(BlockJob& job) {
  if (lineCount_.value() == 0) return;
  lineHeads_.clear(work_.processor());
  job.lines = lines_.span();
  job.lineLists = lineHeads_.with(lineEntries_);
  work_.sum("set up lines", lineCount_, SetUpLines{job.frame, job.grid, lineSource_, hasDarkLines_, lines_.span()},
            firstLineEntries_.span(), lineEntryCount_.slot());
  work_.launch(
      "bin lines", lineCount_,
      BinLines<ScreenLine>{job.grid, lines_.span(), lineCount_.extent(), firstLineEntries_.span(), job.lineLists});
}

void BinnedPrimitives::launchForms(BlockJob& job) {
  if (forms_.size == 0) return;
  formHeads_.clear(work_.processor());
  job.forms = {forms_, formHeads_.with(formEntries_)};
  work_.sum("count bins of forms", formCount_, CountFormBins{job.grid, forms_}, firstFormEntries_.span(),
            formEntryCount_.slot());
  work_.launch("bin forms", formCount_, BinForms{job.grid, job.forms, depths_, firstFormEntries_.span()});
}

}  // namespace trimlab::raster
