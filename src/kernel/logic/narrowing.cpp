#include "gdlz/kernel/logic/narrowing.hpp"

#include <algorithm>
#include <utility>

#include "piecewise.hpp"

namespace gdlz {
namespace {

// So few candidates are cheaper to try than to follow along a path.
constexpr int few_candidates = 16;

Verdicts flipped(Verdicts verdicts) { return {std::move(verdicts.no), std::move(verdicts.yes)}; }
Verdicts constantly(bool truth, const IntegerSet& within) {
  return truth ? Verdicts{within, {}} : Verdicts{{}, within};
}
Verdicts both(const Verdicts& a, const Verdicts& b) { return {a.yes & b.yes, a.no | b.no}; }
Verdicts either(const Verdicts& a, const Verdicts& b) { return {a.yes | b.yes, a.no & b.no}; }

class Narrowing {
 public:
  Narrowing(Knowledge& knowledge, OpenIndices open, Expr target)
      : knowledge_(knowledge), open_(std::move(open)), target_(target) {}

  Verdicts formula(Expr node, const IntegerSet& within, std::size_t stage) {
    if (within.empty()) return {};
    if (is_closed(node)) {
      if (const auto truth = knowledge_.known_truth(node, stage)) return constantly(*truth, within);
    }
    if (node->is_comparison()) return comparison(node, within, stage);
    switch (node->kind) {
      case Kind::Not: return flipped(formula(node->last(), within, stage));
      case Kind::And: return conjunction(node, within, stage, false);
      case Kind::Or: return flipped(conjunction(node, within, stage, true));
      case Kind::Iff: {
        is_below_root_ = true;
        const Verdicts a = formula((*node)[0], within, stage);
        const Verdicts b = formula((*node)[1], within, stage);
        return either(both(a, b), both(flipped(a), flipped(b)));
      }
      case Kind::Legal: return legal(node, within, stage);
      case Kind::Some: return some(node, within, stage);
      case Kind::Next:
      case Kind::StrongNext:
        return unless_last(node->is(Kind::Next), within, stage,
                           [&] { return formula(node->last(), within, stage + 1); });
      case Kind::Eventually:
      case Kind::Until: return until(node, within, stage, false);
      case Kind::Always:
      case Kind::Release: return flipped(until(node, within, stage, true));
      default: return {};
    }
  }

  Piecewise term(Expr node, const IntegerSet& within, std::size_t stage) {
    if (node == target_) return {{within, 1, Range::point(0)}};
    const auto flat = [&](Range range) { return Piecewise{{within, 0, std::move(range)}}; };
    if (node->is_constant()) return flat(Range::point(node->value));
    if (is_closed(node)) {
      if (auto range = knowledge_.known_range(node, stage)) return flat(std::move(*range));
    }
    switch (node->kind) {
      case Kind::Index: {
        const OpenIndex* open = find(node);
        return flat(open != nullptr ? open->candidates.hull() : knowledge_.leaf_range(node));
      }
      case Kind::Primed: return flat(knowledge_.leaf_range(node->last()));
      case Kind::Negate: return negated(term(node->last(), within, stage));
      case Kind::Opponent:
        return combine(Kind::Subtract, flat(Range::point(1)), term(node->last(), within, stage));
      case Kind::Abs: {
        const Piecewise inner = term(node->last(), within, stage);
        return combine(Kind::Max, combine(Kind::Max, inner, negated(inner)), flat(Range::point(0)));
      }
      case Kind::Element: return flat(hull_of(node->last(), within, stage));
      case Kind::Fold: return flat(fold(node, within, stage));
      case Kind::If: return conditional(node, within, stage);
      case Kind::Power: {
        // Under Assumptions::all_finite, 2^x is a bound like any other term of the state.
        const Range any = knowledge_.leaf_range(node);
        if (is_closed(node) && any.finite()) return flat(any);
        break;
      }
      default: break;
    }
    if (node->kind < Kind::Add || node->kind > Kind::Power) return flat(knowledge_.leaf_range(node));
    Piecewise result = term((*node)[0], within, stage);
    for (Expr operand : node->operands.subspan(1))
      result = combine(node->kind, result, term(operand, within, stage));
    return result;
  }

 private:
  const OpenIndex* find(Expr index) const {
    const auto found =
        std::find_if(open_.rbegin(), open_.rend(), [&](auto& open) { return open.index == index; });
    return found != open_.rend() ? &*found : nullptr;
  }

