#include "gdlz/languages/kif/kif.hpp"
#include "rulesheets.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

std::shared_ptr<const Model> direct_model(const std::string& rules) {
  return kif::load(text(rules), {.evaluation = kif::Evaluation::Direct});
}

}  // namespace

TEST_CASE("the prover answers alike after it has dropped its tables") {
  // Each state makes 1,800 new calls, so a million are reached two thirds of the way.
  const auto model = direct_model(numbers_up_to(900) + R"(
      (role p) (goal p 100) (init (at 0)) (<= (follows ?x ?y) (succ ?x ?y))
      (<= (legal p ?y) (true (at ?x)) (number ?y) (follows ?x ?y))
      (<= (next (at ?y)) (does p ?y)) (<= terminal (true (at 900))))");
  CHECK(counts_of(*model) == "901 900 1 1");
}

TEST_CASE("a question without end is unknown, and leaves the prover sound") {
  const auto model = direct_model(R"(
      (role p) (init start) (legal p go) (next over) (<= terminal (true over))
      (<= (tall z) (true start)) (<= (tall (s ?x)) (tall ?x))
      (<= (goal p 100) (tall ?x) (not (tall (s ?x)))) (<= (goal p 0) (true over)))");
  CHECK_THROWS_AS(model->reward(model->initial(), 0), LimitReached);
  CHECK(model->reward(model->update(model->initial(), model->move_number(model->initial(), 0)), 0) == 0);
  CHECK_THROWS_AS(model->reward(model->initial(), 0), LimitReached);
}
