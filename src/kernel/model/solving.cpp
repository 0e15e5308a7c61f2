// How the evaluator finds the values of indices that satisfy a formula.
#include <fmt/format.h>

#include "binding.hpp"
#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/base/limits.hpp"

namespace gdlz {

class Evaluator::Search {
 public:
  Search(Evaluator& evaluator, std::span<const Expr> indices, Expr formula, std::size_t stage,
         const std::function<bool(const Box&)>& visit)
      : evaluator_(evaluator),
        indices_(indices),
        formula_(formula),
        stage_(stage),
        visit_(visit),
        box_(indices.size()) {}

  bool run(OpenIndices open) {
    if (open.empty()) return !evaluator_.truth(formula_, stage_) || visit_(box_);
    std::vector<IntegerSet> certain(open.size());
    for (std::size_t round = 0; round < open.size(); ++round) {
      for (std::size_t i = 0; i < open.size(); ++i) {
        const Verdicts verdicts = narrow(evaluator_, open, i, formula_, stage_);
        open[i].candidates = open[i].candidates - verdicts.no;
        certain[i] = verdicts.yes;
        if (open[i].candidates.empty()) return true;
      }
    }
    if (!are_finite(open)) {
      if (!tighten(evaluator_, open, formula_, stage_)) return true;
      return are_finite(open) ? run(std::move(open)) : try_smallest(std::move(open));
    }
    // Values of one index that satisfy the formula whatever the others are need no trying.
    for (std::size_t i = 0; i < open.size(); ++i) {
      OpenIndices settled = open;
      settled[i].candidates = open[i].candidates & certain[i];
      if (settled[i].candidates.empty()) continue;
      open[i].candidates = open[i].candidates - certain[i];
      return report(settled, 0) && (open[i].candidates.empty() || run(std::move(open)));
    }
    return try_smallest(std::move(open));
  }

 private:
  Interval& side_of(Expr index) {
    return box_[static_cast<std::size_t>(std::ranges::find(indices_, index) - indices_.begin())];
  }

  bool report(const OpenIndices& settled, std::size_t from) {
    if (from == settled.size()) return visit_(box_);
    return std::ranges::all_of(settled[from].candidates.intervals(), [&](const Interval& interval) {
      side_of(settled[from].index) = interval;
      return report(settled, from + 1);
    });
  }

  bool try_smallest(OpenIndices open) {
    const auto smallest = std::ranges::min_element(open, [](const OpenIndex& a, const OpenIndex& b) {
      return a.candidates.finite() && (!b.candidates.finite() || a.candidates.size() < b.candidates.size());
    });
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the original is erased below
    const OpenIndex tried = *smallest;
    if (!tried.candidates.finite()) {
      if (evaluator_.passed_fault_) std::rethrow_exception(evaluator_.passed_fault_);
      throw Error(tried.index->place(),
                  fmt::format("nothing pins down '{}' in this state", tried.index->origin->name))
          .with_note({}, "the state is " + evaluator_.model_.state_text(evaluator_.state(stage_)));
    }
    if (tried.candidates.size() > worth_halving)
      return halve(open, static_cast<std::size_t>(smallest - open.begin()));
    open.erase(smallest);
    return std::ranges::all_of(tried.candidates.members(), [&](const Integer& value) {
      evaluator_.count_try(tried.index);
      const Binding binding(evaluator_, tried.index, value);
      side_of(tried.index) = {value, value};
      return run(open);
    });
  }

  // Bisects the range of one index and solves each half, where interval arithmetic gives tighter bounds on
  // products and quotients.
  bool halve(const OpenIndices& open, std::size_t which) {
    const Range range = open[which].candidates.hull();
    const Integer middle = (range.low.value() + range.high.value()) / 2;
    return std::ranges::all_of(std::array{Range{range.low, middle}, Range{middle + 1, range.high}},
                               [&](const Range& half) {
                                 evaluator_.count_try(open[which].index);
                                 OpenIndices part = open;
                                 part[which].candidates = open[which].candidates & IntegerSet(half);
                                 return run(std::move(part));
                               });
  }

  static constexpr int worth_halving = 64;

  Evaluator& evaluator_;
  std::span<const Expr> indices_;
  Expr formula_;
  std::size_t stage_;
  const std::function<bool(const Box&)>& visit_;
  Box box_;
};

bool Evaluator::for_each_box(std::span<const Expr> indices, Expr formula, std::size_t stage,
                             const std::function<bool(const Box&)>& visit) {
  if (bound_.empty()) tries_ = 0;
  OpenIndices open;
  for (Expr index : indices) open.push_back({index});
  return Search(*this, indices, formula, stage, visit).run(std::move(open));
}

bool Evaluator::for_each_solution(std::span<const Expr> indices, Expr formula, std::size_t stage,
                                  const std::function<bool()>& visit) {
  if (indices.empty()) return !truth(formula, stage) || visit();
  const std::function<bool(const Box&, std::size_t)> bind_from = [&](const Box& box, std::size_t from) {
    if (from == box.size()) return visit();
    for (Integer value = box[from].low; value <= box[from].high; ++value) {
      count_try(indices[from]);
      const Binding binding(*this, indices[from], value);
      if (!bind_from(box, from + 1)) return false;
    }
    return true;
  };
  return for_each_box(indices, formula, stage, [&](const Box& box) { return bind_from(box, 0); });
}

void Evaluator::count_try(Expr index) {
  constexpr std::size_t few_tries = 5000;
  const std::size_t most = Impatience::reigns() ? few_tries : limits::tried_values;
  if (++tries_ <= most) return;
  const Place place = index->place();
  throw LimitReached(
      fmt::format("{}'{}' cannot be solved for, and more than {} values would have to be tried",
                  place ? place.str() + ": " : "", index->origin->name, most));
}

// A part that fails may be guarded by an undecided one, so here it only counts as unknown.
std::optional<bool> Evaluator::known_truth(Expr formula, std::size_t stage) {
  try {
    return truth(formula, stage);
  } catch (const Error&) {
    passed_fault_ = std::current_exception();
    return {};
  }
}

std::optional<Range> Evaluator::known_range(Expr term, std::size_t stage) {
  try {
    return Range::point(value(term, stage));
  } catch (const Error&) {
    passed_fault_ = std::current_exception();
    return Range{};
  }
}

bool Evaluator::legal_boxes(Expr atom, std::size_t stage, std::vector<std::vector<Range>>& boxes) {
  for (const ActionBox& box : legal_actions(agent(atom, stage), stage).boxes()) {
    if (box.symbol != atom->symbol) continue;
    std::ranges::transform(box.sides, std::back_inserter(boxes.emplace_back()), &Range::of);
  }
  return true;
}

}  // namespace gdlz
