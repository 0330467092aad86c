#include "core/cad/splitter.hpp"

#include "core/cad/helper.hpp"
#include "core/cad/messages.hpp"
#include "core/step/write.hpp"

namespace trimlab {

OcctSplitter::OcctSplitter() = default;
OcctSplitter::~OcctSplitter() = default;

SplitFaces OcctSplitter::split(const Scene& scene, double tolerance) {
  constexpr double patienceSeconds = 60;
  StepOfFaces written = encodeFaces(scene, sizeOf(scene.model().faces));
  const SplitRequest request{std::move(written.text), std::move(written.faces), scene.model().parts.at(1).faces.front(),
                             tolerance};
  // After a failure, the next call starts another.
  std::unique_ptr<OcctHelper> helper = helper_ ? std::move(helper_) : std::make_unique<OcctHelper>();
  LoadProgress unwatched;
  auto split =
      unpack<SplitFaces>(helper->ask(pack(request) += static_cast<char>(Request::split), patienceSeconds, unwatched));
  helper_ = std::move(helper);
  return split;
}

}  // namespace trimlab
