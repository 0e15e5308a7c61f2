#pragma once

// The one place that knows all languages. The command line, the installed library and the fuzzers give it a
// text; it tells the language, and has that language load or lint it.

#include <deque>

#include "gdlz/kernel/model/language.hpp"

namespace gdlz {

// Adds a language for the rest of the process. No other thread may be loading a game.
void add_language(Language language);
const std::deque<Language>& all_languages();

// The first that is certain of the text; or else the one with the name's ending; or else the first that finds
// the text likely; or else GDLZ.
const Language& language_of(const Source& source);

Game load_game(const SourcePtr& source, const LoadOptions& options = {});
// Throws Error for a language without params.
GameFamily load_family(const SourcePtr& source, const LoadOptions& options = {});
// Adds the text's faults, and returns how many games it holds.
std::size_t lint_source(const SourcePtr& source, LoadOptions options, Diagnostics& diagnostics);

// The files of games/, which are built into the library.
struct BundledFile {
  std::string_view name;
  std::string_view text;

  std::string_view stem() const { return name.substr(0, name.find('.')); }
};
std::span<const BundledFile> bundled_files();
// By its name, with or without the ending. Null if there is none.
SourcePtr bundled_source(std::string_view name);

}  // namespace gdlz