  bool is_closed(Expr node) const {
    return std::ranges::none_of(node->free, [this](Expr index) { return find(index) != nullptr; });
  }

  // With `negate`, the conjunction of the operands' negations.
  Verdicts conjunction(Expr node, const IntegerSet& within, std::size_t stage, bool negate) {
    const bool is_inner = std::exchange(is_below_root_, true);
    Verdicts verdicts = each_conjunct(node, within, stage, negate);
    const IntegerSet possible = within - verdicts.no;
    if (!is_inner || is_second_look_ || possible.finite() || node->free.size() < 2 ||
        !node->mentions(target_))
      return verdicts;
    // In `(i >= 0 & j >= 0 & i + j <= 5) | ...` the bound on j holds only within this part, but there it
    // bounds i.
    Narrowing local(knowledge_, open_, target_);
    local.is_second_look_ = true;
    for (OpenIndex& other : local.open_) {
      if (other.index == target_) other.candidates = possible;
    }
    for (OpenIndex& other : local.open_) {
      if (other.index == target_ || !node->mentions(other.index)) continue;
      Narrowing of_other = local;
      of_other.target_ = other.index;
      other.candidates = other.candidates - of_other.each_conjunct(node, other.candidates, stage, negate).no;
      if (other.candidates.empty()) return constantly(false, within);
    }
    verdicts.no = verdicts.no | local.each_conjunct(node, possible, stage, negate).no;
    return verdicts;
  }

  Verdicts each_conjunct(Expr node, const IntegerSet& within, std::size_t stage, bool negate) {
    IntegerSet yes = within;
    IntegerSet possible = within;
    for (Expr operand : node->operands) {
      const Verdicts part = formula(operand, possible, stage);
      yes = yes & (negate ? part.no : part.yes);
      possible = possible - (negate ? part.yes : part.no);
      if (possible.empty()) break;
    }
    return {std::move(yes), within - possible};
  }

  // The verdicts for a formula that reads the next stage: the constant `at_last` at the last stage, and
  // `otherwise()` before it. If the last stage is unknown, only the verdicts on which both agree.
  template <class Otherwise>
  Verdicts unless_last(bool at_last, const IntegerSet& within, std::size_t stage, Otherwise otherwise) {
    if (const auto last = knowledge_.known_last_stage()) {
      return stage == *last ? constantly(at_last, within) : otherwise();
    }
    const Verdicts verdicts = otherwise();
    return at_last ? Verdicts{verdicts.yes, {}} : Verdicts{{}, verdicts.no};
  }

  Verdicts comparison(Expr node, const IntegerSet& within, std::size_t stage) {
    const auto sides = [&] {
      return compare(node->kind, term((*node)[0], within, stage), term((*node)[1], within, stage));
    };
    return node->has(uses::prime) ? unless_last(true, within, stage, sides) : sides();
  }

  Verdicts legal(Expr node, const IntegerSet& within, std::size_t stage) {
    // A known state needs the agent; assumptions hold for all agents alike.
    if (!is_closed((*node)[0]) && knowledge_.known_last_stage()) return {};
    std::vector<std::vector<Range>> boxes;
    const bool exact = knowledge_.legal_boxes(node, stage, boxes);
    std::vector<Piecewise> parameters;
    for (Expr parameter : node->operands.subspan(1)) parameters.push_back(term(parameter, within, stage));
    Verdicts all = constantly(false, within);
    for (const std::vector<Range>& box : boxes) {
      Verdicts inside = constantly(true, within);
      const auto require = [&](std::size_t i, Kind relation, const std::optional<Integer>& end) {
        if (end) inside = both(inside, compare(relation, parameters[i], {{within, 0, Range::point(*end)}}));
      };
      for (std::size_t i = 0; i < box.size(); ++i) {
        require(i, Kind::GreaterEqual, box[i].low);
        require(i, Kind::LessEqual, box[i].high);
      }
      all = either(all, inside);
    }
    if (!exact) all.yes = {};
    return all;
  }

