#include "gdlz/kernel/temporal/columns.hpp"

#include <boost/container_hash/hash.hpp>

#include "gdlz/kernel/logic/arithmetic.hpp"

namespace gdlz {
namespace {

bool is_index_or_constant(Expr term) { return term->is(Kind::Index) || term->is_constant(); }

bool compares_constants(Expr formula) {
  return formula->is_comparison() && std::ranges::all_of(formula->operands, is_index_or_constant);
}

// From left to right: the first part that does not hold gives its value, false or unknown.
void conjoin(Truths& all, const Truths& part) {
  all.known -= all.holds - part.known;
  all.holds &= part.holds;
}

// Unknown only where all parts are.
void disjoin(Truths& any, const Truths& part) {
  any.holds |= part.holds;
  any.known |= part.known;
}

Column until(const Column& holding, Column reached) {
  for (std::size_t stage = reached.size() - 1; stage-- > 0;)
    reached[stage] |= holding[stage] && reached[stage + 1];
  return reached;
}

}  // namespace

Truths Truths::everywhere_known(Column holds) {
  const std::size_t size = holds.size();
  return {std::move(holds), Column(size).set()};
}

void Bindings::set(Expr index, Expr constant) {
  if (constants_.size() <= index->symbol) constants_.resize(index->symbol + 1);
  constants_[index->symbol] = constant;
}

Columns::Need need_of(Expr formula) {
  if (!formula->is(Kind::And)) return conjuncts_of(formula);
  Exprs all;
  for (Expr part : formula->operands) std::ranges::copy(need_of(part), std::back_inserter(all));
  return all;
}

// Tests each conjunct as soon as its indices are bound.
class Columns::Search {
 public:
  Search(Columns& columns, std::span<const Binder> binders, const std::function<bool()>& visit)
      : columns_(columns), binders_(binders), visit_(visit), ready_(binders.size() + 1) {}

  void add_filter(Expr formula) { ready_for(formula).filters.push_back(formula); }
  void add_conjunct(std::size_t need, Expr formula) {
    formula->has(uses::play) ? void(ready_for(formula).conjuncts.emplace_back(need, formula))
                             : add_filter(formula);
  }

  // `met` has, for each need, the stages at which its conjuncts so far hold.
  bool run(std::size_t depth, const std::vector<Column>& met) {
    constexpr std::size_t between_checks = 1024;
    if (++columns_.tries_ % between_checks == 0) columns_.budget_.check_time();
    const auto& [filters, conjuncts] = ready_[depth];
    if (!std::ranges::all_of(filters, [&](Expr filter) { return columns_.is_met(filter); })) return true;
    if (conjuncts.empty()) return bind_next(depth, met);
    std::vector<Column> narrowed = met;
    for (const auto& [need, conjunct] : conjuncts) {
      if ((narrowed[need] &= columns_.of(conjunct).holds).none()) return true;
    }
    return bind_next(depth, narrowed);
  }

 private:
  struct Tests {
    Exprs filters;
    std::vector<std::pair<std::size_t, Expr>> conjuncts;
  };

  Tests& ready_for(Expr formula) {
    std::size_t depth = binders_.size();
    while (depth > 0 && !formula->mentions(binders_[depth - 1].index)) --depth;
    return ready_[depth];
  }

  bool bind_next(std::size_t depth, const std::vector<Column>& met) {
    if (depth == binders_.size()) return visit_();
    return std::ranges::all_of(binders_[depth].domain->operands, [&](Expr member) {
      columns_.bindings.set(binders_[depth].index, member);
      return run(depth + 1, met);
    });
  }

