#include <fmt/format.h>

#include "gdlz/analysis/translate/translation.hpp"
#include "gdlz/kernel/logic/chance.hpp"
#include "kif_bodies.hpp"

namespace gdlz {
namespace {

class KifWriter {
 public:
  KifWriter(const Model& model, const Extent& extent, SizeGuard& size_guard)
      : model_(model),
        signature_(model.signature()),
        extent_(extent),
        text_(signature_, size_guard),
        bodies_(model, extent, text_, size_guard) {}

  std::string run() {
    text_.section("Roles");
    for (Agent agent = 0; agent < model_.agents(); ++agent)
      text_.rule(kif_term("role", {text_.constant(true, agent)}), {});
    write_vocabulary();
    text_.section("The initial state");
    for (const std::string& fact : initial_facts(true)) text_.rule(kif_term("init", {fact}), {});
    text_.section("Legal moves, the end and who wins");
    for (const Clause& clause : model_.rules()->definitions) write_definition(clause);
    write_goals();
    text_.section("Effects");
    for (const Clause& clause : model_.rules()->effects) write_effect(clause);
    write_frames();
    if (bodies_.reads_initial) write_initial_test();
    return fmt::format("; {}, translated from GDLZ for the integers {}.\n",
                       Namer().fresh(signature_.game.empty() ? "game" : signature_.game),
                       extent_.bounds.str()) +
           text_.str();
  }

  bool keeps_rewards = true;  // after `run`: each goal is certainly the reward

 private:
  static KifTerms variables(std::size_t count) {
    KifTerms all;
    while (all.size() < count) all.push_back(fmt::format("?a{}", all.size() + 1));
    return all;
  }

  static KifTerms with(KifTerms terms, const std::string& last) {
    terms.push_back(last);
    return terms;
  }

  std::string helper(const char* prefix, const Family& family) {
    return text_.own(prefix + text_.family(family));
  }

  std::string table_of(const Domain& domain) { return text_.domain(domain.of_names(), domain.values()); }

  void write_vocabulary() {
    text_.section("What can be true, and what can be done");
    for (const Families* families : {&signature_.props, &signature_.vars}) {
      for (const Family& family : families->all()) {
        const KifTerms subscripts = variables(family.domains.size() + (families == &signature_.vars ? 1 : 0));
        KifTerms body;
        for (const Domain& domain : family.domains)
          body.push_back(kif_term(table_of(domain), {subscripts[body.size()]}));
        if (families == &signature_.vars)
          body.push_back(
              kif_term(text_.domain(false, IntegerSet(Range::of(extent_.bounds))), {subscripts.back()}));
        text_.rule(kif_term("base", {kif_term(text_.family(family), subscripts)}), body);
      }
    }
    for (const ActionSymbol& action : signature_.actions) {
      const KifTerms parameters = variables(action.parameters.size());
      KifTerms body{"(role ?r)"};
      for (std::size_t i = 0; i < parameters.size(); ++i) {
        body.push_back(kif_term(action.takes_names(i)
                                    ? table_of(action.name_sets.at(i))
                                    : text_.domain(false, IntegerSet(Range::of(extent_.parameters))),
                                {parameters[i]}));
      }
      text_.rule(kif_term("input", {"?r", kif_term(text_.action(action), parameters)}), body);
    }
  }

  KifTerms initial_facts(bool truth) {
    KifTerms facts;
    KifTerms unused;
    for (std::size_t slot = 0; slot < signature_.props.slots(); ++slot) {
      if (Layout::prop(model_.initial(), slot) != truth) continue;
      const auto [family, subscripts] =
          bodies_.place_of(model_.formulas().make(Kind::Prop, {}, slot), unused);
      facts.push_back(kif_term(text_.family(*family), subscripts));
    }
    for (std::size_t slot = 0; slot < signature_.vars.slots() && truth; ++slot) {
      const auto [family, subscripts] =
          bodies_.place_of(model_.formulas().make(Kind::Variable, {}, slot), unused);
      facts.push_back(kif_term(text_.family(*family),
                               with(subscripts, model_.layout().var(model_.initial(), slot).str())));
    }
    return facts;
  }

  void write_initial_test() {
    KifTerms body;
    for (const std::string& fact : initial_facts(true)) body.push_back("(true " + fact + ")");
    for (const std::string& fact : initial_facts(false)) body.push_back("(not (true " + fact + "))");
    text_.rule("initial", body);
  }

  void write_definition(const Clause& clause) {
    bodies_.add_rules(clause, [&](KifTerms& body) -> std::string {
      Expr head = clause.target;
      if (head->is(Kind::Terminal)) return "terminal";
      if (head->is(Kind::Legal)) return bodies_.action(head, body);
      const std::string agent = bodies_.term(head->last(), body);
      return head->is(Kind::Wins) ? kif_term("wins", {agent})
                                  : kif_term(text_.own("paid"), {agent, bodies_.term(clause.value, body)});
    });
  }

  KifTerms but_chance(KifTerms body) const {
    if (!signature_.chance.empty()) body.emplace_back("(distinct ?r random)");
    return body;
  }

