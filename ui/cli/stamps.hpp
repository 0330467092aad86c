// How a batch knows what is done. Each file that it writes gets a stamp of what it was made from, in an extended
// attribute, so that the folder holds nothing but what was asked for.
#pragma once

#include <string>

namespace trimlab {

/// Changes with a file's size and time. It is empty for what is no file.
std::string versionOfFile(const std::string& path);

/// Does nothing on a file system that has no such attributes.
void stampFile(const std::string& path, const std::string& stamp);

/// Whether the file is there, is not empty, and has that stamp. One with none has to be no older than `source`.
bool isUpToDate(const std::string& path, const std::string& stamp, const std::string& source);

}  // namespace trimlab
