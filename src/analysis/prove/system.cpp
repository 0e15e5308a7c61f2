#include "system.hpp"

#include <fmt/format.h>

namespace gdlz::smt {
namespace {

Exprs unknowns_of(const SymbolicRules& rules) {
  Exprs all;
  for (const SymbolicRules::Param& param : rules.params)
    all.insert(all.end(), param.unknowns.begin(), param.unknowns.end());
  return all;
}

}  // namespace

System::System(SymbolicRules& rules, const Exprs& assumptions, const Budget& limits)
    : formulas(*rules.formulas),
      analysis(formulas, rules.rules),
      encoding(formulas, analysis, unknowns_of(rules)),
      assumed(analysis.without_heads(formulas.chain(Kind::And, assumptions))),
      budget(limits),
      solver(limits) {
  declare_up_to(1);
}

void System::declare_up_to(std::size_t stage) {
  for (const std::string& pair : encoding.declarations(declared_, stage))
    solver.send("(declare-const " + pair.substr(1));
  declared_ = std::max(declared_, stage + 1);
}

std::string System::all(const Exprs& parts, std::size_t stage) {
  Texts texts;
  for (Expr part : parts) texts.push_back(encoding.of(part, stage));
  return call("and", texts);
}

std::vector<std::pair<std::string, std::string>> System::writes_to(Expr leaf, std::size_t stage) {
  std::vector<std::pair<std::string, std::string>> writes;
  if (leaf->is(Kind::Index)) return writes;
  const Families& families = leaf->is(Kind::Prop) ? formulas.signature().props : formulas.signature().vars;
  const Family& family = families.owner_of(leaf->symbol);
  for (const Effect& effect : analysis.effects) {
    Expr target = effect.target;
    if (target != leaf &&
        (target->operands.empty() || target->sort != leaf->sort || &families[target->symbol] != &family))
      continue;
    if (!effect.indices.empty())
      throw LimitReached(
          fmt::format("the effect at {} has an index that no equation pins down", effect.place.str()));
    writes.emplace_back(
        call("and", {encoding.of(effect.guard, stage),
                     target == leaf ? "true" : names_slot(encoding, family, target, leaf->symbol, stage)}),
        encoding.of(effect.value, stage));
  }
  return writes;
}

std::string System::legal_move(std::size_t stage) {
  Texts parts{call("not", {encoding.terminal(stage)})};
  for (Agent agent = 0; agent < formulas.signature().agents; ++agent)
    parts.push_back(encoding.legal(agent, stage));
  return call("and", parts);
}

std::string System::step(std::size_t stage) {
  Texts parts{legal_move(stage)};
  for (Expr leaf : encoding.leaves()) {
    std::string value = encoding.of(leaf, stage);
    for (const auto& [condition, written] : writes_to(leaf, stage))
      value = call("ite", {condition, written, value});
    if (!leaf->is(Kind::Index)) parts.push_back(call("=", {encoding.of(leaf, stage + 1), value}));
  }
  return call("and", parts);
}

std::string System::fault(std::size_t stage) {
  Texts on_move;
  for (Expr leaf : encoding.leaves()) {
    const auto writes = writes_to(leaf, stage);
    for (std::size_t i = 0; i + 1 < writes.size(); ++i)
      on_move.push_back(
          call("and", {writes[i].first, call("distinct", {writes[i].second, encoding.of(leaf, stage + 1)})}));
  }
  for (const Effect& effect : analysis.effects) {
    if (!(effect.guard->has(uses::fault) || effect.target->has(uses::fault) ||
          effect.value->has(uses::fault)))
      continue;
    on_move.push_back(encoding.fault_in(effect.guard, stage));
    on_move.push_back(call(
        "and", {encoding.of(effect.guard, stage), call("or", {encoding.fault_in(effect.target, stage),
                                                              encoding.fault_in(effect.value, stage)})}));
  }
  Texts in_play{call("and", {step(stage), call("or", on_move)})};
  for (Agent agent = 0; agent < formulas.signature().agents; ++agent)
    in_play.push_back(encoding.fault_in_legal(agent, stage));
  Texts faults{encoding.fault_in(analysis.terminal, stage),
               call("and", {call("not", {encoding.terminal(stage)}), call("or", in_play)})};
  for (Expr value : analysis.initial_values) faults.push_back(encoding.fault_in(value, stage));
  return call("or", faults);
}

}  // namespace gdlz::smt
