#include "display.hpp"

#include <boost/algorithm/string/split.hpp>
#include <map>

#include "output.hpp"

namespace gdlz::cli {
namespace {

// The facts of one name that have two small numbers and perhaps a content.
struct Board {
  std::map<std::pair<Word, Word>, std::string> cells;

  std::string str(const std::string& name) const {
    Word rows = 0;
    Word columns = 0;
    Word first = 1;
    for (const auto& [place, content] : cells) {
      rows = std::max(rows, place.first);
      columns = std::max(columns, place.second);
      first = std::min({first, place.first, place.second});
    }
    std::vector<std::vector<std::string>> lines{{"  " + name}};
    for (Word column = first; column <= columns; ++column) lines[0].push_back(std::to_string(column));
    for (Word row = first; row <= rows; ++row) {
      lines.push_back({fmt::format("  {:>{}}", row, count_characters(name))});
      for (Word column = first; column <= columns; ++column)
        lines.back().push_back(cells.contains({row, column}) && !cells.at({row, column}).empty()
                                   ? cells.at({row, column})
                                   : ".");
    }
    return table(lines);
  }
};

// A fact that is not true only stretches its board.
bool place_on_board(const std::string& fact, bool is_true, std::map<std::string, Board>& boards) {
  constexpr Word widest = 20;
  std::vector<std::string> words;
  boost::split(words, fact,
               [](char letter) { return std::string_view("(), ").find(letter) != std::string_view::npos; });
  std::erase(words, "");
  if (words.size() != 4) return false;
  const Integer row = Integer::parse(words[1]).value_or(-1);
  const Integer column = Integer::parse(words[2]).value_or(-1);
  if (std::min(row, column) < 0 || std::max(row, column) > widest) return false;
  std::string& content = boards[words[0]].cells[{row.word(), column.word()}];
  if (is_true) content += (content.empty() ? "" : "/") + words[3];
  return true;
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

std::string show_state(const Model& model, View state) {
  std::map<std::string, Board> boards;
  std::vector<std::string> items;
  for (const std::size_t slot : model.layout().true_props(state)) {
    std::string fact = model.signature().prop_name(slot);
    if (!place_on_board(fact, true, boards)) items.push_back(std::move(fact));
  }
  std::map<std::string, Board> extents;
  for (const Family& family : model.signature().props.all()) {
    if (family.size() == 0) continue;
    for (const std::size_t slot : {family.first, family.first + family.size() - 1})
      place_on_board(model.signature().prop_name(slot), false, family.domains.empty() ? extents : boards);
  }
  // A KIF game has a family for each fact, and many boards that are seldom used.
  for (auto& [name, board] : boards) board.cells.merge(extents[name].cells);
  for (std::size_t slot = 0; slot < model.layout().vars; ++slot) {
    items.push_back(model.signature().var_name(slot) + " = " + model.layout().var(state, slot).str());
  }
  std::string text;
  for (const auto& [name, board] : boards) text += board.str(name);
  text += wrapped(items);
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

std::string show_outcome(const Model& model, View state) {
  const std::vector<std::string> winners = names_of(model, model.winners(state));
  std::vector<std::string> rewards;
  for (const Integer& reward : model.rewards(state))
    rewards.push_back(model.signature().names[rewards.size()] + " " + reward.str());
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
