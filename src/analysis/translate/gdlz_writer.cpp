#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bounded.hpp"
#include "gdlz/analysis/translate/translation.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "recursive_defines.hpp"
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
    if (node->is(Kind::Element)) return done_[node] = renamed_element(node, origin_of(node));
    Exprs operands;
    for (Expr operand : node->operands) operands.push_back(renamed(operand));
    return done_[node] = formulas_.remake(node, operands);
  }

 private:
  Expr renamed_element(Expr element, const Origin* origin) {
    Exprs items(element->last()->operands.begin(), element->last()->operands.end());
    for (Expr& item : items) item = row_within(element) != nullptr ? renamed_element(item, origin) : item;
    return formulas_.make(Kind::Element, {renamed((*element)[0]), formulas_.remake(element->last(), items)},
                          0, origin);
  }

  std::string list_text(Expr element) const {
    std::vector<std::string> items;
    for (Expr item : element->last()->operands) {
      if (row_within(element) == nullptr && (item->has(uses::play) || !item->free.empty()))
        throw Error(element->place(), "a list that is not constant cannot be written out");
      items.push_back(row_within(element) != nullptr ? list_text(item) : print(formulas_.signature(), item));
    }
    return fmt::format("[{}]", fmt::join(items, ", "));
  }

  const Origin* origin_of(Expr element) {
    const std::string list = list_text(element);
    const Origin*& origin = origins_[list];
    if (origin != nullptr) return origin;
    origin = formulas_.origin(names_.fresh(element->origin->name));
    declarations += fmt::format("param {} = {};\n", origin->name, list);
    return origin;
  }

  Formulas& formulas_;
  Namer& names_;
  std::map<std::string, const Origin*> origins_;
  std::unordered_map<Expr, Expr> done_;
};

std::string declaration_of(const Signature& signature, ActionSymbol action) {
  for (const auto& [position, members] : action.name_sets)
    action.parameters[position] += " in " + signature.domain_name(members);
  return action.str();
}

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
  RecursiveDefines recursive(model.formulas(), [&](std::string_view text) { return names.fresh(text); });
  const auto line = [&](const Rule& rule) {
    return writer.line(lists.renamed(recursive.without_fixpoints(rule.formula)));
  };
  std::string rules;
  for (const Rule& rule : model.rules()->rules) rules += line(rule);
  for (const Rule& claim : model.rules()->claims) rules += "claim " + line(claim);
  for (const auto& [head, body] : recursive.all()) rules += writer.define(head, lists.renamed(body));
  std::vector<std::string> actions;
  for (const ActionSymbol& action : signature.actions) actions.push_back(declaration_of(signature, action));
  return (signature.game.empty() ? "" : fmt::format("game {};\n\n", signature.game)) + lists.declarations +
         declaration("agents", signature.agent_names()) + declare_members(signature, names) +
         declaration("props", family_texts(signature, signature.props, '(', ')')) +
         declaration("vars", family_texts(signature, signature.vars, '[', ']')) +
         declaration("actions", actions) + "\n" + rules;
}

}  // namespace gdlz
