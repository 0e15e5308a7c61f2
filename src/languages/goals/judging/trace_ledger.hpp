#pragma once

#include "../lowering/counting.hpp"
#include "matcher.hpp"

namespace gdlz::goals {

// Of one binding, each in the order of their ends. There are endings only where a count reads them.
struct Finds {
  std::vector<Match> matches;
  std::vector<Ending> endings;
};
// By the objects of a preference's outer and then its own variables.
using Findings = std::map<Objects, Finds>;

// What ended before one state of a trace.
class TraceLedger final : public Ledger {
 public:
  TraceLedger(Lowered& lowered, const std::vector<Findings>& findings, const Column& kept, std::size_t before,
              std::size_t now);

  const std::vector<Tally>& tallies(std::size_t preference) override { return tallies_[preference]; }
  Fraction own(const Form& count, std::size_t tally) override;
  Fraction joint(const Form& count, const Selection& selection) override;
  Fraction seconds() override;

 private:
  struct Entry {
    std::span<const Match> matches;
    std::span<const Ending> endings;
  };
  using Timeline = std::vector<std::pair<const Match*, const Objects*>>;

  Timeline timeline(std::size_t preference, const Selection& selection) const;
  std::size_t coverage(const Form& count, const Selection& selection) const;
  std::size_t by_positions(const Form& count, const Selection& selection) const;

  Lowered& lowered_;
  Terms& terms_;
  const Column& kept_;
  std::size_t now_;
  std::vector<std::vector<Tally>> tallies_;
  std::vector<std::vector<Entry>> entries_;  // beside the tallies
};

}  // namespace gdlz::goals
