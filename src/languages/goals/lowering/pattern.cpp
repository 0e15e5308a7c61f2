#include "pattern.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/limits.hpp"

namespace gdlz::goals {
namespace {

// Works from the last stage to the first, each stage being given what follows it.
class PatternBuilder {
 public:
  explicit PatternBuilder(Conditions& conditions) : conditions_(conditions), terms_(conditions.terms) {}

  Pattern of(const Form& body) {
    Rest whole = stage(body, {});
    if (whole.firsts.empty()) whole = once(terms_.truth(true), {});
    pattern_.formula = whole.formula != nullptr ? whole.formula : terms_.truth(true);
    for (const std::size_t first : whole.firsts) pattern_.positions[first].is_first = true;
    const auto turned = [last = pattern_.positions.size() - 1](std::size_t number) { return last - number; };
    for (Pattern::Position& position : pattern_.positions) {
      std::ranges::transform(position.next, position.next.begin(), turned);
      if (position.held) position.held = turned(*position.held);
    }
    std::ranges::reverse(pattern_.positions);
    std::ranges::reverse(pattern_.needs);
    return std::move(pattern_);
  }

 private:
  using Is = Form::Is;

  struct Rest {
    Expr formula = nullptr;  // null if it asks nothing
    std::vector<std::size_t> firsts;
    bool may_end = true;
  };

  Rest stage(const Form& form, const Rest& rest) {
    constexpr std::size_t most_positions = 100'000;
    Rest own = unchecked(form, rest);
    if (own.formula != nullptr && own.formula->depth > limits::formula_depth)
      throw Error(conditions_.goal.place_of(form),
                  fmt::format("this sequence is past the limit of {} levels", limits::formula_depth));
    if (pattern_.positions.size() > most_positions ||
        (own.formula != nullptr && own.formula->size > limits::formula_nodes))
      throw Error(conditions_.goal.place_of(form),
                  "written out, this sequence is past the limit of a formula's size");
    return own;
  }

  Expr temporal(Kind kind, const Exprs& operands) { return terms_.formulas.make(kind, operands); }

  Rest once(Expr guard, const Rest& rest) {
    pattern_.positions.push_back({.guard = guard, .next = rest.firsts, .is_last = rest.may_end});
    return {rest.formula != nullptr ? terms_.all({guard, temporal(Kind::StrongNext, {rest.formula})}) : guard,
            {pattern_.positions.size() - 1},
            false};
  }

  // The specification's `until` is strict: its left side holds in one state at least.
  Rest hold(Expr guard, Rest rest) {
    if (rest.formula != nullptr) rest.formula = temporal(Kind::Until, {guard, rest.formula});
    Rest own = once(guard, rest);
    pattern_.positions.back().next.push_back(own.firsts[0]);
    pattern_.positions.back().held = own.firsts[0];
    return own;
  }

  // Any number of states with the guard, or none.
  Rest repeated(Expr guard, Rest rest) {
    rest.firsts.push_back(hold(guard, rest).firsts[0]);
    if (rest.formula != nullptr)
      rest.formula = guard->is(Kind::True) ? temporal(Kind::Eventually, {rest.formula})
                                           : temporal(Kind::Until, {guard, rest.formula});
    return rest;
  }

  Rest to_the_end(Expr guard, const Rest& rest) {
    Rest own = repeated(guard, once(terms_.all({guard, conditions_.mark(Mark::GameOver)}), rest));
    pattern_.positions[own.firsts[0]].held = own.firsts[1];
    return own;
  }

  Rest from_the_start(const Rest& rest) {
    Expr start = conditions_.mark(Mark::GameStart);
    Rest own{terms_.all({start, rest.formula}), {}, false};
    for (const std::size_t first : rest.firsts) {
      Pattern::Position copy = pattern_.positions[first];
      copy.guard = terms_.all({start, copy.guard});
      copy.held.reset();
      own.firsts.push_back(pattern_.positions.size());
      pattern_.positions.push_back(std::move(copy));
    }
    return own;
  }

