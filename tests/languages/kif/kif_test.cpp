#include "gdlz/languages/kif/kif.hpp"

#include "gdlz/analysis/check/verification.hpp"
#include "gdlz/analysis/solve/solution.hpp"
#include "gdlz/analysis/translate/translation.hpp"
#include "gdlz/play/players/playouts.hpp"
#include "generator.hpp"
#include "program.hpp"

using namespace gdlz;
using namespace gdlz::test;
using kif::Evaluation;

namespace {

Game kif_game(const std::string& rules, Evaluation evaluation = Evaluation::Ground) {
  return with_formulas(kif::load(text(rules), {evaluation}));
}
std::string rulesheet(const std::string& name) {
  return read_file(project_file("games/" + name + ".kif"))->text;
}

std::set<std::string> legal_at_end(const Game& game, const std::string& moves) {
  std::set<std::string> actions;
  for (const Action& action : game.model().legal_actions(path_of(game, moves).last_state(), 0).members())
    actions.insert(action.str(game.model().signature()));
  return actions;
}

std::vector<bool> who_can_win(const Model& model) {
  const StateGraph graph(Path(model), {});
  std::vector<bool> wins(model.agents());
  for (Agent agent = 0; agent < model.agents(); ++agent)
    wins[agent] = forced_wins(graph, agent)[graph.root()];
  return wins;
}

}  // namespace

TEST_CASE("mutual recursion has its least model, in any rule order") {
  const Evaluation evaluation = GENERATE(Evaluation::Direct, Evaluation::Ground);
  std::vector<std::string> rules{"(<= (edge ?x ?y) (link ?y ?x))", "(<= (legal p (go ?x ?y)) (link ?x ?y))",
                                 "(<= (link ?x ?y) (edge ?x ?y))", "(edge a b)"};
  do {
    CHECK(legal_at_end(kif_game("(role p)" + rules[0] + rules[1] + rules[2] + rules[3], evaluation), "") ==
          std::set<std::string>{"(go a b)", "(go b a)"});
  } while (std::ranges::next_permutation(rules).found);
  const Game loop = kif_game(
      "(role p) (init on) (legal p wait) (<= u v) (<= v u) (<= u (true on)) (<= (legal p u) u) (<= (legal p "
      "v) v)",
      evaluation);
  CHECK(legal_at_end(loop, "").size() == 3);
  CHECK(legal_at_end(loop, "wait") == std::set<std::string>{"wait"});
}

TEST_CASE(
    "brackets around a name, a rule without a body, case and the order of literals make no difference") {
  const Game game = kif_game(
      "(ROLE P) (init (alive)) (<= (goal p 100)) (n 1) (n 2)"
      "(<= (legal p (Go ?X)) (or (distinct ?x 1) (not (true alive))) (n ?x)) (<= (terminal) (not (true "
      "alive)))",
      GENERATE(Evaluation::Direct, Evaluation::Ground));
  CHECK(legal_at_end(game, "") == std::set<std::string>{"(go 2)"});
  CHECK(game.model().winners(path_of(game, "(GO 2)").last_state()).size() == 1);
  CHECK(counts_of(game.model()) == "2 1 1 1");
}

TEST_CASE("faults in a rulesheet give their place") {
  const auto fault_in = [](const std::string& rules) {
    return error_of([&] { kif_game("(role p)\n" + rules); });
  };
  CHECK_HAS(fault_in("(<= (legal p ?m) (not (q ?m)))"),
            "text:2:14: error: this rule is unsafe: nothing binds ?m");
  CHECK_HAS(fault_in("(<= (a ?x) (or (b ?x) c))"), "nothing binds ?x");
  CHECK_HAS(fault_in("(<= a (not b)) (<= b a)"), "text:2:12: error: 'b' depends on its own negation");
  CHECK_HAS(fault_in("(<= (true a) b)"), "text:2:5: error: 'true' can stand only");
  CHECK_HAS(fault_in("(<= moved (does p a)) (<= terminal moved)"),
            "text:2:36: error: 'terminal' cannot depend on 'does'");
  CHECK_HAS(fault_in("(a (b)"), "text:2:1: error: this '(' is never closed");
  CHECK_HAS(fault_in(std::string(1'000'000, '(')), "limit");
}