  // GDL's winner is whoever has 100, so other rewards are brought into 0..99. Without chance only their order
  // matters, and with it their proportions do.
  void write_scores() {
    std::set<Integer> rewards;
    for (const std::set<Integer>& own : without_chance(signature_, extent_.rewards))
      rewards.insert(own.begin(), own.end());
    if (rewards.empty()) return;
    const Integer least = *rewards.begin();
    const Integer most = *rewards.rbegin();
    const bool fit = least >= 0 && most < 100;
    const auto score = [&](const Integer& reward, std::size_t rank) -> Integer {
      if (fit) return reward;
      if (signature_.chance.empty()) return rank * 99 / std::max<std::size_t>(rewards.size() - 1, 1);
      if (least >= 0 && most == 100) return std::min(reward, Integer(99));
      return (reward - least) * 99 / std::max(most - least, Integer(99));
    };
    for (std::size_t rank = 0; const Integer& reward : rewards)
      text_.add_row(text_.own("score"), {reward.str(), score(reward, rank++).str()});
    keeps_rewards = fit && !model_.rules()->defines(Kind::Wins);
  }

  void write_goals() {
    const bool is_paid = model_.rules()->defines(Kind::Reward);
    const auto by_default = [&](int value, KifTerms body) {
      if (is_paid) body.push_back(fmt::format("(not ({} ?r))", text_.own("is_paid")));
      text_.rule(fmt::format("(reward ?r {})", value), but_chance(body));
    };
    text_.section("Rewards, and the goals that stand for them");
    if (is_paid) text_.rule("(reward ?r ?v)", {kif_term(text_.own("paid"), {"?r", "?v"})});
    if (is_paid)
      text_.rule(kif_term(text_.own("is_paid"), {"?r"}), {kif_term(text_.own("paid"), {"?r", "?v"})});
    const std::string decided = text_.own("decided");
    if (!model_.rules()->defines(Kind::Wins)) text_.rule("(wins ?r)", {"(role ?r)", "(distinct 0 0)"});
    text_.rule(decided, {"(wins ?r)"});
    by_default(100, {"(wins ?r)"});
    by_default(0, {"(role ?r)", decided, "(not (wins ?r))"});
    by_default(agents_but_chance(signature_).size() > 1 ? 50 : 0, {"(role ?r)", "(not " + decided + ")"});
    if (!signature_.chance.empty()) text_.rule("(reward random 0)", {});
    if (!is_paid) return text_.rule("(goal ?r ?v)", {"(reward ?r ?v)"});
    write_scores();
    if (!signature_.chance.empty()) text_.rule("(goal random 0)", {});
    text_.rule("(goal ?r 100)", {"(wins ?r)"});
    text_.rule("(goal ?r ?g)",
               but_chance({"(reward ?r ?v)", kif_term(text_.own("score"), {"?v", "?g"}), "(not (wins ?r))"}));
  }

  void write_effect(const Clause& clause) {
    bodies_.add_rules(clause, [&](KifTerms& body) {
      const auto [family, subscripts] = bodies_.place_of(clause.target, body);
      if (clause.value->is(Kind::True))
        return kif_term("next", {kif_term(text_.family(*family), subscripts)});
      changed_.insert(family);
      if (clause.value->is(Kind::False)) return kif_term(helper("changed_", *family), subscripts);
      return kif_term(helper("new_", *family), with(subscripts, bodies_.term(clause.value, body)));
    });
  }

  void write_frames() {
    text_.section("What no effect changes stays as it is");
    for (const Families* families : {&signature_.props, &signature_.vars}) {
      for (const Family& family : families->all()) {
        const KifTerms subscripts = variables(family.domains.size());
        const KifTerms arguments = families == &signature_.vars ? with(subscripts, "?v") : subscripts;
        const std::string fact = kif_term(text_.family(family), arguments);
        const std::string changed = kif_term(helper("changed_", family), subscripts);
        KifTerms body{"(true " + fact + ")"};
        if (changed_.contains(&family)) body.push_back("(not " + changed + ")");
        text_.rule(kif_term("next", {fact}), body);
        if (families == &signature_.props || !changed_.contains(&family)) continue;
        for (const std::string& head : {kif_term("next", {fact}), changed})
          text_.rule(head, {kif_term(helper("new_", family), arguments)});
      }
    }
  }

  const Model& model_;
  const Signature& signature_;
  const Extent& extent_;
  KifText text_;
  KifBodies bodies_;
  std::set<const Family*> changed_;
};

}  // namespace

std::string write_kif(const Model& model, const std::optional<Interval>& bounds, const SearchOptions& search,
                      Diagnostics* warnings) {
  if (model.rules() == nullptr) throw Error("only a GDLZ game can be written in KIF");
  const std::size_t chance = model.signature().chance.size();
  if (chance > 1)
    throw Error({}, fmt::format("KIF has one role for chance, and this game has {}", chance),
                "let one of them draw for all, as in roll(a, b)");
  SizeGuard size_guard(model.formulas(), search.budget);
  if (bounds) size_guard.require_room(bounds->size());
  const Extent extent = extent_of(model, bounds, search, true);
  KifWriter writer(model, extent, size_guard);
  std::string text = writer.run();
  if (warnings != nullptr && chance > 0 && !writer.keeps_rewards) {
    warnings->push_back({Severity::Warning,
                         {},
                         "expected goals in KIF may differ from this game's expected rewards",
                         "a winner's goal is 100, and other rewards are brought into 0..99"});
  }
  return text;
}

}  // namespace gdlz
