#pragma once

#include <filesystem>
#include <future>

#include "core/solid/editor.hpp"

namespace trimlab {

/// A model in the editor: its edits, its file, and a copy of unsaved edits that outlives a crash.
class OpenModel {
 public:
  /// `name` is a path or a demo's name.
  OpenModel(Scene loaded, const std::string& name);
  ~OpenModel();
  OpenModel(const OpenModel&) = delete;
  OpenModel& operator=(const OpenModel&) = delete;

  const std::string& name() const { return name_; }
  bool isModified() const { return recovered_ || history.state() != savedState_; }
  /// Whether saving can replace the file that it came from without loss.
  bool hasOwnFile() const;
  /// Returns warnings, or throws an Error and keeps the old file. A STEP file is an export: the edits still count as
  /// unsaved.
  std::vector<std::string> save(const std::filesystem::path& path);

  /// Brings the recovery copy up to date, in the background. Throws the Error of an earlier attempt that failed.
  void keepRecoveryCopy();
  /// Whether an editor ended without saving or discarding its edits to this model.
  bool hasRecoveryCopy() const;
  void recover();
  void discardRecoveryCopy();

  Scene scene;
  EditHistory history;
  SolidEditor editor{scene, history};

 private:
  std::filesystem::path recoveryPath() const;

  std::string name_;
  std::uint64_t savedState_ = 0;
  std::uint64_t copiedState_ = 0;
  bool recovered_ = false;
  /// The recovery copy on disk is this editor's own.
  bool ownsCopy_ = false;
  std::future<void> copying_;
};

}  // namespace trimlab
