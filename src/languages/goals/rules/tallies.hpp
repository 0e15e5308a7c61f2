#pragma once

#include "../lowering/counting.hpp"
#include "attempts.hpp"

namespace gdlz::goals {

// The terminal condition reads what ended before the present state, and the score what ends in it too.
enum class Moment : std::uint8_t { Before, Now };

// One preference's counts as rules. Only those that are asked for get any memory.
class Tallies {
 public:
  // The marks in `pattern` have been given their meanings.
  Tallies(Lowered& lowered, std::size_t number, Pattern pattern, Memory& memory, Expr kept);
  Tallies(const Tallies&) = delete;
  Tallies& operator=(const Tallies&) = delete;

  const std::vector<Ledger::Tally>& all(Moment moment) const {
    return tallies_.at(static_cast<std::size_t>(moment));
  }
  Expr own(const Form& count, std::size_t tally, Moment moment);
  Expr joint(const Form& count, const Ledger::Selection& selection, Moment moment);
  // How many bindings have a match under way.
  Expr under_way();

 private:
  using Pair = std::array<Expr, 2>;  // by Moment

  // A counter, and what it becomes with the present state.
  Pair running(const std::string& name, const std::vector<Binder>& binders,
               const std::function<Expr(Expr before)>& now);
  Pair matches();
  void list_tallies(Columns& columns);
  void require_bounded(const Form& count) const;
  Attempts& stretches();
  // For the one binding of a tally, or the first of its round.
  Expr at(Expr expression, std::size_t tally);
  Expr ends(const Attempts& attempts, std::size_t tally);

  Pair records(const Ledger::Selection& selection);
  Pair covered_states(const Ledger::Selection& selection);
  Pair deepest_overlap(const Ledger::Selection& selection);

  Lowered& lowered_;
  std::size_t number_;
  const Preference& written_;
  const LoweredPreference& preference_;
  const std::vector<Binder>& binders_;
  Pattern pattern_;
  Memory& memory_;
  Terms& terms_;
  Expr kept_;
  Attempts matches_;
  std::optional<Attempts> stretches_;
  std::array<std::vector<Ledger::Tally>, 2> tallies_;
  std::vector<std::vector<Exprs>> bindings_;  // by tally
  std::map<std::pair<Way, Ledger::Selection>, Pair> made_;
};

}  // namespace gdlz::goals
