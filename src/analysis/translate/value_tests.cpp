#include "value_tests.hpp"

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "index_values.hpp"

namespace gdlz {

namespace {

bool is_sum(Expr term) { return term->is(Kind::Add) || term->is(Kind::Subtract) || term->is(Kind::Negate); }

// A sum as its constant, and the other terms that it adds and subtracts.
struct Summands {
  Integer constant;
  Exprs added;
  Exprs subtracted;

  void add(Expr term, bool is_positive) {
    if (term->is_constant()) {
      constant += is_positive ? term->value : -term->value;
    } else if (!is_sum(term)) {
      (is_positive ? added : subtracted).push_back(term);
    }
    for (std::size_t i = 0; is_sum(term) && i < term->operands.size(); ++i)
      add((*term)[i], is_positive != (term->is(Kind::Negate) || (term->is(Kind::Subtract) && i > 0)));
  }
};

}  // namespace

ValueTests::ValueTests(const Model& model, const Extent& extent, GdlSignature& gdl, SizeGuard& size_guard)
    : formulas_(model.formulas()),
      extent_(extent),
      size_guard_(size_guard),
      literal_(model, extent, gdl, size_guard),
      simplifier_(formulas_),
      assumed_(assumptions_within(formulas_, extent)),
      solved_for_(formulas_.fresh_index(Sort::Number, "value", {})) {}

Expr ValueTests::formula(Expr node, const Substitution& known) {
  if (node->is_atom() && !node->is(Kind::Vector)) return atom(literal_.with_values(node, known));
  Exprs parts;
  for (Expr operand : node->operands) {
    parts.push_back(
        formula(node->is(Kind::Vector)
                    ? formulas_.make(Kind::Equal, {formulas_.make(Kind::Variable, {}, parts.size()), operand})
                    : operand,
                known));
    if (node->is(Kind::And) && parts.back()->is(Kind::False)) break;
  }
  return simplifier_.make(node->is(Kind::Vector) ? Kind::And : node->kind, parts);
}

const std::vector<ValueTests::Case>& ValueTests::cases_of(Expr unknown) {
  const auto [entry, added] = cases_.try_emplace(unknown);
  std::vector<Case>& cases = entry->second;
  if (!added) return cases;
  if (Expr condition = literal_.condition_of(unknown)) {
    cases = literal_.both_cases(formula(condition));
    cases[1].atom = simplifier_.negate(cases[0].atom);
    return cases;
  }
  return cases = literal_.cases_of(
             unknown, unknown->is(Kind::Variable) ? extent_.variables[unknown->symbol] : extent_.bounds);
}

// The constants of a sum, or of a chain of xor, min or max, become one, so that equal remainders are one
// node.
Expr ValueTests::gathered(Expr term) {
  if (is_sum(term)) {
    Summands summands;
    summands.add(term, true);
    Exprs parts{formulas_.number(summands.constant)};
    for (Expr added : summands.added) parts.push_back(gathered(added));
    for (Expr subtracted : summands.subtracted)
      parts.push_back(formulas_.make(Kind::Negate, {gathered(subtracted)}));
    return parts.size() == 1 ? parts[0] : formulas_.make(Kind::Add, parts);
  }
  if (term->kind < Kind::Abs || term->kind > Kind::Xor) return term;
  Exprs parts;
  for (Expr operand : term->operands) parts.push_back(gathered(operand));
  if (term->kind < Kind::Min) return formulas_.remake(term, parts);
  const auto constants = std::ranges::stable_partition(parts, [](Expr part) { return !part->is_constant(); });
  if (constants.size() > 1) {
    *constants.begin() = simplifier_.make(term->kind, {constants.begin(), constants.end()});
    parts.erase(constants.begin() + 1, parts.end());
  }
  return formulas_.remake(term, parts);
}

Expr ValueTests::atom(Expr node) {
  Expr unknown = first_unknown(node->operands);
  if (unknown == nullptr && node->is_comparison()) {
    const bool has_value = std::ranges::all_of(node->operands, &Node::is_constant);
    return formulas_.truth(has_value && compare(node->kind, (*node)[0]->value, (*node)[1]->value));
  }
  if (unknown == nullptr) {
    const bool is_impossible =
        node->is(Kind::Does) && possible_ &&
        !possible_->contains(
            formulas_.make(Kind::Legal, {node->operands.begin(), node->operands.end()}, node->symbol));
    return is_impossible ? formulas_.truth(false) : literal_.ground_atom(node);
  }
  if (node->is_comparison())
    node = formulas_.make(node->kind, {gathered(formulas_.make(Kind::Subtract, {(*node)[0], (*node)[1]})),
                                       formulas_.number(0)});
  if (const auto found = atoms_.find(node); found != atoms_.end()) return found->second;
  if (Expr solved = node->is_comparison() ? comparison(node, unknown) : nullptr) return atoms_[node] = solved;
  Exprs sides;
  bool is_sure = !unknown->is(Kind::Reward);  // any other has exactly one of its values
  for (const Case& one : cases_of(unknown)) {
    size_guard_.spend();
    Expr rest = atom(literal_.with_values(node, {{unknown, one.value}}));
    is_sure = is_sure && rest->is(Kind::True);
    sides.push_back(simplifier_.all_of({one.atom, rest}));
  }
  return atoms_[node] = is_sure ? formulas_.truth(true) : simplifier_.any_of(sides);
}

// The comparison as a set of values of one variable, if narrowing finds that the other unknowns do not
// matter.
Expr ValueTests::comparison(Expr node, Expr unknown) {
  if (!unknown->is(Kind::Variable) || node->has(uses::fault)) return nullptr;
  const IntegerSet all(Range::of(extent_.variables[unknown->symbol]));
  const Verdicts verdicts =
      narrow(assumed_, {{solved_for_, all}}, 0, formulas_.replaced(node, unknown, solved_for_));
  if (verdicts.yes == all) return formulas_.truth(true);
  return (verdicts.yes | verdicts.no) == all ? one_of(unknown, verdicts.yes) : nullptr;
}

Expr ValueTests::one_of(Expr variable, const IntegerSet& values) {
  Expr& known = sets_[{variable, values.intervals()}];
  if (known != nullptr) return known;
  const std::vector<Case>& cases = cases_of(variable);
  Exprs atoms;
  for (const Integer& value : values.members())
    atoms.push_back(cases[(value - cases[0].value->value).to_size()].atom);
  size_guard_.spend(atoms.size());
  return known = formulas_.chain(Kind::Or, atoms);
}

const std::map<Integer, Expr>& ValueTests::values_of(Expr term) {
  term = gathered(term);
  if (const auto found = values_.find(term); found != values_.end()) return found->second;
  std::map<Integer, Exprs> ways;
  if (Expr unknown = first_unknown({&term, 1})) {
    for (const Case& one : cases_of(unknown)) {
      for (const auto& [value, rest] : values_of(simplifier_.substitute(term, {{unknown, one.value}}))) {
        size_guard_.spend();
        ways[value].push_back(simplifier_.all_of({one.atom, rest}));
      }
    }
  } else if (Expr constant = simplifier_.simplify(term); constant->is_constant()) {
    ways[constant->value] = {formulas_.truth(true)};
  }
  std::map<Integer, Expr>& values = values_[term];
  for (const auto& [value, sides] : ways) values[value] = simplifier_.any_of(sides);
  return values;
}

}  // namespace gdlz
