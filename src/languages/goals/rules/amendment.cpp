#include "amendment.hpp"

#include "../game_world.hpp"
#include "gdlz/kernel/logic/analysis.hpp"
#include "gdlz/kernel/logic/classification.hpp"
#include "gdlz/kernel/logic/restart.hpp"
#include "goal_rules.hpp"

namespace gdlz::goals {
namespace {

bool is_replaced(const Clause& clause) {
  return clause.target->is(Kind::Terminal) || clause.target->is(Kind::Reward);
}

// The goal gives `terminal` and the rewards anew. Where the game's other rules read them, they mean the old.
class Amending {
 public:
  Amending(const Goal& goal, Formulas& formulas, RuleSet& rules, Diagnostics& warnings)
      : goal_(goal), formulas_(formulas), terms_(formulas), rules_(rules), warnings_(warnings) {}

  void run() {
    // This finds the game's own faults, such as a cycle among its heads, before they could be hidden.
    old_rewards_ = Analysis(formulas_, rules_).rewards;
    // The game's vectors and its `initial` must be spelt out before the state grows.
    spell_out_vectors();
    replace_initial(rules_, formulas_, rules_.initial.formula);
    game_ends_ = old_terminal();
    keep_other_rules();

    GameWorld world(formulas_, nullptr);
    const GoalRules added = goal_rules(goal_, world, game_ends_, rules_.abbreviations);
    add(formulas_.make(Kind::Iff, {formulas_.make(Kind::Terminal), added.terminal}));
    for (Agent agent = 0; agent < formulas_.signature().agents; ++agent) {
      if (formulas_.signature().chance.contains(agent)) continue;
      add(formulas_.make(Kind::Equal, {formulas_.make(Kind::Reward, {formulas_.name(agent)}), added.reward}));
    }
    Exprs start{rules_.initial.formula};
    for (const auto& [binders, target, next] : added.updates) {
      const bool is_flag = target->sort == Sort::Formula;
      add(for_all(binders,
                  formulas_.make(is_flag ? Kind::Iff : Kind::Equal,
                                 {formulas_.make(is_flag ? Kind::Next : Kind::Primed, {target}), next})));
      if (is_flag) continue;
      start.push_back(for_all(binders, formulas_.make(Kind::Equal, {target, terms_.number(0)})));
      rules_.written_size += 1 + written_size_of(start.back(), true);
    }
    replace_initial(rules_, formulas_, terms_.all(start));
    for (const auto& define : rules_.abbreviations.defines) {
      if (define.body != game_ends_) rules_.written_size += written_size_of(define.body, false);
    }
  }

 private:
  Expr for_all(const std::vector<Binder>& binders, Expr formula) {
    return terms_.quantified(Kind::Forall, binders, terms_.truth(true), formula);
  }

  void add(Expr rule) {
    if (rule->is(Kind::True)) return;
    add_rule(rules_, formulas_, rule, goal_.place, warnings_);
    rules_.written_size += written_size_of(rule, true);
  }

  std::size_t written_size_of(Expr root, bool may_be_a_use) {
    const std::function<std::size_t(Expr)> size_of = [&](Expr node) {
      const bool is_term = node->is(Kind::Label)
                               ? rules_.abbreviations.defines[node->symbol].body->sort != Sort::Formula
                               : node->sort != Sort::Formula;
      std::size_t size =
          node->is(Kind::And) || node->is(Kind::Or) ? node->operands.size() - 1 : (is_term ? 0 : 1);
      for (Expr operand : node->operands) size += size_of(operand);
      return size;
    };
    return size_of(rules_.abbreviations.shortened(formulas_, root, may_be_a_use));
  }

  void spell_out_vectors() {
    const std::function<Expr(Expr)> spelt_out = [&](Expr expression) {
      return formulas_.rewritten(expression, [&](Expr node) -> Expr {
        if (!node->is(Kind::Vector)) return nullptr;
        Exprs equations;
        for (Expr value : node->operands)
          equations.push_back(formulas_.make(
              Kind::Equal, {formulas_.make(Kind::Variable, {}, equations.size()), spelt_out(value)}));
        return formulas_.chain(Kind::And, equations);
      });
    };
    rules_.initial.formula = spelt_out(rules_.initial.formula);
    for (Rule& rule : rules_.rules) rule.formula = spelt_out(rule.formula);
    rules_.reword_clauses(spelt_out);
  }