  Columns& columns_;
  std::span<const Binder> binders_;
  const std::function<bool()>& visit_;
  std::vector<Tests> ready_;  // by how many indices they need
};

bool Columns::for_each_binding(std::span<const Binder> binders, Expr allowed, std::span<const Need> needs,
                               const std::function<bool()>& visit) {
  Search search(*this, binders, visit);
  for (Expr filter : conjuncts_of(allowed)) search.add_filter(filter);
  for (std::size_t need = 0; need < needs.size(); ++need) {
    for (Expr conjunct : needs[need]) search.add_conjunct(need, conjunct);
  }
  return search.run(0, needs.empty() ? std::vector<Column>() : std::vector(needs.size(), column(true)));
}

std::size_t Columns::KeyHash::operator()(const Key& key) const {
  return key.formula * 31 + boost::hash_range(key.constants.begin(), key.constants.end());
}

// Labels of one symbol share what is remembered, wherever they stand.
Columns::Key Columns::key_of(Expr formula) const {
  const bool is_shared =
      formula->is(Kind::Label) && std::ranges::all_of(formula->operands, is_index_or_constant);
  Key key{is_shared ? formula->symbol : reinterpret_cast<std::size_t>(formula), {}};
  for (Expr term : is_shared ? formula->operands : formula->free) key.constants.push_back(bindings[term]);
  return key;
}

Truths Columns::of(Expr formula) {
  if (formula->is(Kind::True) || formula->is(Kind::False) || compares_constants(formula))
    return constant(is_met(formula));
  // A connective with indices is quicker done again than remembered for each binding.
  if (formula->kind >= Kind::Not && formula->kind <= Kind::Or && !formula->free.empty())
    return evaluated(formula);
  Key key = key_of(formula);
  if (const auto found = remembered_.find(key); found != remembered_.end()) return found->second;
  constexpr std::size_t most_bytes = std::size_t{400} << 20U;
  if (remembered_.size() * (200 + window_.size / 4) > most_bytes) remembered_.clear();
  Truths result = evaluated(formula);
  return remembered_[std::move(key)] = std::move(result);
}

bool Columns::is_met(Expr timeless) {
  const auto is_part_met = [this](Expr part) { return is_met(part); };
  if (compares_constants(timeless))
    return compare(timeless->kind, bindings[(*timeless)[0]]->value, bindings[(*timeless)[1]]->value);
  switch (timeless->kind) {
    case Kind::True: return true;
    case Kind::False: return false;
    case Kind::Not: return !is_met(timeless->last());
    case Kind::And: return std::ranges::all_of(timeless->operands, is_part_met);
    case Kind::Or: return std::ranges::any_of(timeless->operands, is_part_met);
    default: return of(timeless).holds[0];
  }
}

Truths Columns::evaluated(Expr formula) {
  if (recording_.reads_whole(formula)) return recording_.read(formula, bindings, window_);
  if (formula->is_temporal()) return Truths::everywhere_known(temporal(formula));
  switch (formula->kind) {
    case Kind::Not: {
      Truths inner = of(formula->last());
      inner.holds ^= inner.known;
      return inner;
    }
    case Kind::Iff: {
      const Truths left = of((*formula)[0]);
      const Truths right = of((*formula)[1]);
      return {(left.known & right.known) - (left.holds ^ right.holds), left.known & right.known};
    }
    case Kind::And:
    case Kind::Or: return formula->has(uses::play) ? junction(formula) : constant(is_met(formula));
    case Kind::Exists:
    case Kind::Forall: return quantified(formula);
    default: return recording_.read(formula, bindings, window_);
  }
}

Truths Columns::junction(Expr formula) {
  Truths result = of((*formula)[0]);
  for (Expr part : formula->operands.subspan(1)) {
    if (formula->is(Kind::And) ? result.holds.none() : result.holds.all()) break;
    formula->is(Kind::And) ? conjoin(result, of(part)) : disjoin(result, of(part));
  }
  return result;
}

// `exists x: allowed & φ` or `forall x: allowed -> φ`. Bindings that are not allowed are no instances.
Truths Columns::quantified(Expr formula) {
  const bool is_universal = formula->is(Kind::Forall);
  std::vector<Binder> binders;
  Expr body = formula;
  for (; body->kind == formula->kind; body = body->last()) binders.push_back({(*body)[0], (*body)[1]});
  const bool is_guarded = body->is(is_universal ? Kind::Implies : Kind::And) && body->operands.size() == 2 &&
                          !(*body)[0]->has(uses::play);
  static const Node anything;
  Expr allowed = is_guarded ? (*body)[0] : &anything;
  if (is_guarded) body = body->last();

  // With several indices, bindings are searched for, and what none satisfies is false.
  const std::vector<Need> needs(!is_universal && binders.size() > 1 ? 1 : 0, need_of(body));
  Truths result{column(is_universal), column(is_universal || !needs.empty())};
  bool has_instance = false;
  for_each_binding(binders, allowed, needs, [&] {
    has_instance = true;
    is_universal ? conjoin(result, of(body)) : disjoin(result, of(body));
    return is_universal ? result.holds.any() : !result.holds.all();
  });
  return has_instance ? result : constant(is_universal);
}

Column Columns::temporal(Expr formula) {
  const Column goal = of(formula->last()).holds;
  switch (formula->kind) {
    case Kind::Next:
    case Kind::StrongNext: return (goal >> 1).set(window_.size - 1, formula->is(Kind::Next));
    case Kind::Eventually: return until(column(true), goal);
    case Kind::Always: return ~until(column(true), ~goal);
    case Kind::Until: return until(of((*formula)[0]).holds, goal);
    default: return ~until(~of((*formula)[0]).holds, ~goal);
  }
}

}  // namespace gdlz
