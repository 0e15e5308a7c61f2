#pragma once

#include "gdlz/kernel/model/evaluator.hpp"

namespace gdlz {

// Gives an index a value for as long as it lives.
class Evaluator::Binding {
 public:
  Binding(Evaluator& evaluator, Expr index, const Integer& value) : evaluator_(evaluator) {
    evaluator.bound_.emplace_back(index, value);
  }
  ~Binding() { evaluator_.bound_.pop_back(); }
  Binding(const Binding&) = delete;
  Binding& operator=(const Binding&) = delete;

 private:
  Evaluator& evaluator_;
};

}  // namespace gdlz