  Verdicts some(Expr node, const IntegerSet& within, std::size_t stage) {
    const std::size_t outer = open_.size();
    for (Expr index : node->bound()) open_.push_back({index});
    // An inner index may be what pins the target down, so narrow it first.
    bool possible = true;
    const auto narrow_inner = [&] {
      for (std::size_t i = outer; i < open_.size() && possible; ++i) {
        open_[i].candidates = open_[i].candidates - narrow(knowledge_, open_, i, node->last(), stage).no;
        if (!open_[i].candidates.finite()) cut_tails(knowledge_, open_, i, node->last(), stage);
        possible = !open_[i].candidates.empty();
      }
    };
    narrow_inner();
    for (std::size_t round = outer + 1; round < open_.size() && !are_finite(std::span(open_).subspan(outer));
         ++round)
      narrow_inner();
    Verdicts verdicts = possible ? formula(node->last(), within, stage) : constantly(false, within);
    open_.resize(outer);
    return verdicts;
  }

  // `a until b` and `eventually b`; with `negate`, over the negated operands.
  Verdicts until(Expr node, const IntegerSet& within, std::size_t stage, bool negate) {
    const auto operand = [&](Expr part, const IntegerSet& values, std::size_t at) {
      return negate ? flipped(formula(part, values, at)) : formula(part, values, at);
    };
    const auto last = knowledge_.known_last_stage();
    if (!last) return operand(node->last(), within, stage);
    if (within.finite() && within.size() <= few_candidates) return {};
    Verdicts reached = constantly(false, within);
    Verdicts waiting = constantly(true, within);
    for (std::size_t at = stage; at <= *last; ++at) {
      const IntegerSet live = within - reached.yes - waiting.no;
      if (live.empty()) break;
      const Verdicts goal = both(waiting, operand(node->last(), live, at));
      reached = {reached.yes | goal.yes, reached.no & goal.no};
      if (node->operands.size() == 2) waiting = both(waiting, operand((*node)[0], live, at));
    }
    return reached;
  }

  Piecewise conditional(Expr node, const IntegerSet& within, std::size_t stage) {
    const Verdicts verdicts = formula((*node)[0], within, stage);
    Piecewise pieces;
    const auto add = [&](const Piecewise& more) { pieces.insert(pieces.end(), more.begin(), more.end()); };
    if (!verdicts.yes.empty()) add(term((*node)[1], verdicts.yes, stage));
    if (!verdicts.no.empty()) add(term((*node)[2], verdicts.no, stage));
    if (const IntegerSet unsure = within - verdicts.yes - verdicts.no; !unsure.empty())
      add(combine(Kind::If, term((*node)[1], unsure, stage), term((*node)[2], unsure, stage)));
    return pieces;
  }

  Range hull_of(Expr domain, const IntegerSet& within, std::size_t stage) {
    std::optional<Range> all;
    for (Expr member : domain->operands) {
      const Range range = range_of(term(member, within, stage));
      all = all ? hull(*all, range) : range;
    }
    return all.value_or(Range{});
  }

  Range fold(Expr node, const IntegerSet& within, std::size_t stage) {
    const Range domain = hull_of((*node)[1], within, stage);
    open_.push_back({(*node)[0], IntegerSet(domain)});
    Range each = range_of(term(node->last(), within, stage));
    open_.pop_back();
    switch (static_cast<Kind>(node->symbol)) {
      case Kind::Add:
        return each *
               Range{0, domain.finite() ? std::optional(*domain.high - *domain.low + 1) : std::nullopt};
      case Kind::Xor: return each ^ each;  // NOLINT(misc-redundant-expression): any two values of it
      default: return each;
    }
  }

