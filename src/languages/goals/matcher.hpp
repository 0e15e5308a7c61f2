#pragma once

#include "gdlz/kernel/temporal/automaton.hpp"
#include "lowering.hpp"

namespace gdlz::goals {

struct Occurrence {
  std::size_t start = 0;
  std::size_t end = 0;
  std::optional<Rational> measure;

  friend bool operator==(const Occurrence&, const Occurrence&) = default;
  friend bool operator<(const Occurrence& a, const Occurrence& b) {
    return std::tie(a.end, a.start, a.measure) < std::tie(b.end, b.start, b.measure);
  }
};

// A match that may be under way: the automaton's state, and what is known of the match.
using Attempt = std::pair<Automaton::Id, Occurrence>;
using Attempts = std::vector<Attempt>;

// Finds a preference's matches with the kernel's automaton for its formula. Under one binding, play is a
// path of a model whose propositions are the preference's conditions.
class Matcher {
 public:
  Matcher(const Meanings& meanings, const Form& body);

  // What every match needs.
  const std::vector<Conditions::Need>& needs() const { return needs_; }

  // Goes through the kept states of a window, the first of which has the number `first`. A match ends as
  // early as it can and starts as late as it can, and the next starts after it.
  void run(Conditions& conditions, const Column& kept, std::size_t first, Attempts& attempts,
           const std::function<void(const Occurrence&)>& found);

 private:
  Column column_of(const Letter& letter, Conditions& conditions) const;
  // True if a match ends in this state.
  bool step(Conditions& conditions, std::size_t state, std::size_t number, const Attempts& attempts,
            Attempts& next, Occurrence& match);

  const Goal* goal_;
  std::vector<Letter> letters_;
  std::vector<Conditions::Need> needs_;
  std::unique_ptr<Model> model_;
  std::unique_ptr<Automaton> automaton_;
  std::unique_ptr<Automaton::Runner> runner_;
  Automaton::Id first_;
  State present_;
  std::vector<std::size_t> measures_;  // in `letters_`
};

}  // namespace gdlz::goals
