// Text for a terminal. Names come from files, and a terminal obeys the control codes in what it is given.
#pragma once

#include <string>
#include <string_view>

namespace trimlab {

/// The text as one harmless line: each byte of a control code, and each that is not UTF-8, is written as `\xNN`.
std::string printable(std::string_view text);

/// One `printable` line on standard error.
void warn(std::string_view message);
/// The same, unless this process has given that warning before.
void warnOnce(const std::string& message);

}  // namespace trimlab
