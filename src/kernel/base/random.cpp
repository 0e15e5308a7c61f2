#include "gdlz/kernel/base/random.hpp"

namespace gdlz {

Integer Random::integer_below(const Integer& bound) {
  if (bound.is_word()) return below(bound.to_size());
  std::vector<Word> limbs = bound.limbs();
  const std::size_t spare_bits = 64 * limbs.size() - bound.bits();
  while (true) {
    for (Word& limb : limbs) limb = static_cast<Word>(next());
    limbs.back() = static_cast<Word>(static_cast<std::uint64_t>(limbs.back()) >> spare_bits);
    if (Integer value = Integer::from_limbs(false, limbs); value < bound) return value;
  }
}

}  // namespace gdlz
