// The writer's code for the quantifiers and folds that the simplifier could not unroll.
#include <algorithm>

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "gdlz/kernel/logic/narrowing.hpp"
#include "writer.hpp"

namespace gdlz::compiled {

namespace {

// The terms between which an index must lie, of those that read no index that is still open.
struct Ends {
  Exprs lows;
  Exprs highs;

  Ends(Formulas& formulas, Expr index, std::span<const Expr> open, Expr formula) {
    for (Expr part : conjuncts_of(formula)) {
      const auto solved = part->mentions(index) ? isolate(formulas, part, index) : std::nullopt;
      if (!solved || std::ranges::any_of(open, [&](Expr other) { return solved->bound->mentions(other); }))
        continue;
      if (solved->relation != Kind::LessEqual) lows.push_back(solved->bound);
      if (solved->relation != Kind::GreaterEqual) highs.push_back(solved->bound);
    }
    if (are_known()) return;
    OpenIndices all{{index}};
    Assumptions any_state;
    const Range range = tighten(any_state, all, formula) ? all[0].candidates.hull() : Range{1, 0};
    if (range.low) lows.push_back(formulas.number(*range.low));
    if (range.high) highs.push_back(formulas.number(*range.high));
  }

  bool are_known() const { return !lows.empty() && !highs.empty(); }
};

}  // namespace

void Writer::loop(Expr index, const Exprs& lows, const Exprs& highs, Word most_values, int t,
                  const Body& body) {
  const int last = t + 1;
  const auto extreme = [this](Op op, const Exprs& terms, int into) {
    load(terms[0], into);
    for (Expr term : std::span(terms).subspan(1)) emit(op, temp(into), value(term, into + 1));
  };
  extreme(Op::Max, lows, t);
  extreme(Op::Min, highs, last);
  const Label again = new_label();
  const Label done = new_label();
  jump_if(temp(t), Kind::Greater, temp(last), done);
  copy(last + 1, temp(last));
  emit(Op::Subtract, temp(last + 1), temp(t));
  jump_if(temp(last + 1), Kind::GreaterEqual, constant(most_values), give_up);
  mark(again);
  index_temps_[index] = t;
  body(last + 1);
  index_temps_.erase(index);
  emit(Op::Add, temp(t), constant(1));
  jump_if(temp(t), Kind::LessEqual, temp(last), again);
  mark(done);
}

void Writer::for_each_solution(std::span<const Expr> indices, Expr formula, Word most_values, int t,
                               const Body& body) {
  const Label skip = new_label();
  // The leading conditions that read none of the indices are tested once, ahead of the loop.
  Exprs parts = conjuncts_of(formula);
  const auto first_open = std::ranges::find_if(parts, [&](Expr part) {
    return std::ranges::any_of(indices, [&](Expr index) { return part->mentions(index); });
  });
  std::for_each(parts.begin(), first_open, [&](Expr part) { jump_if(part, false, skip, t); });
  Expr rest = target_.formulas.chain(Kind::And, {first_open, parts.end()});
  const bool is_written = indices.empty() || std::ranges::any_of(indices, [&](Expr index) {
                            const Ends ends(target_.formulas, index, indices, rest);
                            if (!ends.are_known()) return false;
                            Exprs others(indices.begin(), indices.end());
                            std::erase(others, index);
                            loop(index, ends.lows, ends.highs, most_values, t, [&](int inner) {
                              for_each_solution(others, rest, most_values, inner, body);
                            });
                            return true;
                          });
  if (indices.empty()) body(t);
  if (!is_written) jump(give_up);
  mark(skip);
}

void Writer::flag_of_some(Expr formula, int t) {
  // About where solving gets quicker than trying. Nested loops multiply, so they get fewer.
  const Word most_values = formula->bound().size() == 1 && index_temps_.empty() ? 1024 : 64;
  const Label done = new_label();
  copy(t, constant(1));
  for_each_solution(formula->bound(), formula->last(), most_values, t + 1,
                    [&](int /*inner*/) { jump(done); });
  copy(t, constant(0));
  mark(done);
}

Operand Writer::fold(Expr term, int t) {
  constexpr Word most_values = 1024;
  const auto operation = static_cast<Kind>(term->symbol);
  Expr domain = (*term)[1];
  if (!domain->is(Kind::Between)) return not_compiled();
  Word neutral = 0;
  if (operation == Kind::Min || operation == Kind::Max) {
    jump_if(target_.formulas.make(Kind::LessEqual, {(*domain)[0], (*domain)[1]}), false, give_up, t);
    neutral = operation == Kind::Min ? std::numeric_limits<Word>::max() : std::numeric_limits<Word>::min();
  }
  copy(t, constant(neutral));
  loop((*term)[0], {(*domain)[0]}, {(*domain)[1]}, most_values, t + 1,
       [&](int inner) { operate(operation, t, value(term->last(), inner)); });
  return temp(t);
}

// Repeated multiplication. Only 0, 1 and -1 have a power above the 63rd that fits in a word.
Operand Writer::power(Expr term, int t) {
  const int base = t + 1;
  const int exponent = t + 2;
  load((*term)[0], base);
  load((*term)[1], exponent);
  jump_if(temp(exponent), Kind::Less, constant(0), give_up);
  jump_if(temp(exponent), Kind::GreaterEqual, constant(word_bits), give_up);
  const Label again = new_label();
  const Label done = new_label();
  copy(t, constant(1));
  mark(again);
  jump_if(temp(exponent), Kind::Equal, constant(0), done);
  emit(Op::Multiply, temp(t), temp(base));
  emit(Op::Subtract, temp(exponent), constant(1));
  jump(again);
  mark(done);
  return temp(t);
}

// As least_solution, with a bit for each unknown. Temp `t` says whether a round has set one.
void Writer::flag_of_fixpoint(Expr formula, int t) {
  const std::span<const Expr> equations = (*formula)[1]->operands;
  const int outer = std::exchange(unknowns_temp_, t + 1);
  const int first_free = t + 1 + static_cast<int>(words_for(equations.size()));
  for (int word = t + 1; word < first_free; ++word) copy(word, constant(0));
  const Label again = new_label();
  mark(again);
  copy(t, constant(0));
  for (std::size_t i = equations.size(); i-- > 0;) {
    const Label skip = new_label();
    emit(Op::JumpIfAnyBit, word_of_unknown(i), constant(bit_of(i)), Kind::Equal, skip);
    jump_if(equations[i], false, skip, first_free);
    emit(Op::Or, word_of_unknown(i), constant(bit_of(i)));
    copy(t, constant(1));
    mark(skip);
  }
  jump_if(temp(t), Kind::NotEqual, constant(0), again);
  flag((*formula)[0], first_free);
  copy(t, temp(first_free));
  unknowns_temp_ = outer;
}

}  // namespace gdlz::compiled
