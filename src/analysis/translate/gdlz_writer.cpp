#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bounded.hpp"
#include "gdlz/analysis/translate/translation.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "rule_text.hpp"

namespace gdlz {
namespace {

// Declares the lists that the rules look up, each under a name of its own.
class Lists {
 public:
  Lists(Formulas& formulas, Namer& names) : formulas_(formulas), names_(names) {}

  std::string declarations;

  Expr renamed(Expr node) {
    if (!node->has(uses::fault)) return node;
    if (const auto found = done_.find(node); found != done_.end()) return found->second;
    Exprs operands;
    for (Expr operand : node->operands) operands.push_back(renamed(operand));
    return done_[node] = formulas_.make(node->kind, operands, node->symbol,
                                        node->is(Kind::Element) ? origin_of(node) : node->origin);
  }

 private:
  const Origin* origin_of(Expr element) {
    const Origin*& origin = origins_[element->last()];
    if (origin != nullptr) return origin;
    if (element->last()->has(uses::play) || !element->last()->free.empty())
      throw Error(element->place(), "a list that is not constant cannot be written out");
    origin = formulas_.origin(names_.fresh(element->origin->name));
    std::vector<std::string> items;
    for (Expr item : element->last()->operands) items.push_back(print(formulas_.signature(), item));
    declarations += fmt::format("param {} = [{}];\n", origin->name, fmt::join(items, ", "));
    return origin;
  }

  Formulas& formulas_;
  Namer& names_;
  std::unordered_map<Expr, const Origin*> origins_;
  std::unordered_map<Expr, Expr> done_;
};

}  // namespace

std::string write_gdlz(const Model& model) {
  const Signature& signature = model.signature();
  if (model.rules() == nullptr || !signature.has_plain_names) return translate_to_gdl(model, {}).text;
  Namer names;
  for (const std::string& name : signature.names) names.reserve(name);
  for (const Families* families : {&signature.props, &signature.vars}) {
    for (const Family& family : families->all()) names.reserve(family.name);
  }
  const Budget unlimited;
  SizeGuard size_guard(model.formulas(), unlimited);
  const RuleText writer(model, size_guard);
  Lists lists(model.formulas(), names);
  std::string rules;
  for (const Rule& rule : model.rules()->rules) rules += writer.line(lists.renamed(rule.formula));
  for (const Rule& claim : model.rules()->claims)
    rules += "claim " + writer.line(lists.renamed(claim.formula));
  std::vector<std::string> actions;
  std::ranges::transform(signature.actions, std::back_inserter(actions), &ActionSymbol::str);
  return (signature.game.empty() ? "" : fmt::format("game {};\n\n", signature.game)) + lists.declarations +
         declaration("agents", signature.agent_names()) + declare_members(signature, names) +
         declaration("props", family_texts(signature, signature.props, '(', ')')) +
         declaration("vars", family_texts(signature, signature.vars, '[', ']')) +
         declaration("actions", actions) + "\n" + rules;
}

}  // namespace gdlz
