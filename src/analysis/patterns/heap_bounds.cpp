// The Modeller's guesses: which variables are heaps, and what bounds them.

#include "gdlz/kernel/model/trial.hpp"
#include "heap_game.hpp"

namespace gdlz::patterns {

namespace {

// What a sample of play shows of a variable.
struct Course {
  Interval range;
  bool rises = false;
  bool falls = false;

  Course(const Model& model, const RowList& sample, View start, std::size_t slot) {
    Integer before = range.low = range.high = model.layout().var(start, slot);
    for (std::size_t i = 0; i < sample.size(); ++i) {
      const Integer value = model.layout().var(sample[i], slot);
      range = {std::min(range.low, value), std::max(range.high, value)};
      rises = rises || (sample[i] != start && value > before);
      falls = falls || (sample[i] != start && value < before);
      before = value;
    }
  }
};

}  // namespace

Modeller::Modeller(Formulas& formulas, const RuleSet& rules, const Model& model, View start,
                   const Budget& budget, std::optional<Unknowns> unknowns)
    : formulas_(formulas),
      model_(model),
      start_(start.copy()),
      budget_(budget),
      unknowns_(std::move(unknowns)),
      reader_(formulas, rules, budget),
      simplifier_(formulas) {
  constexpr int few_values = 3;
  constexpr std::size_t longest_number = 20'000;
  if (model.layout().vars > 0) sample_ = sample_states(model, start);
  const std::vector<Slots> candidates = reader_.markers_of_the_turn(model, start);
  const Slots markers = candidates.empty() ? Slots() : candidates[0];
  for (Expr slot : reader_.relevant()) {
    if (slot->is(Kind::Prop)) {
      controls_.insert(slot);
      continue;
    }
    const Course course(model, sample_, start, slot->symbol);
    if (abs(course.range.high).bits() > longest_number) throw NoPattern("a number is too long");
    const bool is_small = course.range.size() <= few_values && abs(course.range.high) <= few_values &&
                          first_value(slot)->is_constant();
    if (is_small && (markers.contains(slot) || (course.rises && course.falls))) controls_.insert(slot);
  }
}

Expr Modeller::first_value(Expr variable) const {
  return unknowns_ ? reader_.analysis().initial_values[variable->symbol]
                   : formulas_.number(model_.layout().var(start_, variable->symbol));
}

Integer Modeller::sum_of(const std::vector<Heap>& heaps) const {
  Integer sum;
  for (const auto& [track, value] : on_tracks(heaps, model_, start_)) sum += value;
  return sum;
}

std::vector<Heap> Modeller::guess_heaps(const Integer& largest_kept) const {
  std::vector<Heap> heaps;
  for (Expr slot : reader_.relevant()) {
    if (controls_.contains(slot)) continue;
    const Course course(model_, sample_, start_, slot->symbol);
    Placing placing{static_cast<Track>(heaps.size()), 1, std::min(course.range.low, Integer())};
    // A total that climbs to a target is a heap of what is left.
    for (Expr target :
         course.rises && !course.falls
             ? collect(reader_.analysis().terminal, [](Expr node) { return node->is(Kind::Number); })
             : Exprs()) {
      if (target->value > std::max(course.range.high, largest_kept) &&
          (placing.sign > 0 || target->value > placing.origin))
        placing = {placing.track, -1, target->value};
    }
    const Integer top = std::max(placing.on_track(course.range.low), placing.on_track(course.range.high));
    const bool grows = top > placing.on_track(model_.layout().var(start_, slot->symbol));
    const bool is_kept = top <= largest_kept && first_value(slot)->is_constant();
    heaps.push_back({slot, placing, is_kept ? Heap::Bound::Kept : Heap::Bound::Own, top});
    if (grows && !is_kept) heaps.back().bound = unknowns_ ? Heap::Bound::None : Heap::Bound::Shared;
  }
  for (Heap& heap : heaps) heap.top = heap.bound == Heap::Bound::Shared ? sum_of(heaps) : heap.top;
  return heaps;
}

void Modeller::widen(std::vector<Heap>& heaps, const BrokenBound& broken) const {
  constexpr std::array margins{4, 28, 224};
  Heap& heap = *std::ranges::find(heaps, broken.variable, &Heap::variable);
  if (broken.is_lower) {
    if (heap.widenings == margins.size()) throw NoPattern("a variable has no lower bound");
    const int margin = margins.at(heap.widenings++);
    heap.placing.origin -= margin * heap.placing.sign;
    heap.top += margin;
  } else {
    heap.bound = heap.bound == Heap::Bound::Shared || unknowns_ ? Heap::Bound::None : Heap::Bound::Shared;
  }
  for (Heap& one : heaps) one.top = one.bound == Heap::Bound::Shared ? sum_of(heaps) : one.top;
}

Relaxation Modeller::relaxation_for(const std::vector<Heap>& heaps) {
  Assumptions bounds;
  for (const Heap& heap : heaps) {
    const bool has_top = heap.bound != Heap::Bound::None && first_value(heap.variable)->is_constant();
    const std::optional<Integer> far =
        has_top ? std::optional(heap.placing.value_at(heap.top)) : std::nullopt;
    bounds.particular[heap.variable] =
        heap.placing.sign > 0 ? Range{heap.placing.origin, far} : Range{far, heap.placing.origin};
  }
  return {formulas_, bounds, unknowns_ ? unknowns_->params : Exprs(),
          [this, heaps](Expr comparison, const Exprs& conditions) {
            return follows(heaps, comparison, conditions);
          }};
}

// Intervals cannot say `heap <= sizes[1]` of an unknown size, but automata can.
bool Modeller::follows(const std::vector<Heap>& heaps, Expr comparison, const Exprs& conditions) {
  const Automata automata(Numeration::base(2), budget_);
  Encoder encoder(formulas_, automata);
  Exprs against = conditions;
  against.push_back(simplifier_.negate(comparison));
  const Slots read = reader_.slots_in(formulas_.chain(Kind::And, against));
  for (const Heap& heap : heaps) {
    encoder.place(heap.variable, heap.placing);
    if (heap.bound == Heap::Bound::Own && read.contains(heap.variable))
      against.push_back(
          simplifier_.make(Kind::LessEqual, {on_track(simplifier_, heap, heap.variable),
                                             on_track(simplifier_, heap, first_value(heap.variable))}));
  }
  Expr counterexample = simplifier_.all_of(against);
  return encoder.of_some(counterexample->free, counterexample).is_empty();
}

Expr on_track(Simplifier& simplifier, const Heap& heap, Expr value) {
  Expr origin = simplifier.formulas().number(heap.placing.origin);
  return simplifier.make(Kind::Subtract, heap.placing.sign > 0 ? Exprs{value, origin} : Exprs{origin, value});
}

Values on_tracks(const std::vector<Heap>& heaps, const Model& model, View state) {
  Values values;
  for (const Heap& heap : heaps)
    values[heap.placing.track] = heap.placing.on_track(model.layout().var(state, heap.variable->symbol));
  return values;
}

bool is_within(const std::vector<Heap>& heaps, const Values& values) {
  Integer sum;
  for (const auto& [track, value] : values) sum += value;
  return std::ranges::all_of(heaps, [&](const Heap& heap) {
    const Integer& value = values.at(heap.placing.track);
    return value >= 0 &&
           (heap.bound == Heap::Bound::None || (heap.bound == Heap::Bound::Shared ? sum : value) <= heap.top);
  });
}

}  // namespace gdlz::patterns
