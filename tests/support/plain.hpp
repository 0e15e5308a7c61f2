#pragma once

#include <map>

#include "gdlz/model/path.hpp"

namespace gdlz::test {

// Definitions 4 and 5 word for word, on formulas as written: nothing is simplified, solved or remembered.
class Plain {
 public:
  explicit Plain(const Path& path) : path_(path), model_(path.model()) {}

  bool holds(Expr formula, std::size_t stage);
  std::string at_each_stage(Expr formula);

 private:
  Integer value(Expr term, std::size_t stage);
  std::vector<Integer> members(Expr domain, std::size_t stage);
  std::size_t slot(Expr node, std::size_t stage);
  Action action(Expr atom, std::size_t stage);
  bool until(Expr formula, std::size_t stage);
  Agent agent(Expr node, std::size_t stage) { return value((*node)[0], stage).to_size(); }

  const Path& path_;
  const Model& model_;
  std::map<Expr, Integer> indices_;
};

// Every complete path of a small game without cycles.
void for_each_complete_path(const Model& model, const std::function<void(const Path&)>& visit);

}  // namespace gdlz::test
