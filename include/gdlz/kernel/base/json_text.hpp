#pragma once

#include <nlohmann/json_fwd.hpp>

#include "gdlz/kernel/base/source.hpp"

namespace gdlz {

// Throws Error, with its place, for text that is not JSON or is nested past the limit.
nlohmann::json read_json(const SourcePtr& source);

// These two write a value. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(const std::string& text);
std::string json_number(double number);

}  // namespace gdlz
