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

// The abbreviations of rules that were made and not read, and the terms that formulas may name.
class Defines {
 public:
  Defines(const Model& model, Namer& names)
      : formulas_(model.formulas()), abbreviations_(model.rules()->abbreviations) {
    for (const auto& [name, term] : model.signature().terms) {
      const std::string own = names.fresh(name);
      const auto use = abbreviations_.uses.find(term);
      if (use == abbreviations_.uses.end() || abbreviations_.defines[use->second.define].name != name) {
        terms_.push_back({own, term});
      } else {
        named_[use->second.define] = own;
        used_.insert(use->second.define);
      }
    }
    for (const auto& define : abbreviations_.defines) {
      for (Expr index : collect(define.body, [](Expr node) { return node->is(Kind::Index); }))
        names.reserve(index->origin->name);
    }
    for (std::size_t number = 0; auto& define : abbreviations_.defines) {
      define.name = named_.contains(number) ? named_[number] : names.numbered(define.name);
      ++number;
    }
  }

  Expr shortened(Expr expression, bool at_root = true) {
    Expr result = abbreviations_.shortened(formulas_, expression, at_root);
    for (Expr use : collect(result, [](Expr node) { return node->is(Kind::Label); }))
      used_.insert(use->symbol);
    return result;
  }

  // Each head with its body. Ask for them after all rules are shortened.
  std::vector<std::pair<Expr, Expr>> used() {
    std::vector<std::pair<Expr, Expr>> all;
    for (auto term = terms_.rbegin(); term != terms_.rend(); ++term)
      all.emplace_back(head_of(*term), shortened(term->body));
    std::map<std::size_t, Expr, std::greater<>> bodies;
    while (bodies.size() < used_.size()) {
      for (const std::size_t number : std::set(used_)) {
        if (!bodies.contains(number)) bodies[number] = shortened(abbreviations_.defines[number].body, false);
      }
    }
    for (const auto& [number, body] : bodies) all.emplace_back(head_of(abbreviations_.defines[number]), body);
    return {all.rbegin(), all.rend()};
  }

 private:
  Expr head_of(const Abbreviations::Define& define) {
    return formulas_.make(Kind::Label, {define.body->free.begin(), define.body->free.end()}, 0,
                          formulas_.origin(define.name));
  }

  Formulas& formulas_;
  Abbreviations abbreviations_;
  std::vector<Abbreviations::Define> terms_;  // that are no abbreviations
  std::map<std::size_t, std::string> named_;
  std::set<std::size_t> used_;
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
  Defines defines(model, names);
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
