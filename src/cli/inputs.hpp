#pragma once

#include "cluster.hpp"
#include "files.hpp"
#include "gdlz/analysis/search/search_options.hpp"
#include "gdlz/kernel/model/game.hpp"
#include "gdlz/kernel/model/path.hpp"
#include "gdlz/languages/goals/syntax.hpp"
#include "gdlz/languages/registry/registry.hpp"
#include "supervisor.hpp"

// The options that commands share, and what they stand for.
namespace gdlz::cli {

Options goal_options();
Options game_options();
Options path_options();
Options limit_options();
Option timeout_option();
Option progress_option();
Option json_option();
Option from_option();
Option threads_option();
Option seed_option();

// A file, standard input ("-"), or a bundled file by its name with or without the extension.
SourcePtr read_named(const std::string& name);

// The text of a formula, or with @FILE that of a file.
SourcePtr formula_source(const std::string& name, const std::string& text);
LoadOptions load_options(const Arguments& arguments, Use use = Use::FewStates);
// The game of a source, played for the score that --goal names, if any.
std::optional<goals::Goal> optional_goal(const Arguments& arguments);
Game game_with_goal(const SourcePtr& source, const Arguments& arguments, LoadOptions options);
// The one that --game names, or the only one.
goals::Goal chosen_goal(const std::string& file, const Arguments& arguments);

// These report warnings as they go.
Game open_game(const Arguments& arguments, Use use);
Expr read_formula(Game& game, const std::string& text);
Expr read_formula(Game& game, const SourcePtr& source);

std::optional<Path> optional_path(const Arguments& arguments, const Model& model);
// As `optional_path`, but its file may be saved over.
std::optional<Path> path_to_continue(const Arguments& arguments, const Model& model);
Path required_path(const Arguments& arguments, const Model& model);
std::optional<std::size_t> stage_of(const Arguments& arguments, const Path& path);
void save_path(const std::string& file, const Path& path);

// Its time runs from the start of the program.
SearchOptions search_options(const Arguments& arguments);
std::uint64_t seed_of(const Arguments& arguments);

}  // namespace gdlz::cli
