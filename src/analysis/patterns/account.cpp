#include "account.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gdlz/kernel/base/escape.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "guess.hpp"

namespace gdlz::patterns {

namespace {

std::string name_of(const Heap& heap, const Signature& signature) {
  const std::string name = print(signature, heap.variable);
  if (heap.placing.sign < 0) return fmt::format("{} - {}", heap.placing.origin.str(), name);
  return heap.placing.origin == 0 ? name : fmt::format("{} + {}", name, (-heap.placing.origin).str());
}

std::vector<std::string> names_of(const Pattern& pattern, const Signature& signature) {
  std::vector<std::string> names;
  for (const Heap& heap : pattern.game.heaps) names.push_back(name_of(heap, signature));
  return names;
}

std::optional<std::string> as_a_period(const Pattern& pattern, const std::string& heap) {
  constexpr std::size_t longest_list = 40;
  const std::optional<Period> period = period_of(pattern.sequence);
  if (!period ||
      pattern.automata.both(periodic(pattern.sequence, *period, pattern.automata, pattern.of_grundy),
                            pattern.arena.phases[0].domain) != pattern.lost[0])
    return {};
  const std::span<const Table::Value> first =
      std::span(pattern.sequence).first(period->start + period->length);
  std::vector<std::string> items;
  for (std::size_t i = 0; i < first.size() && items.size() <= longest_list; ++i) {
    if (pattern.of_grundy || first[i] == 0)
      items.push_back(pattern.of_grundy ? (first[i] < 0 ? "-" : std::to_string(first[i]))
                                        : std::to_string(i));
  }
  if (items.size() > longest_list) items.back() = "...";
  const std::string repeat = fmt::format("period {} from {}", period->length, period->start);
  if (pattern.of_grundy)
    return fmt::format("The Grundy values of {} have {}: {}.", heap, repeat, fmt::join(items, " "));
  return fmt::format("The lost values of {} have {}; below {} they are: {}.", heap, repeat, first.size(),
                     items.empty() ? "none" : fmt::format("{}", fmt::join(items, ", ")));
}

}  // namespace

std::string how_found(const Pattern& pattern) {
  const std::size_t states = pattern.lost[0].size() - (pattern.lost[0].dead_state() != Dfa::none ? 1 : 0);
  return fmt::format("an automaton of {} in {}, guessed from {} and proved against the rules",
                     counted(states, "state"), pattern.automata.numeration().name(),
                     counted(pattern.searched, "small position"));
}

std::optional<std::string> in_words(const Pattern& pattern, const Signature& signature) {
  const Automata& automata = pattern.automata;
  const std::vector<std::string> names = names_of(pattern, signature);
  const auto says = [&](const Dfa& set) {
    return automata.both(set, pattern.arena.phases[0].domain) == pattern.lost[0];
  };
  if (pattern.of_grundy && names.size() == 1 && says(automata.linear({{0, 1}, {1, -1}}, 0, false)))
    return fmt::format("The Grundy value of {} is its size.", names[0]);
  if (names.size() == 1) return as_a_period(pattern, names[0]);
  if (automata.numeration() != Numeration::base(2) || !says(automata.xor_is_zero(pattern.arena.tracks())))
    return {};
  return fmt::format(fmt::runtime(pattern.of_grundy ? "The Grundy value is the xor of {}."
                                                    : "The mover loses exactly when the xor of {} is 0."),
                     fmt::join(names, ", "));
}

std::string dot_of(const Pattern& pattern, const Signature& signature) {
  const Dfa& lost = pattern.lost[0];
  const auto digits = static_cast<std::size_t>(pattern.automata.numeration().digits);
  const std::string title = fmt::format(
      "Digits of ({}{}) in {}, the highest first.\nA double ring: {}. A missing arrow: never so.",
      fmt::join(names_of(pattern, signature), ", "), pattern.of_grundy ? ", g" : "",
      pattern.automata.numeration().name(), pattern.of_grundy ? "g is the Grundy value" : "the mover loses");
  std::string text =
      fmt::format("digraph pattern {{\n  label={};\n  rankdir=LR;\n  start [shape=point];\n  start -> 0;\n",
                  dot_string(title));
  const std::uint32_t dead = lost.dead_state();
  for (std::uint32_t state = 0; state < lost.size(); ++state) {
    if (state == dead && state != 0) continue;
    text += fmt::format("  {} [shape={}];\n", state, lost.accepts[state] != 0 ? "doublecircle" : "circle");
    std::map<std::uint32_t, std::vector<std::string>> letters;
    for (std::size_t letter = 0; letter < lost.letters; ++letter) {
      if (lost.step(state, letter) == dead) continue;
      std::string& column = letters[lost.step(state, letter)].emplace_back();
      for (std::size_t i = 0, rest = letter; i < lost.tracks.size(); ++i, rest /= digits)
        column += std::to_string(rest % digits);
    }
    for (const auto& [to, columns] : letters)
      text += fmt::format("  {} -> {} [label=\"{}\"];\n", state, to, fmt::join(columns, " "));
  }
  return text + "}\n";
}

}  // namespace gdlz::patterns
