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

std::string RuleText::str(Expr initial) const {
  Simplifier simplifier(formulas_);
  const auto implies = [&](Expr guard, Expr consequence) {
    return line(guard->is(Kind::True) ? consequence : formulas_.make(Kind::Implies, {guard, consequence}));
  };
  std::string text = line(formulas_.make(Kind::Iff, {formulas_.make(Kind::Initial), initial})) + "\n";
  for (Expr head : definitions_.keys) {
    Expr guard = simplifier.any_of(definitions_.members.at(head));
    const bool is_reward = head->is(Kind::Label) && head->origin->name.starts_with("reward(");
    text += is_reward ? implies(guard, head) : line(formulas_.make(Kind::Iff, {head, guard}));
  }
  text += effects_.keys.empty() ? "" : "\n";
  for (Expr guard : effects_.keys)
    text += implies(guard, formulas_.make(Kind::Next, {simplifier.all_of(effects_.members.at(guard))}));
  return text;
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
