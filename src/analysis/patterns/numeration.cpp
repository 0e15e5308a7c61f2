#include "numeration.hpp"

namespace gdlz::patterns {

std::string Numeration::name() const {
  if (q == 0) return "base " + std::to_string(digits);
  return p == 1 ? "the Fibonacci numeration" : "the Ostrowski numeration of ratio " + std::to_string(p);
}

std::vector<Integer> Numeration::places(std::size_t count) const {
  std::vector<Integer> all{1, digits};
  while (all.size() < count) all.push_back(all.back() * p + all[all.size() - 2] * q);
  all.resize(count);
  return all;
}

// Greedily, from the highest place.
Digits Numeration::write(Integer value) const {
  std::vector<Integer> all = places(2);
  while (all.back() <= value) all.push_back(all.back() * p + all[all.size() - 2] * q);
  while (!all.empty() && all.back() > value) all.pop_back();
  Digits written;
  for (auto place = all.rbegin(); place != all.rend(); ++place) {
    for (written.push_back(0); value >= *place; value -= *place) ++written.back();
  }
  return written;
}

Integer Numeration::read(const Digits& written) const {
  Integer value;
  Integer shifted;
  for (const std::uint8_t digit : written) {
    Integer further = shifted * p + value * q + digit * digits;
    value = shifted + digit;
    shifted = std::move(further);
  }
  return value;
}

}  // namespace gdlz::patterns
