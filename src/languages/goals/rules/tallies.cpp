#include "tallies.hpp"

#include <fmt/format.h>

namespace gdlz::goals {

Tallies::Tallies(Lowered& lowered, std::size_t number, Pattern pattern, Memory& memory, Expr kept)
    : lowered_(lowered),
      number_(number),
      written_(lowered.goal.preferences[number]),
      preference_(lowered.preferences[number]),
      binders_(preference_.scope.binders),
      pattern_(std::move(pattern)),
      memory_(memory),
      terms_(memory.terms),
      kept_(kept),
      matches_(memory, written_.name, pattern_, preference_.scope, kept, true) {
  const Budget unlimited;
  Columns columns(lowered.world, {0, 1}, unlimited);
  list_tallies(columns);
}

Tallies::Pair Tallies::running(const std::string& name, const std::vector<Binder>& binders,
                               const std::function<Expr(Expr)>& now) {
  // What ends only with play has nothing before it.
  const bool has_past = written_.body.is == Form::Is::Then && !preference_.scope.allowed->is(Kind::False);
  Expr before = has_past ? memory_.counter(fmt::format("{}_{}_before", written_.name, name), binders)
                         : terms_.number(0);
  const Pair both{before, memory_.define(written_.name + "_" + name, now(before))};
  if (has_past) memory_.update(binders, before, both[1]);
  return both;
}

// A count that is only ever compared with 0 is a flag, so that more plays meet in one state.
Tallies::Pair Tallies::matches() {
  const bool counts_repeats = lowered_.goal.reckons_with([&](const Form& form) {
    return form.is == Form::Is::CountMaximal ||
           (form.is == Form::Is::Count && form.reference == number_ &&
            (form.way < Way::Once || form.way > Way::OncePerOuterObjects));
  });
  if (counts_repeats || written_.body.is != Form::Is::Then || preference_.scope.allowed->is(Kind::False))
    return running("count", binders_,
                   [&](Expr before) { return terms_.sum({before, terms_.indicator(matches_.ends())}); });
  Expr before = memory_.flag(written_.name + "_met_before", binders_);
  Expr now = memory_.define(written_.name + "_met", terms_.any({before, matches_.ends()}));
  memory_.update(binders_, before, now);
  return {terms_.indicator(before), terms_.indicator(now)};
}

void Tallies::list_tallies(Columns& columns) {
  const Pair counts = matches();
  std::map<Objects, std::vector<Exprs>> by_objects;
  Integer size;
  columns.for_each_binding(binders_, preference_.scope.allowed, {}, [&] {
    memory_.require_size(size += counts[1]->size);
    Objects objects = lowered_.objects_of(number_, columns.bindings);
    if (preference_.has_rounds) objects.resize(written_.external.size());
    Exprs& constants = by_objects[objects].emplace_back();
    for (const Binder& binder : binders_) constants.push_back(columns.bindings[binder.index]);
    return true;
  });
  for (auto& [objects, bindings] : by_objects) {
    for (std::size_t moment = 0; moment < counts.size(); ++moment) {
      Expr count = counts.at(moment);
      // Within an indicator, the instance of a formula keeps its name.
      const bool is_indicator = count->is(Kind::If);
      Exprs each;
      for (const Exprs& constants : bindings) {
        Expr instance = memory_.at(is_indicator ? (*count)[0] : count, binders_, constants);
        each.push_back(is_indicator ? terms_.indicator(instance) : instance);
      }
      tallies_.at(moment).push_back({objects, terms_.least(each)});
    }
    bindings_.push_back(std::move(bindings));
  }
}

Expr Tallies::under_way() {
  Exprs each;
  for (const std::vector<Exprs>& bindings : bindings_) {
    for (const Exprs& constants : bindings)
      each.push_back(terms_.indicator(memory_.at(matches_.under_way(), binders_, constants)));
  }
  return terms_.sum(each);
}

void Tallies::require_bounded(const Form& count) const {
  if (count.way == Way::UniquePositions || count.way == Way::SamePositions)
    throw Error(
        lowered_.goal.place_of(count),
        fmt::format("'{}' needs unbounded memory of the past: every place at which an object has rested",
                    count.name),
        "it scores a recorded room, whose objects have positions");
  if (preference_.has_rounds && written_.body.is == Form::Is::Then)
    throw BeyondRules(
        lowered_.goal.place_of(count),
        fmt::format("'{}' of a preference under its own 'forall' needs unbounded memory of the past: "
                    "each match of a binding that is ahead of the others",
                    count.name));
}

Attempts& Tallies::stretches() {
  if (!stretches_)
    stretches_.emplace(memory_, written_.name + "_any", pattern_, preference_.scope, kept_, false);
  return *stretches_;
}

Expr Tallies::at(Expr expression, std::size_t tally) {
  return memory_.at(expression, binders_, bindings_[tally][0]);
}

Expr Tallies::ends(const Attempts& attempts, std::size_t tally) {
  Exprs each;
  for (const Exprs& constants : bindings_[tally])
    each.push_back(memory_.at(attempts.ends(), binders_, constants));
  return terms_.all(each);
}

Expr Tallies::own(const Form& count, std::size_t tally, Moment moment) {
  require_bounded(count);
  const auto [entry, is_new] = made_.try_emplace({count.way, {}});
  if (is_new && count.way == Way::Measure)
    entry->second =
        running("sum", binders_, [&](Expr before) { return terms_.sum({before, matches_.measure()}); });
  if (is_new && count.way == Way::Longest) {
    const Attempts::Carried span = stretches().highest("span");
    stretches().store(span, 1);
    entry->second =
        running("longest", binders_, [&](Expr before) { return terms_.greatest({before, span.at_end}); });
  }
  if (is_new && count.way == Way::Shortest) {
    entry->second = running("shortest", binders_, [&](Expr before) {
      Expr length = stretches().shortest();
      Expr are_both = terms_.all({terms_.is_positive(before), stretches().ends()});
      return terms_.when(are_both, terms_.least(std::array{before, length}), terms_.sum({before, length}));
    });
  }
  Expr value = at(entry->second.at(static_cast<std::size_t>(moment)), tally);
  return preference_.has_rounds ? terms_.only_if(terms_.is_positive(all(moment)[tally].matches), value)
                                : value;
}

Expr Tallies::joint(const Form& count, const Ledger::Selection& selection, Moment moment) {
  require_bounded(count);
  if (selection.empty()) return terms_.number(0);
  const auto [entry, is_new] = made_.try_emplace({count.way, selection});
  if (is_new && count.way == Way::IncreasingMeasure) entry->second = records(selection);
  if (is_new && count.way == Way::Total) entry->second = covered_states(selection);
  if (is_new && count.way == Way::Overlapping) entry->second = deepest_overlap(selection);
  return entry->second.at(static_cast<std::size_t>(moment));
}

// A match sets a record if it beats the old one, and those of earlier bindings that end in the same state.
Tallies::Pair Tallies::records(const Ledger::Selection& selection) {
  if (std::ranges::count(pattern_.positions, nullptr, &Pattern::Position::measure) ==
      std::ssize(pattern_.positions))
    return {terms_.number(0), terms_.number(0)};
  Expr record = memory_.counter(written_.name + "_record");
  std::vector<Terms::Candidate> rivals;
  const Pair count = running("records", {}, [&](Expr before) {
    rivals.push_back({terms_.is_positive(before), {record}});
    Exprs gains{before};
    for (const std::size_t tally : selection) {
      const Terms::Candidate own{ends(matches_, tally), {at(matches_.measure(), tally)}};
      Exprs wins{own.stands};
      for (const auto& [stands, values] : rivals)
        wins.push_back(
            terms_.any({terms_.negation(stands), terms_.compared(Kind::Greater, own.values[0], values[0])}));
      gains.push_back(terms_.indicator(terms_.all(wins)));
      memory_.require_size(Integer(gains.back()->size) * selection.size());
      rivals.push_back(own);
    }
    return terms_.sum(gains);
  });
  const auto is_less = [&](const Exprs& a, const Exprs& b) {
    return terms_.compared(Kind::Less, a[0], b[0]);
  };
  memory_.update({}, record, terms_.best_of(rivals, is_less).values[0]);
  return count;
}

// Each attempt carries how many states since its start no match covers yet. A match covers its own, and those
// are the latest of every other attempt's.
Tallies::Pair Tallies::covered_states(const Ledger::Selection& selection) {
  const Attempts::Carried bare = stretches().highest("bare");
  Exprs each;
  for (const std::size_t tally : selection)
    each.push_back(terms_.only_if(preference_.has_rounds ? ends(stretches(), tally) : terms_.truth(true),
                                  at(bare.at_end, tally)));
  Expr gain = memory_.define(written_.name + "_gain", terms_.greatest(each));
  stretches().store(bare, 1, [&](Expr now) {
    return terms_.operation(Kind::Max, {terms_.number(0), terms_.operation(Kind::Subtract, {now, gain})});
  });
  return running("total", {}, [&](Expr before) { return terms_.sum({before, gain}); });
}

// Each attempt carries the deepest overlap in the states since its start. All those stretches end now, so a
// match that carries d covers the last state of each depth up to d.
Tallies::Pair Tallies::deepest_overlap(const Ledger::Selection& selection) {
  const Attempts::Carried depth = matches_.latest("depth");
  std::vector<std::pair<Expr, Expr>> matches;
  for (const std::size_t tally : selection)
    matches.emplace_back(ends(matches_, tally), at(depth.at_end, tally));
  // The deepest that the matches make any state that had at most this depth; with null, any state at all.
  const auto raised = [&](Expr most) {
    Exprs levels;
    for (const auto& [ends_now, own] : matches) {
      Expr level = most != nullptr ? terms_.least(std::array{most, own}) : own;
      Exprs layers{level};
      for (const auto& [other_ends, other] : matches)
        layers.push_back(
            terms_.indicator(terms_.all({other_ends, terms_.compared(Kind::GreaterEqual, other, level)})));
      levels.push_back(terms_.only_if(ends_now, terms_.sum(layers)));
      memory_.require_size(Integer(levels.back()->size) * matches.size());
    }
    return terms_.greatest(levels);
  };
  matches_.store(depth, 0, [&](Expr now) { return terms_.greatest({now, raised(now)}); });
  return running("overlap", {}, [&](Expr before) { return terms_.greatest({before, raised(nullptr)}); });
}

}  // namespace gdlz::goals
