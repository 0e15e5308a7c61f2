#pragma once

#include <fmt/format.h>

#include "gdlz/analysis/check/exploration.hpp"
#include "gdlz/languages/gdlz/gdlz.hpp"

namespace gdlz::test {

using native::Backend;

inline const std::vector<std::string> gdlz_games{
    "nim", "nim_figure1", "misere_nim", "subtraction", "wythoff", "tictactoe", "auction", "pennies", "jugs"};
inline const std::string figure2 = "reduce(1, 5), noop; noop, reduce(2, 2); reduce(2, 1), noop";

SourcePtr text(const std::string& content);
std::string project_file(const std::string& name);
Game bundled(const std::string& name, const Settings& settings = {}, Backend backend = Backend::Native);
Game game_of(const std::string& rules, Backend backend = Backend::Native);
Path path_of(const Game& game, const std::string& moves);
Path random_path(const Model& model, Random& random, std::size_t longest = 1000);

// A character for each stage, such as "TTFT".
std::string truth(Game& game, const std::string& formula, const Path& path);
bool holds_everywhere(Game& game, const std::string& formula);

// "states transitions terminal paths"
std::string counts_of(const Model& model, std::size_t threads = 1);

// The rendered diagnostics of the Error that `work` throws, or "no error".
std::string error_of(const std::function<void()>& work);
inline bool has(std::string_view whole, std::string_view part) {
  return whole.find(part) != std::string_view::npos;
}

}  // namespace gdlz::test
