#include "gdlz/languages/goals/scoring.hpp"

#include <regex>

#include "gdlz/analysis/solve/solution.hpp"
#include "gdlz/languages/goals/playing.hpp"
#include "gdlz/languages/registry/registry.hpp"
#include "plain.hpp"
#include "program.hpp"

using namespace gdlz;
using namespace gdlz::goals;
using namespace gdlz::test;

namespace {

// Each move sets p, q and r to the bits of its number.
const std::string switches =
    R"(agents A; set thing = {a, b}; props p, q, r, lit(thing); vars n; actions go(bits); initial <-> n = 0;
  forall m in 0..7: legal(go^A(m)) <-> true;
  forall m in 0..7: does(go^A(m)) -> n' = m & (next p <-> m % 2 = 1) & (next q <-> m / 2 % 2 = 1) & (next r <-> m >= 4)
                                     & (next lit(a) <-> m % 2 = 1) & (next lit(b) <-> m / 2 % 2 = 1);)";

Goal goal_of(const std::string& constraints, const std::string& scoring, const std::string& more = "") {
  return read_goals(text(fmt::format("(define (game g) (:domain d) {} (:constraints {}) (:scoring {}))", more,
                                     constraints, scoring)))
      .at(0);
}

Report scored(const Goal& goal, const std::string& digits) {
  const Game game = game_of(switches);
  std::string moves;
  for (const char digit : digits) moves += fmt::format("go({});", digit);
  const Path path = path_of(game, moves);
  return score(goal, *world_of_path(path));
}

std::string score_of(const std::string& constraints, const std::string& scoring, const std::string& digits,
                     const std::string& more = "") {
  return scored(goal_of(constraints, scoring, more), digits).score.fraction();
}

std::string random_stage(Random& random) {
  const std::vector<std::string> conditions{"(p)",          "(q)",          "(r)",      "(not (p))",
                                            "(or (p) (q))", "(or (q) (r))", "(< (n) 6)"};
  const std::vector<std::string> forms{"(once {})",
                                       "(once {})",
                                       "(hold {})",
                                       "(hold-while {} {})",
                                       "(hold-for 2 {})",
                                       "(any)",
                                       "(once-measure {} (n))",
                                       "(forall-sequence (?t - thing) (then (once (lit ?t)) (hold {})))"};
  const std::string& first = conditions[random.below(conditions.size())];
  const std::string& second = conditions[random.below(conditions.size())];
  return fmt::format(fmt::runtime(forms[random.below(forms.size())]), first, second);
}

}  // namespace

TEST_CASE("a stretch matches exactly when Algorithm 1 says that the lowered formula holds on it") {
  Game game = game_of(switches);
  Random random(5);
  std::size_t matches = 0;
  for (int round = 0; round < 150; ++round) {
    std::string stages;
    for (std::uint64_t left = 1 + random.below(3); left > 0; --left) stages += random_stage(random);
    const Goal goal = goal_of("(preference w (then " + stages + "))", "(count w)");
    std::string moves;
    for (int i = 0; i < 8; ++i) {
      const std::string move = fmt::format("go({});", random.below(8));
      for (std::uint64_t again = random.below(4) == 0 ? 7 : 1; again > 0; --again) moves += move;
    }
    const Path path = path_of(game, moves);
    const std::unique_ptr<World> world = world_of_path(path);
    const std::string formula = preference_formulas(goal, game.model())[0];
    const auto holds_on = [&](std::size_t start, std::size_t end) {
      Path stretch(game.model(), path.state(start));
      for (std::size_t stage = start; stage < end; ++stage)
        stretch.append(path.move(stage), path.state(stage + 1));
      return truth(game, formula, stretch);
    };
    // The earliest end, with its latest start, and so on after it.
    std::vector<std::pair<std::size_t, std::size_t>> expected;
    for (std::size_t free = 0, end = 0; end <= path.length(); ++end) {
      const std::size_t start = holds_on(free, end).rfind('T');
      if (start != std::string::npos) expected.emplace_back(std::exchange(free, end + 1) + start, end);
    }
    const std::vector<Satisfaction> found = score(goal, *world).satisfactions[0];
    CAPTURE(stages, formula, moves);
    REQUIRE(found.size() == expected.size());
    // A match is reported with all of a hold at either end.
    const bool may_widen = has(stages, "(hold");
    for (std::size_t i = 0; i < found.size(); ++i) {
      REQUIRE((may_widen ? found[i].start <= expected[i].first : found[i].start == expected[i].first));
      REQUIRE((may_widen ? found[i].end >= expected[i].second : found[i].end == expected[i].second));
      REQUIRE((i == 0 || found[i].start > found[i - 1].end));
    }
    matches += found.size();
  }
  CHECK(matches > 200);
}

