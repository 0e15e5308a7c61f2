#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bounded.hpp"
#include "gdlz/analysis/translate/translation.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "named_defines.hpp"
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
    if (node->is(Kind::Element))
      return done_[node] = is_table(node) ? renamed_element(node, origin_of(node)) : renamed(by_cases(node));
    Exprs operands;
    for (Expr operand : node->operands) operands.push_back(renamed(operand));
    return done_[node] = formulas_.remake(node, operands);
  }

 private:
  // Whether it can be a param. Simplifying may have looked up some of its rows and not others.
  static bool is_table(Expr element) {
    Expr row = row_within(element);
    return std::ranges::all_of(element->last()->operands, [&](Expr item) {
      if (row == nullptr) return !item->has(uses::play) && item->free.empty() && !item->is(Kind::Element);
      return item->is(Kind::Element) && (*item)[0] == (*row)[0] && is_table(item);
    });
  }

  // A table of the constant items, under a condition for each of the others.
  Expr by_cases(Expr element) {
    const std::span<const Expr> items = element->last()->operands;
    Exprs constants;
    for (Expr item : items) constants.push_back(item->is_constant() ? item : formulas_.number(0));
    Expr value = formulas_.remake(element, {(*element)[0], formulas_.remake(element->last(), constants)});
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (items[i]->is_constant()) continue;
      Expr is_chosen = formulas_.make(Kind::Equal, {(*element)[0], formulas_.number(i + 1)});
      value = formulas_.make(Kind::If, {is_chosen, items[i], value});
    }
    return value;
  }

  Expr renamed_element(Expr element, const Origin* origin) {
    Exprs items(element->last()->operands.begin(), element->last()->operands.end());
    for (Expr& item : items) item = row_within(element) != nullptr ? renamed_element(item, origin) : item;
    return formulas_.make(Kind::Element, {renamed((*element)[0]), formulas_.remake(element->last(), items)},
                          0, origin);
  }

  std::string list_text(Expr element) const {
    std::vector<std::string> items;
    for (Expr item : element->last()->operands)
      items.push_back(row_within(element) != nullptr ? list_text(item) : print(formulas_.signature(), item));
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
  NamedDefines defines(model, names);
  const auto printable = [&](Expr shortened) {
    return lists.renamed(recursive.without_fixpoints(shortened));
  };
  const auto line = [&](const Rule& rule) { return writer.line(printable(defines.shortened(rule.formula))); };
  std::string rules;
  for (const Rule& rule : model.rules()->rules) rules += line(rule);
  for (const Rule& claim : model.rules()->claims) rules += "claim " + line(claim);
  std::string named;
  for (const auto& [head, body] : defines.used()) named += writer.define(head, printable(body));
  if (!named.empty()) rules = named + "\n" + rules;
  for (const auto& [head, body] : recursive.all()) rules += writer.define(head, lists.renamed(body));
  std::vector<std::string> actions;
  for (const ActionSymbol& action : signature.actions) actions.push_back(declaration_of(signature, action));
  return (signature.game.empty() ? "" : fmt::format("game {};\n\n", signature.game)) + lists.declarations +
         declare_movers(signature, signature.names) + declare_members(signature, names) +
         declaration("props", family_texts(signature, signature.props, '(', ')')) +
         declaration("vars", family_texts(signature, signature.vars, '[', ']')) +
         declaration("actions", actions) + "\n" + rules;
}

}  // namespace gdlz
