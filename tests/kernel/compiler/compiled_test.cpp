#include "gdlz/analysis/check/verification.hpp"
#include "gdlz/kernel/model/engine.hpp"
#include "generator.hpp"
#include "plain.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

TEST_CASE("each backend builds a model of the rules, by the plain evaluator") {
  const Backend backend = GENERATE(Backend::Native, Backend::Bytecode, Backend::Exact);
  const std::string start = GENERATE("2", "2^63 - 2", "-(2^63) + 1", "2^31 + 2^62");
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Generator generator(seed);
    std::string rules = generator.game(false, start);
    // The plain evaluator would count all the way up from a large negative number.
    for (std::size_t at = 0; (at = rules.find("0..min(x, 3)", at)) != std::string::npos;)
      rules.replace(at, 12, "0..min(abs(x), 3)");
    CAPTURE(rules);
    const Game game = game_of(rules, backend);
    for (int match = 0; match < 4; ++match) {
      const Path path = random_path(game.model(), generator.random);
      for (const Rule& rule : game.model().rules()->rules) {
        // `next p <-> φ` speaks of the stages before the last.
        const std::string stages = Plain(path).at_each_stage(rule.formula);
        CAPTURE(path.text(), rule.place.line());
        REQUIRE_FALSE(
            has(stages.substr(0, rule.formula->has(uses::temporal) ? path.length() : stages.size()), "F"));
      }
    }
  }
}

TEST_CASE("a compiled engine expands states as the model does one by one") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Generator generator(seed);
    const std::string rules = generator.game(false, seed % 2 == 0 ? "2" : "2^63 - 2");
    CAPTURE(rules);
    const Game game = game_of(rules);
    const Path path = random_path(game.model(), generator.random);
    RowList states;
    for (std::size_t stage = 0; stage <= path.length(); ++stage) states.push_back(path.state(stage));
    const auto successors = [&](Engine& engine) {
      Expansion expansion;
      engine.expand(states, expansion);
      std::vector<std::string> all;
      for (const Expansion::Run& run : expansion.runs) {
        for (std::uint64_t i = 0; i < run.count; ++i)
          all.push_back(game.model().state_text(expansion.state_in(run, i)));
      }
      return all;
    };
    Engine plain(game.model());
    REQUIRE(successors(*game.model().engine()) == successors(plain));
    REQUIRE(counts_of(game.model()) == counts_of(game_of(rules, Backend::Exact).model()));
  }
}

TEST_CASE("each bundled game is a model of its own rules and claims") {
  for (const std::string& name : gdlz_games) {
    CAPTURE(name);
    const Game game = bundled(name);
    CHECK_FALSE(verify(game.model(), rules_and_claims(*game.model().rules()), {}).counterexample);
  }
}
