#pragma once

#include "gdlz/kernel/temporal/path_check.hpp"
#include "gdlz/languages/goals/world.hpp"

namespace gdlz::goals {

// Propositions are predicates, variables are functions, and sets are types. Without a path it serves for
// lowering alone.
class GameWorld final : public World {
 public:
  GameWorld(Formulas& formulas, TermLookup* terms, const Path* path = nullptr);

  Formulas& formulas() override { return formulas_; }
  Objects members(const std::string& type) override;
  Object named(const std::string& name) override;
  std::string type_of(Object object) override;
  Expr constant(Object object) override;
  bool has_symbolic_values() const override { return false; }
  void check(const std::string& name, std::size_t arity, bool is_function) override;
  Expr apply(const Origin& name, std::span<const Operand> operands, bool is_function) override;

  std::size_t states() const override { return path_->length() + 1; }
  Truths read(Expr atom, const Bindings& bindings, Window window) override;
  std::optional<Rational> measure(Expr term, const Bindings& bindings, std::size_t state) override;

 private:
  // Whether `name` is a variable that counts copies of an atom, as in a BTL world. Used as a predicate, it
  // holds when the count is above 0.
  bool is_counted(const std::string& name) const;
  const Family* find(const std::string& name, bool is_function) const;
  bool lies_within(const Operand& operand, const Domain& domain);
  Expr member_of(const Origin& name, std::span<const Operand> operands, bool is_function);
  Expr fact(const std::string& name, std::span<const Operand> operands);

  Formulas& formulas_;
  const Signature& signature_;
  TermLookup* terms_;
  const Path* path_;
  std::optional<PathRecording> recording_;
};

}  // namespace gdlz::goals
