#include "gdlz/languages/registry/registry.hpp"

#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

// A toy language. "countdown 5" is a game for one, who takes 1 or 2 from a counter until it is 0.
class Countdown final : public Model {
 public:
  explicit Countdown(const Integer& from) : Model(vocabulary()), initial_(layout().state_width(), 0) {
    layout().set_var(initial_, 0, from);
  }

  const State& initial() const override { return initial_; }
  bool terminal(View state) const override { return layout().var(state, 0) == 0; }
  bool wins(View state, Agent /*agent*/) const override { return terminal(state); }
  Integer reward(View state, Agent agent) const override { return wins(state, agent) ? 100 : 0; }
  void legal(View state, Agent /*agent*/, ActionSet& actions) const override {
    actions.clear();
    if (!terminal(state)) actions.add({0, {{1, std::min(Integer(2), layout().var(state, 0))}}});
  }
  State update(View state, View move) const override {
    State next = state.copy();
    layout().set_var(next, 0, layout().var(state, 0) - action_of(move, 0).arguments[0]);
    return next;
  }

 private:
  static std::shared_ptr<Formulas> vocabulary() {
    auto formulas = std::make_shared<Formulas>();
    Signature& signature = formulas->signature();
    signature.names = {"Solo"};
    signature.agents = 1;
    signature.vars.add("counter", {});
    signature.actions.push_back({"take", {"n"}});
    return formulas;
  }

  State initial_;
};

}  // namespace

TEST_CASE("one registration adds a language, whose games are explored, linted and verified") {
  constexpr std::string_view keyword = "countdown ";
  add_language(
      {.name = "countdown",
       .endings = {".countdown"},
       .fit = [=](std::string_view text) { return text.starts_with(keyword) ? Fit::Certain : Fit::None; },
       .load =
           [=](const SourcePtr& source, const LoadOptions& /*options*/) {
             return Game(
                 std::make_shared<Countdown>(Integer::parse(source->text.substr(keyword.size())).value()));
           }});
  Game game = load_game(text("countdown 5"));
  // The ways to write 5 as a sum of ones and twos are a Fibonacci number.
  CHECK(counts_of(game.model()) == "6 9 1 8");
  CHECK(holds_everywhere(game, "counter' < counter"));
  Diagnostics faults;
  CHECK(lint_source(text("countdown 5"), {}, faults) == 1);
  CHECK(faults.empty());
}

TEST_CASE("the registry tells each bundled file's language without its ending") {
  for (const BundledFile& file : bundled_files()) {
    CAPTURE(file.name);
    const std::string content(file.text);
    const Language& by_name = language_of(*make_source(std::string(file.name), content));
    CHECK(std::ranges::count(by_name.endings, file.name.substr(file.stem().size())) == 1);
    CHECK(language_of(*text(content)).name == by_name.name);
  }
}

TEST_CASE("a word in a comment does not change a file's language") {
  CHECK(language_of(*make_source("a.robot", "# agents A; (role x)\nmove left")).name ==
        language_of(*make_source("b.robot", "move left")).name);
  CHECK(language_of(*make_source("a.gdlz", "# (role x) (define (game g))\nagents A;")).name == "gdlz");
}
