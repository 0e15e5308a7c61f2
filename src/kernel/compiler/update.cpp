#include "update.hpp"

#include <bit>
#include <set>

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "shared_guards.hpp"

namespace gdlz::compiled {
namespace {

struct Assignment {
  Exprs guards;
  Expr open_guard;  // the conditions from the first that reads an index
  const Effect* effect;
};

// Where effects may disagree, Work notes what has been written, in the layout of a state.
class UpdateWriter {
 public:
  UpdateWriter(const Target& target, const std::vector<Effect>& effects)
      : target_(target), writer_(target, true) {
    std::unordered_map<Expr, Expr> first_value;
    for (const Effect& effect : effects) {
      Exprs guards = conjuncts_of(effect.guard);
      const auto first_open = std::ranges::find_if(guards, [](Expr guard) { return !guard->free.empty(); });
      assignments_.push_back({{guards.begin(), first_open},
                              target.formulas.chain(Kind::And, {first_open, guards.end()}),
                              &effect});
      if (!effect.target->operands.empty() || !effect.indices.empty() ||
          first_value.try_emplace(effect.target, effect.value).first->second != effect.value) {
        contest(effect.target);
      }
    }
  }

  Program run() {
    for (std::size_t i = 0; i < target_.layout.state_width(); ++i)
      writer_.emit(Op::Copy, at(Area::Out, i), at(Area::State, i));
    for (const std::size_t word : contested_) writer_.emit(Op::Copy, at(Area::Work, word), constant(0));
    write_with_shared_guards<Assignment>(
        writer_, assignments_, 0, [this](const Assignment& one, std::span<const Expr> guards) {
          const Label skip = writer_.new_label();
          for (Expr guard : guards) writer_.jump_if(guard, false, skip, 0);
          constexpr Word most_values = 4096;
          const Effect& effect = *one.effect;
          writer_.for_each_solution(effect.indices, one.open_guard, most_values, 0, [&](int t) {
            effect.target->sort == Sort::Formula ? write_prop(effect.target, effect.value->is(Kind::True), t)
                                                 : write_variable(effect.target, effect.value, t);
          });
          writer_.mark(skip);
        });
    return writer_.finish(constant(0));
  }

 private:
  std::size_t word_of(Expr target, std::size_t slot) const {
    return target->sort == Sort::Formula ? slot / word_bits : target_.layout.prop_words + slot;
  }

  void contest(Expr target) {
    std::size_t first = target->symbol;
    std::size_t count = 1;
    if (!target->operands.empty()) {
      const Family& family =
          (target->sort == Sort::Formula ? target_.signature.props : target_.signature.vars)[target->symbol];
      first = family.first;
      count = family.size();
    }
    for (std::size_t slot = first; slot < first + count; ++slot) contested_.insert(word_of(target, slot));
  }

  void write_prop(Expr target, bool value, int t) {
    Operand word = at(Area::Out, target->symbol / word_bits);
    Operand bit = constant(bit_of(target->symbol));
    if (target->is(Kind::PropAt)) {
      writer_.locate(target, t);
      word = at(Area::Out, 0, t);
      bit = temp(t + 1);
      writer_.emit(Op::Copy, bit, constant(1));
      writer_.emit(Op::ShiftLeft, bit, temp(t));
      writer_.emit(Op::ShiftRight, temp(t), constant(std::countr_zero(word_bits)));
    }
    if (target->is(Kind::PropAt) || contested_.contains(target->symbol / word_bits)) {
      const Operand written{Area::Work, word.value, word.index};
      const Label first = writer_.new_label();
      writer_.emit(Op::JumpIfNoBit, written, bit, Kind::Equal, first);
      writer_.emit(value ? Op::JumpIfNoBit : Op::JumpIfAnyBit, word, bit, Kind::Equal, give_up);
      writer_.mark(first);
      writer_.emit(Op::Or, written, bit);
    }
    if (!value && bit.area == Area::Temp) writer_.emit(Op::Xor, bit, constant(-1));
    if (!value && bit.area == Area::Constant) bit.value = ~bit.value;
    writer_.emit(value ? Op::Or : Op::And, word, bit);
  }

