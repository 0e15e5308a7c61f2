#pragma once

#include "../lowering/pattern.hpp"
#include "memory.hpp"

namespace gdlz::goals {

// A pattern's automaton as rules, with a flag for each position that an attempt has reached. Its formulas
// have the scope's indices free. A state that is not `kept` leaves all attempts where they are.
class Attempts {
 public:
  // With `restarts`, a match ends all attempts. Otherwise they go on, and find every satisfying stretch.
  Attempts(Memory& memory, std::string name, const Pattern& pattern, const Scope& scope, Expr kept,
           bool restarts);

  // That a match ends in the present state.
  Expr ends() const { return ends_; }
  Expr under_way() const;

  // These terms are of a match that ends now, and are 0 if none does.
  Expr measure();
  Expr shortest();

  // A number that each attempt carries.
  struct Carried {
    std::string name;
    Exprs before;  // by position
    Exprs now;
    Expr at_end = nullptr;
  };
  // It grows by 1 in each state, and where attempts meet the highest goes on.
  Carried highest(const std::string& name);
  // It starts at 0, and where attempts meet that of the latest start goes on.
  Carried latest(const std::string& name);
  // In a state that is not kept, it grows by `step`.
  void store(const Carried& carried, int step, const std::function<Expr(Expr now)>& stored = std::identity());

 private:
  std::string name_of(const std::string& part, std::size_t position) const;
  Carried counters(const std::string& name, const std::vector<bool>& wanted);
  const Carried& ages();
  // The value of the attempt that started last, among those that go on to a position, or that end.
  Expr of_latest_into(std::size_t position, const Exprs& values);
  Expr of_latest_at_end(const Exprs& values);
  Expr of_latest(const std::vector<std::size_t>& positions, const Exprs& stand, const Exprs& ages,
                 const Exprs& values);

  Memory& memory_;
  Terms& terms_;
  std::string name_;
  const Pattern& pattern_;
  const Scope& scope_;
  Expr kept_;
  std::vector<std::vector<std::size_t>> sources_;  // by position
  std::vector<std::size_t> lasts_;
  Exprs taken_;    // after the state before; `false` where nothing need be remembered
  Exprs reached_;  // in the present state
  Exprs stays_;    // taken after it
  Expr ends_;
  std::optional<Carried> ages_;
  Expr measure_ = nullptr;
};

}  // namespace gdlz::goals
