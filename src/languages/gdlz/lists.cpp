// The resolver's part for lists, nested lists and sets.

#include <fmt/format.h>

#include "gdlz/kernel/logic/simplifier.hpp"
#include "resolver.hpp"

namespace gdlz {

namespace {

constexpr std::size_t most_listed = 100'000;

// 0 for a number, 1 for a list of numbers, and so on. An empty list counts as one of numbers.
std::size_t nesting_of(Expr value) {
  if (value->sort != Sort::Domain) return 0;
  if (is_chosen_row(value)) return nesting_of(value->last()) - 1;
  return 1 + (value->operands.empty() ? 0 : nesting_of(value->last()));
}

}  // namespace

// The parts of a list or a set, with each constant range among them written out.
Exprs Resolver::items_of(const Syntax& syntax) {
  Exprs items;
  for (const Syntax& part : syntax.parts) {
    Expr item = resolve(part);
    Expr range = item->is(Kind::Between) && !item->has(uses::recursion) ? Simplifier(formulas_).simplify(item)
                                                                        : nullptr;
    const bool is_constant = range != nullptr && std::ranges::all_of(range->operands, &Node::is_constant);
    if (is_constant && Interval{(*range)[0]->value, (*range)[1]->value}.size() <= most_listed) {
      for (Integer value = (*range)[0]->value; value <= (*range)[1]->value; ++value)
        items.push_back(formulas_.number(value));
      continue;
    }
    if (range != nullptr && checks_sorts_ && (syntax.parts.size() > 1 || syntax.form == Form::List))
      throw Error(
          place(part),
          fmt::format("a range in a list, or beside other members, is constant and has at most {} values",
                      most_listed));
    if (!items.empty() && range == nullptr)
      require(item, is_named(items[0]) ? Sort::Name : items[0]->sort, part);
    items.push_back(item);
  }
  return items;
}

Expr Resolver::members(const Syntax& syntax) {
  const Exprs all = items_of(syntax);
  if (all.size() == 1 && all[0]->is(Kind::Between)) return all[0];
  if (!all.empty()) require(all[0], is_named(all[0]) ? Sort::Name : Sort::Number, syntax[0]);
  return formulas_.make(Kind::Members, all);
}

// `[φ]` is no list, but 1 or 0.
Expr Resolver::list(const Syntax& syntax) {
  const Exprs items = items_of(syntax);
  if (items.size() == 1 && as_formula(items[0])->sort == Sort::Formula)
    return indicator(as_formula(items[0]));
  const auto is_alike = [&](Expr item) {
    return (item->is(Kind::Members) || is_chosen_row(item)) && nesting_of(item) == nesting_of(items[0]) &&
           (item->operands.empty() || !is_named(item->last()));
  };
  if (!items.empty() && items[0]->sort != Sort::Domain) {
    require(items[0], Sort::Number, syntax[0]);
  } else if (checks_sorts_ && !std::ranges::all_of(items, is_alike)) {
    throw Error(place(syntax),
                "the items of a nested list are all lists of numbers, or all nested equally deep");
  }
  return formulas_.make(Kind::Members, items, as_list);
}

Expr Resolver::subscripted(Expr list, const Syntax& syntax) {
  const Syntax& name = syntax.head();
  const bool is_list =
      is_chosen_row(list) || (list->is(Kind::Members) && (list->operands.empty() || !is_named(list->last())));
  if (checks_sorts_ && (syntax.form == Form::Call || !is_list)) {
    throw Error(place(name),
                fmt::format("'{}' takes no {}", name.text, syntax.form == Form::Call ? "arguments" : "index"),
                is_list ? "a list is indexed with square brackets" : "");
  }
  const Exprs positions = resolve_all(syntax.from(1), Sort::Number);
  if (!is_list) return list;  // in a define that nothing uses, it is not known what this is
  if (positions.size() > nesting_of(list))
    require_arity(name, positions.size(), nesting_of(list), "subscript");
  const Origin* named = is_chosen_row(list) ? list->origin : origin(syntax, name.text);
  for (Expr position : positions) list = item_of(list, position, named);
  return list;
}

// The kernel looks up numbers alone, so a[i][j] is the i-th of the items a[1][j], a[2][j] and so on.
Expr Resolver::item_of(Expr list, Expr position, const Origin* origin) {
  if (is_chosen_row(list)) {
    Exprs items;
    for (Expr row : list->last()->operands) items.push_back(item_of(row, position, list->origin));
    return formulas_.remake(list, {(*list)[0], formulas_.remake(list->last(), items)});
  }
  return formulas_.make(Kind::Element, {position, list}, 0, origin);
}

Expr Resolver::length_of(Expr list, const Syntax& syntax) {
  if (list->is(Kind::Members) || (!checks_sorts_ && !is_chosen_row(list)))
    return formulas_.number(list->operands.size());
  if (list->is(Kind::Between)) {
    Expr span = formulas_.make(Kind::Subtract, {(*list)[1], (*list)[0]});
    return formulas_.make(Kind::Max,
                          {formulas_.number(0), formulas_.make(Kind::Add, {span, formulas_.number(1)})});
  }
  if (!is_chosen_row(list)) throw Error(place(syntax), "'len' takes a list, a set or a range");
  Exprs lengths;
  for (Expr row : list->last()->operands) lengths.push_back(length_of(row, syntax));
  return formulas_.make(Kind::Element, {(*list)[0], formulas_.make(Kind::Members, lengths, as_list)}, 0,
                        origin(syntax, list->origin->name + "_lengths"));
}

Expr Resolver::is_item(Expr term, Expr row, const Syntax& syntax) {
  Expr position = formulas_.fresh_index(Sort::Number, "at", place(syntax));
  Expr item = item_of(row, position, row->origin);
  require(item, term->sort, syntax);
  Expr positions = formulas_.make(Kind::Between, {formulas_.number(1), length_of(row, syntax)});
  return formulas_.make(Kind::Exists, {position, positions, formulas_.make(Kind::Equal, {term, item})});
}

}  // namespace gdlz
