#include "encoder.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/logic/printer.hpp"

namespace gdlz::patterns {

void Encoder::refuse(Expr node) const {
  throw NoPattern(fmt::format("no automaton can say '{:.100}'", print(formulas_.signature(), node)));
}

void Encoder::place(Expr leaf, const Placing& placing) {
  placings_[leaf] = placing;
  assumed_.particular[leaf] = placing.sign > 0 ? Range{placing.origin, {}} : Range{{}, placing.origin};
}

std::vector<Placing> Encoder::placings_for(Expr index, std::span<const Expr> indices, Expr formula) {
  constexpr int near = 64;
  OpenIndices open{{index}};
  for (Expr other : indices) {
    assumed_.particular.erase(other);
    if (other != index) open.push_back({other});
  }
  if (!tighten(assumed_, open, formula)) return {};
  const std::optional<Integer> low = open[0].candidates.hull().low;
  const Track track = spare_++;
  if (low && *low >= -near) return {{track, 1, std::min(*low, Integer())}};
  return {{track, 1, 0}, {track, -1, -1}};
}

Dfa Encoder::of_some(std::span<const Expr> indices, Expr formula) {
  if (indices.empty()) return of(formula);
  Dfa result = Automata::truth(false);
  for (const Placing& placing : placings_for(indices[0], indices, formula)) {
    place(indices[0], placing);
    result =
        automata_.either(result, automata_.exists({placing.track}, of_some(indices.subspan(1), formula)));
  }
  placings_.erase(indices[0]);
  assumed_.particular.erase(indices[0]);
  return result;
}

Dfa Encoder::of(Expr formula) {
  if (const auto found = known_.find(formula); found != known_.end()) return found->second;
  if (formula->has(uses::fault | uses::path)) refuse(formula);
  Dfa result = Automata::truth(!formula->is(Kind::Or) && !formula->is(Kind::False));
  switch (formula->kind) {
    case Kind::True:
    case Kind::False: break;
    case Kind::Not: result = automata_.negation(of(formula->last())); break;
    case Kind::Iff:
      result = automata_.negation(automata_.just_one(of((*formula)[0]), of((*formula)[1])));
      break;
    case Kind::Some: result = of_some(formula->bound(), formula->last()); break;
    case Kind::And:
    case Kind::Or:
      for (Expr part : formula->operands)
        result =
            formula->is(Kind::And) ? automata_.both(result, of(part)) : automata_.either(result, of(part));
      break;
    default:
      if (formula->is(Kind::CanForce) && strategy) return strategy(formula);
      if (!formula->is_comparison()) refuse(formula);
      result = comparison(formula);
  }
  if (formula->free.empty() && !formula->has(uses::strategy)) known_[formula] = result;
  return result;
}

bool Encoder::add_linear(Expr term, const Integer& factor, std::map<Track, Integer>& weights,
                         Integer& constant) const {
  if (term->is_constant()) constant += factor * term->value;
  if (const auto found = placings_.find(term); found != placings_.end()) {
    weights[found->second.track] += factor * found->second.sign;
    constant += factor * found->second.origin;
    return true;
  }
  const auto add = [&](std::size_t operand, const Integer& times) {
    return add_linear((*term)[operand], factor * times, weights, constant);
  };
  switch (term->kind) {
    case Kind::Add:
      return std::ranges::all_of(term->operands,
                                 [&](Expr part) { return add_linear(part, factor, weights, constant); });
    case Kind::Subtract: return add(0, 1) && add(1, -1);
    case Kind::Opponent: constant += factor; return add(0, -1);
    case Kind::Negate: return add(0, -1);
    case Kind::Multiply:
      if ((*term)[0]->is_constant()) return add(1, (*term)[0]->value);
      return (*term)[1]->is_constant() && add(0, (*term)[1]->value);
    default: return term->is_constant();
  }
}

Expr Encoder::innermost_nonlinear(Expr term) const {
  if (term->is(Kind::If)) return term;
  for (Expr operand : term->operands) {
    if (Expr found = innermost_nonlinear(operand)) return found;
  }
  std::map<Track, Integer> weights;
  Integer constant;
  return add_linear(term, 1, weights, constant) ? nullptr : term;
}

Dfa Encoder::comparison(Expr atom) {
  for (Expr side : atom->operands) {
    if (Expr term = innermost_nonlinear(side)) return without_term(atom, term);
  }
  std::map<Track, Integer> exact;
  Integer constant = atom->is(Kind::Less) ? 1 : 0;
  add_linear((*atom)[0], 1, exact, constant);
  add_linear((*atom)[1], -1, exact, constant);
  Weights weights;
  for (const auto& [track, weight] : exact) {
    if (!weight.is_word()) refuse(atom);
    weights[track] = weight.word();
  }
  const Dfa holds = automata_.linear(weights, constant, atom->is(Kind::Less) || atom->is(Kind::LessEqual));
  return atom->is(Kind::NotEqual) ? automata_.negation(holds) : holds;
}

// A term that is not linear is replaced by cases, or by a new index.
Dfa Encoder::without_term(Expr atom, Expr term) {
  const auto with = [&](Expr value) { return simplifier_.substitute(atom, {{term, value}}); };
  const auto make = [&](Kind kind, Expr a, Expr b) { return simplifier_.make(kind, {a, b}); };
  const auto either = [&](Expr condition, Expr a, Expr b) {
    const Dfa holds = of(condition);
    return automata_.either(automata_.both(holds, of(with(a))), automata_.without(of(with(b)), holds));
  };
  if (term->operands.empty()) refuse(term);
  Expr first = (*term)[0];
  switch (term->kind) {
    case Kind::If: return either(first, (*term)[1], (*term)[2]);
    case Kind::Abs:
      return either(make(Kind::Less, first, formulas_.number(0)), simplifier_.make(Kind::Negate, {first}),
                    first);
    case Kind::Min:
    case Kind::Max: {
      const Exprs others(term->operands.begin() + 1, term->operands.end());
      Expr rest = others.size() == 1 ? others[0] : simplifier_.make(term->kind, others);
      return either(make(term->is(Kind::Min) ? Kind::Less : Kind::Greater, first, rest), first, rest);
    }
    case Kind::Divide:
    case Kind::Remainder: {
      Expr divisor = term->last();
      Expr quotient = formulas_.fresh_index(Sort::Number, "quotient", {});
      Expr rest = make(Kind::Subtract, first, make(Kind::Multiply, divisor, quotient));
      const bool is_positive = divisor->value > 0;
      Expr body = simplifier_.all_of(
          {make(is_positive ? Kind::GreaterEqual : Kind::LessEqual, rest, formulas_.number(0)),
           make(is_positive ? Kind::Less : Kind::Greater, rest, divisor),
           with(term->is(Kind::Divide) ? quotient : rest)});
      return of_some({&quotient, 1}, body);
    }
    case Kind::Xor: return with_xor(atom, term);
    default: refuse(term);
  }
}

Dfa Encoder::with_xor(Expr atom, Expr term) {
  Expr result = formulas_.fresh_index(Sort::Number, "xor", {});
  Tracks tracks{spare_++};
  place(result, {tracks[0]});
  Tracks hidden = tracks;
  Dfa whole = of(simplifier_.substitute(atom, {{term, result}}));
  for (Expr operand : term->operands) {
    if (range_of(assumed_, operand).low.value_or(-1) < 0) refuse(term);
    const auto own = placings_.find(operand);
    if (own != placings_.end() && own->second.origin == 0 &&
        std::ranges::count(tracks, own->second.track) == 0) {
      tracks.push_back(own->second.track);
      continue;
    }
    Expr copy = formulas_.fresh_index(Sort::Number, "operand", {});
    place(copy, {hidden.emplace_back(tracks.emplace_back(spare_++))});
    whole = automata_.both(whole, of(simplifier_.make(Kind::Equal, {copy, operand})));
  }
  std::ranges::sort(tracks);
  return automata_.exists(hidden, automata_.both(whole, automata_.xor_is_zero(tracks)));
}

}  // namespace gdlz::patterns
