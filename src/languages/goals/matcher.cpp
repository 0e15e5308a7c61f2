#include "matcher.hpp"

namespace gdlz::goals {
namespace {

// States that follow from no rules.
class Recorded final : public Model {
 public:
  explicit Recorded(std::shared_ptr<Formulas> formulas)
      : Model(std::move(formulas)), initial_(layout().state_width(), 0) {}

  const State& initial() const override { return initial_; }
  bool terminal(View /*state*/) const override { return false; }
  bool wins(View /*state*/, Agent /*agent*/) const override { return false; }
  Integer reward(View /*state*/, Agent /*agent*/) const override { return 0; }
  void legal(View /*state*/, Agent /*agent*/, ActionSet& actions) const override { actions.clear(); }
  State update(View state, View /*move*/) const override { return state.copy(); }
  Predicate predicate(Expr formula) const override {
    if (!formula->is(Kind::Prop)) return Model::predicate(formula);
    return [slot = formula->symbol](const Step& step) { return Layout::prop(step.state, slot); };
  }

 private:
  State initial_;
};

void add_needs(const Form& stage, std::vector<Conditions::Need>& needs) {
  for (const Form& part : stage.parts) {
    if (stage.name == "then") add_needs(part, needs);
    if (part.is != Form::Is::Stage && (stage.name != "once-measure" || &part == stage.parts.data()))
      Conditions::add_conjuncts(part, needs.emplace_back());
  }
}

}  // namespace

Matcher::Matcher(const Meanings& meanings, const Form& body) : goal_(&meanings.goal) {
  const auto formulas = std::make_shared<Formulas>();
  const auto atom = [&](const Letter& letter) {
    const auto slot = static_cast<std::size_t>(std::ranges::find_if(letters_,
                                                                    [&](const Letter& known) {
                                                                      return known.is == letter.is &&
                                                                             known.form == letter.form &&
                                                                             known.bound == letter.bound;
                                                                    }) -
                                               letters_.begin());
    if (slot == letters_.size()) {
      letters_.push_back(letter);
      formulas->signature().props.add("condition" + std::to_string(slot), {});
      if (letter.is == Letter::Is::Measure) measures_.push_back(slot);
    }
    return formulas->make(Kind::Prop, {}, slot);
  };
  Expr formula = lower_body(meanings.goal, body, *formulas, atom,
                            [&](std::size_t variable) { return meanings.domains[variable]; });
  add_needs(body, needs_);
  model_ = std::make_unique<Recorded>(formulas);
  automaton_ = std::make_unique<Automaton>(*model_, StrategyOracle());
  runner_ = std::make_unique<Automaton::Runner>(*automaton_);
  first_ = automaton_->state_for(formula);
  present_ = model_->initial();
}

Column Matcher::column_of(const Letter& letter, Conditions& conditions) const {
  if (letter.is == Letter::Is::Start || letter.is == Letter::Is::End)
    return letter.is == Letter::Is::End ? conditions.ends : conditions.starts;
  for (const auto& [variable, object] : letter.bound) conditions.binding[variable] = object;
  return letter.is == Letter::Is::Measure ? conditions.column(false) : conditions.truths(*letter.form).holds;
}

void Matcher::run(Conditions& conditions, const Column& kept, std::size_t first, Attempts& attempts,
                  const std::function<void(const Occurrence&)>& found) {
  std::vector<Column> columns;
  Column changes = kept ^ (kept << 1);
  for (const Letter& letter : letters_) {
    const Column& own = columns.emplace_back(column_of(letter, conditions));
    changes |= own ^ (own << 1);
  }
  Attempts next;
  for (std::size_t state = kept.find_first(); state != Column::npos;) {
    for (std::size_t slot = 0; slot < columns.size(); ++slot)
      Layout::set_prop(present_, slot, columns[slot][state]);
    Occurrence match;
    const bool ends_here = step(conditions, state, first + state, attempts, next, match);
    if (ends_here) {
      found(match);
      next.clear();
    }
    // If this step left the automaton states unchanged, they stay so until a condition changes. So skip ahead
    // to the last few states before that change, which suffice to update where each attempt starts.
    const bool is_steady =
        !ends_here && std::ranges::equal(next, attempts, {}, &Attempt::first, &Attempt::first);
    const std::size_t change = is_steady ? std::min(changes.find_next(state), kept.size()) : 0;
    state = kept.find_next(std::max(state + next.size() + 1, change) - next.size() - 1);
    attempts.swap(next);
  }
}

bool Matcher::step(Conditions& conditions, std::size_t state, std::size_t number, const Attempts& attempts,
                   Attempts& next, Occurrence& match) {
  next.clear();
  const Attempt fresh(first_, {number});
  // Attempts are stepped newest first, so of two that reach one automaton state, the later start is kept.
  for (std::size_t i = 0; i <= attempts.size(); ++i) {
    const Attempt& attempt = i > 0 ? attempts[i - 1] : fresh;
    for (std::size_t measure = 0; measure <= measures_.size(); ++measure) {
      const Letter* taken = measure > 0 ? &letters_[measures_[measure - 1]] : nullptr;
      const auto extended = [&] {
        Occurrence own = attempt.second;
        if (taken == nullptr) return own;
        for (const auto& [variable, object] : taken->bound) conditions.binding[variable] = object;
        const Value value = conditions.value(*taken->form, state);
        if (value.is == Value::Is::Symbol)
          throw Error(goal_->place_of(*taken->form), "this is measured, but its value is no number");
        if (value.is == Value::Is::Unknown) return own;
        own.measure = own.measure.value_or(0) +
                      (value.is == Value::Is::Measured ? Rational::of(value.real) : value.exact);
        return own;
      };
      if (taken != nullptr) Layout::set_prop(present_, measures_[measure - 1], true);
      const Automaton::Ids& targets = *runner_->advance(attempt.first, present_);
      if (taken != nullptr) Layout::set_prop(present_, measures_[measure - 1], false);
      if (std::ranges::count(targets, Automaton::satisfied) > 0) {
        match = extended();
        match.end = number;
        return true;
      }
      std::optional<Occurrence> made;
      for (const Automaton::Id target : targets) {
        if (std::ranges::count(next, target, &Attempt::first) > 0) continue;
        if (!made) made = extended();
        next.emplace_back(target, *made);
      }
    }
  }
  return false;
}

}  // namespace gdlz::goals
