#include "attempts.hpp"

namespace gdlz::goals {

Attempts::Attempts(Memory& memory, std::string name, const Pattern& pattern, const Scope& scope, Expr kept,
                   bool restarts)
    : memory_(memory),
      terms_(memory.terms),
      name_(std::move(name)),
      pattern_(pattern),
      scope_(scope),
      kept_(kept),
      sources_(pattern.positions.size()) {
  for (const Pattern::Position& position : pattern.positions) {
    const std::size_t number = taken_.size();
    const bool goes_on =
        !position.next.empty() && !(restarts && position.is_last) && !scope.allowed->is(Kind::False);
    taken_.push_back(goes_on ? memory.flag(name_of("after", number), scope.binders) : terms_.truth(false));
    for (std::size_t i = 0; goes_on && i < position.next.size(); ++i)
      sources_[position.next[i]].push_back(number);
    if (position.is_last) lasts_.push_back(number);
  }
  Exprs endings;
  for (const Pattern::Position& position : pattern.positions) {
    Exprs ways{terms_.truth(position.is_first)};
    for (const std::size_t source : sources_[reached_.size()]) ways.push_back(taken_[source]);
    Expr reached = terms_.all({kept, scope.allowed, terms_.any(ways), position.guard});
    reached_.push_back(memory.define(
        position.is_last && lasts_.size() == 1 ? name_ + "_ends" : name_of("at", reached_.size()), reached));
    if (position.is_last) endings.push_back(reached);
  }
  ends_ = memory.define(name_ + "_ends", terms_.any(endings));
  for (std::size_t number = 0; number < taken_.size(); ++number) {
    stays_.push_back(terms_.all({reached_[number], restarts ? terms_.negation(ends_) : terms_.truth(true)}));
    if (!taken_[number]->is(Kind::False))
      memory.update(scope.binders, taken_[number],
                    terms_.any({stays_[number], terms_.all({terms_.negation(kept), taken_[number]})}));
  }
}

std::string Attempts::name_of(const std::string& part, std::size_t position) const {
  return name_ + "_" + part + std::to_string(position + 1);
}

Expr Attempts::under_way() const { return terms_.any(taken_); }

Attempts::Carried Attempts::counters(const std::string& name, const std::vector<bool>& wanted) {
  Carried carried{name, {}, {}};
  for (std::size_t number = 0; number < taken_.size(); ++number) {
    const bool is_kept = wanted[number] && !taken_[number]->is(Kind::False);
    carried.before.push_back(is_kept ? memory_.counter(name_of(name, number), scope_.binders)
                                     : terms_.number(0));
  }
  return carried;
}

void Attempts::store(const Carried& carried, int step, const std::function<Expr(Expr)>& stored) {
  for (std::size_t number = 0; number < taken_.size(); ++number) {
    Expr before = carried.before[number];
    if (before->is_constant()) continue;
    memory_.update(scope_.binders, before,
                   terms_.when(kept_, terms_.only_if(stays_[number], stored(carried.now[number])),
                               terms_.only_if(taken_[number], terms_.sum({before, terms_.number(step)}))));
  }
}

Attempts::Carried Attempts::highest(const std::string& name) {
  Carried carried = counters(name, std::vector(taken_.size(), true));
  for (const std::vector<std::size_t>& sources : sources_) {
    Exprs values;
    for (const std::size_t source : sources) values.push_back(carried.before[source]);
    carried.now.push_back(terms_.sum({terms_.greatest(values), terms_.number(1)}));
  }
  Exprs ending;
  for (const std::size_t last : lasts_) ending.push_back(terms_.only_if(reached_[last], carried.now[last]));
  carried.at_end = memory_.define(name_ + "_" + name, terms_.greatest(ending));
  return carried;
}

Attempts::Carried Attempts::latest(const std::string& name) {
  Carried carried = counters(name, std::vector(taken_.size(), true));
  for (std::size_t number = 0; number < taken_.size(); ++number)
    carried.now.push_back(of_latest_into(number, carried.before));
  carried.at_end = memory_.define(name_ + "_" + name, of_latest_at_end(carried.now));
  return carried;
}

// Without forks, the first position that stands has the latest start, so no ages are needed.
Expr Attempts::of_latest(const std::vector<std::size_t>& positions, const Exprs& stand, const Exprs& ages,
                         const Exprs& values) {
  std::vector<Terms::Candidate> candidates;
  for (const std::size_t position : positions)
    candidates.push_back(
        {stand[position], {values[position], ages.empty() ? terms_.number(0) : ages[position]}});
  const auto is_older = [&](const Exprs& a, const Exprs& b) {
    return terms_.compared(Kind::Greater, a[1], b[1]);
  };
  return candidates.empty() ? terms_.number(0) : terms_.best_of(candidates, is_older).values[0];
}

Expr Attempts::of_latest_into(std::size_t position, const Exprs& values) {
  if (pattern_.positions[position].is_first) return terms_.number(0);
  return of_latest(sources_[position], taken_, pattern_.forks ? ages().before : Exprs(), values);
}

Expr Attempts::of_latest_at_end(const Exprs& values) {
  return terms_.only_if(ends_, of_latest(lasts_, reached_, pattern_.forks ? ages().now : Exprs(), values));
}

// The states since the latest start.
const Attempts::Carried& Attempts::ages() {
  if (ages_) return *ages_;
  Carried& carried = ages_.emplace(counters("age", std::vector(taken_.size(), true)));
  for (std::size_t number = 0; number < taken_.size(); ++number)
    carried.now.push_back(terms_.sum({of_latest_into(number, carried.before), terms_.number(1)}));
  store(carried, 1);
  return carried;
}

Expr Attempts::shortest() { return memory_.define(name_ + "_length", of_latest_at_end(ages().now)); }

Expr Attempts::measure() {
  if (measure_ != nullptr) return measure_;
  std::vector<bool> has_measured(taken_.size());
  for (std::size_t number = 0; const Pattern::Position& position : pattern_.positions) {
    if (position.measure != nullptr) has_measured[number] = true;
    for (const std::size_t next : position.next)
      has_measured[next] = has_measured[next] || has_measured[number];
    ++number;
  }
  Carried carried = counters("measured", has_measured);
  for (const Pattern::Position& position : pattern_.positions)
    carried.now.push_back(terms_.sum({of_latest_into(carried.now.size(), carried.before),
                                      position.measure != nullptr ? position.measure : terms_.number(0)}));
  store(carried, 0);
  return measure_ = memory_.define(name_ + "_measure", of_latest_at_end(carried.now));
}

}  // namespace gdlz::goals
