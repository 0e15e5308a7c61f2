#pragma once

#include <algorithm>

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/base/integer.hpp"
#include "gdlz/kernel/base/sexpr.hpp"

namespace gdlz::smt {

using Texts = std::vector<std::string>;
enum class Answer : std::uint8_t { Sat, Unsat, Unknown };

// (name a b), and for `and`, `or` and `+` also of fewer than two.
std::string call(std::string_view name, const Texts& operands);
std::string numeral(const Integer& value);

// Speaks SMT-LIB to Z3. The library is loaded when it is first needed, so nothing else waits for it or needs
// it.
class Solver {
 public:
  explicit Solver(const Budget& budget);
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  std::string send(const std::string& commands);
  // Throws LimitReached when the budget is used up.
  Answer check_within(double seconds, const std::string& command = "(check-sat)");
  // Leaves the solver as it was. `values` gets those of the terms, truths as 0 and 1.
  Answer check(const std::string& formula, double seconds, const Texts& terms = {},
               std::vector<Integer>* values = nullptr);
  // For a whole program with `maximize`, which sees nothing that was sent: the reals' values, such as "1/4".
  // It cannot be stopped once it has begun.
  std::optional<Texts> optimum(const std::string& program, const Texts& reals);

 private:
  const Budget& budget_;
  void* context_;
};

}  // namespace gdlz::smt
