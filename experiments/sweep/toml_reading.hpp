// Reads values from the nodes of a sweep file. Whatever is not as it should be throws a `Mistake` with its line.
#pragma once

#include <toml++/toml.h>

#include <optional>
#include <string>
#include <vector>

#include "core/support/error.hpp"

namespace trimlab::reading {

using Node = toml::node;

struct Mistake {
  unsigned line;
  std::string cause;
};

[[noreturn]] void fail(const Node& node, std::string cause);

/// Gives a UsageError of `work` the node's line.
template <class Work>
auto at(const Node& node, const Work& work) {
  try {
    return work();
  } catch (const UsageError& error) {
    fail(node, error.what());
  }
}

void requireKnown(const Node& node, std::string_view what, const std::string& name,
                  const std::vector<std::string>& known);

using Entries = std::vector<std::pair<std::string, const Node*>>;
/// Of a table, in the order of the file.
Entries entriesOf(const Node& node);
/// The same, if all their names are known.
Entries entriesOf(const Node& node, const std::vector<std::string>& known, std::string_view what);

/// The entries of a list, or else the node itself; nothing for null.
std::vector<const Node*> itemsOf(const Node* node);
/// As a flag would have it.
std::string textOf(const Node& node, std::string_view separator = ",");

// These take a node that is known to be a table.
inline const Node* nodeIn(const Node& table, std::string_view key) { return table.as_table()->get(key); }
/// With no `standard`, the key must be there.
std::string textIn(const Node& table, const char* key, const std::optional<std::string>& standard = {});
bool flagIn(const Node& table, const char* key, bool standard);

}  // namespace trimlab::reading
