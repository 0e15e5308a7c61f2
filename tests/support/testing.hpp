#pragma once

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators_all.hpp>
#else
#include <catch2/catch.hpp>
#endif
#include <fmt/format.h>

#include "gdlz/check/exploration.hpp"
#include "gdlz/rules/game.hpp"

namespace gdlz::test {

using Settings = std::map<std::string, std::string>;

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

template <>
struct Catch::StringMaker<gdlz::Integer> {
  static std::string convert(const gdlz::Integer& value) { return value.str(); }
};

// Shows the whole text when the part is missing.
#define CHECK_HAS(whole, part)              \
  do {                                      \
    const std::string& searched = whole;    \
    INFO(searched);                         \
    CHECK(gdlz::test::has(searched, part)); \
  } while (false)
