#pragma once

#include <string>
#include <string_view>

// Users' text, made safe to stand inside other formats.
namespace gdlz {

// With its quotation marks. A line break stays one.
std::string dot_string(std::string_view text);
std::string xml_text(std::string_view text);
// A <text> element. `more` holds further attributes, each after a space.
std::string svg_text(double x, double y, std::string_view anchor, std::string_view text,
                     std::string_view more = {});
// Quoted where need be, and never read as a formula by a spreadsheet.
std::string csv_field(std::string_view text);

}  // namespace gdlz