  Knowledge& knowledge_;
  OpenIndices open_;
  Expr target_;
  bool is_below_root_ = false;
  bool is_second_look_ = false;
};

}  // namespace

Assumptions Assumptions::all_finite() {
  // Wider than any constant that a rule plausibly compares with, so that no guard is assumed false.
  const Integer far = power(2, 1024);
  Assumptions assumptions;
  assumptions.variables = assumptions.parameters = assumptions.rewards = assumptions.others = {-far, far};
  return assumptions;
}

std::optional<bool> Assumptions::known_truth(Expr formula, std::size_t /*stage*/) {
  if (formula->is(Kind::True) || formula->is(Kind::False)) return formula->is(Kind::True);
  return {};
}

std::optional<Range> Assumptions::known_range(Expr term, std::size_t /*stage*/) {
  const auto found = particular.find(term);
  return found != particular.end() ? std::optional(found->second) : std::nullopt;
}

Range Assumptions::leaf_range(Expr leaf) {
  if (leaf->is(Kind::Variable) || leaf->is(Kind::VariableAt)) return variables;
  if (leaf->is(Kind::Reward)) return rewards;
  return leaf->is(Kind::Argument) ? hull(parameters, Range::point(0)) : others;
}

bool Assumptions::legal_boxes(Expr atom, std::size_t /*stage*/, std::vector<std::vector<Range>>& boxes) {
  boxes.emplace_back(atom->operands.size() - 1, parameters);
  return false;
}

Verdicts narrow(Knowledge& knowledge, const OpenIndices& open, std::size_t which, Expr formula,
                std::size_t stage) {
  return Narrowing(knowledge, open, open[which].index).formula(formula, open[which].candidates, stage);
}

bool are_finite(std::span<const OpenIndex> open) {
  return std::ranges::all_of(open, &IntegerSet::finite, &OpenIndex::candidates);
}

Exprs products_with(Expr index, Expr formula) {
  Exprs products;
  for_each_node(formula, [&](Expr node) {
    if (!node->mentions(index)) return false;
    if (node->is(Kind::Divide) || node->is(Kind::Power) ||
        (node->is(Kind::Multiply) && std::ranges::none_of(node->operands, &Node::is_constant)))
      products.push_back(node);
    return true;
  });
  return products;
}

// Galloping search: the start of the tail is squared until the tail is refuted, and then found by bisection.
bool cut_tails(Knowledge& knowledge, OpenIndices& open, std::size_t which, Expr formula, std::size_t stage) {
  constexpr std::size_t most_bits = 1U << 14U;
  constexpr std::size_t bisected_bits = 64;
  if (products_with(open[which].index, formula).empty()) return false;
  const IntegerSet before = open[which].candidates;
  OpenIndices tried = open;
  for (const bool upwards : {true, false}) {
    if (upwards ? before.hull().high.has_value() : before.hull().low.has_value()) continue;
    const auto cut_from = [&](const Integer& start) {
      const IntegerSet tail = before & IntegerSet(upwards ? Range{start, {}} : Range{{}, -start});
      tried[which].candidates = tail;
      if (!(tail - narrow(knowledge, tried, which, formula, stage).no).empty()) return false;
      open[which].candidates = open[which].candidates - tail;
      return true;
    };
    std::size_t bits = 4;
    while (bits <= most_bits && !cut_from(power(2, bits))) bits *= 2;
    if (bits > bisected_bits) continue;
    for (Integer kept = 0, cut = power(2, bits); cut - kept > 1;) {
      const Integer middle = (kept + cut) / 2;
      (cut_from(middle) ? cut : kept) = middle;
    }
  }
  return open[which].candidates != before;
}

bool tighten(Knowledge& knowledge, OpenIndices& open, Expr formula, std::size_t stage) {
  // Bounds propagation: a bound may need a round for each index to reach the others. cut_tails needs the
  // signs of the other indices, so it runs only once narrowing stalls, and gets extra rounds.
  for (std::size_t round = 0; round < open.size() || (round <= 3 * open.size() && !are_finite(open));
       ++round) {
    bool changed = false;
    for (std::size_t i = 0; i < open.size(); ++i) {
      const IntegerSet excluded = narrow(knowledge, open, i, formula, stage).no;
      changed = changed || !excluded.empty();
      open[i].candidates = open[i].candidates - excluded;
      if (open[i].candidates.empty()) return false;
    }
    // `i > i * i` raises the least candidate in every round, which must not keep the tail waiting for ever.
    const bool is_settled = !changed || round >= 2 * open.size();
    for (std::size_t i = 0; i < open.size() && is_settled; ++i) {
      changed = (!open[i].candidates.finite() && cut_tails(knowledge, open, i, formula, stage)) || changed;
      if (open[i].candidates.empty()) return false;
    }
    if (!changed) break;
  }
  return true;
}

Range range_of(Knowledge& knowledge, Expr term) {
  return range_of(Narrowing(knowledge, {}, nullptr).term(term, IntegerSet::all(), 0));
}

std::optional<bool> decide(Knowledge& knowledge, Expr formula) {
  const Verdicts verdicts = Narrowing(knowledge, {}, nullptr).formula(formula, IntegerSet::all(), 0);
  if (verdicts.yes.empty() && verdicts.no.empty()) return {};
  return verdicts.no.empty();
}

}  // namespace gdlz
