#include "bounded_model.hpp"

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "rule_text.hpp"
#include "value_tests.hpp"

namespace gdlz {

namespace {

class BoundedModel {
 public:
  BoundedModel(const Model& model, const Extent& extent, GdlSignature& gdl, SizeGuard& size_guard)
      : model_(model),
        formulas_(model.formulas()),
        extent_(extent),
        gdl_(gdl),
        size_guard_(size_guard),
        grounding_(formulas_, extent, Grounding::Mode::Sparse, size_guard),
        tests_(model, extent, gdl, size_guard),
        simplifier_(formulas_),
        text_(model, size_guard) {}

  std::string run() {
    const auto add_all = [&](const std::vector<Clause>& clauses) {
      for (const Clause& clause : clauses)
        grounding_.for_each_instance(clause, [&](const Clause& instance) { add(instance); });
    };
    add_all(model_.rules()->definitions);
    tests_.allow_only(std::move(legal_));
    add_all(model_.rules()->effects);
    for (const auto& [slot, assignments] : assignments_) write(slot, assignments);
    return text_.str(initial_facts(model_, gdl_), gdl_);
  }

 private:
  // The effects on one variable that do not read its old value alone.
  struct Assignments {
    Exprs guards;
    std::map<Integer, Exprs> by_value;
  };

  void add(const Clause& instance) {
    Exprs subscripts;
    for (Expr subscript : instance.target->operands) subscripts.push_back(in_this_case(subscript));
    Expr target = formulas_.remake(instance.target, subscripts);
    Expr guard = tests_.formula(formulas_.chain(Kind::And, instance.guards), known_);
    if (guard->is(Kind::False)) return;
    Expr value = in_this_case(instance.value);
    Expr unknown = first_unknown(target->operands);
    // `x' = x - 2` gets a rule for each old value, which is then the only one to clear.
    if (target->is(Kind::Variable) && reads_only(value, target)) unknown = target;
    if (unknown == nullptr) return add_ground(guard, target, value);
    Clause narrower = instance;
    narrower.guards.push_back(nullptr);
    for (const ValueTests::Case& one : tests_.cases_of(unknown)) {
      size_guard_.spend();
      known_[unknown] = one.value;
      narrower.guards.back() = one.atom;
      add(narrower);
    }
    known_.erase(unknown);
  }

  // Knowing i makes heap[i] a variable, which may be known as well.
  Expr in_this_case(Expr term) {
    Expr result = simplifier_.substitute(tests_.sealed(term), known_);
    return result == term ? term : in_this_case(result);
  }

  bool reads_only(Expr value, Expr variable) {
    return contains(value, variable) &&
           !formulas_.replaced(value, variable, formulas_.number(0))->has(uses::state);
  }

  void add_ground(Expr guard, Expr target, Expr value) {
    if (target->is(Kind::Variable)) return assign(guard, target, value);
    if (target->is(Kind::Reward)) {
      for (const auto& [reward, test] : tests_.values_of(value))
        text_.add_reward(simplifier_.all_of({guard, test}),
                         gdl_.has_reward(target->last()->value.to_size(), reward));
      return;
    }
    // A subscript that is out of range, or a parameter outside the bounds, gives `false`: play never comes
    // there.
    Expr atom = target->is(Kind::VariableAt) ? formulas_.truth(false) : tests_.formula(target);
    if (atom->is(Kind::False)) return;
    if (target->is(Kind::Legal)) legal_.insert(target);
    target->is(Kind::Prop) ? text_.add_effect(guard, value->is(Kind::True) ? atom : formulas_.negation(atom))
                           : text_.add_definition(guard, atom);
  }

  void assign(Expr guard, Expr variable, Expr term) {
    const std::size_t slot = variable->symbol;
    const auto old = known_.find(variable);
    if (old == known_.end()) assignments_[slot].guards.push_back(guard);
    for (const auto& [value, test] : tests_.values_of(term)) {
      size_guard_.spend();
      if (!extent_.variables[slot].contains(value)) continue;
      Expr condition = simplifier_.all_of({guard, test});
      if (old == known_.end()) {
        assignments_[slot].by_value[value].push_back(condition);
        continue;
      }
      Exprs literals{gdl_.has_value(slot, value)};
      if (old->second->value != value)
        literals.push_back(formulas_.negation(gdl_.has_value(slot, old->second->value)));
      text_.add_effect(condition, formulas_.chain(Kind::And, literals));
    }
  }

  // A frame axiom: each value is set where some effect gives it, and cleared where an effect gives another.
  void write(std::size_t slot, const Assignments& assignments) {
    Expr changes = simplifier_.any_of(assignments.guards);
    for (const ValueTests::Case& one : tests_.cases_of(formulas_.make(Kind::Variable, {}, slot))) {
      const auto found = assignments.by_value.find(one.value->value);
      Expr is_given =
          found != assignments.by_value.end() ? simplifier_.any_of(found->second) : formulas_.truth(false);
      if (!is_given->is(Kind::False)) text_.add_effect(is_given, one.atom);
      if (is_given == changes) continue;
      Exprs conditions{one.atom, changes};
      if (!is_given->is(Kind::False)) conditions.push_back(formulas_.negation(is_given));
      std::erase(conditions, formulas_.truth(true));
      text_.add_effect(formulas_.chain(Kind::And, conditions), formulas_.negation(one.atom));
    }
  }

  const Model& model_;
  Formulas& formulas_;
  const Extent& extent_;
  GdlSignature& gdl_;
  SizeGuard& size_guard_;
  Grounding grounding_;
  ValueTests tests_;
  Simplifier simplifier_;
  RuleText text_;
  Substitution known_;  // in the case of a rule that is being written
  std::unordered_set<Expr> legal_;
  std::map<std::size_t, Assignments> assignments_;
};

}  // namespace

std::string bounded_model(const Model& model, const Extent& extent, GdlSignature& gdl,
                          SizeGuard& size_guard) {
  return BoundedModel(model, extent, gdl, size_guard).run();
}

}  // namespace gdlz
