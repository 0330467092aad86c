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
  const std::uint32_t dark = glsl::packColour(glsl::colourOfInk(line.ink));
  const glm::vec2 shift = glm::vec2(job.style.sampleShift) * (1.0F / subpixels);
  line.forEachPixel(samples.pixels, shift, line.darkNearness, [&](const glm::ivec2& pixel, float nearness) {
    nearness = glm::min(nearness, line.darkLimit);
    if (job.style.transparent) {
      const glsl::Node node{0, Projection{job.frame}.depthOf(nearness), dark, glsl::lineKind};
      nodes.add(pixel, {node,
                        {glsl::allSamples, line.ink == glsl::darkInk ? glsl::allSamples : glsl::noSamples},
                        static_cast<std::uint32_t>(firstLineId + index)});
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

TRIMLAB_FN void drawGapLinesOf(const BlockJob& job, const PlacedForm& form, const PixelRange& pixels, float nearest,
                               BlockSamples& samples) {
  const Projection projection{job.frame};
  // A line is pushed back along its ray. Even on the steepest ray of this form, its depth grows by this much.
  const glm::vec2 aside = glm::max(glm::abs(glm::vec2(form.pixels.first) - job.frame.size / 2.0F),
                                   glm::abs(glm::vec2(form.pixels.last) - job.frame.size / 2.0F));
  const float slope = projection.isPerspective() ? (glm::length(aside) + mostFormPixels) / job.frame.focalPixels : 0;
  const float push = -0.95F * glsl::FrameFunctions{job.frame}.pullOfLine({0, 0, -form.leastDepth}, 1, false) /
                     glm::sqrt(1 + slope * slope);
  const auto mayShow = [&](const glm::vec3& from, const glm::vec3& to) {
    return !isHiddenIn(samples, overlapOf(pixelsNear(job.frame, from, to, 0), pixels),
                       projection.nearnessOf({0, 0, glm::max(from.z, to.z) - push}));
  };
  forEachScreenLine({job.frame, false}, form, mayShow, [&](const ScreenLine& line) {
    line.forEachPixel(pixels, glm::vec2(0), line.gapNearness, [&](const glm::ivec2& pixel, float nearness) {
      const int slot = samples.slotOf(pixel.x, pixel.y);
      if (samples.offer(slot, glm::min(nearness, nearest), firstFormId + form.placement))
        samples.formColours[slot] = line.litColour();
    });
  });
}

TRIMLAB_OUTLINED_ON_GPU inline void drawForm(const BlockJob& job, const PlacedForm& form, const PixelRange& pixels,
                                             BlockSamples& samples) {
  // No sample may be nearer than this, so that skipping a hidden form changes nothing.
  const float nearest = Projection{job.frame}.nearnessOf({0, 0, -form.leastDepth});
  if (isHiddenIn(samples, pixels, nearest)) return;
  const int id = firstFormId + form.placement;
  const auto lit = [&](const glm::vec3& normal) {
    return glsl::packColour(glsl::shade(form.colour, glm::normalize(normal + 1e-6F)));
  };
  // A plane has one colour, which is worked out when it first shows.
  std::uint32_t ofPlane = 0;
  FormScanner(job.frame, form, pixels)
      .forEachSample([&](const glm::ivec2& pixel, float nearness, const FormSample& sample) {
        const int slot = samples.slotOf(pixel.x, pixel.y);
        nearness = glm::min(nearness, nearest);
        if (!samples.wouldTake(slot, nearness, id) || !sample.isOnFace()) return;
        samples.offer(slot, nearness, id);
        if (form.isAffine && ofPlane == 0) ofPlane = lit(form.normalOf(0) * (sample.showsOutside ? 1.0F : -1.0F));
        samples.formColours[slot] = form.isAffine ? ofPlane : lit(sample.normal());
      });
  if (job.style.drawsGapLines) drawGapLinesOf(job, form, pixels, nearest, samples);
}

TRIMLAB_OUTLINED_ON_GPU inline void drawDarkLinesOf(const BlockJob& job, const PlacedForm& form,
                                                    const PixelRange& pixels, const BlockSamples& samples,
                                                    NodeWriter& nodes) {
  const glm::vec3 front(0, 0, -form.leastDepth);
  // A line is pulled furthest where its face is seen edge-on. Twice that leaves room for its greater depth.
  const float pull = 2 * glsl::FrameFunctions{job.frame}.pullOfLine(front, 0, true);
  if (isHiddenIn(samples, pixels, Projection{job.frame}.nearnessOf(front + glm::vec3(0, 0, pull)))) return;
  forEachScreenLine({job.frame, true}, form, NearPixels{job.frame, pixels},
                    [&](const ScreenLine& line) { drawDarkLine(job, line, 0, samples, nodes); });
}

TRIMLAB_END_LANES
