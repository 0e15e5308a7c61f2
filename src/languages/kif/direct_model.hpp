#pragma once

#include "vocabulary.hpp"

namespace gdlz::kif {

// Asks the prover in each state. It meets its facts and actions as it runs.
class DirectModel final : public Model {
 public:
  explicit DirectModel(std::unique_ptr<Vocabulary> vocabulary);

  const State& initial() const override { return initial_; }
  bool terminal(View state) const override;
  bool wins(View state, Agent agent) const override;
  Integer reward(View state, Agent agent) const override;
  void legal(View state, Agent agent, ActionSet& actions) const override;
  State update(View state, View move) const override;

  bool is_concurrent() const override { return false; }
  std::vector<std::string> percepts(View state, View move, Agent agent) const override {
    return vocabulary_->percepts(layout(), state, move, agent);
  }
  TermLookup* terms() const override { return vocabulary_.get(); }
  WrittenAction read_action(std::string_view text, const Place& place) const override {
    return vocabulary_->read_action(text, place);
  }

 private:
  void enter(View state) const;
  std::vector<Term> values_for(View state, Procedure& procedure, Agent agent) const;
  std::vector<std::string> goal_values(View state, Agent agent) const;
  State state_of(const Table& facts) const;

  std::unique_ptr<Vocabulary> vocabulary_;
  Program& program_;
  Prover& prover_;
  Procedure& terminal_;
  Procedure& legal_;
  Procedure& next_;
  Procedure& goal_;
  mutable std::vector<Term> atoms_;  // by slot: the fact's `true` atom
  mutable State entered_;
  State initial_;
};

}  // namespace gdlz::kif
