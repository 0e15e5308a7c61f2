#include "program.hpp"

using namespace gdlz::test;
using nlohmann::json;

namespace {

// Chance is the first role. The caller wins on a match, and two faces of three are heads.
const std::string coin_kif = R"((role random) (role caller) (role bank) (init open)
(face 1 heads) (face 2 heads) (face 3 tails)
(<= (legal random (toss ?n)) (face ?n ?side)) (<= (legal caller (call ?side)) (face ?n ?side)) (legal bank wait)
(<= (next hit) (does random (toss ?n)) (does caller (call ?side)) (face ?n ?side))
(<= terminal (not (true open)))
(<= (goal caller 100) (true hit)) (<= (goal caller 0) (not (true hit)))
(<= (goal bank 0) (true hit)) (<= (goal bank 100) (not (true hit))))";

const std::string bare_die =
    "agents A, B; chance Die; vars x; actions roll(f), noop; initial <-> x = 0; terminal <-> x > 0;"
    "forall r in agents: legal(noop^r); forall f in 1..6: legal(roll^Die(f)) & (does(roll^Die(f)) -> x' = "
    "f);";

}  // namespace

TEST_CASE("chance is no agent, and has a place in lists only as a role of KIF") {
  const Shell shell;
  shell.write("coin.kif", coin_kif);
  const json solved = shell.run("gdlz solve coin.kif --json").json();
  CHECK(solved["agents"] == json::array({"random", "caller", "bank"}));
  CHECK(solved["exact_values"] == json::array({"0", "200/3", "100/3"}));
  CHECK(solved["best"][1] == json::array({"(call heads)"}));
  CHECK(solved["winner"].is_null());
  const json replayed = shell.run("gdlz replay coin.kif --moves '(toss 3), (call tails)' --json").json();
  CHECK(replayed["stages"][1]["rewards"] == json::array({0, 100, 0}));
  const json thrown = shell.run("gdlz replay cliff --set top=1 --moves 'climb, roll(1)' --json").json();
  CHECK(thrown["agents"] == json::array({"Ada", "Ben"}));
  CHECK(thrown["movers"] == json::array({"Ada", "Ben", "Die"}));
  CHECK(thrown["stages"][1]["rewards"] == json::array({100, 0}));
  CHECK(shell.run("gdlz playouts cliff --count 10 --json").json()["mean_rewards"].size() == 2);
  CHECK(shell.run("gdlz explore shut_the_box --set tiles=4 --json").json()["well_formed"] == true);
  CHECK(shell.run("gdlz verify coin.kif 'forall r in agents: terminal -> (wins(r) <-> !wins(-r))'").exit ==
        0);
  CHECK(shell.run("gdlz verify cliff 'initial -> can_force(Ada, eventually wins(Ada))'").exit == 1);
  CHECK(shell.run("gdlz verify cliff 'initial -> can_force({Ada, Die}, eventually wins(Ada))'").exit == 0);
}

TEST_CASE("chance cannot be paid, win or be an opponent, and its word is not reserved") {
  const auto error_with = [](const std::string& more) { return error_of([&] { game_of(bare_die + more); }); };
  CHECK_HAS(error_with("reward(Die) = 1;"), "chance has no reward");
  CHECK_HAS(error_with("forall r in {A, Die}: wins(r) <-> x = 6;"), "chance cannot win");
  CHECK_HAS(error_with("wins(-Die) <-> x = 6;"), "chance is no agent");
  CHECK_HAS(error_with("chance A;"), "declared twice");
  CHECK(error_with("props chance, luck; next chance <-> luck; chance -> next luck; claim chance or true;") ==
        "no error");
}

TEST_CASE("players take the agents' seats, and dice stay fair in any hands") {
  const Shell shell;
  shell.write("coin.kif", coin_kif);
  std::set<std::string> matches;
  for (int seed = 0; seed < 12; ++seed) {
    const std::string players = seed % 2 == 0 ? "solver,random" : "mcts,solver,random";
    const std::string command =
        fmt::format("gdlz play coin.kif --players {} --seed {} --json", players, seed);
    matches.insert(shell.run(command).json()["moves"].get<std::string>());
  }
  CHECK(matches == std::set<std::string>{"(toss 1), (call heads), wait", "(toss 2), (call heads), wait",
                                         "(toss 3), (call heads), wait"});
  CHECK_HAS(shell.run("echo 'toss 3' | gdlz play coin.kif --players human,solver,solver").out, "bank wins");
}

TEST_CASE("translations keep chance, and with it the expected values") {
  const Shell shell;
  shell.write("coin.kif", coin_kif);
  const auto values = [&](const std::string& game) {
    return shell.run("gdlz solve --json " + game).json()["exact_values"];
  };
  shell.run("gdlz translate coin.kif --to gdlz -o coin.gdlz");
  CHECK(values("coin.gdlz") == json::array({"200/3", "100/3"}));
  const json own = values("cliff --set top=4");
  REQUIRE(own.is_array());
  shell.run(
      "gdlz translate cliff --set top=4 --to kif -o cliff.kif; gdlz translate cliff --set top=4 -o gdl.gdlz");
  CHECK(values("cliff.kif") == json::array({own[0], own[1], "0"}));
  CHECK(values("gdl.gdlz") == own);
  const json along =
      shell.run("gdlz translate coin.kif --moves '(toss 3), (call tails)' --json -o path.gdlz").json();
  CHECK(shell.run("gdlz replay path.gdlz --moves '" + along["moves"].get<std::string>() + "'").exit == 0);

  shell.write("paid.gdlz", bare_die + "reward(A) = x * x - 10;");
  CHECK_HAS(shell.run("gdlz translate paid.gdlz --to kif -o paid.kif").err, "may differ");
  CHECK(values("paid.gdlz") == json::array({"31/6", "50"}));
  // The least reward, -10, becomes the goal 0.
  CHECK(values("paid.kif") == json::array({"91/6", "60", "0"}));
  shell.write("two.gdlz", bare_die + "chance Other; legal(noop^Other);");
  CHECK_HAS(shell.run("gdlz translate two.gdlz --to kif").err, "one role for chance");
}

TEST_CASE("solve sweeps expected values, and refuses what has no answer") {
  const Shell shell;
  const json rows =
      shell.run("gdlz solve shut_the_box --sweep tiles=1..2 --plot box.svg --json").json()["rows"];
  // Two tiles are shut by a 3 alone, since no throw is a 1.
  CHECK(rows[0]["exact_values"] == json::array({"0"}));
  CHECK(rows[1]["exact_values"] == json::array({"50/9"}));
  CHECK_HAS(shell.read("box.svg"), "value for Player");
  CHECK_HAS(shell.run("gdlz solve cliff --method pattern").err, "for games without chance");
  CHECK_HAS(shell.run("gdlz solve shut_the_box --mixed").err, "has 1 agent");
  shell.write("paid.gdlz", bare_die + "reward(A) = x;");
  const Outcome varying = shell.run("gdlz solve paid.gdlz --mixed");
  CHECK(varying.exit == 2);
  CHECK_HAS(varying.err, "not constant");
  CHECK_HAS(varying.err, "it is 56 after: noop, noop, roll(6)");
}
