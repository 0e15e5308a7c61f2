#include "agreement.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

// build/tests/compare_games goes on from here, for as long as it is told to.
TEST_CASE("the plain evaluator, every engine, both translations and the prover agree on random games") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const std::string found = disagreement_on(seed);
    INFO(found);
    CHECK(found.empty());
  }
}