  Expr needed(const Form& condition) {
    Expr formula = conditions_.formula(condition);
    if (open_orders_ == 0) pattern_.needs.push_back(need_of(formula));
    return formula;
  }

  Rest unchecked(const Form& form, Rest rest) {
    switch (form.is) {
      case Is::Then:
        for (auto part = form.parts.rbegin(); part != form.parts.rend(); ++part) rest = stage(*part, rest);
        return rest;
      case Is::Any:
        rest = repeated(terms_.truth(true), rest);
        pattern_.positions.back().held.reset();
        return rest;
      case Is::InAnyOrder: return in_any_order(form, rest);
      case Is::AtEnd: return once(terms_.all({conditions_.mark(Mark::GameOver), needed(form[0])}), rest);
      case Is::Always: return from_the_start(to_the_end(needed(form[0]), rest));
      case Is::HoldToEnd: return to_the_end(needed(form[0]), rest);
      case Is::Once: return once(needed(form[0]), rest);
      case Is::OnceMeasure:
        rest = once(needed(form[0]), rest);
        pattern_.positions.back().measure = conditions_.measured(form[1]);
        return rest;
      default: return held(form, rest);
    }
  }

  Rest held(const Form& form, Rest rest) {
    Expr guard = needed(form[0]);
    if (form.is == Is::HoldFor) {
      for (Integer left = form.number.floor(); left > 0; left -= 1) rest = once(guard, rest);
      return rest;
    }
    rest = hold(guard, rest);
    for (std::size_t witness = form.parts.size(); witness-- > 1;)
      rest = hold(guard, once(terms_.all({guard, needed(form[witness])}), rest));
    return rest;
  }

  std::vector<Objects> bindings_of(const Form& form) const {
    constexpr std::size_t most = 6;
    std::vector<Objects> bindings{{}};
    for (const std::size_t variable : form.variables) {
      std::vector<Objects> longer;
      for (const Objects& some : bindings) {
        for (const Object object : conditions_.domain_of(variable)) {
          bool is_taken = false;
          for (std::size_t i = 0; i < some.size(); ++i)
            is_taken =
                is_taken || (some[i] == object && !conditions_.are_equated(variable, form.variables[i]));
          if (!is_taken) longer.emplace_back(some).push_back(object);
        }
      }
      bindings = std::move(longer);
      if (bindings.size() > most)
        throw Error(conditions_.goal.place_of(form),
                    fmt::format("'forall-sequence' is past the limit of {} bindings", most));
    }
    return bindings;
  }

  Rest in_any_order(const Form& form, const Rest& rest) {
    const std::vector<Objects> bindings = bindings_of(form);
    pattern_.forks = pattern_.forks || bindings.size() > 1;
    ++open_orders_;
    // For each set of bindings that remain to be gone through.
    std::vector<Rest> remaining{rest};
    for (std::size_t set = 1; set < std::size_t{1} << bindings.size(); ++set) {
      Rest either{nullptr, {}, false};
      Exprs formulas;
      for (std::size_t first = 0; first < bindings.size(); ++first) {
        if ((set >> first & 1U) == 0) continue;
        for (std::size_t i = 0; i < form.variables.size(); ++i)
          conditions_.fix(form.variables[i], bindings[first][i]);
        const Rest own = stage(form[0], remaining[set ^ std::size_t{1} << first]);
        formulas.push_back(own.formula != nullptr ? own.formula : terms_.truth(true));
        for (const std::size_t position : own.firsts) {
          if (std::ranges::count(either.firsts, position) == 0) either.firsts.push_back(position);
        }
        either.may_end = either.may_end || own.may_end;
      }
      either.formula = either.may_end ? nullptr : terms_.any(formulas);
      remaining.push_back(std::move(either));
    }
    for (const std::size_t variable : form.variables) conditions_.fix(variable, {});
    --open_orders_;
    return remaining.back();
  }

  Conditions& conditions_;
  Terms& terms_;
  Pattern pattern_;
  std::size_t open_orders_ = 0;
};

}  // namespace

Pattern pattern_of(Conditions& conditions, const Form& body) { return PatternBuilder(conditions).of(body); }

}  // namespace gdlz::goals