  Expr old_terminal() {
    Exprs cases;
    for (const Clause& clause : rules_.definitions) {
      if (clause.target->is(Kind::Terminal))
        cases.push_back(
            terms_.quantified(Kind::Exists, clause.binders, terms_.truth(true), terms_.all(clause.guards)));
    }
    return reworded(formulas_.renamed_apart({terms_.any(cases)}, {})[0]);
  }

  Expr as_conditional(Expr reward) {
    return formulas_.rewritten(reward, [&](Expr node) -> Expr {
      if (!node->is(Kind::Cases)) return nullptr;
      Expr value = nullptr;
      for (auto one = node->operands.rbegin(); one != node->operands.rend(); ++one) {
        if ((*one)->is(Kind::Case) && !(*one)->bound().empty())
          throw BeyondRules((*one)->place(),
                            "the game's rules read this reward, which no term can stand for");
        Expr own = as_conditional((*one)->is(Kind::Case) ? (*one)->last() : *one);
        value = value == nullptr ? own : terms_.when(as_conditional((**one)[0]), own, value);
      }
      return value != nullptr ? value : terms_.number(0);
    });
  }

  Expr reworded(Expr expression) {
    return formulas_.rewritten(expression, [&](Expr node) -> Expr {
      if (!node->has(uses::head)) return node;
      if (!node->is(Kind::Reward)) return node->is(Kind::Terminal) ? game_ends_ : nullptr;
      Expr reward = as_conditional(old_rewards_[0]);
      for (Agent agent = 1; agent < old_rewards_.size(); ++agent)
        reward = terms_.when(terms_.compared(Kind::Equal, node->last(), formulas_.name(agent)),
                             as_conditional(old_rewards_[agent]), reward);
      return reward;
    });
  }

  Expr as_rule(const Clause& clause, bool is_effect) {
    Expr said = clause.target;
    if (is_effect && said->sort == Sort::Formula)
      said = formulas_.make(Kind::Next, {clause.value->is(Kind::True) ? said : formulas_.negation(said)});
    if (said->sort != Sort::Formula)
      said = formulas_.make(Kind::Equal, {formulas_.make(Kind::Primed, {said}), clause.value});
    return terms_.quantified(Kind::Forall, clause.binders, terms_.all(clause.guards), said);
  }

  void keep_other_rules() {
    std::set<std::size_t> torn;  // the offsets of the rules that lose a clause
    for (const Clause& clause : rules_.definitions) {
      if (is_replaced(clause)) torn.insert(clause.place.offset);
    }
    std::erase_if(rules_.definitions, is_replaced);
    rules_.equivalences.erase(formulas_.make(Kind::Terminal));
    rules_.reword_clauses([this](Expr expression) { return reworded(expression); });
    std::erase_if(rules_.rules, [&](const Rule& rule) {
      return !gives_initial(rule.formula) && torn.contains(rule.place.offset);
    });
    for (Rule& rule : rules_.rules) rule.formula = reworded_rule(rule.formula);
    for (const std::vector<Clause>* clauses : {&rules_.definitions, &rules_.effects}) {
      for (const Clause& clause : *clauses) {
        if (torn.contains(clause.place.offset))
          rules_.rules.push_back({as_rule(clause, clauses == &rules_.effects), clause.place});
      }
    }
    // They are claims about whole matches of the game, which the goal may cut short.
    rules_.claims.clear();
  }

  // In `!terminal -> (next p <-> φ)`, the guard stands for there being a next state.
  Expr reworded_rule(Expr rule) {
    Expr goes_on = formulas_.negation(formulas_.make(Kind::Terminal));
    return formulas_.rewritten(rule, [&](Expr node) -> Expr {
      if (!node->has(uses::temporal)) return reworded(node);
      const bool is_guarded = node->is(Kind::Implies) && (*node)[0] == goes_on;
      return is_guarded ? formulas_.remake(node, {goes_on, reworded_rule(node->last())}) : nullptr;
    });
  }

  const Goal& goal_;
  Formulas& formulas_;
  Terms terms_;
  RuleSet& rules_;
  Diagnostics& warnings_;
  Exprs old_rewards_;
  Expr game_ends_ = nullptr;
};

}  // namespace

void add_goal(const Goal& goal, Formulas& formulas, RuleSet& rules, Diagnostics& warnings) {
  Amending(goal, formulas, rules, warnings).run();
}

}  // namespace gdlz::goals
