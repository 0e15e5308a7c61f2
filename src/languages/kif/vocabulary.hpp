#pragma once

#include <mutex>

#include "gdlz/languages/kif/kif.hpp"
#include "proving/prover.hpp"
#include "syntax/form.hpp"

namespace gdlz::kif {

// Ties a program's facts and moves to the propositions and actions of a signature. While it is open,
// each is added when it is first met.
class Vocabulary final : public TermLookup {
 public:
  Vocabulary(Program rules, std::function<void(const Diagnostic&)> warn);

  Program program;
  Prover prover;
  std::shared_ptr<Formulas> formulas = std::make_shared<Formulas>();
  std::vector<Term> facts;    // by slot
  std::vector<Term> actions;  // by symbol
  bool is_open = true;

  // The role `random`. It never wins, and its reward is 0 where it has no goal.
  bool is_chance(Agent agent) const { return formulas->signature().chance.contains(agent); }
  std::size_t slot_of(Term fact);
  std::size_t symbol_of(Term action);

  const std::set<std::string, std::less<>>& fact_names() const override { return fact_names_; }
  std::optional<std::size_t> find_fact(const std::string& text, const Place& place) override;
  std::optional<std::size_t> find_action(const std::string& text, const Place& place) override;
  WrittenAction read_action(std::string_view text, const Place& place);

  // What `sees` gives an agent for this move. Any thread may call it.
  std::vector<std::string> percepts(const Layout& layout, View state, View move, Agent agent);

  // Warns, once, if `input` leaves out one of these legal actions. Any thread may call it.
  void check_inputs(Agent agent, const ActionSet& legal);

 private:
  class Numbering {
   public:
    bool contains(Term term) const { return term < numbers_.size() && numbers_[term] != 0; }
    std::size_t operator[](Term term) const { return numbers_[term] - 1; }
    void add(Term term, std::size_t number) {
      if (term >= numbers_.size()) numbers_.resize(2 * std::size_t{term} + 1);
      numbers_[term] = static_cast<std::uint32_t>(number + 1);
    }

   private:
    std::vector<std::uint32_t> numbers_;  // by term: its number plus 1
  };

  void note_outlines(Term atom, RelationId relation);
  // In any letter case, unless that tells two names apart.
  Term constant_called(const std::string& name);
  // The wildcard if it holds a number that the game never uses.
  Term read_term(const Form& form, const Place& place);
  Term read_term(const std::string& text, const std::set<Term>& outlines, std::string_view noun,
                 const Place& place);

  Prover watcher_{program};  // for percepts
  Numbering slots_;
  Numbering symbols_;
  std::vector<bool> is_input_;  // by symbol and agent, as far as it is known
  std::set<Term> fact_outlines_;
  std::set<Term> action_outlines_;
  std::set<std::string, std::less<>> fact_names_;
  std::mutex mutex_;
  std::function<void(const Diagnostic&)> warn_;
};

}  // namespace gdlz::kif
