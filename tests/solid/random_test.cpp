// Seeded random edits of real parts. `scripts/check-edits` runs the long form, which gives the shares of refusals.
#include <fmt/core.h>

#include "core/io/load.hpp"
#include "core/support/text.hpp"
#include "tests/support/random_edits.hpp"
#include "tests/support/solid_check.hpp"

namespace trimlab {
namespace {

double numberInEnvironment(const char* name, double otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? parseInRange(name, text, 0, 1e6) : otherwise;
}

class RandomEditsOf : public testing::TestWithParam<const char*> {
 protected:
  struct Count {
    int tried = 0;
    int refused = 0;
  };

  void SetUp() override {
    if (!std::filesystem::exists(sharedModel(GetParam()))) GTEST_SKIP() << noSharedModels;
    scene_ = std::make_unique<Scene>(loadScene(sharedModel(GetParam())));
  }

  /// Makes the edits in turn, checks what they leave, and undoes them.
  void runSequence(const std::vector<RandomEdits::Kind>& kinds, int seed, double scale = 1) {
    SCOPED_TRACE(fmt::format("seed {}", seed));
    Scene& scene = *scene_;
    const Model original = scene.model();
    EditHistory history;
    SolidEditor editor(scene, history);
    RandomEdits edits(editor, seed, scale);
    for (const RandomEdits::Kind& kind : kinds) {
      const Model before = scene.model();
      const std::uint64_t state = history.state();
      try {
        (edits.*kind.make)(editor.solidAt(faceOfLargestSolid()));
        ++counts_[kind.name].tried;
      } catch (const RandomEdits::NothingToEdit&) {
        continue;
      } catch (const Refusal& refusal) {
        ++counts_[kind.name].tried;
        ++counts_[kind.name].refused;
        if (std::getenv("TRIMLAB_EDIT_REASONS") != nullptr)
          fmt::print("{}, seed {}: {}\n", kind.name, seed, refusal.what());
        EXPECT_TRUE(scene.model() == before && history.state() == state) << kind.name << " was refused, but changed it";
      }
    }
    // OpenCASCADE's volume of `hand-palm` as it is differs from trimlab's by half of this.
    if (history.canUndo()) {
      EXPECT_TRUE(exportsAsSolid(scene, 1e-4)) << kinds.front().name;
    }
    while (history.canUndo()) history.undo(scene);
    EXPECT_TRUE(scene.model() == original && !scene.isEdited());
  }

  std::map<std::string_view, Count> counts_;

 private:
  int faceOfLargestSolid() const {
    std::vector<int> largest;
    for (const Part& part : scene_->model().parts) {
      for (const Body& body : part.bodies) {
        if (body.kind == BodyKind::solid && body.faces().size() > largest.size()) largest = body.faces();
      }
    }
    return largest.at(0);
  }

  std::unique_ptr<Scene> scene_;
};

TEST_P(RandomEditsOf, EveryKindLeaveASolidOrNothingChanged) {
  runSequence(RandomEdits::kinds(), 1);
  const auto isDone = [](const auto& count) { return count.second.refused == 0; };
  EXPECT_GE(std::ranges::count_if(counts_, isDone), 6) << "so few edits were made that they prove little";
}

TEST_P(RandomEditsOf, DISABLED_ManySequencesLeaveASolidOrNothingChanged) {
  constexpr int length = 5;
  const int sequences = static_cast<int>(numberInEnvironment("TRIMLAB_EDIT_SEQUENCES", 12));
  const int firstSeed = static_cast<int>(numberInEnvironment("TRIMLAB_EDIT_SEED", 100));
  const double scale = numberInEnvironment("TRIMLAB_EDIT_SCALE", 1);
  const char* only = std::getenv("TRIMLAB_EDIT_KIND");
  for (const RandomEdits::Kind& kind : RandomEdits::kinds()) {
    if (only != nullptr && kind.name.find(only) == std::string_view::npos) continue;
    for (int sequence = 0; sequence < sequences; ++sequence)
      runSequence(std::vector(length, kind), firstSeed + sequence, scale);
    const Count& count = counts_[kind.name];
    fmt::print("{:26} {:22} refused {:3} of {:3}\n", GetParam(), kind.name, count.refused, count.tried);
    std::fflush(stdout);
  }
  for (int sequence = 0; sequence < sequences && only == nullptr; ++sequence) {
    std::vector<RandomEdits::Kind> kinds = RandomEdits::kinds();
    std::ranges::shuffle(kinds, std::mt19937(firstSeed + sequence));
    runSequence(kinds, firstSeed + sequence, scale);
  }
}

/// Sequences that reach cases which the short test does not, on a part whose splines meet only roughly.
class RareEditsOf : public RandomEditsOf {
 protected:
  void runFive(std::string_view name, int seed) {
    const std::vector<RandomEdits::Kind> kinds = RandomEdits::kinds();
    runSequence(std::vector(5, *std::ranges::find(kinds, name, &RandomEdits::Kind::name)), seed);
    EXPECT_LT(counts_[name].refused, counts_[name].tried);
  }
};

TEST_P(RareEditsOf, ABoreThatIsSweptFromOppositeItsSeam) {
  for (const int seed : {100, 106}) runFive("move a trim point", seed);
}
TEST_P(RareEditsOf, ABoreWhoseSeamTurnsCrooked) { runFive("move a surface point", 101); }
TEST_P(RareEditsOf, CornersThatLieOffTheirSurfaces) { runFive("nudge a flat face", 105); }

INSTANTIATE_TEST_SUITE_P(Palm, RareEditsOf, testing::Values("hand-palm-onshape.step"));
INSTANTIATE_TEST_SUITE_P(Parts, RandomEditsOf,
                         testing::Values("nist-ctc01-ap242.stp", "nist-ctc02-geom-ap203.stp", "so101-wrist-fusion.step",
                                         "hand-palm-onshape.step"));

}  // namespace
}  // namespace trimlab
