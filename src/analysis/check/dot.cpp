#include <fmt/format.h>

#include <array>
#include <map>

#include "gdlz/analysis/check/exploration.hpp"
#include "gdlz/analysis/solve/solution.hpp"
#include "gdlz/kernel/base/escape.hpp"
#include "gdlz/kernel/base/limits.hpp"

namespace gdlz {
namespace {

// Light tints of the Okabe-Ito colours, which stay apart for colour-blind readers.
constexpr std::array<std::string_view, 6> agent_colours{"#9fd3f2", "#f5c677", "#8fd9c4",
                                                        "#e6b8d3", "#f7f1a0", "#eaa880"};
constexpr std::string_view nobody_colour = "#e8e8e8";

// Breaks a list after its commas.
std::string wrapped(std::string text) {
  constexpr std::size_t width = 24;
  int depth = 0;
  for (std::size_t at = 0, line = 0; at + 1 < text.size(); ++at) {
    depth += static_cast<int>(text[at] == '(' || text[at] == '[') -
             static_cast<int>(text[at] == ')' || text[at] == ']');
    if (text[at] == ',' && depth == 0 && at - line > width / 2) text[line = at + 1] = '\n';
  }
  return text;
}

// Those who have no choice are left out, as in a path file.
std::string move_label(const StateGraph& graph, StateId id, std::size_t number) {
  const Model& model = graph.model();
  const Move move = model.move_number(graph.state(id), number);
  std::string text;
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    if (graph.choices(id)[agent] > 1)
      text += (text.empty() ? "" : ", ") + model.action_of(move, agent).str(model.signature());
  }
  return text.empty() ? model.move_text(move) : text;
}

}  // namespace

std::string to_dot(const StateGraph& graph) {
  if (graph.transitions() > limits::drawn_transitions)
    throw Error({},
                fmt::format("this graph is past the limit of {} transitions for a drawing",
                            limits::drawn_transitions),
                "draw a smaller game (--set)");
  const Model& model = graph.model();
  std::vector<std::string_view> colours(graph.size(), nobody_colour);
  std::string legend;
  for (Agent agent = model.agents(); agent-- > 0;) {
    if (model.signature().chance.contains(agent)) continue;
    const std::string_view colour = agent_colours[agent % agent_colours.size()];
    const std::vector<bool> wins = forced_wins(graph, agent);
    for (StateId id = 0; id < graph.size(); ++id) colours[id] = wins[id] ? colour : colours[id];
    legend.insert(0, fmt::format(R"(<td bgcolor="{}">{} can force a win</td>)", colour,
                                 xml_text(model.signature().names[agent])));
  }
  std::string text = fmt::format(
      "digraph {} {{\n  fontname=Helvetica;\n  labelloc=t;\n"
      "  label=<<table border=\"0\" cellpadding=\"4\"><tr>{}<td bgcolor=\"{}\">nobody can</td><td>double "
      "border: terminal</td></tr></table>>;\n"
      "  node [shape=box, style=\"filled,rounded\", fontname=Helvetica, fontsize=11];\n  edge "
      "[fontname=Helvetica, fontsize=9, color=\"#666666\"];\n",
      dot_string(model.signature().game), legend, nobody_colour);
  // States are named in the order they are met, which is the same on every run.
  std::vector<StateId> order{graph.root()};
  std::map<StateId, std::size_t> names{{graph.root(), 0}};
  for (std::size_t name = 0; name < order.size(); ++name) {
    const StateId id = order[name];
    text += fmt::format("  s{} [label={}, fillcolor=\"{}\"{}{}];\n", name,
                        dot_string(wrapped(model.state_text(graph.state(id)))), colours[id],
                        graph.terminal(id) ? ", peripheries=2" : "", name == 0 ? ", penwidth=2.5" : "");
    std::map<std::size_t, std::string> labels;
    for (std::size_t number = 0; number < graph.successors(id).size(); ++number) {
      const auto [entry, added] = names.try_emplace(graph.successors(id)[number], order.size());
      if (added) order.push_back(entry->first);
      std::string& label = labels[entry->second];
      label += (label.empty() ? "" : "\n") + move_label(graph, id, number);
    }
    for (const auto& [to, label] : labels)
      text += fmt::format("  s{} -> s{} [label={}];\n", name, to, dot_string(label));
  }
  return text + "}\n";
}

}  // namespace gdlz
