// The primitives that a block draws one sample at a time.
#pragma once

#include "cuda/raster/vectors/block_samples.hpp"

TRIMLAB_BEGIN_LANES

/// Draws a point, or a line where it closes gaps.
TRIMLAB_FN void drawLine(const BlockJob& job, int index, BlockSamples& samples, NodeWriter& nodes) {
  const ScreenLine line = job.lines[index];
  const bool isPoint = line.kind == ScreenLine::Kind::point;
  const bool isSeenThrough = job.style.transparent && line.colour >> 24 != 255;
  // A line over a transparent face would be blended with it.
  if (!isPoint && (isSeenThrough || !job.style.drawsGapLines)) return;
  const glm::vec2 shift = glm::vec2(job.style.sampleShift) * (1.0F / subpixels);
  line.forEachPixel(samples.pixels, shift, line.gapNearness, [&](const glm::ivec2& pixel, float nearness) {
    if (!isSeenThrough) {
      samples.offer(samples.slotOf(pixel.x, pixel.y), nearness, firstLineId + index);
      return;
    }
    const glsl::Node node{0, Projection{job.frame}.depthOf(nearness), line.litColour(),
                          glsl::wholeKind | line.placement};
    nodes.add(pixel, {node, {glsl::allSamples, glsl::noSamples}, static_cast<std::uint32_t>(firstLineId + index)});
  });
}

/// It is pulled towards the eye, so it changes only colours. `index` matters only where there is transparency.
TRIMLAB_FN void drawDarkLine(const BlockJob& job, const ScreenLine& line, int index, const BlockSamples& samples,
                             NodeWriter& nodes) {
  if (line.kind != ScreenLine::Kind::edge) return;
  const std::uint32_t dark = glsl::packColour(glsl::edgeColour());
  const glm::vec2 shift = glm::vec2(job.style.sampleShift) * (1.0F / subpixels);
  line.forEachPixel(samples.pixels, shift, line.darkNearness, [&](const glm::ivec2& pixel, float nearness) {
    if (job.style.transparent) {
      const glsl::Node node{0, Projection{job.frame}.depthOf(nearness), dark, glsl::lineKind};
      nodes.add(pixel, {node, {glsl::allSamples, glsl::allSamples}, static_cast<std::uint32_t>(firstLineId + index)});
    } else if (nearness > samples.nearness[samples.slotOf(pixel.x, pixel.y)]) {
      job.gBuffer.colours.pixels[job.grid.indexOf(pixel)] = dark;
    }
  });
}

/// Whether the block has something in front of `nearness` at each of those pixels.
TRIMLAB_FN bool isHiddenIn(const BlockSamples& samples, const PixelRange& pixels, float nearness) {
  return holdsForAll(
      pixels, [&](const glm::ivec2& pixel) { return samples.nearness[samples.slotOf(pixel.x, pixel.y)] > nearness; });
}

TRIMLAB_OUTLINED_ON_GPU inline void drawForm(const BlockJob& job, const PlacedForm& form, const PixelRange& pixels,
                                             BlockSamples& samples) {
  // No sample may be nearer than this, so that skipping a hidden form changes nothing.
  const float nearest = Projection{job.frame}.nearnessOf({0, 0, -form.leastDepth});
  if (isHiddenIn(samples, pixels, nearest)) return;
  const auto offer = [&](const glm::ivec2& pixel, float nearness, const auto& colourOf) {
    const int slot = samples.slotOf(pixel.x, pixel.y);
    if (samples.offer(slot, glm::min(nearness, nearest), firstFormId + form.placement))
      samples.formColours[slot] = colourOf();
  };
  FormScanner(job.frame, form, pixels).forEachSample(offer);
  if (!job.style.drawsGapLines) return;
  forEachScreenLine({job.frame, false}, form, [&](const ScreenLine& line) {
    line.forEachPixel(pixels, glm::vec2(0), line.gapNearness, [&](const glm::ivec2& pixel, float nearness) {
      offer(pixel, nearness, [&] { return line.litColour(); });
    });
  });
}

TRIMLAB_OUTLINED_ON_GPU inline void drawDarkLinesOf(const BlockJob& job, const PlacedForm& form,
                                                    const PixelRange& pixels, const BlockSamples& samples,
                                                    NodeWriter& nodes) {
  const glm::vec3 front(0, 0, -form.leastDepth);
  // A line is pulled furthest where its face is seen edge-on. Twice that leaves room for its greater depth.
  const float pull = 2 * glsl::FrameFunctions{job.frame}.pullOfLine(front, 0, true);
  if (isHiddenIn(samples, pixels, Projection{job.frame}.nearnessOf(front + glm::vec3(0, 0, pull)))) return;
  forEachScreenLine({job.frame, true}, form,
                    [&](const ScreenLine& line) { drawDarkLine(job, line, 0, samples, nodes); });
}

TRIMLAB_END_LANES
