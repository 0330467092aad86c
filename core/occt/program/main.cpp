// trimlab-occt: answers the requests of the trimlab that started it, until that one goes.
#include <poll.h>
#include <sys/resource.h>
#include <unistd.h>

#include <OSD.hxx>
#include <cstdio>
#include <thread>

#include "core/cad/messages.hpp"
#include "core/occt/occt.hpp"
#include "core/occt/work.hpp"
#include "core/support/child_process.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

class Server {
 public:
  explicit Server(const Channel& channel) {
    progress_.changed = [this, &channel] {
      channel.send(pack<double>(progress_.share) += static_cast<char>(Reply::progress));
    };
  }

  std::string answer(std::string message) {
    const auto kind = static_cast<Request>(message.back());
    message.pop_back();
    if (kind == Request::keepFaces) return keepFaces(unpack<KeepFacesRequest>(std::move(message)));
    if (kind == Request::mesh) return mesh(unpack<MeshRequest>(std::move(message)));
    if (kind == Request::evaluate) return evaluate(unpack<EvaluateRequest>(std::move(message)));
    if (kind == Request::split) return split(unpack<SplitRequest>(std::move(message)));
    auto request = unpack<ReadRequest>(std::move(message));
    return pack(readFileWithOcct(std::move(request.file), request.path, progress_));
  }

 private:
  std::string keepFaces(KeepFacesRequest request) {
    if (!request.original.empty()) kept_ = decodeShapes(request.original);
    if (!request.step.empty()) kept_ = readStepFaces(std::move(request.step), request.entities);
    std::vector<bool> isKept(kept_.size());
    for (std::size_t i = 0; i < kept_.size(); ++i) isKept[i] = !kept_[i].IsNull();
    return pack(isKept);
  }

  std::string mesh(const MeshRequest& request) const {
    const ThreadLimit limit(request.threads);
    std::vector<TopoDS_Shape> made(request.made.size()), shapes;
    forEachInParallel(sizeOf(made),
                      [&](int i) { made[i] = translatingFailures([&] { return toOcctFace(request.made[i]); }); });
    auto next = made.begin();
    shapes.reserve(request.kept.size());
    for (const int index : request.kept) shapes.push_back(index < 0 ? *next++ : kept_.at(index));
    return pack(meshShapes(shapes, request.deflection));
  }

  std::string evaluate(EvaluateRequest request) {
    const ThreadLimit limit(request.threads);
    if (!request.surface.points.empty()) evaluated_ = std::move(request.surface);
    return pack(evaluateWithOcct(evaluated_, request.steps, request.cached).back());
  }

  static std::string split(SplitRequest request) {
    const std::vector<TopoDS_Shape> faces = readStepFaces(std::move(request.step), request.entities);
    return pack(splitShapes(faces, request.firstOfSecondSet, request.tolerance));
  }

  LoadProgress progress_;
  std::vector<TopoDS_Shape> kept_;
  Surface evaluated_;
};

/// Ends the process once trimlab has gone, whatever OpenCASCADE is busy with.
void endWithParent() {
  std::thread([] {
    for (pollfd watched{ChildProcess::spawnedSocket, POLLRDHUP, 0}; poll(&watched, 1, -1) < 0;) continue;
    _exit(0);
  }).detach();
}

void serve(const Channel& channel) {
  Server server(channel);
  while (std::optional<std::string> message = channel.receive()) {
    try {
      channel.send(translatingFailures([&] { return server.answer(std::move(*message)); }) +=
                   static_cast<char>(Reply::answer));
    } catch (const std::bad_alloc&) {
      channel.send(std::string("there is not enough memory for it") += static_cast<char>(Reply::error));
    } catch (const std::exception& error) {
      channel.send(std::string(error.what()) += static_cast<char>(Reply::error));
    }
  }
}

}  // namespace
}  // namespace trimlab

int main(int argc, char** argv) try {
  using namespace trimlab;
  if (argc != 2 || argv[1] != helperGreeting) {
    std::fputs("trimlab-occt: it is started by the trimlab that it was built with\n", stderr);
    return 2;
  }
  const rlimit noCoreFile{0, 0};
  setrlimit(RLIMIT_CORE, &noCoreFile);
  // The readers follow null pointers in a damaged entity, and count on this to make that the fault of one entity.
  OSD::SetSignal(false);
  endWithParent();
  serve(Channel(ChildProcess::spawnedSocket));
  _exit(0);
} catch (const std::exception&) {
  return 1;
}
