// One table of actions gives the menus, the toolbar, the keys and the help overlay.
#pragma once

#include "ui/editor/file_flow.hpp"
#include "ui/editor/review/properties_panel.hpp"
#include "ui/editor/tree_panel.hpp"
#include "ui/editor/window.hpp"

namespace trimlab {

struct Action {
  std::string menu;
  std::string label;
  /// Such as `Ctrl+Shift+S`; empty if it has no key.
  std::string shortcut;
  std::function<void()> run;
  /// Null if it always is.
  std::function<bool()> enabled;
  std::function<bool()> checked;
  /// For a tool: how to use it.
  std::string help;
};

class Actions {
 public:
  Actions(Workbench& bench, FileFlow& files, TreePanel& tree, PropertiesPanel& properties);

  void press(const KeyPress& press);
  void showMenus();
  /// It takes as many rows as it needs, and returns their height.
  float showToolbar();
  void showHelp();

  bool quitting = false;

 private:
  void addFileActions();
  void addEditActions();
  void addViewActions();
  void addReviewActions(TreePanel& tree, PropertiesPanel& properties);
  void showRecentFiles();

  Workbench& bench_;
  FileFlow& files_;
  std::vector<Action> actions_;
  bool helping_ = false;
};

}  // namespace trimlab
