// The resolver's part for quantifiers and folds.

#include <fmt/format.h>

#include <set>

#include "gdlz/kernel/base/limits.hpp"
#include "resolver.hpp"

namespace gdlz {

namespace {

Sort sort_of_members(Expr domain) {
  if (!domain->is(Kind::Members) || domain->operands.empty() || !is_named(domain->last()))
    return Sort::Number;
  return std::ranges::all_of(domain->operands, [](Expr member) { return member->sort == Sort::Agent; })
             ? Sort::Agent
             : Sort::Name;
}

}  // namespace

Kind fold_operation(std::string_view name) {
  if (name == "sum" || name == "count") return Kind::Add;
  if (name == "xor") return Kind::Xor;
  return name == "min" ? Kind::Min : Kind::Max;
}

// The kernel's indices range over ranges and sets. Over rows, or the items of a row that is not yet known,
// the index is a position, and the name stands for what is there.
Binder Resolver::bind(const Syntax& name, Expr domain) {
  const bool has_rows =
      domain->is(Kind::Members) && !domain->operands.empty() && domain->last()->sort == Sort::Domain;
  const bool is_position = has_rows || is_chosen_row(domain);
  Expr index = formulas_.fresh_index(sort_of_members(domain),
                                     std::string(name.text) + (is_position ? "_at" : ""), place(name));
  locals_.emplace_back(
      name.text,
      is_position ? item_of(domain, index, origin(name, has_rows ? "rows" : domain->origin->name)) : index);
  if (is_position) domain = formulas_.make(Kind::Between, {formulas_.number(1), length_of(domain, name)});
  return {index, scope_.domains[index] = domain};
}

Expr Resolver::quantified(const Syntax& syntax) {
  const bool folds = syntax.form == Form::Fold;
  const std::size_t outer = locals_.size();
  std::vector<Binder> binders;
  for (const Syntax& binder : syntax.from(folds ? 1 : 0)) {
    if (binder.form != Form::Binder) break;
    Expr domain = domain_of(binder.parts.back());
    if (domain->has(uses::prime))
      throw Error(place(binder.parts.back()), "a prime can stand only in a comparison");
    if (domain->has(uses::temporal))
      throw Error(place(binder.parts.back()), "a range cannot depend on later stages");
    if (folds && domain->is(Kind::AllIntegers))
      throw Error(place(binder.parts.back()), "this needs a range or a set, not 'int'");
    // The state chooses a row where the quantifier stands, though its items may be read at other stages.
    for (Expr row = domain; row != nullptr && is_chosen_row(row); row = row_within(row)) {
      if (!(*row)[0]->has(uses::play)) continue;
      binders.push_back({formulas_.fresh_index(Sort::Number, "row", place(binder)),
                         formulas_.make(Kind::Members, {(*row)[0]})});
      domain = formulas_.replaced(domain, (*row)[0], binders.back().index);
    }
    for (const Syntax& name : std::span(binder.parts).first(binder.parts.size() - 1))
      binders.push_back(bind(name, domain));
  }
  Expr result = body_of_binders(syntax);
  locals_.resize(outer);
  for (auto binder = binders.rbegin(); binder != binders.rend(); ++binder) {
    const auto [index, domain] = *binder;
    result =
        folds ? fold(syntax, index, domain, result) : formulas_.make(syntax.kind, {index, domain, result});
  }
  return result;
}

Expr Resolver::body_of_binders(const Syntax& syntax) {
  const bool counts = syntax.form == Form::Fold && syntax[0].text == "count";
  Expr body =
      resolve(syntax.parts.back(), syntax.form == Form::Fold && !counts ? Sort::Number : Sort::Formula);
  return counts ? indicator(body) : body;
}

// The kernel folds over sets, so a list that may have repeats is written out, item by item.
Expr Resolver::fold(const Syntax& syntax, Expr index, Expr domain, Expr term) {
  const Kind operation = fold_operation(syntax[0].text);
  const std::span<const Expr> items = domain->operands;
  if (domain->is(Kind::Members) && items.size() == 1 && items[0]->has(uses::play) &&
      !term->has(uses::path | uses::strategy))
    return formulas_.replaced(term, index, items[0]);
  const bool may_repeat = domain->is(Kind::Members) && domain->symbol == as_list && items.size() > 1 &&
                          (!std::ranges::all_of(items, &Node::is_constant) ||
                           std::set(items.begin(), items.end()).size() < items.size());
  if (!may_repeat)
    return formulas_.make(Kind::Fold, {index, domain, term}, static_cast<std::size_t>(operation),
                          origin(syntax));
  if (items.size() * term->size > limits::formula_nodes)
    throw Error(place(syntax),
                fmt::format("written out, this is larger than the limit of {} nodes", limits::formula_nodes));
  Exprs terms;
  for (Expr item : items) terms.push_back(formulas_.replaced(term, index, item));
  return formulas_.make(operation, terms);
}

}  // namespace gdlz
