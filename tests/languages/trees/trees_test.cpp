#include "gdlz/kernel/logic/simplifier.hpp"
#include "gdlz/languages/trees/run.hpp"
#include "program.hpp"

using namespace gdlz;
using namespace gdlz::test;
using namespace gdlz::trees;

namespace {

const std::string makers =
    "make_x : 1 -o x. make_y : 1 -o y. use_y : y -o z. swap : x -o y. back : y -o x. spend : x -o 1.\n";

Run run_of(const std::string& tree, const std::string& start = "1") {
  const Spec spec = read_spec(text(makers + "start " + start + ".\ntree main = " + tree + "."));
  return run(spec, read_call(spec, nullptr), {.max_states = 100'000});
}

std::string type_of_tree(const std::string& tree) {
  const Spec spec = read_spec(text(makers + "tree main = " + tree + "."));
  Diagnostics mismatches;
  return type_of(spec, read_call(spec, nullptr), mismatches)->str();
}

using Counts = std::map<std::string, Word>;

}  // namespace

TEST_CASE("a failed branch or round leaves no trace, and a condition takes nothing") {
  CHECK(run_of("Sel{Seq{make_x; use_y} + make_y}").state == Counts{{"y", 1}});
  CHECK(run_of("Repeat{Seq{spend; spend; make_y}}", "x^5").state == Counts{{"x", 1}, {"y", 2}});
  CHECK(run_of("?x * x. make_y", "x, x").state == Counts{{"x", 2}, {"y", 1}});
  CHECK_HAS(render(run_of("Seq{make_x; use_y}").cause.at(0)), "text:3:25: error: use_y fails: it lacks y");
}

TEST_CASE("a Repeat that cannot end is reported, and one that only seems so is not") {
  for (const char* tree : {"Repeat{Seq{}}", "Repeat{make_x}", "Repeat{Sel{swap + back}}",
                           "Par{Repeat{make_y} || Repeat{use_y}}"})
    CHECK(run_of(tree, "x").outcome == Run::Outcome::Endless);
  // The stock of y grows until the first branch takes over and uses up x.
  CHECK(run_of("Repeat{?x. Sel{?y^40. spend + make_y}}", "x").state == Counts{{"y", 40}});
}

TEST_CASE("Par takes turns from the left, waits, and says who waits for what") {
  CHECK(run_of("Par{Seq{use_y; make_x} || Seq{make_x; make_y; make_y}}").moves ==
        "make_x; make_y; use_y; make_y; make_x");
  const Run stuck = run_of("Par{use_y || Seq{make_x; spend; spend}}");
  CHECK(stuck.outcome == Run::Outcome::Failure);
  CHECK(stuck.cause.size() == 3);
  CHECK_HAS(render(stuck.cause.at(1)) + render(stuck.cause.at(2)), "Seq waits at spend for x");
}

TEST_CASE("Theorem 6.3 fails with selectors: the type offers a branch that no run takes") {
  const std::string tree = "Seq{Sel{make_x + make_y}; use_y}";
  CHECK(type_of_tree(tree) == "((1 -o (x * (y -o z))) & (1 -o (y * (y -o z))))");
  CHECK(run_of(tree).outcome == Run::Outcome::Failure);
  CHECK(run_of("Sel{Seq{make_x; use_y} + Seq{make_y; use_y}}").state == Counts{{"z", 1}});
  CHECK(type_of_tree("Sel{spend + Seq{}}") == "((x -o 1) & 1)");
  CHECK(run_of("Sel{spend + Seq{}}", "x").state.empty());
  CHECK_HAS(error_of([] { type_of_tree("Repeat{spend}"); }), "Repeat has no type");
}

TEST_CASE("a declared type that is not met names the node") {
  Diagnostics mismatches;
  check_declared_types(
      read_spec(text(
          makers +
          "tree a : x -o y * (y -o z) = Seq{swap; use_y}.\ntree b : x -o y * (y -o z) = Seq{swap; back}.")),
      mismatches);
  CHECK(mismatches.size() == 1);
  CHECK_HAS(render(mismatches.at(0)),
            "text:3:40: error: 'b' does not have its declared type: they part at back");
}

TEST_CASE("faults in a BTL file give their place") {
  const auto fault_in = [](const std::string& rest) {
    return error_of([&] { read_spec(text(makers + rest)); });
  };
  CHECK_HAS(fault_in("tree a = spnd."), "did you mean 'spend'?");
  CHECK_HAS(fault_in("tree a = b. tree b = Seq{a}."), "calls itself");
  CHECK_HAS(fault_in("go(A) : at(A) -o at(B)."), "text:2:21: error: 'B' is no parameter");
  CHECK_HAS(fault_in("domain d = {p}. go(A : d) : 1 -o 1. tree a = go(q)."), "not in the domain");
}

TEST_CASE("a run is a path of the world's model, in which plans are found and claims verified") {
  const Shell shell;
  REQUIRE(shell.run("gdlz tree run handover --save run.path").exit == 0);
  CHECK(shell.run("gdlz check handover 'eventually (!locked & at(bob, gate))' --path run.path").exit == 0);
  CHECK(shell
            .run("gdlz verify handover 'has_key[ann] + has_key[bob] = 1 & (does(unlock^agent(bob)) -> "
                 "has_key(bob))'")
            .exit == 0);
  CHECK(shell.run("gdlz tree plan handover --reach '!locked' --json").json().at("tree") ==
        "Seq{move(ann, hall, gate); unlock(ann)}");
  CHECK(shell.run("gdlz tree plan doors --reach 'door_locked > 0'").exit == 1);
}

TEST_CASE("a product of atoms, as a formula, asks for all its copies") {
  const Shell shell;
  shell.write("mint", "strike : 1 -o coin. buy : coin^2 -o bread. start coin.");
  const auto plan = [&](const std::string& goal) {
    return shell.run("gdlz tree plan mint --json --reach '" + goal + "'").json().at("moves");
  };
  CHECK(plan("coin * coin") == "strike");
  CHECK(plan("coin^2 * 1 * coin") == "strike; strike");
  CHECK(plan("coin * coin > 0") == "");
  shell.write("fed", "(define (game g) (:constraints (preference p (at-end (bread)))) (:scoring (count p)))");
  CHECK(shell.run("gdlz score fed --on mint --moves 'strike; buy' --json").json().at("score") == 1);
}

TEST_CASE("a rule's variables are matched against the state, in each of the paper's spellings") {
  const std::string rule =
      GENERATE(as<std::string>(), "pair : left(X) * right(X) -o both(X).",
               "pair : X. left(X) ⊗ right(X) ⊸ both(X) ⊗ 𝟙.", "pair : ∀X. left(X) * right(X) -o both(X).");
  const Spec spec = read_spec(text(rule + R"( start {left(a), left(b), right(b), left(c), right(c), right(d)}.
      tree main = Par{Repeat{pair} ∥ Seq{}}.)"));
  const Run done = run(spec, read_call(spec, nullptr), {});
  CHECK(done.state == Counts{{"both(b)", 1}, {"both(c)", 1}, {"left(a)", 1}, {"right(d)", 1}});
  CHECK(done.moves == "pair(b); pair(c)");
}

TEST_CASE("a constant that only --tree names belongs to the world") {
  const Shell shell;
  shell.write("paint.btl", "paint(C) : 1 -o painted(C). tree main = paint(red).");
  REQUIRE(shell.run("gdlz tree run paint.btl --tree 'paint(teal)' --save run.path").exit == 0);
  CHECK(shell.run("gdlz check paint.btl 'F painted(teal)' --tree 'paint(teal)' --path run.path").exit == 0);
  CHECK(shell.run("gdlz tree plan paint.btl --tree 'paint(teal)' --reach 'painted(teal)'").exit == 0);
}

TEST_CASE("in a world without end, a goal that cannot be reached has no plan") {
  const Shell shell;
  shell.write("mint.btl", "strike : die -o die * coin^2. buy : coin^4 * stock -o bread. start die, stock.");
  for (const auto& [goal, exit] : std::map<std::string, int>{
           {"bread^2", 1}, {"coin = 7", 1}, {"bread & stock", 1}, {"coin = 6 & bread", 0}}) {
    CAPTURE(goal);
    CHECK(shell.run("gdlz tree plan mint.btl --reach '" + goal + "'").exit == exit);
  }
}

TEST_CASE("covering rules out no goal that a search reaches, and is exact for a goal of lower bounds") {
  Random random(11);
  const auto product = [&] {
    std::string atoms = "1";
    for (std::uint64_t left = random.below(3); left > 0; --left)
      atoms += fmt::format(" * {}^{}", "abc"[random.below(3)], 1 + random.below(2));
    return atoms;
  };
  int ruled_out = 0;
  for (int round = 0; round < 100; ++round) {
    std::string rules = "idle : a * b * c -o a * b * c. start a, " + product() + ".";
    for (int rule = 0; rule < 3; ++rule) {
      const std::string inputs = product();
      rules += fmt::format(" r{} : {} -o {}.", rule, inputs, product());
    }
    Game game = with_formulas(model_of(read_spec(text(rules))));
    const Model& world = game.model();
    std::set<State> reached{world.initial()};
    for (int depth = 0; depth < 12; ++depth) {
      for (const State& state : std::set(reached)) {
        for (std::size_t move = 0; move < world.legal_actions(state, 0).boxes().size(); ++move)
          reached.insert(world.update(state, world.move_number(state, move)));
      }
    }
    for (const std::string goal : {"b >= 2 & c >= 1", "a = 0 & b = 1", "c = 3"}) {
      Expr formula = Simplifier(world.formulas()).simplify(game.read_formula(text(goal)));
      const bool is_reached = std::ranges::any_of(
          reached, [holds = world.predicate(formula)](const State& state) { return holds({state}); });
      const bool may = may_reach(world, formula, {});
      CAPTURE(rules, goal);
      REQUIRE((goal.starts_with("b >=") ? may == is_reached : may || !is_reached));
      ruled_out += may ? 0 : 1;
    }
  }
  CHECK(ruled_out > 50);
}

TEST_CASE("another engine is refused where there is only the direct one") {
  CHECK(test::run("gdlz explore doors --engine direct").exit == 0);
  for (const std::string game : {"doors", "workshop"}) {
    const Outcome refused = test::run("gdlz explore " + game + " --engine interpreter");
    CHECK(refused.exit == 2);
    CHECK_HAS(refused.err, "engine");
  }
}
