#include "gdlz/languages/kif/kif.hpp"
#include "program.hpp"
#include "rulesheets.hpp"

using namespace gdlz;
using namespace gdlz::test;
using kif::Evaluation;

namespace {

using Texts = std::set<std::string>;

// The values of X for which the condition holds, where n(1), n(2) and n(3) are facts of the state.
Texts answers_to(const std::string& condition, const std::string& views = "") {
  const auto model =
      kif::load(text("role(p) init(control(p)) init(n(1)) init(n(2)) init(n(3)) say(X) :: said\n"
                     "terminal :- said\nlegal(say(X)) :- " +
                     condition + "\n" + views));
  Texts values;
  for (const std::string& move : legal_of(*model, model->initial(), 0))
    values.insert(move.substr(4, move.size() - 5));
  return values;
}

Texts facts_after(const std::string& rules, Evaluation evaluation) {
  const auto model =
      kif::load(text("role(p) legal(go) init(a(1)) init(a(2)) init(b)\n" + rules), {evaluation});
  return facts_of(*model, read_path(*model, text("go")).last_state());
}

}  // namespace

TEST_CASE("operations read the old state, and what they add wins over what they delete") {
  const Evaluation evaluation = GENERATE(Evaluation::Direct, Evaluation::Ground);
  CHECK(facts_after("go :: ~b & c", evaluation) == Texts{"a(1)", "a(2)", "c"});
  CHECK(facts_after("go :: ~b go :: b ==> c", evaluation) == Texts{"a(1)", "a(2)", "c"});
  CHECK(facts_after("go :: a(X) ==> ~a(X) & a(2)", evaluation) == Texts{"a(2)", "b"});
  CHECK(facts_after("go :: c go :: c ==> d", evaluation) == Texts{"a(1)", "a(2)", "b", "c"});
  CHECK(facts_after("go :: a(X) ==> shift(X) shift(X) :: ~a(X) & c(X)", evaluation) ==
        Texts{"b", "c(1)", "c(2)"});
}

TEST_CASE("Epilog's built-in relations calculate") {
  for (const auto& [condition, values] : std::vector<std::pair<std::string, Texts>>{
           {"n(Y) & plus(Y,10,X)", {"11", "12", "13"}},
           {"evaluate(minus(times(3,4),quotient(9,2)),X)", {"7.5"}},
           {"evaluate(max(floor(7.5),remainder(17,9),abs(-3)),X)", {"8"}},
           {"n(X) & less(1,X) & leq(X,2)", {"2"}},
           {"countofall(Y,n(Y),X)", {"3"}},
           {"n(X) & countofall(Y,n(Y) & less(Y,X),0)", {"1"}},
           {"evaluate(sum(setofall(Y,n(Y))),X)", {"6"}},
           {"evaluate(length(append([a,b],[c])),X)", {"3"}},
           {"member(X,[a,b]) & ~same(X,a)", {"b"}},
           {"n(X) & n(Y) & n(Z) & mutex(X,Y,Z) & less(X,Y) & less(Z,X)", {"2"}},
           {"n(Y) & evaluate(if(less(Y,3),low,true,high),X)", {"low", "high"}},
           {"n(X) & ~(n(Y) & less(X,Y))", {"3"}}}) {
    CAPTURE(condition);
    CHECK(answers_to(condition) == values);
  }
  CHECK(answers_to("n(Y) & evaluate(square(Y),X)", "square(N) := times(N,N)") == Texts{"1", "4", "9"});
  CHECK_HAS(error_of([] { answers_to("evaluate(random(3),X)"); }), "'random' is not supported");
}

