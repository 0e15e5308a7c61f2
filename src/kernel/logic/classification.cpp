#include "gdlz/kernel/logic/classification.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "gdlz/kernel/logic/chance.hpp"
#include "gdlz/kernel/logic/printer.hpp"

namespace gdlz {
namespace {

bool is_head(Expr node) { return node->is(Kind::Terminal) || node->is(Kind::Wins) || node->is(Kind::Legal); }
bool is_prop(Expr node) { return node->is(Kind::Prop) || node->is(Kind::PropAt); }
bool is_variable(Expr node) { return node->is(Kind::Variable) || node->is(Kind::VariableAt); }
bool is_next_prop(Expr node) { return node->is(Kind::Next) && is_prop(node->last()); }

// Walks down a rule, gathering binders and guards, to the things that it says. Each walk returns the
// formula that the part stands for.
class Classification {
 public:
  Classification(RuleSet& rules, Formulas& formulas, const Place& place, Diagnostics& warnings)
      : rules_(rules), formulas_(formulas), warnings_(warnings) {
    context_.place = place;
  }

  void run(Expr formula) {
    if (formula->has(uses::strategy)) refuse("'can_force' is for queries");
    if (gives_initial(formula)) {
      if (rules_.initial.formula != nullptr) {
        throw Error(context_.place, "the initial state is given twice")
            .with_note(rules_.initial.place, "here too");
      }
      rules_.initial = {(*formula)[(*formula)[0]->is(Kind::Initial) ? 1 : 0], context_.place};
    } else {
      formula = walk(formula, false);
    }
    rules_.rules.push_back({formula, context_.place});
  }

 private:
  Error refusal(const std::string& why, const std::string& advice) const {
    return {
        context_.place, "this is no rule: " + why,
        advice + (advice.empty() ? "" : "; or, ") + "to state a property of the game, put 'claim' before it"};
  }
  [[noreturn]] void refuse(const std::string& why, const std::string& advice = "") const {
    throw refusal(why, advice);
  }

  std::string quoted(Expr node) const {
    constexpr std::size_t longest = 30;
    return node->size > longest ? "a part of it" : fmt::format("'{}'", print(formulas_.signature(), node));
  }

  Expr walk(Expr node, bool under_next) {
    if (node->is(Kind::True)) return node;
    if (node->is(Kind::And)) {
      Exprs parts;
      for (Expr part : node->operands) parts.push_back(walk(part, under_next));
      return formulas_.remake(node, parts);
    }
    if (!node->is(Kind::Forall) && !node->is(Kind::Implies))
      return under_next ? next_effect(node) : statement(node);
    Exprs parts(node->operands.begin(), node->operands.end());
    if (under_next) require_timeless(parts[parts.size() - 2]);
    const Clause outer = context_;
    if (node->is(Kind::Forall)) {
      context_.binders.push_back({parts[0], parts[1]});
    } else {
      context_.guards.push_back(parts[0]);
    }
    parts.back() = walk(parts.back(), under_next);
    context_ = outer;
    return formulas_.remake(node, parts);
  }

  Expr statement(Expr node) {
    if (node->is(Kind::Next)) return formulas_.remake(node, {walk(node->last(), true)});
    if (is_head(node)) return define_head(node, node);
    for (std::size_t side = 0; side < 2 && (node->is(Kind::Iff) || node->is(Kind::Equal)); ++side) {
      Expr target = (*node)[side];
      Expr other = (*node)[1 - side];
      if (is_next_prop(target)) {
        for (Expr subscript : target->last()->operands) require_timeless(subscript);
        guarded(other, [&] { affect(target->last(), formulas_.truth(true)); });
        guarded(formulas_.negation(other), [&] { affect(target->last(), formulas_.truth(false)); });
        return formulas_.make(Kind::Implies, {formulas_.negation(formulas_.make(Kind::Terminal)), node});
      }
      // In `wins(r) <-> next p` the head is not what is being defined.
      if (is_head(target) && !is_next_prop(other)) {
        warn_if_defined(target);
        guarded(other, [&] { node = define_head(target, node); });
        return node;
      }
      if (target->is(Kind::Primed) || (target->is(Kind::Reward) && !other->is(Kind::Primed))) {
        target->is(Kind::Primed) ? affect(target->last(), other) : define(target, other);
        return node;
      }
    }
    const bool sets_a_variable = node->is(Kind::Equal) && is_variable((*node)[0]);
    const bool follows_a_head = !context_.guards.empty() && is_head(context_.guards.back());
    refuse(why_not(node), sets_a_variable
                              ? "a next value has a prime, as in x' = x + 1"
                              : (follows_a_head ? "a head stands before '<->' or after '->'" : ""));
  }

  std::string why_not(Expr node) const {
    if (!collect(node, [](Expr part) { return part->is(Kind::Initial); }).empty() && node->is(Kind::Iff)) {
      return "'initial <-> ...' stands alone, under no quantifier or condition";
    }
    if (node->is(Kind::Not) && is_head(node->last())) return "a head is false wherever no rule makes it true";
    if (node->is(Kind::Not) && node->last()->is(Kind::Next)) return "an effect has its '!' after the 'next'";
    if (node->is(Kind::Or) || node->is(Kind::Exists)) return quoted(node) + " leaves a choice open";
    return quoted(node) + " neither defines initial, terminal, wins, legal or reward, nor gives a next value";
  }

