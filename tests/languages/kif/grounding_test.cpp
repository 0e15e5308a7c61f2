#include "gdlz/languages/kif/kif.hpp"
#include "rulesheets.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;
using kif::Evaluation;

namespace {

std::shared_ptr<const Model> load(const std::string& rules, Evaluation evaluation,
                                  kif::GroundingLimits limits = {}) {
  return kif::load(text(rules), {.evaluation = evaluation, .grounding = limits});
}

// Twelve times, 1 or 2 is added to a sum. After t moves it has one of t + 1 values, which makes 91 states.
const std::string adding = numbers_up_to(2000) + R"(
    (role p) (init (sum 0)) (init (time 0)) (legal p 1) (legal p 2) (goal p 100)
    (<= (plus ?x 0 ?x) (number ?x))
    (<= (plus ?x ?y ?z) (succ ?b ?y) (plus ?x ?b ?c) (succ ?c ?z))
    (<= (next (sum ?z)) (true (sum ?x)) (does p ?y) (plus ?x ?y ?z))
    (<= (next (time ?z)) (true (time ?x)) (plus ?x 1 ?z))
    (<= terminal (true (time 12))))";

}  // namespace

TEST_CASE("a game of few states gets its circuit from a table of them, however large its arithmetic") {
  CHECK_FALSE(has_circuit(*load(adding, Evaluation::Best, {.steps = 1'000'000, .steps_for_a_table = 0})));
  const auto model = load(adding, Evaluation::Best, {.steps = 1'000'000});
  CHECK(has_circuit(*model));
  CHECK(counts_of(*model) == "91 156 13 4096");
  CHECK(compare_engines(text(adding), 1, 20) == "");
}

TEST_CASE("a large relation is grounded only for what its callers pass") {
  // `apart` has 40^4 atoms, of which `legal` reads 40^2.
  const std::string rules = numbers_up_to(39) + R"(
      (role p) (goal p 100) (<= (free ?x) (number ?x) (not (true (taken ?x))))
      (<= (apart ?a ?b ?c ?d) (free ?a) (free ?b) (free ?c) (free ?d) (distinct ?a ?c))
      (<= (legal p (take ?a)) (number ?a) (number ?c) (apart ?a ?a ?c ?c))
      (<= (next (taken ?x)) (does p (take ?x))) (<= terminal (true (taken ?x))))";
  kif::GroundingLimits limits{.steps = 3'000'000, .many_atoms = 5'000, .steps_for_a_table = 0};
  const auto model = load(rules, Evaluation::Best, limits);
  CHECK(has_circuit(*model));
  CHECK(counts_of(*model) == "41 40 40 40");
  limits.many_atoms = SIZE_MAX;
  CHECK_FALSE(has_circuit(*load(rules, Evaluation::Best, limits)));
}

TEST_CASE("past its limits grounding gives way to the prover, later if a circuit is demanded") {
  const std::string rules = numbers_up_to(99) + R"(
      (role p) (goal p 100) (<= (legal p ?x) (number ?x))
      (<= (next (at ?x)) (does p ?x)) (<= terminal (true (at ?x)) (succ ?x ?y) (not (true (at ?y))))
      (<= terminal (true (at 99))))";
  const kif::GroundingLimits few_wires{.wires = 100, .steps_for_a_table = 0};
  const auto direct = load(rules, Evaluation::Best, few_wires);
  CHECK_FALSE(has_circuit(*direct));
  CHECK(counts_of(*direct) == "101 100 100 100");
  CHECK(counts_of(*load(rules, Evaluation::Ground, few_wires)) == "101 100 100 100");
  CHECK_HAS(error_of([&] { load(rules, Evaluation::Ground, {.wires = 10, .steps_for_a_table = 0}); }),
            "cannot be grounded: its circuit is too large");
  CHECK_HAS(error_of([&] { load(rules, Evaluation::Ground, {.steps = 10, .steps_for_a_table = 0}); }),
            "cannot be grounded: its rules have too many instances");
}

TEST_CASE("grounding stops when the caller's time is up") {
  const std::atomic<bool> interrupted = true;
  CHECK_THROWS_AS(kif::load(text(adding), {.budget = {.interrupted = &interrupted}}), LimitReached);
}