  void write_variable(Expr target, Expr term, int t) {
    Operand word = at(Area::Out, word_of(target, target->symbol));
    if (target->is(Kind::VariableAt)) {
      writer_.locate(target, t);
      word = at(Area::Out, target_.layout.prop_words, t);
    }
    const Operand value = writer_.value(term, t + 1);
    if (value.area == Area::Temp) writer_.jump_if(value, Kind::Equal, constant(spilled), give_up);
    if (target->is(Kind::VariableAt) || contested_.contains(word_of(target, target->symbol))) {
      const Operand written{Area::Work, word.value, word.index};
      const Label first = writer_.new_label();
      writer_.jump_if(written, Kind::Equal, constant(0), first);
      writer_.jump_if(word, Kind::NotEqual, value, give_up);
      writer_.mark(first);
      writer_.emit(Op::Copy, written, constant(1));
    }
    writer_.emit(Op::Copy, word, value);
  }

  const Target& target_;
  Writer writer_;
  std::vector<Assignment> assignments_;
  std::set<std::size_t> contested_;
};

// What is known of the move, in terms of Chose and Argument.
Substitution known_of_move(Simplifier& simplifier, Agent agent, const Offer& offer) {
  Formulas& formulas = simplifier.formulas();
  Expr name = formulas.name(agent);
  Substitution known;
  for (std::size_t symbol = 0; symbol < formulas.signature().actions.size(); ++symbol) {
    known[formulas.make(Kind::Chose, {name}, symbol)] =
        formulas.truth(std::cmp_equal(symbol, offer.action[0]));
  }
  Substitution arguments;
  for (std::size_t i = 0; i < offer.parameters.size(); ++i) {
    Expr argument = formulas.make(Kind::Argument, {name}, i);
    if (offer.parameters[i]->is_constant()) {
      known[argument] = offer.parameters[i];
    } else {
      arguments[offer.parameters[i]] = argument;
    }
  }
  for (Expr bound : offer.bounds) {
    if (Expr holds = simplifier.substitute(bound, arguments); holds->has(uses::move))
      known[holds] = formulas.truth(true);
  }
  return known;
}

}  // namespace

Program compile_update(const Target& target, const std::vector<Effect>& effects) {
  return UpdateWriter(target, effects).run();
}

SpecialUpdate specialise(Formulas& formulas, const std::vector<Effect>& effects, Agent agent,
                         const Offer& offer) {
  constexpr std::size_t few_nodes = 2000;
  Simplifier plain(formulas, {.unrolled_nodes = few_nodes});
  const Substitution known = known_of_move(plain, agent, offer);
  Simplifier::Options options;
  Expr stepped = nullptr;
  for (const Offer::Open& open : offer.open) {
    stepped = formulas.make(Kind::Argument, {formulas.name(agent)}, open.position);
    const OpenIndices one{{offer.parameters[open.position]}};
    const IntegerSet excluded = narrow(plain.assumed(), one, 0, formulas.chain(Kind::And, offer.bounds)).no;
    options.assumed.particular[stepped] = (IntegerSet::all() - excluded).hull();
  }
  Simplifier simplifier(formulas, options);
  SpecialUpdate special{{}, stepped != nullptr};
  for (const Effect& effect : effects) {
    const Block whole =
        simplifier.substitute({effect.indices, {effect.guard}, {effect.target, effect.value}}, known);
    // With the action known, a range that follows from its parameters can be unrolled.
    for (const Block& block : effect.indices.empty() ? std::vector{whole} : plain.eliminate(whole)) {
      // Fixing a parameter can turn a guard into one of the offer's own bounds.
      Expr guard = simplifier.substitute(simplifier.all_of(block.conditions), known);
      if (guard->is(Kind::False)) continue;
      special.effects.push_back({block.indices, guard, block.results[0], block.results[1], effect.place});
      special.is_affine = special.is_affine && !contains(guard, stepped) &&
                          !contains(block.results[0], stepped) && is_linear(block.results[1], stepped);
    }
  }
  return special;
}

}  // namespace gdlz::compiled
