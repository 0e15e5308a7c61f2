#pragma once

#include "command.hpp"
#include "gdlz/check/search_options.hpp"
#include "gdlz/model/path.hpp"
#include "gdlz/rules/game.hpp"

// The options that commands share, and what they stand for.
namespace gdlz::cli {

Options game_options();
Options path_options();
Options limit_options();
Option json_option();
Option threads_option();
Option seed_option();

struct BundledFile {
  std::string_view name;
  std::string_view text;
};
std::span<const BundledFile> bundled_files();

// A file, standard input ("-"), or a bundled file by its name with or without the extension.
SourcePtr read_named(const std::string& name);

// Whether a game is worth preparing for many states.
enum class Use : std::uint8_t { FewStates, ManyStates };

// These report warnings as they go.
Game open_game(const Arguments& arguments, Use use);
Expr read_formula(Game& game, const std::string& text);

std::optional<Path> optional_path(const Arguments& arguments, const Model& model);
// As `optional_path`, but its file may be saved over.
std::optional<Path> path_to_continue(const Arguments& arguments, const Model& model);
Path required_path(const Arguments& arguments, const Model& model);
std::optional<std::size_t> stage_of(const Arguments& arguments, const Path& path);
void save_path(const std::string& file, const Path& path);

// From here on Ctrl-C sets this flag, and only a second one ends the program.
const std::atomic<bool>& interruption();
SearchOptions search_options(const Arguments& arguments);
std::uint64_t seed_of(const Arguments& arguments);

}  // namespace gdlz::cli
