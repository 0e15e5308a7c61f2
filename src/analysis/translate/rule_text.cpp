#include "rule_text.hpp"

#include "gdlz/kernel/logic/printer.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"

namespace gdlz {
namespace {

// Breaks a long formula before its connectives.
std::string wrapped(const std::string& text) {
  constexpr std::size_t width = 100;
  std::string result;
  std::size_t start = 0;
  std::size_t last_break = 0;
  for (std::size_t at = 1; at + 2 < text.size(); ++at) {
    if (text[at] == ' ' && (text[at + 1] == '&' || text[at + 1] == '|' || text.compare(at + 1, 2, "->") == 0))
      last_break = at;
    if (at - start < width || last_break <= start) continue;
    result += text.substr(start, last_break - start) + "\n ";
    start = last_break;
  }
  return result + text.substr(start);
}

// Names for the large formulas that stand in several places of a long text.
class Helpers {
 public:
  Helpers(Formulas& formulas, GdlSignature& gdl, const Exprs& rules) : formulas_(formulas), gdl_(gdl) {
    constexpr std::size_t long_text = 20'000;
    Expr all = formulas.chain(Kind::And, rules);
    if (all->size < long_text) return;
    for_each_node(all, [&](Expr node) {
      // Nothing under `next` moves into a define, so that an effect shows its literals. Nor do small
      // formulas.
      if (node->is(Kind::Next) || node->size < least_size) return false;
      for (Expr operand : node->operands) ++uses_[operand];
      return true;
    });
  }

  Expr shortened(Expr node) {
    if (uses_.empty() || node->is(Kind::Next) || node->size < least_size) return node;
    if (const auto found = done_.find(node); found != done_.end()) return found->second;
    Exprs operands;
    for (Expr operand : node->operands) operands.push_back(shortened(operand));
    Expr formula = formulas_.remake(node, operands);
    if (uses_[node] < 2 || formula->size < least_size) return done_[node] = formula;
    defined.emplace_back(gdl_.fresh_name("case" + std::to_string(defined.size() + 1)), formula);
    return done_[node] = gdl_.label(defined.back().first);
  }

  std::vector<std::pair<std::string, Expr>> defined;

 private:
  static constexpr std::size_t least_size = 6;

  Formulas& formulas_;
  GdlSignature& gdl_;
  std::unordered_map<Expr, std::size_t> uses_;
  std::unordered_map<Expr, Expr> done_;
};

}  // namespace

void RuleText::Groups::add(Expr key, Expr member) {
  Exprs& group = members[key];
  if (group.empty()) keys.push_back(key);
  group.push_back(member);
}

std::string RuleText::line(Expr formula) const {
  size_guard_.require_readable(formula);
  return wrapped(print(formulas_.signature(), formula)) + ";\n";
}

std::string RuleText::define(Expr head, Expr body) const {
  return "define " + print(formulas_.signature(), head) + " := " + line(body);
}

std::string RuleText::str(Expr initial, GdlSignature& gdl) const {
  Simplifier simplifier(formulas_);
  const auto implies = [&](Expr guard, Expr consequence) {
    return guard->is(Kind::True) ? consequence : formulas_.make(Kind::Implies, {guard, consequence});
  };
  Exprs rules;
  for (Expr head : definitions_.keys)
    rules.push_back(formulas_.make(Kind::Iff, {head, simplifier.any_of(definitions_.members.at(head))}));
  for (Expr head : rewards_.keys)
    rules.push_back(implies(simplifier.any_of(rewards_.members.at(head)), head));
  const std::size_t first_effect = rules.size();
  for (Expr guard : effects_.keys)
    rules.push_back(
        implies(guard, formulas_.make(Kind::Next, {simplifier.all_of(effects_.members.at(guard))})));

  for (Expr& rule : rules) rule = gdl.recursive_defines().without_fixpoints(rule);
  Helpers helpers(formulas_, gdl, rules);
  std::string text;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    SizeGuard::require_readable_alone(rules[i]);
    text += (i == first_effect ? "\n" : "") + line(helpers.shortened(rules[i]));
  }
  std::string defines;
  for (const auto& [name, formula] : helpers.defined) defines += "define " + name + " := " + line(formula);
  return line(formulas_.make(Kind::Iff, {formulas_.make(Kind::Initial), initial})) + "\n" + defines +
         (defines.empty() ? "" : "\n") + text;
}

Expr initial_facts(const Model& model, GdlSignature& gdl) {
  Exprs facts;
  for (const std::size_t slot : model.layout().true_props(model.initial())) facts.push_back(gdl.prop(slot));
  for (std::size_t slot = 0; slot < model.layout().vars; ++slot)
    facts.push_back(gdl.has_value(slot, model.layout().var(model.initial(), slot)));
  facts.insert(facts.end(), gdl.order_facts().begin(), gdl.order_facts().end());
  return model.formulas().chain(Kind::And, facts);
}

Exprs strict_comparisons(Formulas& formulas, Expr formula) {
  if (!formula->is(Kind::LessEqual) && !formula->is(Kind::GreaterEqual) && !formula->is(Kind::NotEqual))
    return {};
  const Exprs sides{(*formula)[0], (*formula)[1]};
  return {formulas.make(formula->is(Kind::LessEqual) ? Kind::Less : Kind::Greater, sides),
          formulas.make(formula->is(Kind::NotEqual) ? Kind::Less : Kind::Equal, sides)};
}

}  // namespace gdlz
