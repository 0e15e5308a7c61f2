#pragma once

#include <string>
#include <string_view>

namespace gdlz::cli {

// No output may replace this file.
void keep_safe(const std::string& input);
void require_writable(const std::string& name);
// The file appears whole or not at all, and is on the disk when this returns. "-" is standard output, and a
// name for an open descriptor, such as /dev/stdout, is written where that descriptor stands.
void write_file(const std::string& name, std::string_view content);

}  // namespace gdlz::cli