TEST_CASE("a hold needs a state, and the other bodies have their meanings") {
  const std::string held = "(preference w (then (once (p)) (hold (q)) (once (r))))";
  CHECK(score_of(held, "(count w)", "14") == "0");
  CHECK(score_of(held, "(count w)", "12241240") == "2");
  CHECK(score_of("(preference w (at-end (p)))", "(count w)", "101") == "1");
  CHECK(score_of("(preference w (always (not (r))))", "(count w)", "123") == "1");
  CHECK(score_of("(preference w (always (not (r))))", "(count w)", "143") == "0");
  CHECK(score_of("(preference w (then (once (q)) (hold-to-end (p))))", "(count-longest w)", "210211") == "3");
  CHECK(score_of("(preference w (forall (?t - thing) (then (once (lit ?t)))))", "(count w)", "1112") == "1");
}

TEST_CASE("a match is not cut short: time counts read every stretch that satisfies the preference") {
  const std::string held = "(preference w (then (once (p)) (hold (q))))";
  CHECK(score_of(held, "(count-longest w)", "1222012") == "4");
  CHECK(score_of(held, "(count-shortest w)", "1222012") == "2");
  CHECK(score_of(held, "(count-total w)", "1222012") == "6");
  CHECK(score_of(held, "(count w)", "1222012") == "2");
  CHECK(scored(goal_of(held, "(count w)"), "1222012").satisfactions[0].at(0).end == 4);
}

TEST_CASE("time counts agree with a regular expression tried on every stretch") {
  const std::vector<std::pair<std::string, std::string>> stages{
      {"(once (p))", "[1357]"},          {"(once (not (q)))", "[0145]"},
      {"(hold (q))", "[2367]+"},         {"(hold (or (p) (r)))", "[134567]+"},
      {"(hold-for 2 (r))", "[4567]{2}"}, {"(hold-while (< (n) 7) (p))", "[0-6]+[135][0-6]+"},
      {"(any) (once (r))", ".*[4567]"}};
  Random random(8);
  for (int round = 0; round < 60; ++round) {
    std::string body;
    std::string expression;
    for (std::uint64_t left = 1 + random.below(3); left > 0; --left) {
      const auto& [stage, own] = stages[random.below(stages.size())];
      body += stage;
      expression += own;
    }
    std::string states = "0";
    while (states.size() < 20) states.append(1 + random.below(4), static_cast<char>('0' + random.below(8)));
    const std::regex pattern(expression);
    std::set<std::size_t> lengths;
    std::string covered = states;
    for (std::size_t start = 0; start < states.size(); ++start) {
      for (std::size_t length = 1; start + length <= states.size(); ++length) {
        if (!std::regex_match(states.substr(start, length), pattern)) continue;
        lengths.insert(length);
        covered.replace(start, length, length, '#');
      }
    }
    CAPTURE(body, states);
    const std::size_t extremes = lengths.empty() ? 0 : *lengths.rbegin() * 100 + *lengths.begin();
    REQUIRE(score_of("(preference w (then " + body + "))",
                     "(+ (* 10000 (count-longest w)) (* 100 (count-shortest w)) (count-total w))",
                     states.substr(1)) ==
            std::to_string(extremes * 100 + static_cast<std::size_t>(std::ranges::count(covered, '#'))));
  }
}

