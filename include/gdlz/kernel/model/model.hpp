#pragma once

// A front end turns text into a Model; an algorithm asks a Model questions. Single questions go to
// the Model itself, from any thread. Questions in bulk go to an Engine, of which each thread makes its own.

#include <functional>
#include <memory>
#include <optional>

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/logic/rule_set.hpp"
#include "gdlz/kernel/model/layout.hpp"

namespace gdlz {

class Engine;

// What a formula without temporal operators can see. At the last stage `move` and `next` are empty.
struct Step {
  View state;
  View move;
  View next;

  bool is_last() const { return move.empty(); }
};
using Predicate = std::function<bool(const Step&)>;

// An action as a user typed it, who may have named its agent.
struct WrittenAction {
  Action action;
  std::optional<Agent> agent;
};

// Finds the facts and actions of a game in which they are terms, such as (cell 1 1 x). A lookup gives
// nothing for one that can never occur, and throws Error for one that is misspelt.
class TermLookup {
 public:
  virtual ~TermLookup() = default;
  virtual const std::set<std::string, std::less<>>& fact_names() const = 0;
  virtual std::optional<std::size_t> find_fact(const std::string& text, const Place& place) = 0;
  virtual std::optional<std::size_t> find_action(const std::string& text, const Place& place) = 0;
};

// Definition 2, the state transition model (W, w̄, T, L, U, g, π). A fault in a game's rules is thrown as
// Error.
class Model {
 public:
  virtual ~Model() = default;
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  // Queries about the model are made in this store too.
  Formulas& formulas() const { return *formulas_; }
  const Signature& signature() const { return formulas_->signature(); }
  const Layout& layout() const { return layout_; }
  std::size_t agents() const { return layout_.agents; }

  virtual const State& initial() const = 0;
  virtual bool terminal(View state) const = 0;
  virtual bool wins(View state, Agent agent) const = 0;
  virtual Integer reward(View state, Agent agent) const = 0;
  // Replaces `actions`. The same state always gives them in the same order.
  virtual void legal(View state, Agent agent, ActionSet& actions) const = 0;
  // For a legal move in a state that is not terminal.
  virtual State update(View state, View move) const = 0;

  // Where information is hidden: what an agent sees of a legal move, in sorted order.
  virtual std::vector<std::string> percepts(View /*state*/, View /*move*/, Agent /*agent*/) const {
    return {};
  }

  virtual std::unique_ptr<Engine> engine() const;
  // Whether several threads may use the model at once.
  virtual bool is_concurrent() const { return true; }
  // For a simplified formula without temporal operators or `can_force`.
  virtual Predicate predicate(Expr formula) const;
  virtual const RuleSet* rules() const { return nullptr; }
  virtual TermLookup* terms() const { return nullptr; }
  // A state that a user has put together, with the parts that follow from others brought up to date. Throws
  // Error, with this place, for one that the model cannot hold.
  virtual State settled(State state, const Place& /*place*/) const { return state; }
  // `text` lies in a source at `place`.
  virtual WrittenAction read_action(std::string_view text, const Place& place) const;

  ActionSet legal_actions(View state, Agent agent) const;
  std::vector<Agent> winners(View state) const;
  std::vector<Integer> rewards(View state) const;
  Action action_of(View move, Agent agent) const;
  // The joint actions of a state are numbered as Engine::expand lists them.
  Move move_number(View state, Integer number) const;

  std::string state_text(View state) const;  // turn(Player1), heap[1] = 5
  std::string move_text(View move) const;    // reduce(1, 5), noop

 protected:
  explicit Model(std::shared_ptr<Formulas> formulas) : formulas_(std::move(formulas)), layout_(signature()) {}

 private:
  std::shared_ptr<Formulas> formulas_;
  Layout layout_;
};

// Throws Error for a game that hides information, since a solver takes the agents to see all.
void require_open_information(const Model& model);
// The error for an agent who cannot move though the game has not ended.
Error no_legal_action(const Model& model, View state, Agent agent);

}  // namespace gdlz
