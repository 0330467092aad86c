#include "core/solid/shells.hpp"

#include "core/brep/integrals.hpp"
#include "core/support/disjoint_sets.hpp"

namespace trimlab {
namespace {

struct JoinedShell {
  std::vector<int> faces;
  Box3 bounds;
  /// Negative for a void.
  double volume = 0;
};

/// `faces` keep their order.
std::vector<JoinedShell> joinedShells(const Draft& draft, const std::vector<int>& faces) {
  DisjointSets sets(sizeOf(faces));
  std::vector<int> userOfEdge(draft.edges().size(), -1);
  for (int index = 0; index < sizeOf(faces); ++index) {
    for (const EdgeLoop& loop : draft.loopsOf(faces[index])) {
      for (const EdgeUse& use : loop) {
        if (const int other = std::exchange(userOfEdge[use.edge], index); other >= 0) sets.unite(other, index);
      }
    }
  }
  std::vector<JoinedShell> shells;
  std::map<int, int> shellOfRoot;
  for (int index = 0; index < sizeOf(faces); ++index) {
    const auto [entry, isNew] = shellOfRoot.try_emplace(sets.root(index), sizeOf(shells));
    (isNew ? shells.emplace_back() : shells[entry->second]).faces.push_back(faces[index]);
  }
  return shells;
}

void measureShell(const Draft& draft, JoinedShell& shell) {
  for (const int id : shell.faces) {
    const Face& face = draft.faceOf(id);
    shell.bounds.add(draft.compiledOf(id).bounds);
    shell.volume += integrateFace(face, draft.compiledOf(id), draft.solid().bounds().centre()).volume;
  }
}

std::vector<Body> bodiesOf(const Draft& draft, const Body& old, std::vector<JoinedShell> shells) {
  Body first = old;
  first.shells = {shells.front().faces};
  if (shells.size() == 1) return {first};
  for (JoinedShell& shell : shells) measureShell(draft, shell);
  std::ranges::stable_sort(shells, {}, [](const JoinedShell& shell) { return -shell.volume; });
  std::vector<Body> lumps;
  for (const JoinedShell& shell : shells) {
    if (shell.volume > 0 || lumps.empty()) {
      lumps.push_back(first);
      lumps.back().shells = {shell.faces};
      first.curves.clear();
      continue;
    }
    // A void is in the smallest lump that can hold it.
    int lump = sizeOf(lumps) - 1;
    while (lump > 0 && !(shells[lump].volume > -shell.volume && shells[lump].bounds.contains(shell.bounds.centre())))
      --lump;
    lumps[lump].shells.push_back(shell.faces);
  }
  return lumps;
}

}  // namespace

PartLayout layoutOf(const Draft& draft) {
  PartLayout layout = draft.solid().origin().layout;
  const auto body = layout.bodies.begin() + draft.solid().origin().body;
  std::vector<int> faces = body->faces();
  for (std::vector<int>* list : {&faces, &layout.faces}) {
    std::erase_if(*list, [&](int face) { return draft.isRemoved(face); });
    for (const auto& [id, face] : draft.touched()) {
      if (!draft.solid().faces().contains(id)) list->push_back(id);
    }
  }
  if (faces.empty()) throw Refusal("nothing would be left of the solid");
  std::vector<Body> lumps = bodiesOf(draft, *body, joinedShells(draft, faces));
  *body = std::move(lumps.front());
  layout.bodies.insert(layout.bodies.end(), lumps.begin() + 1, lumps.end());
  return layout;
}

}  // namespace trimlab
