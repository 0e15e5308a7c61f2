#include "command.hpp"

namespace gdlz::cli {

std::string Option::name() const {
  const std::size_t start = form.starts_with('[') ? 1 : 0;
  return form.substr(start, form.find_first_of(" ].") - start);
}

std::string Option::value() const {
  const std::size_t space = form.find(' ');
  return space == std::string::npos ? "" : form.substr(space + 1, form.size() - space - (repeats() ? 4 : 1));
}

Options operator+(Options some, const Options& more) {
  some.insert(some.end(), more.begin(), more.end());
  return some;
}

const std::vector<Command>& all_commands() {
  static const std::vector<Command> commands = [] {
    std::vector all{play_command(),  replay_command(),   check_command(),  translate_command(),
                    size_command(),  explore_command(),  verify_command(), solve_command(),
                    prove_command(), playouts_command(), serve_command(),  lint_command(),
                    games_command(), score_command(),    lower_command()};
    for (const Command& command : tree_commands()) all.push_back(command);
    all.push_back(robot_command());
    all.push_back(manual_command());
    return all;
  }();
  return commands;
}

}  // namespace gdlz::cli
