#pragma once

#include "gdlz/languages/goals/syntax.hpp"
#include "gdlz/languages/goals/world.hpp"
#include "terms.hpp"

namespace gdlz::goals {

// Labels for what a condition asks about the play as a whole. Their symbols are those of no name.
enum class Mark : std::uint32_t {
  GameStart = 0xFFFF'FFF0,
  GameOver,
  SetupObject,  // its operand has the number of an object
};
std::optional<Mark> mark_of(Expr node);

// Some variables, and which of their bindings there are.
struct Scope {
  Variables variables;
  std::vector<Binder> binders;
  Expr allowed = nullptr;  // that they stand for different objects
};

// Turns the conditions and terms of a goal into the kernel's, for one world. No name is looked up after this.
class Conditions {
 public:
  // With `names_types`, a quantifier ranges over its type's name, so that the formula is for reading alone.
  Conditions(const Goal& of, World& in, bool names_types);

  const Goal& goal;
  World& world;
  Terms terms;
  std::map<Object, std::string> spellings;  // of the objects that the goal names

  Expr formula(const Form& condition);
  Expr measured(const Form& term);
  Expr mark(Mark which, const Exprs& operands = {});

  // They differ from each other, from the `outer` variables and from the `named` objects, unless the goal
  // compares them with `=`.
  Scope scope_of(const Variables& variables, const Variables& outer, const Objects& named = {});
  Expr quantified(Kind kind, const Scope& scope, Expr body);
  Objects named_in(const Form& form);
  Objects members_of(const Form& type);

  Expr index_of(std::size_t variable) const { return variables_[variable].index; }
  const Objects& domain_of(std::size_t variable) const { return variables_[variable].objects; }
  Object object_of(std::size_t variable, Expr constant) const;
  // Gives a variable one object, or with none frees it again.
  void fix(std::size_t variable, std::optional<Object> object) { variables_[variable].fixed = object; }
  // Whether two variables may stand for one object.
  bool are_equated(std::size_t a, std::size_t b) const { return classes_[a] == classes_[b]; }

 private:
  struct Bound {
    Expr index;
    Expr domain;
    Objects objects;
    bool is_coded;  // its objects are of different sorts, so the index takes their numbers
    std::optional<Object> fixed;
  };
  // An operand, and whether its term is such an index.
  struct Thing {
    Operand operand;
    bool is_coded = false;
  };
  using Things = std::vector<Thing>;
  // A side of a comparison: a term over a positive denominator, or an object.
  struct Quantity {
    Expr term;
    Integer denominator = 1;
    bool is_object = false;
  };

  void declare(const Variable& variable);
  void find_equated();
  Expr lowered(const Form& condition);
  Thing one(Object object);
  Thing thing_of(const Form& term);
  Thing thing_of(std::size_t variable);
  Expr is(const Thing& thing, Object object);
  Expr is_among(const Thing& thing, const Objects& objects);
  Expr are_same(const Thing& a, const Thing& b);
  // A formula or a term, for each object that the thing may be.
  Expr by_cases(const Thing& thing, bool gives_term, const std::function<Expr(const Thing&)>& of_one);
  Expr applied(const Form& form, const Origin& name, Things arguments);
  Expr application(const Form& form);

  // comparisons.cpp
  bool is_type(const Form& form);
  Expr has_type(const Thing& thing, const Form& type);
  Expr have_same_type(const Form& a, const Form& b);
  Expr comparison(const Form& form);
  Expr with_quantity(const Form& term, const std::function<Expr(const Quantity&)>& use);
  Expr ordered(const Form& form, const Quantity& left, const Quantity& right);

  bool names_types_;
  std::vector<Bound> variables_;
  std::vector<std::uint32_t> classes_;           // of the variables, and then of `equated_names_`
  std::map<Object, std::size_t> equated_names_;  // each with its place there
};

}  // namespace gdlz::goals
