#include "pattern.hpp"

#include <cmath>

#include "guess.hpp"

namespace gdlz::patterns {

namespace {

Dfa good_in(const Arena& arena, const Automata& automata, const std::vector<Dfa>& lost, std::size_t to,
            bool keeps_turn) {
  return keeps_turn ? automata.without(arena.phases[to].domain, lost[to]) : lost[to];
}

// Base 2 and the Fibonacci numeration always, and a base that the rules divide or multiply by.
std::vector<std::pair<Numeration, double>> numerations_for(const HeapGame& game) {
  constexpr int highest_base = 10;
  std::set<int> factors;
  const auto note_factors = [&](Expr expression) {
    for_each_node(expression, [&](Expr node) {
      const bool scales = node->is(Kind::Multiply) || node->is(Kind::Divide) || node->is(Kind::Remainder);
      for (Expr operand : scales ? node->operands : std::span<const Expr>()) {
        if (operand->is_constant() && abs(operand->value) <= highest_base)
          factors.insert(static_cast<int>(abs(operand->value).word()));
      }
      // k + k + k
      const std::function<int(Expr)> summands = [&](Expr term) {
        return term->is(Kind::Add) ? summands((*term)[0]) + summands(term->last()) : 1;
      };
      if (node->is(Kind::Add) && node->size < 2 * highest_base) factors.insert(summands(node));
      return true;
    });
  };
  for (const HeapGame::Step& step : game.phases[0].steps) {
    note_factors(step.rule.guard);
    for (const auto& change : step.rule.changes) note_factors(change.second);
  }
  // The second figure is how many times less of the time each gets than base 2.
  std::vector<std::pair<Numeration, double>> all{{Numeration::base(2), 1},
                                                 {Numeration::metallic(1), 2},
                                                 {Numeration::metallic(2), 8},
                                                 {Numeration::metallic(3), 16}};
  for (const int base : {3, 5, 6, 7, highest_base}) {
    if (factors.contains(base)) all.emplace_back(Numeration::base(base), 2);
  }
  return all;
}

// One form of the game in one numeration, with ever more digits.
class Attempt {
 public:
  Attempt(const Pattern& form, Numeration numeration, double handicap, bool of_grundy, const Budget& budget)
      : pattern_{form.game, {numeration, budget}, {}, {}, of_grundy}, handicap_(handicap) {
    if (numeration == form.automata.numeration()) plain_ = form.arena;
  }

  // What it will have cost after its next round, weighted.
  double priority() const {
    return is_over_ ? std::numeric_limits<double>::infinity() : (spent_ + next_cost_) * handicap_;
  }
  double next_cost() const { return next_cost_; }
  void give_up() { is_over_ = true; }

  std::optional<Pattern> round(Modeller& modeller, const Budget& budget) {
    const Stopwatch clock;
    pattern_.automata.set_budget(budget);
    try {
      if (pattern_.arena.phases.empty() && !prepare(modeller, budget)) {
        spent_ += next_cost_ = clock.seconds();
        return {};
      }
      const double before = clock.seconds();
      if (guess_and_prove()) return pattern_;
      next_cost_ = (clock.seconds() - before) * growth();
    } catch (const NoPattern&) {
      is_over_ = true;
    } catch (const BrokenBound&) {
      is_over_ = true;
    }
    spent_ += clock.seconds();
    return {};
  }

 private:
  // The rules may be far larger in one numeration than in another, so this gets only so much time at once.
  bool prepare(Modeller& modeller, const Budget& budget) {
    constexpr double least_seconds = 0.3;
    try {
      if (!plain_)
        plain_ = arena_of(
            pattern_.game, modeller,
            {pattern_.automata.numeration(), limited_to(budget, std::max(least_seconds, 3 * spent_))});
    } catch (const LimitReached&) {
      budget.check_time();
      return false;
    }
    pattern_.arena = pattern_.of_grundy ? with_a_nim_heap(*plain_, pattern_.automata) : *plain_;
    return true;
  }

  double size_with(std::size_t digits) const {
    return Table::size_for(plain_.value(), pattern_.automata.numeration(), digits);
  }
  double growth() const { return std::max(1.5, size_with(digits_ + 1) / size_with(digits_)); }

  bool guess_and_prove() {
    constexpr double largest_table = 1 << 25;
    if (size_with(++digits_) > largest_table) throw NoPattern("the table would be too large");
    const Table table(plain_.value(), pattern_.automata, digits_, pattern_.of_grundy);
    pattern_.searched = table.size();
    if (const auto& progress = pattern_.automata.budget().progress) progress(table.size());
    pattern_.sequence = sequence_of(table, pattern_.arena, 0, pattern_.automata, pattern_.of_grundy);
    for (const auto guesser : {guess_by_period, guess_by_merging}) {
      std::vector<Dfa> lost;
      while (lost.size() < pattern_.arena.phases.size()) {
        const std::optional<Dfa> guess =
            guesser(table, pattern_.arena, lost.size(), pattern_.automata, pattern_.of_grundy);
        if (!guess) break;
        lost.push_back(pattern_.automata.both(*guess, pattern_.arena.phases[lost.size()].domain));
      }
      if (lost.size() < pattern_.arena.phases.size() || std::ranges::count(refuted_, lost) > 0) continue;
      pattern_.lost = lost;
      if (is_proved()) return true;
    }
    return false;
  }

