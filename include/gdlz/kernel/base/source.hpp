#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

// Input text and places in it, on which the rest of kernel/base builds its diagnostics and its readers of
// tokens, S-expressions and JSON. Text is decoded once to UTF-8, and a Place is an offset into it. The
// module's other headers stand alone: exact numbers, budgets, limits, threads and random numbers.
namespace gdlz {

// Text that a user gave us, decoded: UTF-8 with "\n" line ends, whatever it was saved as.
struct Source {
  std::string name;
  std::string text;
  // The line and column at each multiple of `stride` bytes, so that finding a place reads little of the text.
  static constexpr std::size_t stride = 1024;
  std::vector<std::pair<std::size_t, std::size_t>> marks;
};
using SourcePtr = std::shared_ptr<const Source>;

// Every reader gets its text from one of these three, so all decode alike.
SourcePtr make_source(std::string name, std::string bytes);
SourcePtr read_file(const std::filesystem::path& file);
SourcePtr read_standard_input();

// A position in a source, or nowhere.
struct Place {
  SourcePtr source;
  std::size_t offset = 0;

  explicit operator bool() const { return source != nullptr; }
  std::size_t line() const;
  std::size_t column() const;  // in characters, from 1
  std::string str() const;     // file:line:column
};

// Removes the first character of valid UTF-8 `text` and returns it.
char32_t take_character(std::string_view& text);
std::size_t count_characters(std::string_view text);
// The length in bytes of the name that `text` starts with: letters of any script, digits and "_".
std::size_t name_length(std::string_view text);

// Without the white space at either end.
std::string trimmed(std::string_view text);
// The trimmed parts between separators. A separator at the very end starts no part.
std::vector<std::string> split(std::string_view text, char separator);

// The parts of a term between brackets, commas and blanks, whether it is written f(a, b) or (f a b).
std::vector<std::string> words_of(std::string_view term);

}  // namespace gdlz