TEST_CASE("a view means what each of its calls makes of it") {
  const std::string views =
      R"(odd(1) odd(3) even(Y) :- ~odd(Y) & n(Y) alias(Y) :- even(Y) pair(f(Y,Z)) :- n(Y) & even(Z)
    likes(1,a) likes(1,b) likes(2,c) liked(Y,N) :- countofall(Z,likes(Y,Z),N) & n(Y))";
  // Asked with Y free, ~odd(Y) says that nothing is odd.
  CHECK(answers_to("n(X) & even(X) & ~even(Any)", views) == Texts{"2"});
  CHECK(answers_to("~alias(Any) & n(X) & alias(X)", views) == Texts{"2"});
  CHECK(answers_to("n(X) & pair(f(1,X)) & ~pair(f(1,Any))", views) == Texts{"2"});
  CHECK(answers_to("liked(1,Own) & liked(Anyone,All) & same(X,of(Own,All))", views) == Texts{"of(2,3)"});
}

TEST_CASE("only the role in control moves, and a role gets its first goal or 0") {
  const Shell shell;
  shell.write("pick.hrf",
              R"(role(a) role(b) role(c) init(control(b)) legal(stop) stop :: over terminal :- over
    goal(a,30) :- over goal(a,100) goal(b,100) :- over)");
  CHECK(shell.run("gdlz replay pick.hrf --moves stop --json").json()["stages"][1]["rewards"] ==
        nlohmann::json{30, 100, 0});
}

namespace {

// Random operations over the facts p(V) and q(V,W), and their effect by trying all values of X and Y.
class RandomOperations {
 public:
  explicit RandomOperations(std::uint64_t seed) : random_(seed), operations_(5) {
    for (int i = 0; i < 5; ++i) state.insert(atom("123"));
    for (Operation& operation : operations_) {
      operation.conditions = {random_.below(2) == 0 ? "q(X,Y)" : "value(Y)", literal()};
      operation.effects = {literal(), literal()};
    }
  }

  std::string text() const {
    std::string rules = "role(r) value(1) value(2) value(3) legal(go(X)) :- value(X)\n";
    for (const std::string& fact : state) rules += fmt::format("init({})\n", fact);
    for (const auto& [conditions, effects] : operations_)
      rules +=
          fmt::format("go(X) :: {} & {} ==> {} & {}\n", conditions[0], conditions[1], effects[0], effects[1]);
    return rules;
  }

  void go(char x) {
    Texts changes;
    for (const auto& [conditions, effects] : operations_) {
      for (const char y : {'1', '2', '3'}) {
        if (holds(with(conditions[0], x, y)) && holds(with(conditions[1], x, y)))
          changes.insert({with(effects[0], x, y), with(effects[1], x, y)});
      }
    }
    std::erase_if(state, [&](const std::string& fact) { return changes.contains("~" + fact); });
    std::erase_if(changes, [](const std::string& change) { return change.starts_with('~'); });
    state.merge(changes);
  }

  Texts state;

 private:
  struct Operation {
    std::array<std::string, 2> conditions;
    std::array<std::string, 2> effects;
  };

  static std::string with(std::string literal, char x, char y) {
    std::ranges::replace(literal, 'X', x);
    std::ranges::replace(literal, 'Y', y);
    return literal;
  }
  bool holds(const std::string& literal) const {
    if (literal.starts_with('~')) return !holds(literal.substr(1));
    return literal.starts_with("value") || state.contains(literal);
  }
  std::string atom(std::string_view terms) {
    const char first = terms[random_.below(terms.size())];
    const char second = terms[random_.below(terms.size())];
    return random_.below(3) == 0 ? fmt::format("p({})", first) : fmt::format("q({},{})", first, second);
  }
  std::string literal() {
    const std::string sign = random_.below(2) == 0 ? "~" : "";
    return sign + atom("XXYY12");
  }

  Random random_;
  std::vector<Operation> operations_;
};

}  // namespace

TEST_CASE("random operations change the state as their definition says") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    RandomOperations plain(seed);
    CAPTURE(seed, plain.text());
    const auto model =
        kif::load(text(plain.text()), {seed % 2 == 0 ? Evaluation::Direct : Evaluation::Ground});
    Random random(seed);
    const Path path = random_path(*model, random, 6);
    REQUIRE(path.length() == 6);
    for (std::size_t stage = 0; stage < path.length(); ++stage) {
      plain.go(model->move_text(path.move(stage)).at(3));
      REQUIRE(facts_of(*model, path.state(stage + 1)) == plain.state);
    }
  }
}
