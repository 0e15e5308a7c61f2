#include "goal_rules.hpp"

#include <deque>

#include "setup_rules.hpp"
#include "tallies.hpp"

namespace gdlz::goals {
namespace {

class GoalLowering {
 public:
  GoalLowering(const Goal& goal, World& world, Expr game_ends, Abbreviations& abbreviations)
      : goal_(goal),
        lowered_(goal, world),
        terms_(lowered_.conditions.terms),
        memory_(terms_, abbreviations, goal.place),
        game_ends_(memory_.define("game_ends", game_ends)),
        setup_{terms_.truth(true), {}} {}

  GoalRules run() {
    if (lowered_.setup)
      setup_ = setup_rules(lowered_, *lowered_.setup, memory_,
                           [this](Expr condition) { return in_setup(condition); });
    for (const LoweredPreference& preference : lowered_.preferences) {
      Pattern pattern = preference.pattern;
      for (Pattern::Position& position : pattern.positions) position.guard = in_play(position.guard);
      tallies_.emplace_back(lowered_, tallies_.size(), std::move(pattern), memory_, setup_.holds);
    }
    StateLedger before(*this, Moment::Before);
    Expr ends_early =
        goal_.terminal ? Counting(lowered_, before).holds(*goal_.terminal) : terms_.truth(false);
    Expr terminal = terms_.any({game_ends_, terms_.all({setup_.holds, ends_early})});

    StateLedger now(*this, Moment::Now);
    const auto [numerator, denominator] = Counting(lowered_, now).value(goal_.score);
    Expr score = terms_.operation(
        Kind::Divide, {terms_.product(terms_.number(score_scale(goal_)), numerator), denominator});
    memory_.require_size(terminal->size);
    publish(memory_.define("score", score));
    return {std::move(memory_.updates), terminal,
            goal_.minimizes ? terms_.operation(Kind::Negate, {score}) : score};
  }

 private:
  class StateLedger final : public Ledger {
   public:
    StateLedger(GoalLowering& rules, Moment moment) : rules_(rules), moment_(moment) {}

    const std::vector<Tally>& tallies(std::size_t preference) override {
      return rules_.tallies_[preference].all(moment_);
    }
    Fraction own(const Form& count, std::size_t tally) override {
      return whole(rules_.tallies_[count.reference].own(count, tally, moment_));
    }
    Fraction joint(const Form& count, const Selection& selection) override {
      return whole(rules_.tallies_[count.reference].joint(count, selection, moment_));
    }
    Fraction seconds() override { return whole(rules_.seconds()); }

   private:
    Fraction whole(Expr term) const { return {term, rules_.terms_.number(1)}; }

    GoalLowering& rules_;
    Moment moment_;
  };

  void publish(Expr score) {
    memory_.publish("score", score);
    Exprs under_way;
    for (Tallies& own : tallies_) {
      Exprs matches;
      std::ranges::transform(own.all(Moment::Now), std::back_inserter(matches), &Ledger::Tally::matches);
      memory_.publish(goal_.preferences[under_way.size()].name, terms_.sum(matches));
      under_way.push_back(own.under_way());
    }
    memory_.publish("progress", terms_.sum(under_way));
  }

  // A flag that says that `event` held in an earlier state.
  Expr once(const std::string& name, Expr event) {
    const auto [entry, is_new] = flags_.try_emplace(name);
    if (!is_new) return entry->second;
    Expr flag = entry->second = memory_.flag(name);
    memory_.update({}, flag, terms_.any({flag, event}));
    return flag;
  }

  // The moves since the setup first held.
  Expr seconds() {
    if (seconds_ != nullptr) return seconds_;
    seconds_ = memory_.counter("seconds");
    memory_.update({}, seconds_,
                   terms_.only_if(terms_.any({setup_.holds, terms_.is_positive(seconds_)}),
                                  terms_.sum({seconds_, terms_.number(1)})));
    return seconds_;
  }

  Expr unmarked(Expr condition, const std::function<Expr(Mark, Expr)>& meaning) {
    return terms_.formulas.rewritten(condition, [&](Expr node) -> Expr {
      const std::optional<Mark> mark = mark_of(node);
      return node->is(Kind::Terminal) ? game_ends_ : (mark ? meaning(*mark, node) : nullptr);
    });
  }

  // The terminal condition reads the setup, so the setup knows only the game's own end.
  Expr in_setup(Expr condition) {
    return unmarked(condition, [&](Mark mark, Expr /*node*/) {
      if (mark == Mark::GameStart) return terms_.negation(once("moved", terms_.truth(true)));
      return mark == Mark::GameOver ? game_ends_ : terms_.truth(false);
    });
  }

  // In a state in which the setup holds.
  Expr in_play(Expr condition) {
    return unmarked(condition, [&](Mark mark, Expr node) {
      if (mark == Mark::GameOver) return terms_.formulas.make(Kind::Terminal);
      return mark == Mark::GameStart ? is_start() : is_setup_object(node->last());
    });
  }

  Expr is_start() { return terms_.negation(once("began", setup_.holds)); }

  Expr is_setup_object(Expr number) {
    Exprs cases;
    for (const auto& [object, witnesses] : setup_.witnesses) {
      if (number->sort != Sort::Number && object >= terms_.formulas.signature().names.size()) continue;
      Expr is_it = terms_.compared(Kind::Equal, number, terms_.formulas.constant(number->sort, object));
      if (is_it->is(Kind::False)) continue;
      const std::string name = "setup_had_" + lowered_.world.name_of(object);
      Expr is_bound =
          memory_.define("setup_binds", terms_.all({is_start(), setup_.holds, terms_.any(witnesses)}));
      cases.push_back(terms_.all({is_it, terms_.any({once(name, is_bound), is_bound})}));
    }
    return terms_.any(cases);
  }

  const Goal& goal_;
  Lowered lowered_;
  Terms& terms_;
  Memory memory_;
  Expr game_ends_;
  SetupFormulas setup_;
  std::deque<Tallies> tallies_;
  std::map<std::string, Expr> flags_;
  Expr seconds_ = nullptr;
};

}  // namespace

GoalRules goal_rules(const Goal& goal, World& world, Expr game_ends, Abbreviations& abbreviations) {
  return GoalLowering(goal, world, game_ends, abbreviations).run();
}

int score_scale(const Goal& goal) {
  constexpr int thousandths = 1000;
  const auto has_fractions = [](const Form& form) {
    return form.operation == Kind::Divide || !form.number.is_whole();
  };
  return goal.score.has(has_fractions) ? thousandths : 1;
}

}  // namespace gdlz::goals