TEST_CASE("clashing arities, and a move that 'input' leaves out, are warnings") {
  std::string shown;
  const Game game(kif::load(text("(role p) (q 1)\n(q 1 2) (input p a) (legal p b)"),
                            {GENERATE(Evaluation::Direct, Evaluation::Ground),
                             native::best_processor(),
                             {},
                             [&](const Diagnostic& warning) { shown += render(warning); }}));
  CHECK(path_of(game, "b").length() == 1);
  CHECK_HAS(shown, "text:2:1: warning: 'q' has 2 arguments here, but 1 on line 1");
  CHECK_HAS(shown, "b is legal for p, but 'input' leaves it out");
}

TEST_CASE("a missing goal, two goals or no move is reported with the path to it") {
  const Evaluation evaluation = GENERATE(Evaluation::Direct, Evaluation::Ground);
  const std::string walk =
      "(role p) (init (at 0)) (<= (legal p (go 1)) (true (at 0))) (<= (legal p (go 2)) (true (at 1))) (<= "
      "(next (at ?n)) (does p (go ?n)))";
  for (const auto& [rest, cause] : std::map<std::string, std::string>{
           {"(<= terminal (true (at 2)))", "p has no goal"},
           {"(<= terminal (true (at 2))) (goal p 1) (goal p 2)", "p has 2 goals"},
           {"", "p has no legal action"}}) {
    const Game game = kif_game(walk + rest, evaluation);
    for (const std::string& shown : {error_of([&] { run_playouts(game.model(), {.count = 10}); }),
                                     error_of([&] { require_playable(game.model(), {}); })}) {
      CHECK_HAS(shown, cause);
      CHECK_HAS(shown, "(go 1); (go 2)");
    }
  }
}

TEST_CASE("the role 'random' is chance, and needs no goal") {
  const Game game = kif_game(
      "(role random) (role p) (legal random heads) (legal random tails) (legal p wait) (goal p 100)"
      "(<= (next (shows ?side)) (does random ?side)) (<= terminal (true (shows ?side)))"
      "(<= (goal random 100) (true (shows heads)))",
      GENERATE(Evaluation::Direct, Evaluation::Ground));
  const Model& model = game.model();
  CHECK(model.signature().chance == std::set<Agent>{0});
  CHECK(model.rewards(path_of(game, "tails, wait").last_state()) == std::vector<Integer>{0, 100});
  CHECK(model.rewards(path_of(game, "heads, wait").last_state()) == std::vector<Integer>{100, 100});
  CHECK(model.winners(path_of(game, "heads, wait").last_state()) == std::vector<Agent>{1});
  CHECK(run_playouts(model, {.count = 50}).tally.ended == 50);
}

TEST_CASE("a relation that cannot be listed is asked for goal-directed") {
  const Game game = kif_game(
      "(role p) (item a) (item b) (list nil) (<= (list (cons ?x ?rest)) (item ?x) (list ?rest)) (init (has "
      "nil))"
      "(<= (legal p (push ?x)) (true (has ?l)) (item ?x) (list (cons ?x ?l)))"
      "(<= (next (has (cons ?x ?l))) (does p (push ?x)) (true (has ?l)))",
      Evaluation::Direct);
  CHECK(game.model().state_text(path_of(game, "(push a); (push b)").last_state()) ==
        "(has (cons b (cons a nil)))");
}

TEST_CASE("formulas speak of KIF facts and moves") {
  Game game = kif_game(rulesheet("bridges"), GENERATE(Evaluation::Direct, Evaluation::Ground));
  const Path path = path_of(game, "(claim 2 2), wait; claim(1, 1)");
  CHECK(truth(game, "cell(2, 2, north)", path) == "FTT");
  CHECK(truth(game, "exists r in agents, i in 1..3: does(claim^r(i, 4 - i)) & control(r)", path) == "TFF");
  CHECK_HAS(error_of([&] { truth(game, "cell(2, 2, nroth)", path); }), "did you mean 'north'?");
  CHECK_HAS(error_of([&] { truth(game, "cell(2, 2)", path); }), "(cell ? ? ?)");
  // Nash's argument: the first player wins, and there are no draws.
  CHECK(holds_everywhere(
      game,
      "(initial -> can_force(north, eventually wins(north))) & (terminal -> wins(north) | wins(west))"));
}

TEST_CASE("each bundled game has the same graph and winner in KIF") {
  for (const std::string& name : gdlz_games) {
    CAPTURE(name);
    const Game game = bundled(name);
    std::string warnings;
    const auto kif = kif::load(text(write_kif(game.model(), {}, {})),
                               {.warn = [&](const Diagnostic& warning) { warnings += render(warning); }});
    CHECK(counts_of(*kif) == counts_of(game.model()));
    CHECK(who_can_win(*kif) == who_can_win(game.model()));
    require_playable(*kif, {});
    CHECK(warnings.empty());
  }
}

