// Patterns against plain search, on seeded random heap games.
#include <fmt/format.h>

#include "gdlz/analysis/patterns/theory.hpp"
#include "gdlz/analysis/solve/solution.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

class HeapGames {
 public:
  explicit HeapGames(std::uint64_t seed) : random_(seed) {}

  // In a move, $ is a small number, @ a threshold that small tables never reach, and r the mover.
  std::string next() {
    const bool has_mover = random_.below(3) == 0;
    const bool has_two = random_.below(3) > 0;
    std::string text =
        fmt::format("agents L, R; vars x, y, count; actions a(s), b(s), c(s), rest; {}",
                    has_mover ? "vars mover; define turn(r) := mover = [r = R]; " : "props turn(agents); ");
    text += fmt::format("initial <-> {} & x = {} & y = {} & count = 0;", has_mover ? "mover = 0" : "turn(L)",
                        has_two ? 66 + random_.below(6) : 300 + random_.below(9),
                        has_two ? pick({"3", "9", "67"}) : "0");
    text += "forall r in agents: legal(rest^r) <-> !turn(r);";
    const std::string keeps =
        pick({"false", "false", "false", "false", "false", "(exists r in agents: does(a^r(2)))"});
    text += has_mover ? fmt::format("!{} -> mover' = 1 - mover;", keeps)
                      : fmt::format("forall r in agents: !{} -> (next turn(r) <-> turn(-r));", keeps);
    for (const char* action : {"a", "b", "c"}) {
      if (action[0] == 'c' && random_.below(2) == 0) continue;
      const auto [guard, effect] = move(has_two && action[0] != 'a');
      text += fmt::format(
          "forall r in agents, s in int: legal({0}^r(s)) <-> turn(r) & s >= 1 & {1}; forall r in agents, s "
          "in int: does({0}^r(s)) -> {2};",
          action, guard, effect);
    }
    text += "terminal <-> " + pick({"", "", "", "x + y < 3 | "}) +
            "!(exists r in agents, s in int: legal(a^r(s)) | legal(b^r(s)) | legal(c^r(s)));";
    return text + "forall r in agents: wins(r) <-> terminal & " +
           pick({"!turn(r)", "!turn(r)", "!turn(r)", "turn(r)", "(turn(r) <-> x = 1)"}) + ";";
  }

 private:
  std::string pick(const std::vector<std::string>& forms) {
    std::string form;
    for (const char letter : forms[random_.below(forms.size())])
      form += letter == '$'
                  ? std::to_string(1 + random_.below(4))
                  : (letter == '@' ? std::to_string(40 + random_.below(25)) : std::string(1, letter));
    return form;
  }

  std::pair<std::string, std::string> move(bool on_y) {
    const std::string heap = on_y ? "y" : "x";
    switch (on_y ? random_.below(10) : 0) {
      case 1: return {pick({"s <= min(x, y)", "s <= min(x, y, $)"}), "x' = x - s & y' = y - s"};
      case 2: return {pick({"s <= x", "s <= min(x, $)"}), "x' = x - s & y' = y + s"};
      case 3:
        return {
            pick({"s <= y & x > y", "s <= y & y - s != x", "s <= min(y, $) & x != @", "s <= y & x % 2 = 0"}),
            "y' = y - s"};                                     // it looks independent
      case 4: return {pick({"s = 1 & y = $"}), "y' = y + 1"};  // play may go on for ever
      default: break;
    }
    const std::string limit =
        pick({"true", "true", "s <= $", "s in {$, $ + 2, 7}", "s % 2 = 1", "s <= (if r = L then $ else $)",
              "2 * s <= H", "s <= 2 + [H = @]", "s <= $ + [H > @]", "s = H - H / 2", "s <= 70"});
    std::string guard = "s <= H & " + limit;
    std::ranges::replace(guard, 'H', heap[0]);
    return {
        guard,
        pick({"H' = H - s", "H' = H - s", "H' = H - s & count' = 1"}).replace(0, 6, heap + "' = " + heap)};
  }

  Random random_;
};

// False if there is no pattern.
bool compare_with_search(const std::string& rules, Random& random) {
  const Game game = game_of(rules);
  const Model& model = game.model();
  const patterns::Found found = patterns::find_theory(model, model.initial(), true, 0.5, {});
  if (!found.theory) return false;
  const Solution solution(Path(model), {});
  const GameGraph& graph = solution.graph();
  const std::vector<bool> left_wins = forced_wins(graph, 0);
  for (StateId id = 0; id < graph.size(); ++id) {
    const State state = graph.state(id);
    if (!found.theory->covers(state) || (found.theory->winner(state) == 0) != left_wins[id])
      FAIL("the winner differs in " << model.state_text(state));
    const Agent mover = found.theory->mover(state);
    if (graph.terminal(id) || found.theory->winner(state) != mover || random.below(1 + graph.size() / 40) > 0)
      continue;
    std::vector<Action> moves = found.theory->winning_moves(state, 1000);
    std::sort(moves.begin(), moves.end());
    if (moves != solution.best(state, mover)) FAIL("the best moves differ in " << model.state_text(state));
  }
  if (const std::optional<Integer> grundy = found.theory->grundy(model.initial()))
    CHECK(grundy == patterns::grundy_by_search(graph));
  return true;
}

int patterns_among(std::uint64_t first_seed, std::uint64_t count) {
  int solved = 0;
  for (std::uint64_t seed = first_seed; seed < first_seed + count; ++seed) {
    const std::string rules = HeapGames(seed).next();
    INFO("seed " << seed << ": " << rules);
    Random random(seed);
    solved += compare_with_search(rules, random) ? 1 : 0;
  }
  return solved;
}

}  // namespace

TEST_CASE("a proved pattern agrees with search in every state of random heap games") {
  CHECK(patterns_among(0, 60) > 15);
}

TEST_CASE("and in many more of them", "[.long]") { CHECK(patterns_among(1000, 1200) > 600); }
