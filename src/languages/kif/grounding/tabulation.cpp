#include "tabulation.hpp"

#include <numeric>

namespace gdlz::kif {
namespace {

// These stand also for what the table's gates will cost.
constexpr std::uint64_t steps_for_a_fact = 4;
constexpr std::uint64_t steps_for_a_transition = 100;

}  // namespace

Tabulation::Tabulation(Program program, const Budget& budget)
    : program_(std::move(program)), budget_(budget), prover_(program_) {
  prover_.meter = [this](std::uint64_t steps) {
    budget_.check_time();
    spend(steps);
  };
}

void Tabulation::spend(std::uint64_t steps) {
  if ((steps_ += steps) > allowance_) throw LimitReached("the states are too many to list");
}

bool Tabulation::advance(std::uint64_t steps) {
  allowance_ = steps;
  try {
    if (states_.size() == 0) number_of(prover_.values(prover_.procedure_knowing(keyword::Init, 0), {}));
    while (entries_.size() < states_.size() && expected_ <= allowance_) {
      entries_.push_back(expand(entries_.size()));
      // The first state pays for compiling the rules, and for much of what is static.
      if (entries_.size() == 1) steps_at_first_ = steps_;
      expected_ = steps_at_first_ + (steps_ - steps_at_first_) / entries_.size() * states_.size();
    }
    return entries_.size() == states_.size();
  } catch (const LimitReached&) {
    budget_.check_time();
    return false;
  }
}

std::size_t Tabulation::number_of(std::vector<Term> facts) {
  spend(steps_for_a_transition + steps_for_a_fact * facts.size());
  for (Term& fact : facts) fact = program_.atom(keyword::True, {fact});
  std::ranges::sort(facts);
  return states_.insert(Row(facts.begin(), facts.end()));
}

Tabulation::Entry Tabulation::expand(std::size_t state) {
  prover_.set_state({states_[state].begin(), states_[state].end()});
  Entry entry;
  const bool is_terminal = prover_.ask(prover_.procedure_knowing(keyword::Terminal, 0), {}).rows > 0;
  if (is_terminal) entry.holding.push_back(program_.atom(keyword::Terminal, {}));
  std::vector<std::vector<Term>> choices;
  std::uint64_t moves = is_terminal ? 0 : 1;
  for (const Term role : program_.roles) {
    for (const Term goal : prover_.values(prover_.procedure_knowing(keyword::Goal, 1), {&role, 1}))
      entry.holding.push_back(program_.atom(keyword::Goal, {role, goal}));
    std::vector<Term>& own = choices.emplace_back();
    for (const Term action : prover_.values(prover_.procedure_knowing(keyword::Legal, 1), {&role, 1})) {
      entry.holding.push_back(program_.atom(keyword::Legal, {role, action}));
      own.push_back(program_.atom(keyword::Does, {role, action}));
    }
    moves = std::min(moves * own.size(), allowance_);
  }
  spend(steps_for_a_fact * entry.holding.size());
  if (moves * steps_for_a_transition > allowance_) throw LimitReached("the moves are too many to list");
  Procedure& next = prover_.procedure_knowing(keyword::Next, 0);
  for (std::uint64_t number = 0; number < moves; ++number) {
    std::vector<Term> made;
    TermList chosen;
    for (std::uint64_t rest = number; const std::vector<Term>& own : choices) {
      made.push_back(own[rest % own.size()]);
      if (own.size() > 1) chosen.push_back(made.back());
      rest /= own.size();
    }
    prover_.set_moves(std::move(made));
    entry.transitions.push_back({chosen, number_of(prover_.values(next, {}))});
  }
  return entry;
}

// An atom for each state, from a decision tree. Sorted states that agree up to some fact are told apart by
// the least fact that comes next in any of them.
std::vector<Term> Tabulation::identify_states(GroundRules& ground) {
  struct Branch {
    std::span<const std::size_t> states;
    std::size_t agreed;
    Term atom;
  };
  const auto fact_at = [&](std::size_t state, std::size_t position) {
    return position < states_[state].size() ? static_cast<Term>(states_[state][position]) : ~Term{0};
  };
  std::vector<std::size_t> order(states_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](std::size_t a, std::size_t b) {
    const auto agreed =
        static_cast<std::size_t>(std::ranges::mismatch(states_[a], states_[b]).in1 - states_[a].begin());
    return fact_at(a, agreed) < fact_at(b, agreed);
  });
  std::vector<Term> atoms(states_.size());
  std::vector<Branch> open{{order, 0, program_.terms.nameless()}};
  ground.add(open[0].atom, {});
  while (!open.empty()) {
    auto [states, agreed, atom] = open.back();
    open.pop_back();
    if (states.size() == 1) {
      atoms[states[0]] = atom;
      continue;
    }
    while (fact_at(states.front(), agreed) == fact_at(states.back(), agreed)) ++agreed;
    const Term fact = fact_at(states.front(), agreed);
    const auto having = static_cast<std::size_t>(
        std::ranges::partition_point(
            states, [&, position = agreed](std::size_t state) { return fact_at(state, position) == fact; }) -
        states.begin());
    for (const bool is_absent : {false, true}) {
      open.push_back(
          {is_absent ? states.subspan(having) : states.first(having), agreed, program_.terms.nameless()});
      ground.add(open.back().atom, {2 * atom, 2 * fact + (is_absent ? 1 : 0)});
    }
  }
  return atoms;
}

GroundRules Tabulation::rules() {
  Terms& terms = program_.terms;
  GroundRules ground{.atoms = std::vector<std::vector<Term>>(keyword::Count),
                     .initial = {states_[0].begin(), states_[0].end()}};
  const std::vector<Term> present = identify_states(ground);
  std::vector<Term> coming(states_.size());
  std::ranges::generate(coming, [&] { return terms.nameless(); });
  for (std::size_t state = 0; state < states_.size(); ++state) {
    for (const Word word : states_[state]) {
      const auto fact = static_cast<Term>(word);
      ground.atoms[keyword::True].push_back(fact);
      ground.add(program_.atom(keyword::Next, {terms.argument(fact, 0)}), {2 * coming[state]});
    }
    for (const Term atom : entries_[state].holding) {
      ground.add(atom, {2 * present[state]});
      const RelationId relation = program_.relation_of(atom);
      if (relation == keyword::Goal) ground.atoms[relation].push_back(atom);
      if (relation == keyword::Legal)
        ground.atoms[keyword::Does].push_back(
            program_.atom(keyword::Does, {terms.argument(atom, 0), terms.argument(atom, 1)}));
    }
    for (const auto& [moves, target] : entries_[state].transitions) {
      TermList literals{2 * present[state]};
      for (const Term move : moves) literals.push_back(2 * move);
      ground.add(coming[target], literals);
    }
  }
  for (std::vector<Term>& atoms : ground.atoms) {
    std::ranges::sort(atoms);
    atoms.erase(std::ranges::unique(atoms).begin(), atoms.end());
  }
  return ground;
}

}  // namespace gdlz::kif
