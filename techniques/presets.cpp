#include "techniques/presets.hpp"

namespace trimlab {

void addPresets(Registry& registry) {
  registry.presets = {{"wu-peters",
                       "Tessellation by slefes, intercept tables spaced by votes, boundary lines, and multisampling",
                       {{"surface", "tess"},
                        {"estimate", "slefe"},
                        {"trim", "table"},
                        {"density", "votes"},
                        {"joint-table", "on"},
                        {"aa", "msaa"},
                        {"msaa-gaps", "lines"}}},
                      {"krishnamurthy",
                       "Packed basis grids, and trim textures",
                       {{"surface", "grid"}, {"layout", "packed"}, {"trim", "texture"}, {"aa", "none"}}},
                      {"schollmeyer",
                       "Pre-tessellated Bézier patches, kd-trees and coverage",
                       {{"surface", "feedback"},
                        {"estimate", "net"},
                        {"trim", "kdtree"},
                        {"chord-band", "off"},
                        {"aa", "coverage"},
                        {"coverage", "search"}}},
                      {"geiger",
                       "Bicubic patches, and trim textures",
                       {{"surface", "bicubic"},
                        {"cubic-reduction", "least-squares"},
                        {"trim", "texture"},
                        {"texture-curves", "cubic"},
                        {"aa", "none"}}},
                      {"abi-ezzi", "Trimmed triangles from Vregions", {{"surface", "vregion"}, {"aa", "none"}}},
                      {"none", "trimlab's defaults", {}}};
  registry.onSoftware = {.surface = "grid", .trim = "cells"};
  registry.onHardware = {.surface = "tess", .trim = "table"};
}

}  // namespace trimlab
