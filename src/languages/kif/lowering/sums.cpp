#include "sums.hpp"

#include <map>

namespace gdlz::kif {

using namespace circuit;

Sums::Sums(Circuit& circuit) : circuit_(circuit) {
  for (const auto& choices : circuit.choices) {
    for (const Circuit::Choice& choice : choices) choices_in_[choice.chosen] = {choice.chosen};
  }
}

// Each product goes with its most common factor, which is taken out.
Signal Sums::of_products(std::vector<Signals> products) {
  if (products.size() == 1) return circuit_.network.all_of(std::move(products[0]));
  if (std::ranges::any_of(products, &Signals::empty)) return high;
  counts_.resize(std::max(counts_.size(), 2 * circuit_.network.size()));
  for (const Signals& product : products) {
    for (const Signal factor : product) ++counts_[factor];
  }
  for (Signals& product : products) {
    std::swap(product.back(), *std::ranges::max_element(product, {}, [&](Signal factor) {
                return std::pair(counts_[factor], factor);
              }));
  }
  std::map<Signal, std::vector<Signals>> groups;
  for (Signals& product : products) {
    for (const Signal factor : product) counts_[factor] = 0;
    const Signal common = product.back();
    product.pop_back();
    groups[common].push_back(std::move(product));
  }
  Signals terms;
  for (auto& [common, rests] : groups) {
    Signals factors = rests.size() == 1 ? std::move(rests[0]) : Signals{of_products(std::move(rests))};
    factors.push_back(common);
    terms.push_back(circuit_.network.all_of(std::move(factors)));
  }
  return any_of(std::move(terms));
}

// An agent makes exactly one choice, so "any of most of them" is "none of the few others".
Signal Sums::any_of(Signals signals) {
  // Gathering the choices must not take much longer than the plain gate.
  constexpr std::size_t most_gathered = 8'000;
  std::size_t gathered = 0;
  for (const Signal signal : signals) {
    const auto found = choices_in_.find(signal);
    gathered += found != choices_in_.end() ? found->second.size() : 0;
  }
  if (gathered == 0 || gathered > most_gathered) return circuit_.network.any_of(std::move(signals));
  Signals others;
  Signals made;
  for (const Signal signal : signals) {
    const auto found = choices_in_.find(signal);
    found == choices_in_.end()
        ? others.push_back(signal)
        : static_cast<void>(made.insert(made.end(), found->second.begin(), found->second.end()));
  }
  std::ranges::sort(made);
  made.erase(std::ranges::unique(made).begin(), made.end());
  const bool is_of_choices = others.empty();
  for (std::size_t agent = 0; agent < circuit_.choices.size() && signals.size() > 2 && !made.empty();
       ++agent) {
    const auto& choices = circuit_.choices[agent];
    if (choices.empty()) continue;
    const Signals own(std::ranges::lower_bound(made, choices.front().chosen),
                      std::ranges::upper_bound(made, choices.back().chosen));
    if (2 * own.size() <= choices.size()) {
      others.insert(others.end(), own.begin(), own.end());
      continue;
    }
    Signals unmade;
    for (const Circuit::Choice& choice : choices) {
      if (!std::ranges::binary_search(own, choice.chosen)) unmade.push_back(choice.chosen);
    }
    others.push_back(inverse(circuit_.network.any_of(unmade)));
    others.insert(others.end(), unmade.size(), low);  // they count as its cost
  }
  const bool is_shorter = signals.size() > 2 && !made.empty() && others.size() < signals.size();
  const Signal result = circuit_.network.any_of(is_shorter ? std::move(others) : std::move(signals));
  if (is_of_choices && result > high) choices_in_.try_emplace(result, std::move(made));
  return result;
}

}  // namespace gdlz::kif
