#include "gdlz/languages/kif/kif.hpp"
#include "program.hpp"
#include "random_rulesheet.hpp"
#include "rulesheets.hpp"

using namespace gdlz;
using namespace gdlz::test;
using kif::Notation;

namespace {

std::set<std::string> first_moves(const std::string& rules) {
  const auto model = kif::load(text("role(p). n(1). n(2). n(3). init(on(2)). goal(p,100).\n" + rules));
  return legal_of(*model, model->initial(), 0);
}

}  // namespace

TEST_CASE("the ladder is won from each rung that is no multiple of three below the top") {
  const nlohmann::json answer = run("gdlz solve ladder --json").json();
  CHECK(answer["winner"] == "ann");
  CHECK(answer["best"][0] == nlohmann::json{"up(1)"});
  // Its paths are the ways to write 7 with ones and twos.
  CHECK(run("gdlz explore ladder --json").json()["paths"] == 21);
}

TEST_CASE("the spellings of the textbooks and of Prolog mean the same") {
  for (const char* rule :
       {"legal(p,go(X)) :- n(X) & ~true(on(X))", "legal(p, go(X)) :- n(X), \\+ true(on(X)).",
        "legal(p,go(X)) <= n(X) ∧ ¬true(on(X))", "legal(p,go(X)) :- ~true(on(X)) & n(X). % in any order",
        "legal(p,go(X)) :- n(X), true(on(Y)), X \\= Y.", "legal(p,go(X)) :- n(X) & (X = 1 | X = 3)",
        "legal(p,go(X)) :- n(X) /* odd */ & distinct(X,2)", "legal(p,go(1)) legal(p,go(3))"}) {
    CAPTURE(rule);
    CHECK(first_moves(rule) == std::set<std::string>{"go(1)", "go(3)"});
  }
  CHECK(first_moves("legal(p,go) :- ~true(off(_)) & true(on(_)) & n(_)") == std::set<std::string>{"go"});
}

TEST_CASE("faults in infix give their place, and name variables as they are written") {
  const auto fault_in = [](const std::string& rules) { return error_of([&] { first_moves(rules); }); };
  CHECK_HAS(fault_in("legal(p,Move) :- ~n(Move)"),
            "text:2:9: error: this rule is unsafe: nothing binds Move");
  CHECK_HAS(fault_in("legal(p,?m) :- n(?m)"), "a variable starts with a capital");
  CHECK_HAS(fault_in("legal(p,go :- n(1)"), "text:2:");
  CHECK_HAS(fault_in("a :- ~b. b :- a."), "depends on its own negation");
  CHECK_HAS(fault_in("a :- " + std::string(100'000, '(')), "limit");
}

TEST_CASE("an unsafe 'base' or 'input' rule is a warning") {
  const Shell shell;
  shell.write("loose.gdl",
              "role(p). base(on(X)). input(p,go(X)). legal(p,go(1)). next(on(1)). terminal :- true(on(1)). "
              "goal(p,100).");
  const Outcome explored = shell.run("gdlz explore loose.gdl --json");
  CHECK(explored.json()["states"] == 2);
  CHECK_HAS(explored.err, "warning");
}

TEST_CASE("a random rulesheet is the same game in infix, and back in KIF") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const std::string rules = gdl::random_rulesheet(seed).text;
    const std::string infix = kif::rewritten_in(Notation::Infix, text(rules));
    CAPTURE(seed, rules, infix);
    const auto first = kif::load(text(rules), {.evaluation = kif::Evaluation::Direct});
    const auto last = kif::load(text(kif::rewritten_in(Notation::Kif, text(infix))));
    Random random(seed);
    const Path path = random_path(*first, random, 8);
    const Path again = read_path(*last, text(path.text()));
    for (std::size_t stage = 0; stage <= path.length(); ++stage) {
      REQUIRE(facts_of(*last, again.state(stage)) == facts_of(*first, path.state(stage)));
      REQUIRE(legal_of(*last, again.state(stage), 1) == legal_of(*first, path.state(stage), 1));
      REQUIRE(last->rewards(again.state(stage)) == first->rewards(path.state(stage)));
    }
  }
}

TEST_CASE("a game keeps its counts and values in each notation") {
  const Shell shell;
  const std::string game = GENERATE("ladder", "pebbles", "bridges", "tictactoe");
  const auto summary_of = [&](const std::string& name) {
    const nlohmann::json counts = shell.run("gdlz explore --json " + name).json();
    return nlohmann::json{counts["states"], counts["transitions"], counts["paths"],
                          shell.run("gdlz solve --json " + name).json()["values"]};
  };
  for (const std::string target : {"kif", "infix", "gdlz"}) {
    CAPTURE(game, target);
    REQUIRE(shell.run(fmt::format("gdlz translate {} --to {} --output copy", game, target)).exit == 0);
    CHECK(summary_of("./copy") == summary_of(game));
  }
}

TEST_CASE("names that the other notation would misread survive a conversion") {
  const SourcePtr rules = text(R"((role p) (init (at a.b)) (plus 1 1 7) (legal p it's) (goal p 100)
    (<= (legal p (go ?x-y ?z)) (true (at ?x-y)) (plus 1 1 ?z) (not (less 1 2))))");
  const auto model = kif::load(text(kif::rewritten_in(Notation::Infix, rules)));
  CHECK(legal_of(*model, model->initial(), 0) == std::set<std::string>{"go('a.b',7)", "'it''s'"});
}
