#include "gdlz/play/match/move_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "gdlz/kernel/base/sexpr.hpp"

namespace gdlz {

namespace {

using Words = std::vector<std::string>;

// The name and the parameters of `reduce(1, max(x, 2) - 1)`.
Words parts_of_call(const std::string& text) {
  const std::size_t open = text.find('(');
  if (open == std::string::npos || !text.ends_with(')')) return {};
  Words parts{text.substr(0, open), ""};
  int depth = 0;
  for (const char letter : text.substr(open + 1, text.size() - open - 2)) {
    depth +=
        static_cast<int>(letter == '(' || letter == '[') - static_cast<int>(letter == ')' || letter == ']');
    letter == ',' && depth == 0 ? parts.push_back("") : parts.back().push_back(letter);
  }
  for (std::string& part : parts) part = trimmed(part);
  return parts;
}

// One way to read the words.
struct Reading {
  std::span<const std::string> words;
  bool has_name;
  bool minds_case;

  bool matches(const std::string& typed, const std::string& own) const {
    return minds_case ? typed == own : lower_case(typed) == lower_case(own);
  }

  // A KIF action has its parameters within its name.
  std::optional<Action> as(const Signature& signature, std::size_t symbol, const TermValue& value_of) const {
    const ActionSymbol& declared = signature.actions[symbol];
    Words fixed = words_of(declared.name);
    if (!has_name && !fixed.empty()) fixed.erase(fixed.begin());
    if (words.empty() || words.size() != fixed.size() + declared.parameters.size()) return {};
    for (std::size_t i = 0; i < fixed.size(); ++i) {
      if (!matches(words[i], fixed[i])) return {};
    }
    Action action{symbol, {}};
    for (const std::string& word : words.subspan(fixed.size())) {
      const std::size_t position = action.arguments.size();
      const std::optional<Integer> value = declared.takes_names(position)
                                               ? member(signature, declared.name_sets.at(position), word)
                                               : value_of(word);
      if (!value) return {};
      action.arguments.push_back(*value);
    }
    return action;
  }

  std::optional<Integer> member(const Signature& signature, const Domain& members,
                                const std::string& word) const {
    std::vector<Integer> found;
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (matches(word, signature.value_name(members, members.at(i)))) found.push_back(members.at(i));
    }
    return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
  }
};

std::string without_signs(const std::string& text) {
  return lower_case(fmt::format("{}", fmt::join(words_of(text), " ")));
}

}  // namespace

std::vector<Action> actions_spelt(const Signature& signature, const ActionSet& legal, const std::string& text,
                                  const TermValue& value_of) {
  std::set<std::size_t> symbols;
  for (const ActionBox& box : legal.boxes()) symbols.insert(box.symbol);
  std::vector<Action> illegal;
  for (const Words& words : {words_of(text), parts_of_call(text)}) {
    for (const Reading& reading :
         {Reading{words, true, true}, {words, true, false}, {words, false, true}, {words, false, false}}) {
      std::vector<Action> found;
      for (const std::size_t symbol : symbols) {
        if (const std::optional<Action> action = reading.as(signature, symbol, value_of))
          (legal.contains(*action) ? found : illegal).push_back(*action);
      }
      if (!found.empty()) return found;
    }
  }
  return illegal;
}

std::vector<std::string> completions_of(const Signature& signature, const ActionSet& legal,
                                        const std::string& text) {
  constexpr int few = 200;
  const ActionSet tidy = legal.tidied();
  std::vector<std::string> all;
  for (const Action& action : legal.size() <= few ? tidy.members() : std::vector<Action>())
    all.push_back(action.str(signature));
  for (std::size_t i = 0; legal.size() > few && i < tidy.boxes().size(); ++i) {
    const ActionBox& box = tidy.boxes()[i];
    std::string start = signature.actions[box.symbol].name + (box.sides.empty() ? "" : "(");
    for (std::size_t side = 0; side < box.sides.size() && box.sides[side].size() == 1; ++side)
      start += signature.argument_name(box.symbol, side, box.sides[side].low) +
               (side + 1 < box.sides.size() ? ", " : ")");
    if (all.empty() || all.back() != start) all.push_back(start);
  }
  const bool ends_a_word = !words_of(text).empty() && words_of(text + "_").size() > words_of(text).size();
  const std::string typed = without_signs(text) + (ends_a_word ? " " : "");
  std::erase_if(all,
                [&](const std::string& move) { return !(without_signs(move) + " ").starts_with(typed); });
  return all;
}

}  // namespace gdlz