  Expr next_effect(Expr node) {
    const bool negated = node->is(Kind::Not);
    if (Expr atom = negated ? node->last() : node; is_prop(atom)) {
      affect_next(atom, formulas_.truth(!negated));
    } else if (node->is(Kind::Vector)) {
      for (std::size_t i = 0; i < node->operands.size(); ++i)
        affect_next(formulas_.make(Kind::Variable, {}, i), (*node)[i]);
    } else if (node->is(Kind::Equal) && std::ranges::any_of(node->operands, is_variable)) {
      const std::size_t side = is_variable((*node)[0]) ? 0 : 1;
      affect_next((*node)[side], (*node)[1 - side]);
    } else {
      refuse(fmt::format("under 'next', {} is not a literal, an 'x = c' or a vector", quoted(node)));
    }
    return node;
  }

  void affect_next(Expr target, Expr value) {
    for (Expr subscript : target->operands) require_timeless(subscript);
    require_timeless(value);
    affect(target, value);
  }

  void require_timeless(Expr node) const {
    if (!node->has(uses::play)) return;
    const Error error = refusal(
        fmt::format("under 'next', {} would be read in the state that is being defined", quoted(node)),
        "write x' = z, or bind the present value: forall h in int: h = x -> next p(h)");
    const auto change = std::ranges::find_if(
        rules_.effects, [&](const Clause& effect) { return contains(node, effect.target); });
    if (change == rules_.effects.end()) throw Error(error.diagnostics());
    throw error.with_note(
        change->place, fmt::format("there {} has the value that this rule gives it", quoted(change->target)));
  }

  void guarded(Expr guard, const std::function<void()>& add) {
    context_.guards.push_back(guard);
    add();
    context_.guards.pop_back();
  }

  void refuse_chance(Expr target) const {
    const auto domain_of = [&](Expr index) {
      const auto binder = std::ranges::find(context_.binders, index, &Binder::index);
      return binder != context_.binders.end() ? binder->domain : nullptr;
    };
    if (!may_name_chance(formulas_.signature(), target->last(), domain_of)) return;
    throw Error(context_.place, target->is(Kind::Wins) ? "chance cannot win" : "chance has no reward",
                fmt::format("{} must be about one of 'agents'", quoted(target)));
  }

  void define(Expr target, Expr value) {
    if (target->is(Kind::Wins) || target->is(Kind::Reward)) refuse_chance(target);
    rules_.definitions.push_back(clause(target, value, uses::path, "the present state alone"));
  }

  // With `show(h in hand)` declared, a rule for `legal` speaks only of the names in that set.
  Expr define_head(Expr head, Expr rule) {
    Exprs tests;
    for (std::size_t i = 1; head->is(Kind::Legal) && i < head->operands.size(); ++i) {
      const ActionSymbol& action = formulas_.signature().actions[head->symbol];
      if (Expr test = action.takes_names(i - 1) ? test_for((*head)[i], action.name_sets.at(i - 1)) : nullptr)
        tests.push_back(test);
    }
    define(head, formulas_.truth(true));
    std::ranges::copy(tests, std::back_inserter(rules_.definitions.back().guards));
    return tests.empty() ? rule : formulas_.make(Kind::Implies, {formulas_.chain(Kind::And, tests), rule});
  }

  // That a name is one of these. Null if that is so in any case.
  Expr test_for(Expr name, const Domain& members) const {
    const auto is_member = [&](Expr one) { return one->is_constant() && members.position_of(one->value); };
    const auto binder = std::ranges::find(context_.binders, name, &Binder::index);
    if (binder != context_.binders.end() ? std::ranges::all_of(binder->domain->operands, is_member)
                                         : is_member(name))
      return nullptr;
    Exprs choices;
    for (std::size_t i = 0; i < members.size(); ++i)
      choices.push_back(formulas_.make(Kind::Equal, {name, formulas_.name(members.at(i).to_size())}));
    return formulas_.chain(Kind::Or, choices);
  }

  void affect(Expr target, Expr value) {
    rules_.effects.push_back(
        clause(target, value, uses::prime | uses::temporal, "the present state and 'does' alone"));
  }

  Clause clause(Expr target, Expr value, unsigned forbidden, std::string_view allowed) const {
    Exprs read = context_.guards;
    read.insert(read.end(), {target, value});
    for (const Binder& binder : context_.binders) read.push_back(binder.domain);
    for (Expr part : read) {
      if (part->has(forbidden))
        refuse(fmt::format("{} may depend on {}, and {} does not", quoted(target), allowed, quoted(part)));
    }
    Clause made = context_;
    made.target = target;
    made.value = value;
    return made;
  }

  void warn_if_defined(Expr head) {
    if (!context_.guards.empty() || !head->free.empty() || rules_.equivalences.insert(head).second) return;
    warnings_.push_back({Severity::Warning, context_.place,
                         quoted(head) + " has two '<->' rules, and holds when either says so",
                         "join them with '|', or write each as 'condition -> head'"});
  }

  RuleSet& rules_;
  Formulas& formulas_;
  Diagnostics& warnings_;
  Clause context_;
};

}  // namespace

void add_rule(RuleSet& rules, Formulas& formulas, Expr formula, const Place& place, Diagnostics& warnings) {
  Classification(rules, formulas, place, warnings).run(formula);
}

// In `legal(open^A) <-> initial` and `next p <-> initial`, `initial` is only read.
bool gives_initial(Expr rule) {
  return rule->is(Kind::Iff) && std::ranges::count(rule->operands, Kind::Initial, &Node::kind) == 1 &&
         std::ranges::none_of(rule->operands, [](Expr side) { return is_head(side) || is_next_prop(side); });
}

}  // namespace gdlz
