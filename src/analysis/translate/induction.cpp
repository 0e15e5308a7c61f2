#include "induction.hpp"

#include "gdlz/kernel/logic/analysis.hpp"
#include "index_values.hpp"

namespace gdlz {

namespace {

class Induction {
 public:
  Induction(const Model& model, const Interval& bounds, const Budget& budget)
      : formulas_(model.formulas()),
        analysis_(formulas_, *model.rules()),
        simplifier_(formulas_),
        bounds_(bounds),
        budget_(budget) {
    assumed_.variables = Range::of(bounds);
    assumed_.parameters = or_any_name(model.signature(), Range::of(bounds));
  }

  bool holds() {
    for (const std::vector<Legality>& own : analysis_.legal) {
      for (const Legality& legality : own) {
        for (Expr parameter : legality.parameters) {
          if (parameter->sort == Sort::Number &&
              !stays_within(parameter, legality.formula, legality.parameters))
            return false;
        }
      }
    }
    return std::ranges::all_of(analysis_.effects, [&](const Effect& effect) {
      return effect.target->sort == Sort::Formula || keeps_bounds(effect);
    });
  }

 private:
  // The action that triggers the effect is legal. Its parameters become indices, so that narrowing can solve
  // for them.
  bool keeps_bounds(const Effect& effect) {
    Exprs conditions = conjuncts_of(effect.guard);
    Exprs indices = effect.indices;
    Substitution parameters;
    for (Expr part : conjuncts_of(effect.guard)) {
      if (!part->is(Kind::Chose)) continue;
      for (const Legality& legality : analysis_.legal[part->last()->value.to_size()]) {
        if (legality.symbol != part->symbol) continue;
        conditions.push_back(legality.formula);
        for (std::size_t i = 0; i < legality.parameters.size(); ++i)
          indices.push_back(parameters[formulas_.make(Kind::Argument, {part->last()}, i)] =
                                legality.parameters[i]);
      }
    }
    conditions.push_back(simplifier_.negate(analysis_.terminal));
    return stays_within(simplifier_.substitute(effect.value, parameters),
                        simplifier_.substitute(simplifier_.all_of(conditions), parameters), indices);
  }

  // Branch and prune: where intervals cannot rule out a value beyond the bounds, an unknown of the term is
  // fixed.
  bool stays_within(Expr term, Expr condition, const Exprs& indices) {
    budget_.check_time();
    Expr leaves = simplifier_.all_of(
        {condition,
         simplifier_.any_of({simplifier_.make(Kind::Less, {term, formulas_.number(bounds_.low)}),
                             simplifier_.make(Kind::Greater, {term, formulas_.number(bounds_.high)})})});
    OpenIndices open;
    for (Expr index : indices) open.push_back({index});
    if (decide(assumed_, leaves) == false || !tighten(assumed_, open, leaves)) return true;
    const Exprs read =
        collect(term, [](Expr node) { return node->is(Kind::Variable) || node->is(Kind::VariableAt); });
    if (read.empty()) return false;
    // A subscript is fixed before the variable that it picks.
    const auto subscript =
        std::ranges::find_if(open, [&](const OpenIndex& one) { return read[0]->mentions(one.index); });
    if (subscript == open.end() && !read[0]->is(Kind::Variable)) return false;
    Expr unknown = subscript != open.end() ? subscript->index : read[0];
    const IntegerSet values =
        subscript != open.end() ? subscript->candidates : IntegerSet(Range::of(bounds_));
    if (!values.finite() || values.size() > cases_left_) return false;
    cases_left_ -= values.size().to_size();
    return std::ranges::all_of(values.members(), [&](const Integer& value) {
      const Substitution fixed{{unknown, formulas_.constant(unknown->sort, value)}};
      return stays_within(simplifier_.substitute(term, fixed), simplifier_.substitute(condition, fixed),
                          indices);
    });
  }

  Formulas& formulas_;
  Analysis analysis_;
  Simplifier simplifier_;
  Assumptions assumed_;
  Interval bounds_;
  const Budget& budget_;
  std::size_t cases_left_ = 200'000;
};

}  // namespace

bool rules_keep_bounds(const Model& model, const Interval& bounds, const Budget& budget) {
  return model.rules() != nullptr && Induction(model, bounds, budget).holds();
}

}  // namespace gdlz
