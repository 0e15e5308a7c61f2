#include "display.hpp"

#include <map>

#include "gdlz/kernel/logic/chance.hpp"
#include "gdlz/kernel/model/evaluator.hpp"
#include "gdlz/play/match/board.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

std::string drawn(const std::string& name, const Board& board) {
  std::vector<std::vector<std::string>> lines{{"  " + name}};
  for (Word column = board.first; column <= board.last_column; ++column)
    lines[0].push_back(std::to_string(column));
  for (Word row = board.first; row <= board.last_row; ++row) {
    lines.push_back({fmt::format("  {:>{}}", row, count_characters(name))});
    for (Word column = board.first; column <= board.last_column; ++column) {
      const auto found = board.contents.find({row, column});
      lines.back().push_back(found != board.contents.end() ? fmt::format("{}", fmt::join(found->second, "/"))
                                                           : ".");
    }
  }
  return table(lines);
}

// In groups of five.
std::string sticks(std::size_t count) {
  std::string row;
  for (std::size_t i = 0; i < count; ++i) row += i > 0 && i % 5 == 0 ? " |" : "|";
  return row;
}

std::string wrapped(const std::vector<std::string>& items) {
  constexpr std::size_t width = 96;
  std::string text;
  std::size_t line_start = 0;
  for (const std::string& item : items) {
    if (!text.empty() && text.size() - line_start + item.size() > width) {
      text += ",\n";
      line_start = text.size();
    }
    text += (text.size() == line_start ? "  " : ", ") + item;
  }
  return text.empty() ? text : text + "\n";
}

}  // namespace

std::string show_state(const Model& model, View state, const std::set<std::size_t>& heaps) {
  constexpr int most_sticks = 50;
  const bool draws_heaps = heaps.size() <= most_sticks && std::ranges::all_of(heaps, [&](std::size_t slot) {
                             return Interval{0, most_sticks}.contains(model.layout().var(state, slot));
                           });
  std::vector<std::vector<std::string>> rows;
  const Tableau tableau = lay_out(model, state);
  std::vector<std::string> items;
  for (const std::size_t slot : tableau.other_props) items.push_back(model.signature().prop_name(slot));
  for (std::size_t slot = 0; slot < model.layout().vars; ++slot) {
    const Integer value = model.layout().var(state, slot);
    const std::string item = model.signature().var_name(slot) + " = " + value.str();
    draws_heaps&& heaps.contains(slot) ? rows.push_back({"  " + item, sticks(value.to_size())})
                                       : items.push_back(item);
  }
  for (const auto& [name, value] : named_terms_in(model, state)) items.push_back(name + " = " + value.str());
  std::string text;
  for (const auto& [name, board] : tableau.boards) text += drawn(name, board);
  text += wrapped(items) + (rows.empty() ? "" : table(rows));
  return text.empty() ? "  (nothing is true)\n" : text;
}

std::string show_legal(const Model& model, View state) {
  constexpr std::size_t most_boxes = 200;
  std::string text;
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    text += fmt::format("  legal for {}: {}\n", model.signature().names[agent],
                        model.legal_actions(state, agent).str(model.signature(), most_boxes));
  }
  return text;
}

std::string show_percepts(const Path& path, std::size_t stage, Agent agent) {
  const std::vector<std::string> percepts = path.model().percepts(path.state(stage), path.move(stage), agent);
  const std::string& name = path.model().signature().names[agent];
  return percepts.empty() ? name + " sees nothing"
                          : fmt::format("{} sees: {}", name, fmt::join(percepts, ", "));
}

std::string show_outcome(const Model& model, View state) {
  const std::vector<std::string> winners = names_of(model, model.winners(state));
  std::vector<std::string> rewards;
  for (const Agent agent : agents_but_chance(model.signature()))
    rewards.push_back(model.signature().names[agent] + " " + model.reward(state, agent).str());
  const std::string who = winners.empty() ? "nobody wins"
                                          : fmt::format("{} {}", fmt::join(winners, " and "),
                                                        winners.size() == 1 ? "wins" : "win");
  return fmt::format("{} (rewards: {})", who, fmt::join(rewards, ", "));
}

std::string show_moves(const Path& path) {
  constexpr std::size_t each_end = 100;
  if (path.length() <= 2 * each_end) return path.length() == 0 ? "(no moves)" : path.text();
  std::vector<std::string> moves;
  for (std::size_t stage = 0; stage < path.length(); ++stage) {
    if (stage == each_end) {
      moves.push_back(fmt::format("... {} more ...", grouped(path.length() - 2 * each_end)));
      stage = path.length() - each_end;
    }
    moves.push_back(path.model().move_text(path.move(stage)));
  }
  return fmt::format("{}", fmt::join(moves, "; "));
}

std::vector<std::string> names_of(const Model& model, const std::vector<Agent>& agents) {
  std::vector<std::string> names;
  names.reserve(agents.size());
  for (const Agent agent : agents) names.push_back(model.signature().names[agent]);
  return names;
}

}  // namespace gdlz::cli
