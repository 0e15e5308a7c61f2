#pragma once

#include "gdlz/languages/goals/world.hpp"

namespace gdlz::goals {

struct Value {
  enum class Is : std::uint8_t { Unknown, Measured, Exact, Symbol };

  Is is = Is::Unknown;
  double real = 0;
  Rational exact;
  Object symbol = 0;

  static Value of(const Rational& number) { return {Is::Exact, number.to_double(), number}; }
};
// Each value lasts from its state of the window until the next one's. The first is at 0.
using Series = std::vector<std::pair<std::size_t, Value>>;

// Play that no rules gave. Its predicates are Labels and its functions Readings, which it works out when
// asked. Their symbol is the number of their name, and every object is a Name.
class RecordedWorld : public World {
 public:
  Formulas& formulas() final { return formulas_; }
  Expr constant(Object object) final { return formulas_.name(object); }
  bool has_symbolic_values() const final { return true; }
  Expr apply(const Origin& name, std::span<const Operand> operands, bool is_function) final;
  Expr side_of(const Operand& object, const Operand& which, const Origin& origin) final;

  Truths read(Expr atom, const Bindings& bindings, Window window) final;
  std::optional<Rational> measure(Expr term, const Bindings& bindings, std::size_t state) final;

 protected:
  virtual Truths predicate(Object name, const Objects& arguments, Window window) = 0;
  virtual Series function(Object name, const Objects& arguments, Window window) = 0;
  virtual Object side(Object object, Object which);

 private:
  Objects arguments_of(Expr node, const Bindings& bindings);
  Series series_of(Expr term, const Bindings& bindings, Window window);
  Truths compared(Expr comparison, const Bindings& bindings, Window window);

  Formulas formulas_;
};

}  // namespace gdlz::goals
