#pragma once

#include <functional>

#include "arguments.hpp"

// The command line. Each file in commands/ describes a Command: its options and the function that runs it.
// Parsing (with CLI11), help and the manual page are made from those descriptions. program.cpp runs the
// command under its time and memory limits, and turns the result or error into an exit code.
namespace gdlz::cli {

enum class Exit : std::uint8_t { Done = 0, DoesNotHold = 1, BadInput = 2, Unknown = 3 };

inline Exit exit_for(bool holds) { return holds ? Exit::Done : Exit::DoesNotHold; }

// What an option's value must be. A Number starts from 0 and a Count from 1.
enum class Takes : std::uint8_t { Text, Number, Count, Port, Seconds, Size, Interval };

// `form` reads as in a usage line: "GAME", "[FORMULA]", "FILE...", "--json", "--seed N" or "--set
// NAME=VALUE...".
struct Option {
  std::string form;
  std::string help;
  Takes takes = Takes::Text;
  std::vector<std::string> choices;   // if there are any, the value is one of them
  std::vector<std::string> excluded;  // options of the same command
  std::string fallback;               // the value when the option is left out

  bool is_positional() const { return form.front() != '-'; }
  bool repeats() const { return form.ends_with("..."); }
  std::string name() const;
  std::string value() const;  // empty for a flag
};
using Options = std::vector<Option>;

Options operator+(Options some, const Options& more);

struct Command {
  std::string name;  // of one or two words
  std::string summary;
  std::string example;
  Options options;
  std::function<Exit(const Arguments&)> run;
  std::vector<std::string> unknown_keys;  // the JSON keys that are null when a limit is reached
  // True if the command will talk with the user. Its limits are then for each line, and not for the whole
  // run.
  bool (*converses)(const Arguments&) = nullptr;
  bool runs_on_ranks = false;
};

const std::vector<Command>& all_commands();

struct Request {
  const Command* command = nullptr;  // or else `text` is to be shown
  Arguments arguments;
  std::string text;
};

// Throws Error for words that fit no command.
Request parse_command_line(std::vector<std::string> words);

Command play_command();
Command replay_command();
Command check_command();
Command translate_command();
Command size_command();
Command explore_command();
Command verify_command();
Command solve_command();
Command playouts_command();
Command serve_command();
Command lint_command();
Command score_command();
Command lower_command();
std::vector<Command> tree_commands();
Command robot_command();
Command prove_command();
Command manual_command();
Command games_command();

}  // namespace gdlz::cli