TEST_CASE("random games have the same graph and winner in KIF, grounded or not") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const std::string rules = Generator(seed).game(true);
    CAPTURE(rules);
    const Game game = game_of(rules);
    const Game kif =
        kif_game(write_kif(game.model(), {}, {}), seed % 2 == 0 ? Evaluation::Direct : Evaluation::Ground);
    REQUIRE(counts_of(kif.model()) == counts_of(game.model()));
    REQUIRE(who_can_win(kif.model()) == who_can_win(game.model()));
  }
}

TEST_CASE("a KIF game has the same graph and winner in GDLZ") {
  const Game kif = kif_game(rulesheet(GENERATE("bridges", "lowest_bid")));
  const Game gdlz = game_of(write_gdlz(kif.model()));
  CHECK(counts_of(gdlz.model()) == counts_of(kif.model()));
  CHECK(who_can_win(gdlz.model()) == who_can_win(kif.model()));
}

TEST_CASE("every command takes a KIF game") {
  for (const char* command :
       {"play bridges --players random", "replay bridges --moves '(claim 1 1)'",
        "check bridges initial --moves ''", "size bridges", "translate bridges --formula 'cell(1, 1, west)'",
        "explore lowest_bid", "verify bridges", "solve lowest_bid", "playouts bridges --count 9",
        "lint bridges lowest_bid"}) {
    const Outcome outcome = run(fmt::format("gdlz {} --json", command));
    CAPTURE(command, outcome.err);
    CHECK(outcome.exit == 0);
    CHECK(outcome.err.empty());
  }
}

TEST_CASE("what is valid GDL but seldom meant draws a warning") {
  const auto warnings_for = [](const std::string& sentence) {
    std::string all;
    kif::load(text("(role p) (init on) (legal p go) " + sentence),
              {.warn = [&](const Diagnostic& warning) { all += render(warning); }});
    return all;
  };
  CHECK(warnings_for("(<= (goal p 100) (true on)) (<= terminal (true on))").empty());
  CHECK_HAS(warnings_for("(<- terminal (true on))"), "1:33: warning: '<-' is only a name");
  CHECK_HAS(warnings_for("(goal p 150)"), "not in 0..100");
  CHECK_HAS(warnings_for("(legal q go)"), "'q' is no role");
  CHECK_HAS(warnings_for("(<= terminal (true no))"), "never true");
}

TEST_CASE("a helper may leave its arguments to its callers, under 'not' and through other helpers") {
  const std::string rules =
      "(role p) (n 1) (n 2) (n 3) (init (wet 2)) (<= (dry ?x) (not (true (wet ?x)))) (<= (safe ?x) (dry ?x) "
      "(distinct ?x 3))"
      "(<= (legal p (go ?x)) (safe ?x) (n ?x)) (<= (legal p (mop ?x)) (n ?x) (not (dry ?x)))";
  CHECK(legal_at_end(kif_game(rules, GENERATE(Evaluation::Direct, Evaluation::Ground)), "") ==
        std::set<std::string>{"(go 1)", "(mop 2)"});
  CHECK_HAS(error_of([&] { kif_game(rules + "(<= (legal p (jump ?y)) (dry ?y))"); }),
            "error: this rule is unsafe: nothing binds ?x");
}

TEST_CASE("a keyword with other arguments is the author's own relation, if it is both given and read") {
  CHECK(legal_at_end(kif_game("(role p) (goal a b c) (<= (legal p ?m) (goal ?m b c))"), "") ==
        std::set<std::string>{"a"});
  CHECK_HAS(error_of([] { kif_game("(role p) (<= (next at 1) (true go))"); }),
            "error: 'next' takes 1 argument, not 2");
}

TEST_CASE("lint names the keyword that has no rule, and the helper that reads a move") {
  const Shell shell;
  shell.write("a.kif", "(role p) (legal p go) (goal p 1) (<= terminl (true x)) (next x)");
  CHECK_HAS(shell.run("gdlz lint a.kif").err, "no rule gives 'terminal'");
  shell.write("b.kif",
              "(role p)\n(<= moved (does p go))\n(<= tired moved) (<= done tired) (<= terminal done)");
  CHECK_HAS(shell.run("gdlz lint b.kif").err, "b.kif:2:11: note: it does so through the rule for 'moved'");
}
