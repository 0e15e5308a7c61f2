#include "gdlz/languages/goals/playing.hpp"

#include "gdlz/analysis/translate/translation.hpp"
#include "gdlz/languages/goals/scoring.hpp"
#include "gdlz/languages/registry/registry.hpp"
#include "program.hpp"
#include "random_game.hpp"
#include "random_goal.hpp"

using namespace gdlz;
using namespace gdlz::goals;
using namespace gdlz::test;

namespace {

// It has a RandomGame's names, but its matches are long, and each move changes little.
const std::string long_game = R"(agents A; set colour = {red, blue}; set warm = {red, pink};
  props p, cell(0..2), owns(agents, colour); vars x, y, t, heap[1..2]; actions flip(k);
  initial <-> cell(1) & <<1, 0, 0, 0, 2>>; terminal <-> t = 16; wins(A) <-> p; t' = t + 1;
  forall k in 0..9: legal(flip^A(k)) <-> true;
  forall i in cell: next cell(i) <-> (cell(i) <-> !does(flip^A(i)));
  next p <-> (p <-> !does(flip^A(3)) & !does(flip^A(4)));
  next owns(A, red) <-> (owns(A, red) <-> !does(flip^A(5)) & !does(flip^A(0)));
  next owns(A, blue) <-> (owns(A, blue) <-> !does(flip^A(6)) & !does(flip^A(3)));
  does(flip^A(7)) -> x' = (x + 2) % 4 - 1;
  does(flip^A(8)) -> y' = 1 - y & heap[2]' = (heap[2] + 3) % 5 - 1;)";

// A game as any other language gives it.
class WithoutRules final : public Model {
 public:
  explicit WithoutRules(std::shared_ptr<const Model> game)
      : Model(std::shared_ptr<Formulas>(game, &game->formulas())), game_(std::move(game)) {}

  const State& initial() const override { return game_->initial(); }
  bool terminal(View state) const override { return game_->terminal(state); }
  bool wins(View state, Agent agent) const override { return game_->wins(state, agent); }
  Integer reward(View state, Agent agent) const override { return game_->reward(state, agent); }
  void legal(View state, Agent agent, ActionSet& actions) const override {
    game_->legal(state, agent, actions);
  }
  State update(View state, View move) const override { return game_->update(state, move); }

 private:
  std::shared_ptr<const Model> game_;
};

// As rules, as those rules printed and read again, and beside a game that has none.
std::vector<Game> lowerings_of(const Goal& goal, const std::string& rules, const Game& alone) {
  std::vector<Game> games;
  games.push_back(played_for(goal, [&](const Amendment& amend) {
    return load_game(make_source("game.gdlz", rules), {.use = Use::FewStates, .amend = amend});
  }));
  if (games[0].model().rules() == nullptr) return games;
  games.push_back(
      load_game(make_source("printed.gdlz", write_gdlz(games[0].model())), {.use = Use::FewStates}));
  games.push_back(played_for(goal, [&](const Amendment& /*amend*/) {
    return Game(std::make_shared<WithoutRules>(alone.shared_model()), {}, {}, {});
  }));
  return games;
}

// Plays at random to the end, and scores the same moves as a trace of the game alone.
Integer checked_reward(const Goal& goal, const Game& alone, const Model& played, Random& random) {
  const Path path = random_path(played, random);
  const Path trace = path_of(alone, path.text());
  CAPTURE(path.text());
  const Report report = score(goal, *world_of_path(trace));
  REQUIRE((report.ended_by_terminal || alone.model().terminal(trace.last_state())));
  REQUIRE(report.last == path.length());
  const bool has_fractions = goal.score.has(
      [](const Form& form) { return form.operation == Kind::Divide || !form.number.is_whole(); });
  const Integer expected = (report.score * Rational(has_fractions ? 1000 : 1)).floor();
  REQUIRE(played.reward(path.last_state(), 0) == (goal.minimizes ? -expected : expected));
  return expected;
}

}  // namespace

TEST_CASE("on random games, goals and paths, the score of the trace is the reward of the lowered game") {
  int with_rules = 0;
  std::set<Integer> rewards;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    RandomGame maker(seed);
    const std::string rules = seed % 3 == 0 ? maker.text() : long_game;
    const std::string written = random_goal(maker.random);
    CAPTURE(seed, written, rules);
    const Goal goal = read_goals(text(written)).at(0);
    const Game alone = game_of(rules);
    const std::vector<Game> games = lowerings_of(goal, rules, alone);
    with_rules += games.size() > 1 ? 1 : 0;
    for (std::size_t way = 0; way < games.size(); ++way) {
      CAPTURE(way);
      for (int match = 0; match < 6; ++match)
        rewards.insert(checked_reward(goal, alone, games[way].model(), maker.random));
    }
  }
  CHECK(with_rules > 70);
  CHECK(rewards.size() > 50);
}

TEST_CASE("a game under a goal is printed, translated, sized and proved") {
  const Shell shell;
  // The first player can empty both heaps at one stroke each only if the second helps.
  shell.write("sweeps.pddl", R"((define (game g) (:constraints (preference sweep (exists (?h - heap)
      (then (once (> (heap ?h) 1)) (once (= (heap ?h) 0)))))) (:scoring (* 10 (count sweep)))))");
  const std::string under = " nim --goal sweeps.pddl ";
  REQUIRE(shell.run("gdlz lower sweeps.pddl --on nim --rules > made.gdlz").err.empty());
  REQUIRE(shell.run("gdlz translate" + under + "--to kif > made.kif").exit == 0);
  const nlohmann::json paths = shell.run("gdlz explore nim --json").json().at("paths");
  for (const std::string& game : {under, std::string(" made.gdlz "), std::string(" made.kif ")}) {
    CAPTURE(game);
    CHECK(shell.run("gdlz explore" + game + "--json").json().at("paths") == paths);
  }
  for (const std::string& game : {under, std::string(" made.gdlz ")}) {
    CAPTURE(game);
    CHECK(shell.run("gdlz solve" + game + "--json").json().at("values").at(0) == 10);
    CHECK(shell.run("gdlz verify" + game + "'score <= 20 & next score >= 0'").exit == 0);
    CHECK(shell.run("gdlz verify" + game + "'score < 20'").exit == 1);
    CHECK(shell.run("gdlz prove" + game + "'score >= 0'").exit == 0);
  }
  CHECK(shell.run("gdlz size" + under + "--json").json().contains("dsl"));
}

TEST_CASE("a count that needs unbounded memory is refused by name, and can still be played") {
  const Shell shell;
  shell.write("rounds.pddl", R"((define (game g) (:constraints (preference falls (forall (?h - heap)
      (then (once (> (heap ?h) 0)) (once (= (heap ?h) 0)))))) (:scoring (count-total falls))))");
  const Outcome refused = shell.run("gdlz lower rounds.pddl --on nim --rules");
  CHECK(refused.exit == 2);
  CHECK_HAS(refused.err, "'count-total' of a preference under its own 'forall' needs unbounded memory");
  // With one stick in each heap, the round covers all three states.
  CHECK(shell.run("gdlz solve nim --set sizes=1,1 --goal rounds.pddl --json").json().at("values").at(0) == 3);
}