  // The proof of a wrong guess can grow without need, so a new guess gets little time, and one that a larger
  // table repeats gets more.
  bool is_proved() {
    constexpr double least_seconds = 0.05;
    const Budget whole = pattern_.automata.budget();
    Automata brief = pattern_.automata;
    const bool is_repeated = std::ranges::count(unsettled_, pattern_.lost) > 0;
    const double seconds = std::max(least_seconds, spent_);
    brief.set_budget(is_repeated ? share_of(whole, 0.5) : limited_to(whole, seconds));
    try {
      if (is_solution(pattern_.arena, brief, pattern_.lost)) return true;
    } catch (const LimitReached&) {
      whole.check_time();
      unsettled_.push_back(pattern_.lost);
      return false;
    } catch (const NoPattern&) {
      whole.check_time();
    }
    refuted_.push_back(pattern_.lost);
    return false;
  }

  Pattern pattern_;
  std::optional<Arena> plain_;
  double handicap_;
  std::size_t digits_ = 1;
  double spent_ = 0;
  double next_cost_ = 0.004;
  bool is_over_ = false;
  std::vector<std::vector<Dfa>> refuted_;
  std::vector<std::vector<Dfa>> unsettled_;
};

}  // namespace

Budget share_of(Budget budget, double share) {
  const double now = budget.clock.seconds();
  budget.timeout = now + (budget.timeout.value() - now) * share;
  return budget;
}

Budget limited_to(Budget budget, double seconds) {
  budget.timeout =
      std::min(budget.clock.seconds() + seconds, budget.timeout.value_or(std::numeric_limits<double>::max()));
  return budget;
}

bool is_solution(const Arena& arena, const Automata& automata, const std::vector<Dfa>& lost) {
  for (std::size_t number = 0; number < arena.phases.size(); ++number) {
    const Arena::Phase& phase = arena.phases[number];
    const Dfa won = automata.without(phase.domain, lost[number]);
    if (!automata.both(automata.both(phase.domain, phase.terminal), automata.just_one(won, phase.mover_wins))
             .is_empty())
      return false;
    const Dfa lost_in_play = automata.without(automata.both(phase.domain, lost[number]), phase.terminal);
    Dfa unexplained = automata.without(won, phase.terminal);
    for (const Arena::Move& move : phase.moves) {
      const Dfa can_win =
          leading_into(automata, move, good_in(arena, automata, lost, move.to, move.keeps_turn));
      if (!automata.both(lost_in_play, can_win).is_empty()) return false;
      unexplained = automata.without(unexplained, can_win);
    }
    if (!unexplained.is_empty()) return false;
  }
  return true;
}

Dfa good_after(const Pattern& pattern, std::size_t to, bool keeps_turn) {
  return good_in(pattern.arena, pattern.automata, pattern.lost, to, keeps_turn);
}

std::vector<Pattern> with_proved_bounds(Modeller& modeller, std::vector<Heap> heaps, const Casting& cast,
                                        const Budget& budget) {
  if (heaps.empty()) throw NoPattern("the game has no heaps");
  const Automata automata(Numeration::base(2), budget);
  while (true) {
    try {
      std::vector<Pattern> forms;
      for (const HeapGame& game : cast(heaps))
        forms.push_back({game, automata, arena_of(game, modeller, automata)});
      return forms;
    } catch (const BrokenBound& broken) {
      modeller.widen(heaps, broken);
    }
  }
}

Pattern find_pattern(const std::vector<Pattern>& forms, Modeller& modeller, bool of_grundy,
                     const Budget& budget) {
  std::vector<Attempt> attempts;
  for (const Pattern& form : forms) {
    for (const auto& [numeration, handicap] : numerations_for(form.game))
      attempts.emplace_back(form, numeration, handicap, of_grundy, budget);
  }
  while (true) {
    const auto next = std::ranges::min_element(attempts, {}, &Attempt::priority);
    if (next == attempts.end() || std::isinf(next->priority()))
      throw NoPattern("no pattern of the small positions could be proved");
    if (budget.clock.seconds() + next->next_cost() > budget.timeout.value()) {
      next->give_up();
    } else if (std::optional<Pattern> found = next->round(modeller, budget)) {
      return std::move(*found);
    }
  }
}

Pattern find_pattern_of_whole(Modeller& modeller, const Budget& budget) {
  return find_pattern(
      forms_of(
          modeller, [&](const std::vector<Heap>& heaps) { return std::vector{modeller.as_a_whole(heaps)}; },
          budget),
      modeller, false, budget);
}

// A small heap may be kept small, which a game without a general pattern needs, or be let grow, which can
// make the pattern simpler.
std::vector<Pattern> forms_of(Modeller& modeller, const Casting& cast, const Budget& budget) {
  std::vector<Pattern> forms;
  std::set<std::ptrdiff_t> tried;
  std::string obstacle;
  for (const int largest_kept : {small_heap, 0, 1000}) {
    std::vector<Heap> heaps = modeller.guess_heaps(largest_kept);
    const std::ptrdiff_t kept = std::ranges::count(heaps, Heap::Bound::Kept, &Heap::bound);
    if (!tried.insert(kept).second || (largest_kept > small_heap && kept == std::ssize(heaps))) continue;
    try {
      std::vector<Pattern> one = with_proved_bounds(modeller, std::move(heaps), cast, budget);
      if (one.size() == 1) forms.push_back(std::move(one[0]));
    } catch (const NoPattern& reason) {
      if (obstacle.empty()) obstacle = reason.what();
    }
  }
  if (forms.empty()) throw NoPattern(obstacle);
  return forms;
}

}  // namespace gdlz::patterns