TEST_CASE("variables differ unless they are compared, and a list may have two pairs of brackets") {
  const auto pairs = [](const std::string& condition) {
    return score_of("(preference w (exists (?s ?t - thing) (at-end " + condition + ")))", "(count w)", "1");
  };
  CHECK(pairs("(and (lit ?s) (lit ?t))") == "0");
  CHECK(pairs("(and (lit ?s) (= ?s ?t))") == "1");
  CHECK(pairs("(and (lit ?s) (not (= ?s ?t)))") == "1");
  CHECK(score_of("(preference w (exists ((?s - thing)) (at-end (lit ?s))))", "(count w)", "3") == "2");
}

TEST_CASE("each counting operator counts what it says") {
  // a is lit for 1, 2 and 1 states, and b once for 2, beside a's second time.
  const std::string blinks =
      "(forall (?t - thing) (preference w (then (once (not (lit ?t))) (once-measure (lit ?t) (n)) (any) "
      "(once (not (lit ?t))))))";
  for (const auto& [scoring, expected] :
       std::map<std::string, std::string>{{"(count w)", "4"},
                                          {"(count-nonoverlapping w:b)", "1"},
                                          {"(count-once w)", "1"},
                                          {"(count-once-per-objects w)", "2"},
                                          {"(count-once-per-external-objects w:a)", "1"},
                                          {"(count-overlapping w)", "2"},
                                          {"(count-measure w:a)", "9"},
                                          {"(count-increasing-measure w:a)", "3"},
                                          {"(count-longest w)", "10"},
                                          {"(count-shortest w)", "3"},
                                          {"(count-total w)", "10"},
                                          {"(count-maximal-nonoverlapping w)", "3"},
                                          {"(count-maximal-once w)", "1"},
                                          {"(count-maximal-overlapping w)", "1"},
                                          {"(count-maximal-once-per-objects w)", "1"},
                                          {"(external-forall-minimize (count w))", "1"},
                                          {"maximize (/ (count w) 3)", "4/3"},
                                          {"(minimize (+ 0.1 0.2 (- 1) (> (total-time) 8)))", "3/10"}}) {
    CAPTURE(scoring);
    CHECK(score_of(blinks, scoring, "100330050") == expected);
  }
}

TEST_CASE(
    "states in which the setup fails are skipped, and a terminal condition ends the game one state later") {
  const std::string each = "(preference w (then (once (q))))";
  CHECK(score_of(each, "(count w)", "2322", "(:setup (game-optional (p)))") == "3");
  const Report conserved =
      scored(goal_of(each, "(count w)", "(:setup (exists (?t - thing) (game-conserved (lit ?t))))"), "1323");
  CHECK(conserved.score == 2);
  CHECK(conserved.setup_failures == std::vector<std::pair<std::size_t, std::size_t>>{{0, 0}, {3, 3}});
  const Report ended =
      scored(goal_of(each, "(* 5 (count w))", "(:terminal (>= (total-score) 10))"), "220222");
  CHECK(ended.last == 3);
  CHECK(ended.score == 10);
}

TEST_CASE("slips have their lines, a broken game hides no other, and an unknown predicate is an error") {
  const std::vector<Goal> goals =
      read_goals(text("(define (game a) (:constraints\n(define (game b) (:domain few-objects-room-v1)\n"
                      "(:constraints (preference w (at-end (on ?x))))\n(:scoring (count v)))"));
  CHECK(goals.at(0).faults.at(0).severity == Severity::Error);
  CHECK_HAS(render(goals.at(1).faults.at(0)), "text:3:41: warning: ?x is not bound");
  CHECK_HAS(render(goals.at(1).faults.at(1)), "text:4:18: warning: there is no preference 'v'");
  CHECK_HAS(render(goals.at(1).remarks.at(0)), "'on' takes 2 arguments, not 1");
  CHECK_HAS(error_of([] { score_of("(preference w (at-end (not (flies a))))", "(count w)", ""); }),
            "no proposition 'flies'");
}

