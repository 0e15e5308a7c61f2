#include "gdlz/kernel/logic/analysis.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/logic/chance.hpp"
#include "gdlz/kernel/logic/printer.hpp"

namespace gdlz {
namespace {

// A head may be read under the very binder of its definition, which must not capture the reader's indices.
Block renamed_apart(Formulas& formulas, const Block& block) {
  Exprs all = block.indices;
  all.insert(all.end(), block.conditions.begin(), block.conditions.end());
  all.insert(all.end(), block.results.begin(), block.results.end());
  all = formulas.renamed_apart(all, block.indices);
  const auto conditions = all.begin() + std::ssize(block.indices);
  const auto results = conditions + std::ssize(block.conditions);
  return {{all.begin(), conditions}, {conditions, results}, {results, all.end()}};
}

}  // namespace

Analysis::Analysis(Formulas& formulas, const RuleSet& rules)
    : formulas_(formulas),
      inliner_(formulas, {.definition_of = [this](Expr head) { return definition_of(head); }}) {
  read_initial(rules.initial);
  collect_definitions(rules, false);
  auto order = dependency_order(false);
  if (!order) {
    // `legal(a(i)) <-> legal(a(i - 1))` shows no cycle once its instances are apart.
    collect_definitions(rules, true);
    order = dependency_order(true);
  }
  for (const std::size_t number : order.value())
    definitions_[number].block = inliner_.substitute(definitions_[number].block, {});

  const Signature& signature = formulas.signature();
  terminal = definition_of(formulas.make(Kind::Terminal));
  legal.resize(signature.agents);
  for (Agent agent = 0; agent < signature.agents; ++agent) {
    wins.push_back(definition_of(formulas.make(Kind::Wins, {formulas.name(agent)})));
    rewards.push_back(definition_of(formulas.make(Kind::Reward, {formulas.name(agent)})));
  }
  for (const auto& [key, numbers] : by_head_) {
    const auto& [kind, symbol, agent] = key;
    if (kind != Kind::Legal) continue;
    Exprs operands{formulas.name(agent)};
    for (const std::string& name : signature.actions[symbol].parameters) {
      const Sort sort =
          signature.actions[symbol].takes_names(operands.size() - 1) ? Sort::Name : Sort::Number;
      operands.push_back(formulas.fresh_index(sort, name, definitions_[numbers[0]].place));
    }
    legal[agent].push_back({symbol,
                            {operands.begin() + 1, operands.end()},
                            definition_of(formulas.make(kind, operands, symbol))});
  }
  for (const Clause& clause : rules.effects) add_effects(clause);
}

std::vector<std::pair<Expr, Expr>> assignments_of(Formulas& formulas, const Rule& rule,
                                                  std::string_view subject) {
  const Signature& signature = formulas.signature();
  Simplifier unroller(formulas,
                      {.unrolled_nodes = limits::formula_nodes, .unrolled_values = limits::formula_nodes});
  std::vector<std::pair<Expr, Expr>> assignments;
  std::unordered_map<Expr, Expr> given;
  for (Expr part : conjuncts_of(unroller.simplify(rule.formula))) {
    const bool reversed = part->is(Kind::Equal) && !(*part)[0]->is(Kind::Variable);
    Expr target = part->operands.empty() ? part : (*part)[reversed ? 1 : 0];
    Expr value = part->is(Kind::Equal) ? (*part)[reversed ? 0 : 1] : formulas.truth(!part->is(Kind::Not));
    if (part->is(Kind::False))
      throw Error(rule.place, fmt::format("no state satisfies this rule for {}", subject));
    const bool fits = part->is(Kind::Equal)
                          ? target->is(Kind::Variable) && !value->has(uses::play)
                          : target->is(Kind::Prop) && (part == target || part->is(Kind::Not));
    if (!fits) {
      const bool out_of_range =
          (target->is(Kind::PropAt) || target->is(Kind::VariableAt)) && target->free.empty();
      throw Error(rule.place, fmt::format("{} cannot be read from '{}'", subject, print(signature, part)),
                  out_of_range ? "its index is out of range"
                               : "it is a conjunction of literals, of x = c, and of vectors");
    }
    if (given.try_emplace(target, value).first->second != value)
      throw Error(rule.place, fmt::format("{} gives {} two values", subject, print(signature, target)));
    assignments.emplace_back(target, value);
  }
  return assignments;
}

void Analysis::read_initial(const Rule& rule) {
  const Signature& signature = formulas_.signature();
  initial_values.resize(signature.vars.slots());
  for (const auto& [target, value] : assignments_of(formulas_, rule, "the initial state")) {
    if (target->is(Kind::Variable)) initial_values[target->symbol] = value;
    if (value->is(Kind::True)) initial_props.push_back(target->symbol);
  }
  if (const auto missing = std::ranges::find(initial_values, nullptr); missing != initial_values.end()) {
    const std::string name = signature.var_name(static_cast<std::size_t>(missing - initial_values.begin()));
    throw Error(rule.place, fmt::format("the initial state gives no value to {}", name),
                fmt::format("the rule 'initial <-> ...' needs a part such as {} = 0", name));
  }
}

Expr Analysis::definition_of(Expr head) {
  if (const auto found = inlined_.find(head); found != inlined_.end()) return found->second;
  if (head->is(Kind::Reward)) return inlined_[head] = reward_of(head);
  Exprs cases;
  for (const std::size_t number : matching(head)) {
    Block block = renamed_apart(formulas_, definitions_[number].block);
    Exprs equations;
    // A parameter that is a bare index goes first: pinning it leaves the other conditions as they were
    // written.
    for (const bool bare : {true, false}) {
      for (std::size_t i = 1; i < head->operands.size(); ++i) {
        if (block.results[i - 1]->is(Kind::Index) == bare)
          equations.push_back(inliner_.make(Kind::Equal, {block.results[i - 1], (*head)[i]}));
      }
    }
    // An equation that can fail comes after the guards; any other goes first, to pin its index early.
    const bool may_fail =
        std::ranges::any_of(equations, [](Expr equation) { return equation->has(uses::fault); });
    block.conditions.insert(may_fail ? block.conditions.end() : block.conditions.begin(), equations.begin(),
                            equations.end());
    block.results.clear();
    cases.push_back(inliner_.satisfiable(std::move(block)));
  }
  Expr result = inliner_.any_of(cases);
  if (result->size > limits::formula_nodes || result->depth > limits::formula_depth) {
    throw Error(definitions_[matching(head)[0]].place,
                "with the heads that it uses written out, this rule is past the limit of size or nesting");
  }
  return inlined_[head] = result;
}

Expr Analysis::reward_of(Expr head) {
  const Signature& signature = formulas_.signature();
  Exprs cases;
  Place place;
  for (const std::size_t number : matching(head)) {
    place = definitions_[number].place;
    const Origin* origin = formulas_.origin({}, place);
    for (Block& part : inliner_.eliminate(renamed_apart(formulas_, definitions_[number].block))) {
      part.indices.insert(part.indices.end(), {inliner_.all_of(part.conditions), part.results.back()});
      cases.push_back(formulas_.make(Kind::Case, part.indices, 0, origin));
    }
  }
  const Origin* origin = formulas_.origin(print(signature, head), place);
  if (signature.chance.contains((*head)[0]->value.to_size())) return formulas_.number(0);
  if (has_default_rewards_) {
    Exprs winners;
    for (Agent agent = 0; agent < signature.agents; ++agent) {
      winners.push_back(definition_of(formulas_.make(Kind::Wins, {formulas_.name(agent)})));
    }
    const auto either = [&](Expr condition, int value, Expr otherwise) {
      return inliner_.make(Kind::Cases,
                           {formulas_.make(Kind::Case, {condition, formulas_.number(value)}), otherwise}, 0,
                           origin);
    };
    Expr otherwise = agents_but_chance(signature).size() == 1
                         ? formulas_.number(0)
                         : either(inliner_.any_of(winners), 0, formulas_.number(50));
    Expr fallback = either(winners[(*head)[0]->value.to_size()], 100, otherwise);
    cases.push_back(fallback);
  }
  return inliner_.make(Kind::Cases, cases, 0, origin);
}

void Analysis::add_effects(const Clause& clause) {
  for (Block& block : inliner_.eliminate(inliner_.open(clause))) {
    Effect effect{{}, nullptr, block.results[0], block.results[1], clause.place};
    // An index that only the guard reads needs one solution, not all.
    Block guard{{}, block.conditions, {}};
    for (Expr index : block.indices) {
      (effect.target->mentions(index) || effect.value->mentions(index) ? effect.indices : guard.indices)
          .push_back(index);
    }
    effect.guard = inliner_.satisfiable(std::move(guard));
    if (!effect.guard->is(Kind::False)) effects.push_back(std::move(effect));
  }
}

}  // namespace gdlz
