#include "circuit_rules.hpp"

#include "gdlz/kernel/base/limits.hpp"
#include "rule_text.hpp"

namespace gdlz {
namespace {

using namespace circuit;

// `atom` restates each atom, and `shared` each gate that several read.
Exprs rules_of(const CircuitModel& model, const std::function<Expr(Expr)>& atom,
               const std::function<Expr(Signal, Expr)>& shared) {
  const Circuit& circuit = model.circuit();
  Formulas& formulas = model.formulas();
  Signals roots = circuit.legal_signals();
  for (const Signals& more : {circuit.goal_signals(), circuit.next, {circuit.terminal}})
    roots.insert(roots.end(), more.begin(), more.end());
  std::vector<std::size_t> readers(circuit.network.size());
  for (const Signal root : roots) ++readers[node_of(root)];
  for (const std::uint32_t node : circuit.network.cone(roots)) {
    for (const Signal operand : circuit.network.operands(node)) ++readers[node_of(operand)];
  }

  Exprs meaning(2 * circuit.network.size());
  const auto set = [&](Signal signal, Expr formula) {
    meaning[signal] = formula;
    meaning[inverse(signal)] = formulas.negation(formula);
  };
  meaning[low] = formulas.truth(false);
  meaning[high] = formulas.truth(true);
  Exprs initial;
  for (std::size_t slot = 0; slot < circuit.next.size(); ++slot) {
    set(Network::input(slot), atom(formulas.make(Kind::Prop, {}, slot)));
    if (Layout::prop(circuit.initial, slot)) initial.push_back(meaning[Network::input(slot)]);
  }
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    for (const auto& choice : circuit.choices[agent])
      set(choice.chosen, atom(formulas.make(Kind::Does, {formulas.name(agent)}, choice.action)));
  }
  for (const std::uint32_t node : circuit.network.cone(roots)) {
    if (!circuit.network.is_gate(node)) continue;
    const auto operands = circuit.network.operands(node);
    const bool reads_as_or =
        std::ranges::all_of(operands, [&](Signal operand) { return meaning[operand]->is(Kind::Not); });
    Exprs parts;
    for (const Signal operand : operands) parts.push_back(meaning[reads_as_or ? inverse(operand) : operand]);
    const Signal signal = reads_as_or ? inverse(signal_of(node)) : signal_of(node);
    Expr formula = formulas.chain(reads_as_or ? Kind::Or : Kind::And, parts);
    constexpr std::uint32_t deepest = 8;
    set(signal, readers[node] > 1 || formula->depth > deepest ? shared(signal, formula) : formula);
  }

  const auto iff = [&](Expr head, Expr body) { return formulas.make(Kind::Iff, {head, body}); };
  Exprs rules{iff(formulas.make(Kind::Initial), formulas.chain(Kind::And, initial)),
              iff(formulas.make(Kind::Terminal), meaning[circuit.terminal])};
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    for (const auto& [value, holds] : circuit.goals[agent]) {
      if (model.signature().chance.contains(agent)) break;
      const std::optional<Integer> reward = Integer::parse(value);
      if (!reward) throw Error("the goal " + value + " is not an integer");
      if (*reward == 100)
        rules.push_back(iff(atom(formulas.make(Kind::Wins, {formulas.name(agent)})), meaning[holds]));
      Expr pays = formulas.make(
          Kind::Equal, {formulas.make(Kind::Reward, {formulas.name(agent)}), formulas.number(*reward)});
      rules.push_back(formulas.make(
          Kind::Implies,
          {formulas.make(Kind::And, {formulas.make(Kind::Terminal), meaning[holds]}), atom(pays)}));
    }
    for (const auto& choice : circuit.choices[agent])
      rules.push_back(iff(atom(formulas.make(Kind::Legal, {formulas.name(agent)}, choice.action)),
                          meaning[choice.legal]));
  }
  for (std::size_t slot = 0; slot < circuit.next.size(); ++slot)
    rules.push_back(
        iff(formulas.make(Kind::Next, {meaning[Network::input(slot)]}), meaning[circuit.next[slot]]));
  return rules;
}

}  // namespace

Exprs circuit_rules(const CircuitModel& model) {
  return rules_of(model, std::identity(), [](Signal /*signal*/, Expr formula) { return formula; });
}

std::string circuit_text(const CircuitModel& model, GdlSignature& gdl, SizeGuard& size_guard) {
  if (std::ranges::any_of(circuit_rules(model), [](Expr rule) {
        return rule->size > limits::formula_nodes || rule->depth > limits::formula_depth;
      })) {
    throw Error(
        "the translation is too large: with its defines expanded, a rule is past the limits for a formula");
  }
  const RuleText writer(model, size_guard);
  const auto atom = [&](Expr node) {
    if (node->is(Kind::Prop)) return gdl.prop(node->symbol);
    if (node->is(Kind::Equal))
      return gdl.has_reward((*node)[0]->last()->value.to_size(), node->last()->value);
    const Agent agent = node->last()->value.to_size();
    return node->is(Kind::Wins) ? gdl.wins(agent) : gdl.action(node->kind, agent, {node->symbol, {}});
  };
  std::string text;
  const auto define = [&](Signal signal, Expr formula) {
    const auto known = model.circuit().names.find(signal);
    const std::string name = gdl.fresh_name(
        known != model.circuit().names.end() ? known->second : "gate" + std::to_string(node_of(signal)));
    text += "define " + name + " := " + writer.line(formula);
    return gdl.label(name);
  };
  const Exprs rules = rules_of(model, atom, define);
  text += "\n";
  for (Expr rule : rules) text += writer.line(rule);
  return text;
}

}  // namespace gdlz
