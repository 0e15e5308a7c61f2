#include "wiring.hpp"

namespace gdlz::duel {

namespace {

class Multiplier {
 public:
  explicit Multiplier(const Wiring& from)
      : network_(from.network.inputs()), sums_(2 * from.network.size()), values_(from.network.size()) {
    for (std::uint32_t node = 0; node < from.network.size(); ++node) {
      const Signal signal = circuit::signal_of(node);
      Signals& negation = sums_[inverse(signal)];
      if (!from.network.is_gate(node)) {
        values_[node] = signal;
        sums_[signal] = {signal};
        negation = {inverse(signal)};
        continue;
      }
      for (const Signal operand : from.network.operands(node))
        std::ranges::copy(sum_of(inverse(operand)), std::back_inserter(negation));
      values_[node] = inverse(network_.any_of(negation));
      sums_[signal] = product_of(from.network.operands(node)).value_or(Signals{values_[node]});
    }
  }

  Wiring result(Signals signals) const {
    for (Signal& signal : signals) signal = value_of(signal);
    return flattened(network_, signals);
  }

 private:
  Signal value_of(Signal signal) const { return values_[node_of(signal)] ^ (signal & 1U); }

  // Once the work is spent, the rest stays as it is.
  Signals sum_of(Signal signal) {
    constexpr std::size_t most_work = 1'000'000;
    work_ += sums_[signal].size();
    return work_ + network_.wires() < most_work ? sums_[signal] : Signals{value_of(signal)};
  }

  std::optional<Signals> product_of(std::span<const Signal> operands) {
    constexpr std::size_t most_products = 64;
    std::size_t count = 1;
    for (const Signal operand : operands) {
      const std::size_t terms = sums_[operand].size();
      if (count > 1 && terms > 1 && count * terms > most_products) return {};
      count *= terms;
    }
    std::vector<Signals> products(1);
    for (const Signal operand : operands) {
      const Signals sum = sum_of(operand);
      for (const Signals& factors : std::exchange(products, {})) {
        for (const Signal term : sum) add_factors(term, products.emplace_back(factors));
      }
    }
    Signals sum;
    for (Signals& factors : products) sum.push_back(network_.all_of(std::move(factors)));
    return sum;
  }

  void add_factors(Signal term, Signals& factors) {
    const std::span<const Signal> below = network_.operands(node_of(term));
    const bool is_product = !circuit::is_negated(term) && !below.empty();
    std::ranges::copy(is_product ? below : std::span(&term, 1), std::back_inserter(factors));
    work_ += factors.size();
  }

  Network network_;
  std::vector<Signals> sums_;  // by old signal: its products
  Signals values_;             // by old node
  std::size_t work_ = 0;
};

}  // namespace

Wiring flattened(const Network& network, const Signals& signals) {
  Wiring flat{Network(network.inputs())};
  flat.signals = Copy(network, flat.network, first_inputs(network.inputs()), Copy::Gates::Flat)(signals);
  return flat;
}

Wiring multiplied_out(const Wiring& wiring) { return Multiplier(wiring).result(wiring.signals); }

}  // namespace gdlz::duel
