#include "techniques/presets.hpp"

namespace trimlab {

void addPresets(Registry& registry) {
  registry.presets = {{"wu-peters",
                       "Tessellation shaders, intercept tables spaced by votes, and multisampling",
                       {{"surface", "tess"}, {"trim", "table"}, {"density", "votes"}, {"aa", "msaa"}}},
                      {"krishnamurthy",
                       "Packed basis grids, and trim textures",
                       {{"surface", "grid"}, {"layout", "packed"}, {"trim", "texture"}, {"aa", "none"}}},
                      {"schollmeyer",
                       "Pre-tessellated Bézier patches, kd-trees and coverage",
                       {{"surface", "feedback"}, {"trim", "kdtree"}, {"aa", "coverage"}, {"coverage", "search"}}},
                      {"geiger",
                       "Bicubic patches, and trim textures",
                       {{"surface", "bicubic"}, {"trim", "texture"}, {"texture-curves", "cubic"}, {"aa", "none"}}},
                      {"abi-ezzi", "Trimmed triangles from Vregions", {{"surface", "vregion"}, {"aa", "none"}}},
                      {"none", "trimlab's defaults", {}}};
  registry.onSoftware = {.surface = "grid", .trim = "cells"};
  registry.onHardware = {.surface = "tess", .trim = "table"};
}

}  // namespace trimlab