TEST_CASE("a game with a goal has the score of each path as its reward, and the best of them as its value") {
  const Game room = bundled("playroom", {{"patience", "5"}});
  const std::string shots =
      "(exists (?b - ball) (then (once (agent_holds ?b)) (hold (in_motion ?b)) (once (not (in_motion ?b)))))";
  for (const Goal& goal :
       {read_goals(read_file(project_file("games/throwing.pddl"))).at(0),
        read_goals(read_file(project_file("games/stacking.pddl"))).at(0),
        goal_of("(preference w " + shots + ")", "(- (* 9 (count-total w)) (total-time))",
                "(:setup (game-optional (< (distance bin) 3))) (:terminal (>= (count w) 1))")}) {
    const auto model = played_for(goal, [](const Amendment& amend) {
                         return load_game(read_file(project_file("games/playroom.gdlz")),
                                          {.settings = {{"patience", "5"}}, .amend = amend});
                       }).shared_model();
    Integer best = -100;
    for_each_complete_path(*model, [&](const Path& path) {
      const Path plain = path_of(room, path.text());
      REQUIRE(score(goal, *world_of_path(plain)).score == Rational(model->reward(path.last_state(), 0)));
      best = std::max(best, model->reward(path.last_state(), 0));
    });
    CHECK(best > 0);
    CHECK(Solution(Path(*model), {}).value(model->initial(), 0) == best);
  }
}

TEST_CASE("a trace of facts is scored, gzipped or not, and its text stays text in the timeline") {
  const Shell shell;
  shell.write(
      "t.json",
      R"({"types": {"ball": ["<b>"]}, "states": [{"facts": ["agent_holds <b>"], "values": {"distance bin": 1.25}},
                            {"facts": ["in_motion <b>"]}, {"facts": ["inside bin <b>"]}]})");
  CHECK(shell.run("gzip -k t.json; gdlz score throwing --trace t.json.gz --json --plot t.svg")
            .json()
            .at("exact_score") == "5/4");
  CHECK_HAS(shell.read("t.svg"), "?b=&lt;b&gt;");
  CHECK_HAS(shell.run("gdlz score throwing --trace t.json").out, "score: 1.25");
}

TEST_CASE("a lowered preference reads back, and holds somewhere exactly when there is a match") {
  Game game = game_of(switches);
  Random random(3);
  for (const char* body : {"(forall (?t - thing) (then (once (lit ?t)) (once (not (lit ?t)))))",
                           "(exists (?t - thing) (then (once (lit a)) (once (lit ?t))))",
                           "(exists (?t - lit) (then (once (lit ?t)) (once (< 4.5 (n)))))"}) {
    const Goal goal = goal_of(fmt::format("(preference x {})", body), "(count-once x)");
    for (int round = 0; round < 30; ++round) {
      const Path path = random_path(game.model(), random, 4);
      const std::unique_ptr<World> world = world_of_path(path);
      const std::string formula = preference_formulas(goal, game.model())[0];
      CAPTURE(formula, path.text());
      REQUIRE(has(truth(game, formula, path), "T") == (score(goal, *world).score == 1));
    }
  }
}

TEST_CASE("a trace of facts has subtypes, and says what it lacks") {
  const auto trace = [](const std::string& states) {
    return read_trace(text(R"({"types": {"ball": ["golf"], "golf": ["white"]}, "states": [)" + states + "]}"),
                      nullptr, "");
  };
  const std::unique_ptr<World> world = trace(R"({"facts": ["p white", "p whiet"]})");
  const Goal goal =
      goal_of("(preference x (exists (?b - ball) (at-end (and (p ?b) (not (broken ?b))))))", "(count x)");
  CHECK(score(goal, *world).score == 1);
  CHECK_HAS(render(world->warnings().at(0)), "did you mean 'white'?");
  CHECK_HAS(render(world->warnings().at(1)), "never mentions 'broken'");
  CHECK_HAS(error_of([&] { trace(R"({"seconds": 2}, {"seconds": 1})"); }), "state 1 of the trace");
  CHECK_HAS(error_of([&] { trace(R"({"facts": "p"})"); }), "state 0 of the trace has the wrong form");
}
