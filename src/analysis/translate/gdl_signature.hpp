#pragma once

#include <set>
#include <unordered_map>

#include "gdlz/kernel/model/model.hpp"
#include "recursive_defines.hpp"

namespace gdlz {

// Hands out plain names that are all different.
class Namer {
 public:
  Namer();
  void reserve(const std::string& name) { taken_.insert(name); }
  // The text with each run of other characters as "_", and more of those until the name is new.
  std::string fresh(std::string_view text);
  // The same, but a text that comes again gets a number.
  std::string numbered(const std::string& text) {
    const std::size_t times = ++times_[text];
    return fresh(times == 1 ? text : text + std::to_string(times));
  }

 private:
  std::set<std::string> taken_;
  std::map<std::string, std::size_t> times_;
};

// The signature S′ of Definitions 8 and 12. Its atoms are labels, and it declares those that were asked for.
class GdlSignature {
 public:
  explicit GdlSignature(const Model& model);

  Expr prop(std::size_t slot);
  Expr has_value(std::size_t variable, const Integer& value);  // x(q)
  // smaller, equal or bigger
  Expr order(Kind comparison, const Integer& left, const Integer& right);
  Expr action(Kind legal_or_does, Agent agent, const Action& action);
  Expr wins(Agent agent) { return label("wins(" + agents_[agent] + ")"); }
  Expr has_reward(Agent agent, const Integer& value) {
    return label("reward(" + agents_[agent] + ") = " + value.str());
  }
  Expr label(const std::string& text);
  std::string fresh_name(std::string_view text) { return names_.fresh(text); }

  RecursiveDefines& recursive_defines() { return recursive_defines_; }
  // Tr^a, and Tr^λ.
  const std::string& action_name(const Action& action);
  std::string move_text(View move);

  void declare_values(const Interval& bounds) { bounds_ = bounds; }
  // The true order facts that were asked for.
  const Exprs& order_facts() const { return order_facts_; }
  std::string declarations(std::string_view game_suffix) const;

 private:
  struct Order {
    std::string name;
    std::set<Integer> left;
    std::set<Integer> right;
  };

  const Model& model_;
  const Signature& signature_;
  Namer names_;
  Namer action_names_;
  std::vector<std::string> agents_;
  std::map<std::size_t, std::string> open_props_;  // of a game whose facts are not GDLZ names
  std::vector<std::string> variables_;
  std::vector<std::set<Integer>> values_;
  std::optional<Interval> bounds_;
  std::map<Kind, Order> orders_;
  Exprs order_facts_;
  std::map<Action, std::string> actions_;
  std::unordered_map<std::string, Expr> labels_;
  RecursiveDefines recursive_defines_{model_.formulas(),
                                      [this](std::string_view text) { return fresh_name(text); }};
};

// `props`, `vars` or `actions` with its items, in lines of a readable length.
std::string declaration(std::string_view keyword, const std::vector<std::string>& items);
std::vector<std::string> family_texts(const Signature& signature, const Families& families, char open,
                                      char close);
// `agents` and `chance`, with these names for those who move.
std::string declare_movers(const Signature& signature, const std::vector<std::string>& names);
// The members of sets, which must be declared before a family can use them.
std::string declare_members(const Signature& signature, Namer& names);

}  // namespace gdlz
