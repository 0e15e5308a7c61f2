#include "product.hpp"

namespace gdlz {
namespace {

View game_part(View state) { return {state.data(), state.size() - 1}; }

void add_row(RowList& rows, View state, Word automaton_state) {
  Word* row = rows.add(state.size() + 1);
  *std::ranges::copy(state, row).out = automaton_state;
}

}  // namespace

class Product::Stepper final : public Engine {
 public:
  explicit Stepper(const Product& product)
      : Engine(product.model()),
        product_(product),
        game_(product.model().engine()),
        runner_(*product.automaton_) {}

  std::size_t lanes() const override { return game_->lanes(); }

  void expand(const RowList& states, Expansion& expansion) override {
    expansion.clear();
    sources_.truncate(0);
    for (std::size_t i = 0; i < states.size(); ++i) sources_.push_back(game_part(states[i]));
    game_->expand(sources_, moves_);
    for (std::size_t i = 0; i < states.size(); ++i) {
      const Word own = states[i].back();
      if (own == waiting) add_runs(i, waiting, expansion);
      if (!moves_.runs_of(i).empty()) {
        if (const Automaton::Ids* targets = runner_.advance(running(own), sources_[i])) {
          for (const Automaton::Id target : *targets) add_runs(i, word_for(target, expansion), expansion);
        } else {
          for_each_step(i, [&](const Step& step) {
            for (const Automaton::Id target : runner_.advance_by(running(own), step)) {
              expansion.runs.push_back({expansion.rows.size(), 1});
              add_row(expansion.rows, step.next, word_for(target, expansion));
            }
          });
        }
      }
      expansion.end_source(moves_.sources[i].terminal);
    }
  }

  bool accepts(View state) { return runner_.accepts(running(state.back()), game_part(state)); }

  Move move_between(View from, View to) {
    sources_.truncate(0);
    sources_.push_back(game_part(from));
    game_->expand(sources_, moves_);
    if (to.back() == waiting || runner_.advance(running(from.back()), sources_[0]) != nullptr) {
      return product_.model().move_number(sources_[0], find_successor(moves_, 0, game_part(to)).value());
    }
    Move found;
    for_each_step(0, [&](const Step& step) {
      if (!found.empty() || step.next != game_part(to)) return;
      for (const Automaton::Id target : runner_.advance_by(running(from.back()), step)) {
        if (word_for(target, moves_) == to.back()) found = step.move.copy();
      }
    });
    return found;
  }

 private:
  static constexpr Word unnumbered = -2;

  Automaton::Id running(Word own) const { return product_.running(own); }

  Word word_for(Automaton::Id target, Expansion& expansion) {
    if (!product_.shared_) return target;
    if (target >= numbers_.size()) numbers_.resize(target + 1, unnumbered);
    if (numbers_[target] == unnumbered)
      numbers_[target] = product_.shared_->number_of(target).value_or(unnumbered);
    expansion.is_provisional = expansion.is_provisional || numbers_[target] == unnumbered;
    return numbers_[target];
  }

  void add_runs(std::size_t source, Word target, Expansion& expansion) const {
    for (const Expansion::Run& run : moves_.runs_of(source)) {
      expansion.runs.push_back({expansion.rows.size(), run.count});
      for (std::size_t end = 0; end < (run.count > 1 ? 2U : 1U); ++end)
        add_row(expansion.rows, moves_.rows[run.row + end], target);
    }
  }

  void for_each_step(std::size_t source, const std::function<void(const Step&)>& visit) const {
    const Model& model = product_.model();
    std::vector<ActionSet> legal(model.agents());
    for (Agent agent = 0; agent < model.agents(); ++agent) model.legal(sources_[source], agent, legal[agent]);
    const Expansion::Run* run = moves_.runs_of(source).data();
    std::uint64_t position = 0;
    for_each_move(model.layout(), legal, [&](View move) {
      visit({sources_[source], move, moves_.state_in(*run, position)});
      if (++position < run->count) return;
      position = 0;
      ++run;
    });
  }

  const Product& product_;
  std::unique_ptr<Engine> game_;
  Automaton::Runner runner_;
  RowList sources_;
  Expansion moves_;
  std::vector<Word> numbers_;  // the shared ones, by the automaton's own
};

Product::Product(const Model& model, Expr formula, const StrategyOracle& oracle, bool is_shared)
    : Space(Path(model)),
      automaton_(std::make_unique<Automaton>(model, oracle)),
      first_(automaton_->state_for(formula)),
      concurrent_(!formula->has(uses::strategy)) {
  if (!is_shared) return;
  Formulas& formulas = model.formulas();
  shared_ = std::make_unique<SharedNumbers>(*automaton_, formulas,
                                            formulas.chain(Kind::And, automaton_->owed_in(first_)));
}

Automaton::Id Product::running(Word own) const {
  if (own == waiting) return first_;
  return shared_ ? shared_->state_for(own) : static_cast<Automaton::Id>(own);
}

// The automaton's numbers depend on the order in which its states were met, and its digests do not.
bool Product::comes_before(View a, View b) const {
  if (game_part(a) != game_part(b)) return Space::comes_before(game_part(a), game_part(b));
  if (a.back() == waiting || b.back() == waiting) return a.back() < b.back();
  return automaton_->digest_of(running(a.back())) < automaton_->digest_of(running(b.back()));
}

State Product::start() const {
  State state = Space::start();
  state.push_back(waiting);
  return state;
}

std::unique_ptr<Engine> Product::engine() const { return std::make_unique<Stepper>(*this); }

void Product::extend(Path& path, View from, View to, Engine& engine) const {
  path.append(dynamic_cast<Stepper&>(engine).move_between(from, to), game_part(to));
}

Sweep::Filter Product::accepting(bool or_assured) const {
  return [this, or_assured](const RowList& states, Engine& engine, std::vector<std::size_t>& hits) {
    auto& stepper = dynamic_cast<Stepper&>(engine);
    for (std::size_t i = 0; i < states.size(); ++i) {
      if ((or_assured && states[i].back() == Automaton::satisfied) ||
          (model().terminal(game_part(states[i])) && stepper.accepts(states[i]))) {
        hits.push_back(i);
      }
    }
  };
}

}  // namespace gdlz
