#include "writer.hpp"

#include <bit>
#include <map>

#include "gdlz/kernel/logic/arithmetic.hpp"

namespace gdlz::compiled {
namespace {

constexpr std::size_t most_instructions = 2'000'000;

bool is_literal(Expr node) {
  return node->is(Kind::Prop) || (node->is(Kind::Not) && node->last()->is(Kind::Prop));
}

}  // namespace

bool Writer::is_best_without_jumps(Expr formula) {
  constexpr std::size_t small = 64;
  return formula->size <= small && !formula->has(uses::fault | uses::move | uses::binder | uses::recursion);
}

bool Writer::is_too_long() const { return code_.instructions.size() > most_instructions; }

void Writer::emit(Op op, Operand to, Operand from, Kind comparison, Label label) {
  if (to.area == Area::Temp) code_.temps = std::max(code_.temps, static_cast<int>(to.value) + 1);
  code_.instructions.push_back({op, to, from, comparison, label});
}

Program Writer::finish(Operand result) {
  emit(Op::Return, {}, result);
  return is_too_long() ? Program() : Program(std::move(code_), target_.backend);
}

void Writer::copy(int t, const Operand& from) {
  if (from.area != Area::Temp || from.value != t) emit(Op::Copy, temp(t), from);
}

Operand Writer::not_compiled() {
  jump(give_up);
  return constant(0);
}

Operand Writer::action_word(Expr node, std::size_t position) const {
  return at(Area::Move, (*node)[0]->value.to_size() * target_.layout.action_width + position);
}

Operand Writer::value(Expr term, int t) {
  if (is_too_long()) return constant(0);
  switch (term->kind) {
    case Kind::Number:
    case Kind::Name: return word_of(term->value);
    case Kind::Variable:
    case Kind::VariableAt: return variable(term, Area::State, t);
    case Kind::Primed: return has_move_ ? variable(term->last(), Area::Out, t) : not_compiled();
    case Kind::Argument: return has_move_ ? action_word(term, 1 + term->symbol) : constant(0);
    case Kind::Index: return index_temps_.contains(term) ? temp(index_temps_[term]) : not_compiled();
    case Kind::Fold: return fold(term, t);
    case Kind::Element: return element(term, t);
    case Kind::Cases: cases(term, t); return temp(t);
    case Kind::If: conditional(term, t); return temp(t);
    case Kind::Power: return power(term, t);
    case Kind::Opponent:
    case Kind::Negate:
      copy(t, constant(term->is(Kind::Opponent) ? 1 : 0));
      emit(Op::Subtract, temp(t), value(term->last(), t + 1));
      return temp(t);
    case Kind::Abs:
      load(term->last(), t);
      copy(t + 1, constant(0));
      emit(Op::Subtract, temp(t + 1), temp(t));
      emit(Op::Max, temp(t), temp(t + 1));
      return temp(t);
    default: break;
  }
  if (term->kind < Kind::Add || term->kind > Kind::Xor) return not_compiled();
  load((*term)[0], t);
  for (Expr operand : term->operands.subspan(1)) operate(term->kind, t, value(operand, t + 1));
  return temp(t);
}

void Writer::operate(Kind kind, int t, const Operand& right) {
  const auto divisor = static_cast<std::uint64_t>(right.value);
  const bool by_power_of_two =
      right.area == Area::Constant && right.value > 0 && std::has_single_bit(divisor);
  if (kind == Kind::Divide && by_power_of_two)
    return emit(Op::ShiftRight, temp(t), constant(std::countr_zero(divisor)));
  if (kind == Kind::Remainder && by_power_of_two) return emit(Op::And, temp(t), constant(right.value - 1));
  static_assert(static_cast<int>(Kind::Xor) - static_cast<int>(Kind::Add) ==
                static_cast<int>(Op::Xor) - static_cast<int>(Op::Add));
  emit(static_cast<Op>(static_cast<int>(kind) - static_cast<int>(Kind::Add) + static_cast<int>(Op::Add)),
       temp(t), right);
}

Operand Writer::variable(Expr node, Area area, int t) {
  if (node->is(Kind::Variable)) return at(area, target_.layout.prop_words + node->symbol);
  locate(node, t);
  copy(t, at(area, target_.layout.prop_words, t));
  return temp(t);
}

void Writer::locate(Expr node, int t) {
  const Family& family =
      (node->is(Kind::PropAt) ? target_.signature.props : target_.signature.vars)[node->symbol];
  for (std::size_t i = 0; i < family.domains.size(); ++i) {
    const int position = i == 0 ? t : t + 1;
    load((*node)[i], position);
    position_in(family.domains[i], position);
    if (i == 0) continue;
    emit(Op::Multiply, temp(t), word_of(family.domains[i].size()));
    emit(Op::Add, temp(t), temp(position));
  }
  if (family.first != 0) emit(Op::Add, temp(t), word_of(family.first));
}

void Writer::position_in(const Domain& domain, int t) {
  if (domain.is_range()) {
    emit(Op::Subtract, temp(t), word_of(domain.at(0)));
    jump_if(temp(t), Kind::Less, constant(0), give_up);
    jump_if(temp(t), Kind::GreaterEqual, word_of(domain.size()), give_up);
    return;
  }
  const Label found = new_label();
  copy(t + 1, temp(t));
  for (std::size_t position = 0; position < domain.size(); ++position) {
    copy(t, word_of(position));
    jump_if(temp(t + 1), Kind::Equal, word_of(domain.at(position)), found);
  }
  jump(give_up);
  mark(found);
}

Operand Writer::element(Expr term, int t) {
  const std::span<const Expr> list = term->last()->operands;
  load((*term)[0], t);
  position_in(Domain(1, list.size()), t);
  if (!std::ranges::all_of(list, [](Expr item) { return item->is_constant() && item->value.is_word(); })) {
    const Label done = new_label();
    for (Word position = 0; Expr item : list) {
      const Label other = new_label();
      jump_if(temp(t), Kind::NotEqual, constant(position++), other);
      load(item, t);
      jump(done);
      mark(other);
    }
    mark(done);
    return temp(t);
  }
  copy(t, at(Area::Table, code_.table.size(), t));
  for (Expr item : list) code_.table.push_back(item->value.word());
  return temp(t);
}

void Writer::conditional(Expr term, int t) {
  if ((*term)[1] == target_.formulas.number(1) && (*term)[2] == target_.formulas.number(0))
    return flag((*term)[0], t);
  const Label otherwise = new_label();
  const Label done = new_label();
  jump_if((*term)[0], false, otherwise, t);
  load((*term)[1], t);
  jump(done);
  mark(otherwise);
  load((*term)[2], t);
  mark(done);
}

void Writer::cases(Expr term, int t) {
  // `spilled` in the result says that no case has applied.
  copy(t, constant(spilled));
  for (Expr one : term->operands) {
    const Label skip = new_label();
    if (!one->is(Kind::Case)) {
      jump_if(temp(t), Kind::NotEqual, constant(spilled), skip);
      load(one, t);
    } else if (!one->bound().empty()) {
      jump(give_up);
    } else {
      jump_if((*one)[0], false, skip, t + 1);
      load(one->last(), t + 1);
      jump_if(temp(t + 1), Kind::Equal, constant(spilled), give_up);
      jump_if(temp(t), Kind::Equal, temp(t + 1), skip);
      jump_if(temp(t), Kind::NotEqual, constant(spilled), give_up);
      copy(t, temp(t + 1));
    }
    mark(skip);
  }
  jump_if(temp(t), Kind::Equal, constant(spilled), give_up);
}

void Writer::flag(Expr formula, int t) {
  if (is_too_long()) return;
  if (formula->is_comparison()) {
    if (formula->has(uses::prime) && !has_move_) return copy(t, constant(1));
    load((*formula)[0], t);
    return emit(Op::Compare, temp(t), value((*formula)[1], t + 1), formula->kind);
  }
  switch (formula->kind) {
    case Kind::True: return copy(t, constant(1));
    case Kind::False: return copy(t, constant(0));
    case Kind::Prop:
      copy(t, at(Area::State, formula->symbol / word_bits));
      if (formula->symbol % word_bits != 0)
        emit(Op::ShiftRight, temp(t), word_of(formula->symbol % word_bits));
      return emit(Op::And, temp(t), constant(1));
    case Kind::PropAt:
      locate(formula, t + 1);
      copy(t, temp(t + 1));
      emit(Op::ShiftRight, temp(t), constant(std::countr_zero(word_bits)));
      copy(t, at(Area::State, 0, t));
      emit(Op::ShiftRight, temp(t), temp(t + 1));
      return emit(Op::And, temp(t), constant(1));
    case Kind::Chose:
      copy(t, has_move_ ? action_word(formula, 0) : constant(-1));
      return emit(Op::Compare, temp(t), constant(formula->symbol));
    case Kind::Initial: {
      if (target_.initial.size() != target_.layout.state_width()) return copy(t, constant(0));
      const Label differs = new_label();
      copy(t, constant(0));
      for (std::size_t i = 0; i < target_.initial.size(); ++i)
        jump_if(at(Area::State, i), Kind::NotEqual, constant(target_.initial[i]), differs);
      copy(t, constant(1));
      return mark(differs);
    }
    case Kind::Some: return flag_of_some(formula, t);
    case Kind::Fixpoint: return flag_of_fixpoint(formula, t);
    case Kind::Recur:
      copy(t, word_of_unknown(formula->symbol));
      emit(Op::And, temp(t), constant(bit_of(formula->symbol)));
      return emit(Op::Compare, temp(t), constant(0), Kind::NotEqual);
    case Kind::Not: flag(formula->last(), t); return emit(Op::Xor, temp(t), constant(1));
    case Kind::Iff:
      flag((*formula)[0], t);
      flag((*formula)[1], t + 1);
      return emit(Op::Compare, temp(t), temp(t + 1));
    case Kind::And:
    case Kind::Or: break;
    default: return copy(t, not_compiled());
  }
  if (is_best_without_jumps(formula)) return flag_of_literals(formula, t);
  const Label done = new_label();
  copy(t, constant(0));
  jump_if(formula, false, done, t + 1);
  copy(t, constant(1));
  mark(done);
}

// The literals of one word are tested together, and the other operands one by one.
void Writer::flag_of_literals(Expr junction, int t) {
  const bool all = junction->is(Kind::And);
  int into = t;
  const auto join = [&] {
    if (into != t) emit(all ? Op::And : Op::Or, temp(t), temp(into));
    into = t + 1;
  };
  std::map<std::size_t, std::pair<Word, Word>> words;  // the bits tested, and the values that decide nothing
  for (Expr part : junction->operands) {
    const std::size_t slot = part->is(Kind::Not) ? part->last()->symbol : part->symbol;
    if (is_literal(part) && (words[slot / word_bits].first & bit_of(slot)) == 0) {
      words[slot / word_bits].first |= bit_of(slot);
      if (part->is(Kind::Prop) == all) words[slot / word_bits].second |= bit_of(slot);
    } else {
      flag(part, into);
      join();
    }
  }
  for (const auto& [word, bits] : words) {
    copy(into, at(Area::State, word));
    emit(Op::And, temp(into), constant(bits.first));
    emit(Op::Compare, temp(into), constant(bits.second), all ? Kind::Equal : Kind::NotEqual);
    join();
  }
}

void Writer::jump_if(Expr formula, bool truth, Label label, int t) {
  if (is_too_long()) return;
  if (formula->is(Kind::Not)) return jump_if(formula->last(), !truth, label, t);
  if (formula->is(Kind::Prop) || formula->is(Kind::Recur)) {
    const Operand word = formula->is(Kind::Prop) ? at(Area::State, formula->symbol / word_bits)
                                                 : word_of_unknown(formula->symbol);
    return emit(truth ? Op::JumpIfAnyBit : Op::JumpIfNoBit, word, constant(bit_of(formula->symbol)),
                Kind::Equal, label);
  }
  if (formula->is(Kind::Chose) && has_move_) {
    return jump_if(action_word(formula, 0), truth ? Kind::Equal : Kind::NotEqual, constant(formula->symbol),
                   label);
  }
  if (formula->is_comparison() && (has_move_ || !formula->has(uses::prime))) {
    const Operand left = value((*formula)[0], t);
    return jump_if(left, truth ? formula->kind : opposite(formula->kind), value((*formula)[1], t + 1), label);
  }
  if ((!formula->is(Kind::And) && !formula->is(Kind::Or)) || is_best_without_jumps(formula)) {
    flag(formula, t);
    return jump_if(temp(t), truth ? Kind::NotEqual : Kind::Equal, constant(0), label);
  }
  const bool deciding = formula->is(Kind::Or);
  const Label decided = deciding == truth ? label : new_label();
  for (Expr part : formula->operands.first(formula->operands.size() - 1)) jump_if(part, deciding, decided, t);
  jump_if(formula->last(), truth, label, t);
  if (decided != label) mark(decided);
}

}  // namespace gdlz::compiled
