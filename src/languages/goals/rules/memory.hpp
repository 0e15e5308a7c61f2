#pragma once

#include "../lowering/conditions.hpp"

namespace gdlz::goals {

// A goal that no rules can keep the score of.
class BeyondRules : public Error {
 public:
  using Error::Error;
};

// For each binding, the target takes this value in the next state.
struct Update {
  std::vector<Binder> binders;
  Expr target;
  Expr next;
};

// The propositions and variables in which a game remembers its play for a goal. A rule reads the present
// state alone, so they sum up the states before it. All are false or 0 at first.
class Memory {
 public:
  Memory(Terms& builder, Abbreviations& abbreviations, Place place)
      : terms(builder), abbreviations_(abbreviations), place_(std::move(place)) {}

  Terms& terms;
  std::vector<Update> updates;

  // Each has a subscript for each binder.
  Expr flag(const std::string& name, const std::vector<Binder>& binders = {});
  Expr counter(const std::string& name, const std::vector<Binder>& binders = {});
  void update(const std::vector<Binder>& binders, Expr target, Expr next);

  // Returns the body, which is printed by that name from now on.
  Expr define(const std::string& name, Expr body);
  // Lets formulas about the game name this term.
  void publish(std::string name, Expr term);
  // With constants in place of the binders' indices.
  Expr at(Expr expression, const std::vector<Binder>& binders, const Exprs& constants);

  void require_size(const Integer& nodes) const;

 private:
  Expr add(Kind kind, const std::string& name, const std::vector<Binder>& binders);

  Abbreviations& abbreviations_;
  Place place_;
  Integer slots_;
};

}  // namespace gdlz::goals
