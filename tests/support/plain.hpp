#pragma once

#include <map>
#include <set>

#include "gdlz/kernel/model/path.hpp"

namespace gdlz::test {

// Definitions 4 and 5 word for word, on formulas as written: nothing is simplified, solved or remembered.
// If the game has rules, its heads are read from those, and the model is asked only for its initial state.
class Plain {
 public:
  explicit Plain(const Path& path) : path_(path), model_(path.model()) {}

  bool holds(Expr formula, std::size_t stage);
  std::string at_each_stage(Expr formula);

  // These three are for a game with rules.
  std::set<Action> legal_actions(std::size_t stage, Agent agent) const;
  Integer reward(std::size_t stage, Agent agent) const;
  State successor(std::size_t stage) const;

 private:
  using Visit = std::function<void(Plain& bound, const Clause& clause)>;

  // Each clause about that kind of head, with each binding of its indices under which its guards hold.
  void for_each_definition(Kind head, std::size_t symbol, std::size_t stage, const Visit& visit) const;
  void for_each_instance(const Clause& clause, std::size_t bound, std::size_t stage, const Visit& visit);
  bool head_holds(Expr head, std::size_t stage);
  bool wins(std::size_t stage, Agent winner) const;
  Integer value(Expr term, std::size_t stage);
  std::vector<Integer> members(Expr domain, std::size_t stage);
  std::size_t slot(Expr node, std::size_t stage);
  Action action(Expr atom, std::size_t stage);
  bool fixpoint(Expr formula, std::size_t stage);
  bool until(Expr formula, std::size_t stage);
  Agent agent(Expr node, std::size_t stage) { return value((*node)[0], stage).to_size(); }

  const Path& path_;
  const Model& model_;
  std::map<Expr, Integer> indices_;
  std::vector<bool> unknowns_;
};

// Every complete path of a small game without cycles.
void for_each_complete_path(const Model& model, const std::function<void(const Path&)>& visit);

}  // namespace gdlz::test
