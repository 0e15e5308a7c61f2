#include "gdlz/languages/kif/kif.hpp"
#include "random_rulesheet.hpp"
#include "rulesheets.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;
using gdl::Tree;
using kif::Evaluation;

namespace {

using Models = std::vector<std::shared_ptr<const Model>>;

// The last argument of each atom of a relation. With a role, only of those that start with it.
std::vector<Tree> values_in(const std::set<Tree>& atoms, const std::string& relation,
                            const std::string& role = "") {
  std::vector<Tree> values;
  for (const Tree& atom : atoms) {
    if (atom.name == relation && (role.empty() || atom.parts[0].name == role))
      values.push_back(atom.parts.back());
  }
  return values;
}

std::set<std::string> texts_of(const std::vector<Tree>& trees) {
  std::set<std::string> texts;
  for (const Tree& tree : trees) texts.insert(tree.str());
  return texts;
}

// Takes the models along with the plain evaluation. It often jumps back to an earlier state and leaves out
// questions, since what the prover keeps must not depend on either.
class Walk {
 public:
  Walk(const gdl::Strata& strata, Models models, std::uint64_t seed)
      : strata_(strata), models_(std::move(models)), random_(seed) {
    std::vector<State> states;
    for (const auto& model : models_) states.push_back(model->initial());
    reach(values_in(gdl::least_model(strata_, {}), "init"), states);
  }

  void step() {
    const Stop from = random_.below(3) == 0 ? stops_[random_.below(stops_.size())] : stops_.back();
    const bool is_terminal = from.atoms.contains({"terminal"});
    std::set<Tree> given = from.given;
    std::vector<std::string> actions;
    for (const char* role : {"a", "b"}) {
      const std::vector<Tree> legal = values_in(from.atoms, "legal", role);
      const Tree& action = legal[random_.below(legal.size())];
      given.insert({"does", {{role}, action}});
      actions.push_back(action.str());
    }
    std::vector<State> states;
    for (std::size_t number = 0; number < models_.size(); ++number) {
      CAPTURE(number, actions);
      const Model& model = *models_[number];
      ask(model, from.states[number], from.atoms);
      Move move = model.layout().blank_move();
      for (Agent agent = 0; agent < 2; ++agent)
        model.layout().set_action(move, agent, model.read_action(actions[agent], {}).action);
      if (!is_terminal) states.push_back(model.update(from.states[number], move));
    }
    if (!is_terminal) reach(values_in(gdl::least_model(strata_, given), "next"), states);
  }

 private:
  struct Stop {
    std::set<Tree> given;
    std::set<Tree> atoms;
    std::vector<State> states;  // by model
  };

  void reach(const std::vector<Tree>& facts, const std::vector<State>& states) {
    for (std::size_t number = 0; number < models_.size(); ++number) {
      CAPTURE(number);
      REQUIRE(facts_of(*models_[number], states[number]) == texts_of(facts));
    }
    std::set<Tree> given;
    for (const Tree& fact : facts) given.insert({"true", {fact}});
    stops_.push_back({given, gdl::least_model(strata_, given), states});
  }

  void ask(const Model& model, View state, const std::set<Tree>& atoms) {
    if (random_.below(3) != 0) REQUIRE(model.terminal(state) == atoms.contains({"terminal"}));
    for (Agent agent = 0; agent < 2; ++agent) {
      const std::string& role = model.signature().names[agent];
      if (random_.below(3) != 0)
        REQUIRE(legal_of(model, state, agent) == texts_of(values_in(atoms, "legal", role)));
      if (random_.below(3) != 0)
        REQUIRE(model.reward(state, agent).str() == values_in(atoms, "goal", role).at(0).name);
    }
  }

  const gdl::Strata& strata_;
  Models models_;
  Random random_;
  std::vector<Stop> stops_;
};

void compare_with_plain_gdl(std::uint64_t first_seed, std::uint64_t count) {
  std::uint64_t tables = 0;
  for (std::uint64_t seed = first_seed; seed < first_seed + count; ++seed) {
    const gdl::Rulesheet sheet = gdl::random_rulesheet(seed);
    CAPTURE(seed, sheet.text);
    const auto load = [&](Evaluation evaluation, kif::GroundingLimits limits) {
      return kif::load(text(sheet.text), {.evaluation = evaluation, .grounding = limits});
    };
    const Models models{load(Evaluation::Direct, {}), load(Evaluation::Ground, {.steps_for_a_table = 0}),
                        load(Evaluation::Ground, {.many_atoms = 0, .steps_for_a_table = 0}),
                        load(Evaluation::Best, {.steps = 0, .steps_for_a_table = 500'000})};
    tables += has_circuit(*models.back()) ? 1 : 0;
    Walk walk(sheet.strata, models, seed);
    for (int step = 0; step < 12; ++step) walk.step();
  }
  CHECK(tables > count / 3);
}

}  // namespace

TEST_CASE("the prover, the grounder, grounding on demand and tables agree with plain GDL") {
  compare_with_plain_gdl(0, 60);
}

TEST_CASE("the same on thousands of rulesheets", "[.rulesheets]") { compare_with_plain_gdl(1000, 3000); }
