#include "next_state.hpp"

namespace gdlz::lowering {
namespace {

// A proposition or variable takes the value whose code is `bits`, where `applies` holds.
struct Write {
  Signal applies;
  Signals bits;
};

class NextState {
 public:
  NextState(circuit::Circuit& circuit, Lowering& lowering)
      : circuit_(circuit),
        coding_(circuit.coding),
        lowering_(lowering),
        gates_(lowering.gates()),
        writes_(coding_.props() + coding_.variables().size()) {}

  void add(const Effect& effect) {
    const Signal fault = lowering_.for_each_solution(
        effect.indices, effect.guard, [&](Signal applies) { return add_instance(effect, applies); });
    faults_.push_back(fault);
  }

  void finish() {
    for (std::size_t slot = 0; slot < writes_.size(); ++slot) {
      const std::vector<Write> rivals = contested(writes_[slot]);
      const std::size_t bits = slot < coding_.props() ? 1 : coding_.variables()[slot - coding_.props()].bits;
      for (std::size_t bit = 0; bit < bits; ++bit) {
        circuit_.next.push_back(next_bit(Network::input(circuit_.next.size()), writes_[slot], bit));
        const Signal is_set = gates_.any_of(making(rivals, bit, true));
        faults_.push_back(gates_.both(is_set, gates_.any_of(making(rivals, bit, false))));
      }
    }
    circuit_.move_fault = gates_.any_of(faults_);
  }

 private:
  Signal add_instance(const Effect& effect, Signal applies) {
    const Lowering::Slots targets = lowering_.slots(effect.target);
    const bool is_prop = effect.target->sort == Sort::Formula;
    const Term value = is_prop ? Term() : lowering_.term(effect.value);
    for (const auto& [slot, is_named] : targets.options) {
      const Signal writes = gates_.both(applies, is_named);
      if (writes == never) continue;
      if (is_prop) {
        writes_[slot].push_back({writes, {effect.value->is(Kind::True) ? always : never}});
        continue;
      }
      const circuit::Coding::Variable& variable = coding_.variables()[slot];
      writes_[coding_.props() + slot].push_back({writes, code_of(value.value, variable)});
      faults_.push_back(
          jointly(writes, lowering_.calculator().outside(value.value, variable.low, variable.high)));
    }
    return jointly(applies, gates_.either(targets.fault, value.fault));
  }

  Signal jointly(Signal a, Signal b) {
    return b == never || gates_.exclude_each_other(a, b) ? never : gates_.both(a, b);
  }

  Signals code_of(const Quantity& value, const circuit::Coding::Variable& variable) {
    Calculator& calculator = lowering_.calculator();
    if (!variable.is_unary) return calculator.digits_from(value, variable.low, variable.bits);
    Signals bits;
    for (Word bound = variable.low; bound < variable.high; ++bound)
      bits.push_back(calculator.less(Quantity::constant(bound), value));
    return bits;
  }

  // The writes that may disagree with another. Among very many, all are taken to.
  std::vector<Write> contested(const std::vector<Write>& writes) {
    constexpr std::size_t most_compared = 128;
    if (writes.size() > most_compared) return writes;
    std::vector<Write> rivals;
    std::ranges::copy_if(writes, std::back_inserter(rivals), [&](const Write& own) {
      return std::ranges::any_of(writes, [&](const Write& other) {
        return own.bits != other.bits && !gates_.exclude_each_other(own.applies, other.applies);
      });
    });
    return rivals;
  }

  Signals making(const std::vector<Write>& writes, std::size_t bit, bool value) {
    Signals terms;
    for (const Write& write : writes) {
      const Signal term = gates_.both(write.applies, value ? write.bits[bit] : inverse(write.bits[bit]));
      if (term != never) terms.push_back(term);
    }
    return terms;
  }

  // Where writes disagree, any result will do.
  Signal next_bit(Signal old, const std::vector<Write>& writes, std::size_t bit) {
    const Signal rises = gates_.any_given(making(writes, bit, true), inverse(old));
    const Signal stays = inverse(gates_.any_given(making(writes, bit, false), old));
    if (rises == stays) return rises;
    if (stays == always) return gates_.either(old, rises);
    if (rises == always) return gates_.either(inverse(old), stays);
    const Signal kept = gates_.both(old, stays);
    return gates_.either(kept, gates_.both(inverse(old), rises));
  }

  circuit::Circuit& circuit_;
  const circuit::Coding& coding_;
  Lowering& lowering_;
  Gates& gates_;
  std::vector<std::vector<Write>> writes_;  // by proposition, and then by variable
  Signals faults_;
};

}  // namespace

void add_next_state(circuit::Circuit& circuit, Lowering& lowering, const std::vector<Effect>& effects) {
  NextState next(circuit, lowering);
  for (const Effect& effect : effects) next.add(effect);
  next.finish();
}

}  // namespace gdlz::lowering
