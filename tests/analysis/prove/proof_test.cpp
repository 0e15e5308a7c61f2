#include "gdlz/analysis/prove/proof.hpp"

#include "generator.hpp"
#include "program.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

const std::string counter =
    "param top = 5; agents A; vars x; actions go; initial <-> x = 0; legal(go^A) <-> true;";

GameFamily family(const std::string& rules) { return family_of_rules(text(rules)); }

}  // namespace

TEST_CASE(
    "for all sizes, each arithmetic game ends, and has a claim that is proved and one that is refuted") {
  for (const nlohmann::json& row :
       nlohmann::json::parse(read_file(project_file("tests/analysis/prove/claims.json"))->text)) {
    CAPTURE(row.dump());
    const auto ask = [&](const std::string& what) {
      const Outcome outcome = run(
          fmt::format(R"(gdlz prove '{}' "{}" --for-all {} --assume '{}' --json)", project_file(row["game"]),
                      what, row["for_all"].get<std::string>(), row["assume"].get<std::string>()));
      UNSCOPED_INFO(outcome.out);
      return outcome.json().at("holds");
    };
    CHECK(ask(row["true"]) == true);
    CHECK(ask(row["false"]) == false);
    CHECK(ask("--terminates") == true);
  }
}

TEST_CASE("prove never contradicts verify, and its invariants hold") {
  std::array<int, 2> verdicts{};
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Generator generator(seed);
    generator.papers_terms_only = seed % 3 != 0;
    const std::string rules = generator.game(seed % 2 == 0);
    Game game = game_of(rules);
    const std::string premise = generator.formula(1, Generator::Speaks::OfPaper);
    const std::string claim = premise + " | " + generator.formula(2, Generator::Speaks::OfPaper);
    CAPTURE(rules, claim);
    try {
      const Proof proof = prove({.game = family(rules), .claim = text(claim), .budget = {.timeout = 3}});
      REQUIRE(!proof.refutation == holds_everywhere(game, claim));
      if (!proof.refutation) REQUIRE(holds_everywhere(game, proof.invariant));
      ++verdicts.at(proof.refutation ? 0 : 1);
    } catch (const LimitReached&) {
      continue;
    }
  }
  CHECK(std::min(verdicts[0], verdicts[1]) >= 3);
}

TEST_CASE("proofs round down as the evaluator does, and reach infinitely many states") {
  CHECK_FALSE(
      prove({.game = family(counter + "x' = x - 3;"),
             .claim = text("x / -2 * -2 + x % -2 = x & x % -2 <= 0 & (x = -3 -> x / 2 = -2 & x / -2 = 1)")})
          .refutation);
  const std::string paired =
      "agents A; vars x, y; actions go; initial <-> <<0, 5>>; legal(go^A) <-> true; x' = x + y; y' = y + 1;";
  CHECK_HAS(prove({.game = family(paired), .claim = text("x != -7")}).invariant, "y");
}

TEST_CASE("linear equations between variables, and ranks over propositions, are found") {
  const std::string doubling =
      "param n = 3; agents A; vars x, y; actions go; initial <-> <<0, 0>>; terminal <-> x >= n; legal(go^A) "
      "<-> true; x' = x + 1; y' = y + 2;";
  CHECK_HAS(prove({family(doubling), {"n"}, {text("n >= 0")}, text("terminal -> y = 2 * n")}).invariant,
            "2 * x");
  CHECK(prove({family_of_rules(read_file(project_file("games/pennies.gdlz")))}).rank == "[!shown]");
  CHECK_HAS(prove({family_of_rules(read_file(project_file("games/tictactoe.gdlz")))}).rank,
            "[!cell(1, 1, X)]");
  const std::string filling =
      R"(agents A; props full(1..14); actions fill(i); terminal <-> (forall i in full: full(i));
    forall i in full: (legal(fill^A(i)) <-> !full(i)) & (does(fill^A(i)) -> next full(i));)";
  CHECK_HAS(prove({family(filling)}).rank, "[!full(14)]");
  CHECK_FALSE(prove({.game = family(filling), .rank = text("sum(i in full: [!full(i)])")}).refutation);
}

TEST_CASE("what cannot be proved is unknown, and faults are errors") {
  const auto with_effect = [](const std::string& rule) {
    return family(counter + "terminal <-> x = top;" + rule);
  };
  CHECK_THROWS_AS(prove({.game = with_effect("x' = x + 1;"), .claim = text("eventually x = 5")}),
                  LimitReached);
  CHECK_THROWS_AS(prove({.game = with_effect("x' = x + 1;"), .rank = text("x")}), LimitReached);
  CHECK(prove({.game = with_effect("x' = x + 1;"), .rank = text("top - x")}).rank == "top - x");
  CHECK(prove({.game = with_effect("x' = 1 - x;")}).refutation.value().moves == "go; go");
  CHECK_HAS(error_of([&] { prove({.game = with_effect("x' = 1; x' = 2;"), .claim = text("x < 9")}); }),
            "two effects disagree");
  CHECK_HAS(error_of([&] { prove({with_effect(""), {"top"}, {text("top > 1 & top < 2")}}); }),
            "no values of the params");
  CHECK_HAS(run("gdlz verify nim 'heap[1] >= 0' --max-states 5").out, "gdlz prove");
}
