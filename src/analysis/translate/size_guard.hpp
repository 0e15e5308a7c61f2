#pragma once

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz {

// Counts the work of a translation, and refuses it before memory fills.
class SizeGuard {
 public:
  SizeGuard(const Formulas& formulas, const Budget& budget)
      : formulas_(formulas), budget_(budget), nodes_before_(formulas.size()) {}

  void spend(std::size_t steps = 1);
  // Cases that are only counted take no memory, so many more are allowed.
  void spend_on_counting(std::size_t cases);
  // For work that is known to come.
  void require_room(const Integer& steps) const;
  void require_readable(Expr formula);
  // For a rule with its defines written out, as the reader will see it.
  static void require_readable_alone(Expr rule);
  static void require_loadable(std::string_view text);

 private:
  const Formulas& formulas_;
  const Budget& budget_;
  std::size_t nodes_before_;
  std::size_t spent_ = 0;
  std::size_t written_ = 0;
  std::size_t counted_ = 0;
};

}  // namespace gdlz
