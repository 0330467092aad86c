// Shades each sample of a block once, and writes the G-buffer.
#pragma once

#include "cuda/raster/vectors/painting.hpp"

TRIMLAB_BEGIN_LANES

using glm::normalize, glm::vec3;
#include "cuda/portable/lighting.inc"

/// The lanes that are still to be lit.
struct UnlitLanes {
  Flags lanes;
  Ints albedos;
  /// The normal.
  Floats x, y, z;

  TRIMLAB_FN Ints lit() const {
    const Floats scale = 1.0F / sqrt(max(x * x + y * y + z * z, 1e-30F));
    const Light light = lightOn(x * scale, y * scale, z * scale);
    return opaqueColoursOf({litChannel(channelOf<0>(albedos), light), litChannel(channelOf<1>(albedos), light),
                            litChannel(channelOf<2>(albedos), light)});
  }
};

/// What the pixels of one vector show.
struct ShadedVector {
  Ints colours;
  Ints faces;
};

/// A vector seldom shows more than two primitives, so it takes each in turn, and gathers nothing.
template <bool Analyses>
TRIMLAB_FN ShadedVector shadeVector(const BlockJob& job, const BlockSamples& samples, int slot, int x, int y) {
  const Ints ids = load(&samples.ids[slot]);
  ShadedVector shaded{static_cast<int>(job.background), GBuffer::noFace};
  UnlitLanes unlit{noLanes(), 0, 0.0F, 0.0F, 1.0F};
  AnalysedLanes analysed(job);
  const bool isWhite = job.frame.paint == glsl::whitePaint;
  for (Flags left = Ints(noId) > ids; any(left);) {
    const int id = samples.ids[slot + firstOf(left)];
    const Flags own = ids == id;
    left = without(left, own);
    if (id >= firstLineId) {
      const ScreenLine& line = job.lines[id - firstLineId];
      const std::uint32_t colour = isWhite && !line.isDarkPoint() ? ~0U : line.litColour() | 0xFF000000;
      shaded.colours = select(own, Ints(static_cast<int>(colour)), shaded.colours);
      shaded.faces = select(own, Ints(line.placement), shaded.faces);
      continue;
    }
    if (id >= firstFormId) {
      shaded.colours = select(own, load(reinterpret_cast<const int*>(&samples.formColours[slot])), shaded.colours);
      shaded.faces = select(own, Ints(id - firstFormId), shaded.faces);
      continue;
    }
    const ScreenTriangle& triangle = job.triangles[id];
    shaded.faces = select(own, Ints(triangle.placement), shaded.faces);
    const bool isAnalysed = Analyses && triangle.placement < job.frame.firstCap;
    shaded.colours = select(own, Ints(static_cast<int>(isWhite ? ~0U : triangle.evenColour)), shaded.colours);
    if ((triangle.evenColour != 0 || isWhite) && !isAnalysed) continue;
    const glm::vec2 origin = triangle.originFor(job.style.sampleShift);
    const Floats offsetX = toFloats(laneColumns() + x) - origin.x, offsetY = toFloats(laneRows() + y) - origin.y;
    if (isAnalysed) {
      analysed.add(triangle, own, offsetX, offsetY);
      continue;
    }
    unlit.lanes = either(unlit.lanes, own);
    unlit.albedos = select(own, Ints(static_cast<int>(triangle.colour)), unlit.albedos);
    unlit.x = select(own, valuesOf(triangle.normal[0], offsetX, offsetY), unlit.x);
    unlit.y = select(own, valuesOf(triangle.normal[1], offsetX, offsetY), unlit.y);
    unlit.z = select(own, valuesOf(triangle.normal[2], offsetX, offsetY), unlit.z);
  }
  if (any(unlit.lanes)) shaded.colours = select(unlit.lanes, unlit.lit(), shaded.colours);
  if (!Analyses && job.frame.hasCaps == 0) return shaded;
  const Floats centreX = toFloats(laneColumns() + x) + 0.5F, centreY = toFloats(laneRows() + y) + 0.5F;
  if (Analyses && any(analysed.lanes))
    shaded.colours = select(analysed.lanes, analysed.colours(shaded.faces, centreX, centreY), shaded.colours);
  shaded.colours = withCapsHatched(job.frame, shaded.colours, shaded.faces, centreX, centreY);
  return shaded;
}

template <bool Analyses>
TRIMLAB_OUTLINED_ON_GPU void shadeBlock(const BlockJob& job, const BlockSamples& samples) {
  const GBuffer images = job.gBuffer;
  const PixelRange pixels = samples.pixels;
  const int stride = job.grid.stride();
  const bool isPerspective = Projection{job.frame}.isPerspective();
  for (int y = pixels.first.y; y <= pixels.last.y; y += vectorHeight) {
    for (int x = pixels.first.x, slot = samples.slotOf(x, y); x <= pixels.last.x; x += vectorWidth, slot += laneCount) {
      const ShadedVector shaded = shadeVector<Analyses>(job, samples, slot, x, y);
      const int index = y * stride + x;
      if (images.colours.isWanted())
        storeRows(shaded.colours, reinterpret_cast<int*>(&images.colours.pixels[index]), stride);
      if (images.faces.isWanted()) storeRows(shaded.faces, &images.faces.pixels[index], stride);
      if (!images.depths.isWanted()) continue;
      const Floats nearness = load(&samples.nearness[slot]);
      const Floats depths = isPerspective ? 1.0F / nearness : 0.0F - nearness;
      storeRows(select(nearness == noNearness, Floats(noDepth), depths), &images.depths.pixels[index], stride);
    }
  }
}

/// The diagnostic views, and shading that is made slow on purpose, take the pixels of triangles one by one.
template <class Test>
TRIMLAB_OUTLINED_ON_GPU void shadeSingly(const BlockJob& job, const Test& test, const BlockSamples& samples) {
  for (int y = samples.pixels.first.y; y <= samples.pixels.last.y; ++y) {
    for (int x = samples.pixels.first.x; x <= samples.pixels.last.x; ++x) {
      const int id = samples.ids[samples.slotOf(x, y)];
      if (id >= firstFormId) continue;
      job.gBuffer.colours.pixels[job.grid.indexOf({x, y})] =
          glsl::packColour(Fragment(job, job.triangles[id], {x, y}).colour(test));
    }
  }
}

TRIMLAB_END_LANES
