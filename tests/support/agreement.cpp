#include "agreement.hpp"

#include <fmt/ranges.h>

#include "circuit_agreement.hpp"
#include "games.hpp"
#include "gdlz/analysis/check/verification.hpp"
#include "gdlz/analysis/prove/proof.hpp"
#include "gdlz/analysis/search/census.hpp"
#include "gdlz/analysis/translate/translation.hpp"
#include "gdlz/kernel/circuit/source.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "gdlz/languages/kif/kif.hpp"
#include "plain.hpp"
#include "random_game.hpp"

namespace gdlz::test {

namespace {

using Reads = RandomGame::Reads;

void expect(bool agrees, const std::string& what) {
  if (!agrees) throw std::runtime_error(what);
}

// Counts that any faithful form of a game shares.
std::string fingerprint(const Model& model, bool with_rewards) {
  const StateGraph graph(Path(model), {.threads = 1});
  std::map<std::string, std::size_t> endings;
  for (StateId id = 0; id < graph.size(); ++id) {
    const State state = graph.state(id);
    if (!model.terminal(state)) continue;
    std::string ending = fmt::format("{}", model.winners(state));
    for (const Integer& reward : model.rewards(state)) ending += with_rewards ? " " + reward.str() : "";
    ++endings[ending];
  }
  return fmt::format("{} {} {}", counts_of(model), endings, model.signature().chance);
}

class Comparison {
 public:
  explicit Comparison(RandomGame& drawn)
      : drawn_(drawn), game_(game_of(drawn.text())), model_(game_.model()) {}

  void engines() {
    const std::string counts = fingerprint(model_, true);
    for (const Backend backend : {Backend::Native, Backend::Bytecode, Backend::Exact}) {
      const Game game = game_of(drawn_.text(), backend);
      for (int match = 0; match < 2; ++match) follow(random_path(game.model(), drawn_.random));
      expect(fingerprint(game.model(), true) == counts, "the backends give different graphs");
    }
    expect(fingerprint(game_of(write_gdlz(model_)).model(), true) == counts, "the printed game is another");
  }

  void circuits() {
    constexpr std::size_t few_states = 12;
    if (circuit::circuit_of(model_) == nullptr) return;
    const Game exact = game_of(drawn_.text(), Backend::Exact);
    compare_circuit(model_, exact.model(), few_states);
    const bool has_avx2 = is_available(native::Processor::Avx2);
    const Game game = game_of(drawn_.text(), has_avx2 ? Backend::Avx2Circuit : Backend::InterpretedCircuit);
    compare_lanes(game.model(), exact.model(), few_states);
    expect(fingerprint(game.model(), true) == fingerprint(model_, true), "the circuit gives another graph");
    const std::optional<Census> census = take_census(game.model(), {});
    expect(census && counts_of(model_) == fmt::format("{} {} {} {}", census->states, census->transitions,
                                                      census->terminal, census->paths.str()),
           "the census differs");
  }

  void formulas() {
    expect(!verify(model_, rules_and_claims(*model_.rules()), {}).counterexample,
           "its own rules do not hold");
    for (int i = 0; i < 3; ++i) {
      const std::string formula = drawn_.formula(3, Reads::Paths);
      Expr read = game_.read_formula(text(formula));
      // `verify` confirms its counterexamples, so only "holds" needs a second opinion.
      const bool holds = is_verified(formula);
      for (int match = 0; match < (holds ? 12 : 2); ++match) {
        const Path path = random_path(model_, drawn_.random);
        const std::string expected = Plain(path).at_each_stage(read);
        expect(truth(game_, formula, path) == expected,
               "check differs on " + formula + " along " + path.text());
        expect(!holds || !has(expected, "F"), "verify misses " + path.text() + " for " + formula);
      }
    }
  }

  void gdl() {
    const Game gdl = game_of(translate_to_gdl(model_, {}).text);
    expect(fingerprint(gdl.model(), true) == fingerprint(model_, true), "the GDL game is another");
  }

  void sizes() {
    TranslationJob job{.formula = game_.read_formula(text(drawn_.formula(1, Reads::Moves)))};
    const auto figures = [&] {
      Diagnostics warnings;
      const Sizes found = measure(model_, job, warnings);
      return std::pair(found.gdl, found.gdl_written);
    };
    const auto counted = figures();
    job.builds_to_count = true;
    expect(figures() == counted, "counting and building differ on " + print(model_.signature(), job.formula));
  }

  void kif() {
    const auto kif = kif::load(text(write_kif(model_, {}, {})), {});
    expect(fingerprint(*kif, false) == fingerprint(model_, false), "the KIF game is another");
  }

  void proof() {
    const std::string premise = drawn_.formula(0, Reads::Wins);
    const std::string claim = premise + " | " + drawn_.formula(1, Reads::Wins);
    try {
      const Proof found = prove(
          {.game = family_of_rules(text(drawn_.text())), .claim = text(claim), .budget = {.timeout = 1}});
      expect(!found.refutation == holds_everywhere(game_, claim), "prove differs on " + claim);
    } catch (const LimitReached&) {
      return;  // "unknown" contradicts nothing
    }
  }

 private:
  bool is_verified(const std::string& formula) try {
    return holds_everywhere(game_, formula);
  } catch (const LimitReached&) {
    return false;  // "unknown" contradicts nothing
  }

  static void follow(const Path& path) {
    const Model& model = path.model();
    Formulas& formulas = model.formulas();
    Plain plain(path);
    for (std::size_t stage = 0; stage <= path.length(); ++stage) {
      const View state = path.state(stage);
      const std::string where = " in " + model.state_text(state);
      expect(plain.holds(formulas.make(Kind::Terminal), stage) == model.terminal(state),
             "terminal differs" + where);
      for (Agent agent = 0; agent < model.agents(); ++agent) {
        std::vector<Action> legal = model.legal_actions(state, agent).members();
        std::sort(legal.begin(), legal.end());
        expect(std::ranges::equal(plain.legal_actions(stage, agent), legal), "legal differs" + where);
        expect(
            plain.holds(formulas.make(Kind::Wins, {formulas.name(agent)}), stage) == model.wins(state, agent),
            "wins differs" + where);
        expect(plain.reward(stage, agent) == model.reward(state, agent), "a reward differs" + where);
      }
      if (stage < path.length())
        expect(View(plain.successor(stage)) == path.state(stage + 1),
               "the effects of " + model.move_text(path.move(stage)) + " differ" + where);
    }
    expect(plain.holds(model.rules()->completed_initial, 0), "the initial state differs");
  }

  RandomGame& drawn_;
  Game game_;
  const Model& model_;
};

}  // namespace

std::string disagreement_on(std::uint64_t seed) {
  RandomGame drawn(seed);
  std::string_view part = "loading";
  try {
    Comparison comparison(drawn);
    for (const auto& [name, compare] :
         {std::pair("engines", &Comparison::engines), std::pair("circuits", &Comparison::circuits),
          std::pair("formulas", &Comparison::formulas), std::pair("gdl", &Comparison::gdl),
          std::pair("sizes", &Comparison::sizes), std::pair("kif", &Comparison::kif),
          std::pair("prove", &Comparison::proof)}) {
      part = name;
      (comparison.*compare)();
    }
  } catch (const std::exception& fault) {
    return fmt::format("seed {}, {}: {}\n{}", seed, part, fault.what(), drawn.text());
  }
  return "";
}

}  // namespace gdlz::test
