#pragma once

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/model/game.hpp"
#include "gdlz/kernel/model/position.hpp"

namespace gdlz {

// How well a text fits a language. A file's ending outranks Likely, and Certain outranks the ending.
enum class Fit : std::uint8_t { None, Likely, Certain };

enum class EngineChoice : std::uint8_t { Auto, Avx512, Avx2, Interpreter, Direct };
// Whether a game is worth preparing for many states.
enum class Use : std::uint8_t { FewStates, ManyStates };
// Changes a game that is given by rules, before those are compiled.
using Amendment = std::function<void(Formulas&, RuleSet&, Diagnostics& warnings)>;

struct LoadOptions {
  Settings settings;
  SourcePtr start;  // of a world that names no initial state of its own
  SourcePtr tree;   // whose constants belong to such a world too
  EngineChoice engine = EngineChoice::Auto;
  Use use = Use::ManyStates;
  Budget budget;
  // For warnings that a model may also raise while it runs.
  std::function<void(const Diagnostic&)> warn;
  SourcePtr from;                    // a position to start from
  std::optional<Position> position;  // that text, which the registry has read for the language
  Amendment amend;                   // a language without rules does not call it
};

// Throws Error if the options ask for an engine that needs rules or a circuit, which `subject` lacks.
void require_direct_engine(const LoadOptions& options, const std::string& subject);

// What a language tells the registry. Its functions throw Error for bad text.
struct Language {
  std::string name;
  std::vector<std::string> endings;  // with their dot
  std::function<Fit(std::string_view text)> fit;
  // A game that comes without a QueryReader gets GDLZ's formulas over its signature. Text that is no game,
  // such as a trace, is refused with an Error that says what it is for.
  std::function<Game(const SourcePtr&, const LoadOptions&)> load;
  // Adds the faults that do not stop the reading, and returns how many games the text holds. Without it, the
  // game is loaded and tried out.
  std::function<std::size_t(const SourcePtr&, const LoadOptions&, Diagnostics&)> lint;
  // Only in a language with params.
  std::function<GameFamily(const SourcePtr&, const LoadOptions&)> family;
  bool takes_start = false;
  // Whether `load` and `family` obey LoadOptions::position. If not, the registry moves the start.
  bool takes_position = false;
};

// These help to tell languages apart. A comment runs from one of `comment_signs` to the end of its line.
std::string_view past_comments(std::string_view text, std::string_view comment_signs);
// `wanted` gets each line without its comment, and without the blanks at either end.
bool any_line(std::string_view text, std::string_view comment_signs,
              const std::function<bool(std::string_view)>& wanted);
// In lower case, the word after the bracket with which a text of S-expressions starts; nothing for other
// text.
std::optional<std::string> first_operator(std::string_view text);
bool is_json(std::string_view text);

}  // namespace gdlz
