#include "referee.hpp"

#include "setup.hpp"

namespace gdlz::goals {
namespace {

// The world's play, with the marks that conditions may read.
class MarkedPlay final : public Recording {
 public:
  explicit MarkedPlay(World& world) : world_(world) {}

  std::size_t start = 0;
  std::size_t end = Column::npos;
  Objects setup_objects;

  Truths read(Expr atom, const Bindings& bindings, Window window) override {
    const std::optional<Mark> mark = mark_of(atom);
    if (!mark) return world_.read(atom, bindings, window);
    Column holds(window.size);
    if (mark == Mark::SetupObject) {
      Expr object = bindings[atom->last()];
      holds.set(0, window.size,
                object->is_constant() && std::ranges::count(setup_objects, object->value.word()) > 0);
    } else if (const std::size_t state = mark == Mark::GameStart ? start : end;
               state - window.first < window.size) {
      holds.set(state - window.first);
    }
    return Truths::everywhere_known(std::move(holds));
  }

 private:
  World& world_;
};

class Referee {
 public:
  Referee(Lowered& lowered, const Budget& budget)
      : lowered_(lowered), goal_(lowered.goal), budget_(budget), play_(lowered.world) {}

  Report run(bool is_over) {
    Report report{.states = lowered_.world.states(), .last = lowered_.world.states() - 1};
    if (is_over) play_.end = report.last;
    admit(report.states);
    find_matches();
    if (const std::optional<std::size_t> end = find_end()) {
      // The terminal condition cut play short. That moves `game_over` and at-end, so matching is done again.
      report.ended_by_terminal = true;
      play_.end = report.last = *end;
      kept_.resize(*end + 1);
      find_matches();
    }
    TraceLedger ledger(lowered_, findings_, kept_, report.last + 1, report.last);
    Counting counting(lowered_, ledger);
    explain(counting, goal_.score, 0, report.parts);
    report.score = report.parts[0].value;
    for (std::size_t number = 0; number < findings_.size(); ++number)
      report.satisfactions.push_back(described(number));
    report.setup_was_met = kept_.any();
    const Column skipped = ~kept_;
    for (std::size_t from = skipped.find_first(); from != Column::npos;
         from = skipped.find_next(report.setup_failures.back().second))
      report.setup_failures.emplace_back(from, std::min(kept_.find_next(from), kept_.size()) - 1);
    return report;
  }

 private:
  void admit(std::size_t states) {
    Columns columns(play_, {0, states}, budget_);
    SetupOutcome outcome = lowered_.setup ? check_setup(lowered_, *lowered_.setup, columns)
                                          : SetupOutcome{columns.column(true), {}};
    kept_ = std::move(outcome.kept);
    play_.start = kept_.find_first();
    play_.setup_objects = std::move(outcome.objects);
  }

  void find_matches() {
    findings_.assign(goal_.preferences.size(), {});
    if (kept_.none()) return;
    const std::size_t last = kept_.size() - 1;
    Columns throughout(play_, {0, kept_.size()}, budget_);
    Columns at_end(play_, {last, 1}, budget_);
    const Column kept_at_end(1, kept_[last] ? 1 : 0);
    for (std::size_t number = 0; number < findings_.size(); ++number) {
      const LoweredPreference& preference = lowered_.preferences[number];
      Columns& columns = preference.is_at_end ? at_end : throughout;
      const bool reads_endings =
          !preference.has_rounds && lowered_.is_counted(number, {Way::Longest, Way::Shortest, Way::Total});
      columns.for_each_binding(
          preference.scope.binders, preference.scope.allowed, preference.pattern.needs, [&] {
            Matcher matcher(preference.pattern, lowered_.world, columns,
                            preference.is_at_end ? kept_at_end : kept_);
            Finds finds{matcher.matches(), {}};
            if (finds.matches.empty()) return true;
            if (reads_endings) finds.endings = matcher.endings();
            findings_[number].emplace(lowered_.objects_of(number, columns.bindings), std::move(finds));
            return true;
          });
      if (preference.has_rounds) findings_[number] = rounds_of(number, columns);
    }
  }

  // The nth round has the nth match of each binding.
  Findings rounds_of(std::size_t number, Columns& columns) {
    const Scope& scope = lowered_.preferences[number].scope;
    Findings rounds;
    columns.for_each_binding(scope.binders, scope.allowed, {}, [&] {
      Objects objects = lowered_.objects_of(number, columns.bindings);
      const auto found = findings_[number].find(objects);
      const std::vector<Match> own =
          found != findings_[number].end() ? found->second.matches : std::vector<Match>();
      objects.resize(goal_.preferences[number].external.size());
      const auto [entry, is_first] = rounds.try_emplace(objects, Finds{own, {}});
      std::vector<Match>& all = entry->second.matches;
      all.resize(std::min(all.size(), own.size()));
      for (std::size_t i = 0; i < all.size() && !is_first; ++i) {
        const std::optional<Rational>& measure = all[i].measure;
        all[i] = {std::min(all[i].start, own[i].start), std::max(all[i].end, own[i].end),
                  measure ? std::optional(*measure + own[i].measure.value_or(0)) : std::nullopt};
      }
      return true;
    });
    for (auto& [objects, finds] : rounds) {
      for (Match& round : finds.matches) {
        finds.endings.push_back({round.end, round.start, round.start});
        round.widest_start = round.start;
        round.widest_end = round.end;
      }
    }
    return rounds;
  }

  // The first kept state in which the terminal condition holds of what ended before it.
  std::optional<std::size_t> find_end() {
    if (!goal_.terminal) return {};
    const bool reads_time =
        goal_.reckons_with([](const Form& form) { return form.is == Form::Is::TotalTime; });
    Column ends(kept_.size());
    for (const Findings& own : findings_) {
      for (const auto& [objects, finds] : own) {
        for (const Match& match : finds.matches) ends.set(match.end);
        for (const Ending& ending : finds.endings) ends.set(ending.end);
      }
    }
    for (std::size_t state = kept_.find_first(); state != Column::npos;) {
      budget_.check_time();
      TraceLedger ledger(lowered_, findings_, kept_, state, state);
      if (Counting(lowered_, ledger).holds(*goal_.terminal)->is(Kind::True)) return state;
      const std::size_t change = reads_time || ends[state] ? state : ends.find_next(state);
      state = change == Column::npos ? change : kept_.find_next(change);
    }
    return {};
  }

  void explain(Counting& counting, const Form& form, std::size_t depth, std::vector<ScorePart>& parts) const {
    std::string text = form.counts() ? form.name + " " + goal_.preferences[form.reference].name : form.name;
    for (std::size_t i = 0; form.counts() && i < form.parts.size(); ++i) text += ":" + form[i].name;
    const Fraction value = counting.value(form);
    if (!value.numerator->is_constant() || !value.denominator->is_constant())
      throw Error(goal_.place_of(form), "this score is past the limit of an integer's size");
    parts.push_back({depth, text, {value.numerator->value, value.denominator->value}});
    // The parts of an extreme have a value for each binding.
    for (std::size_t i = 0; !form.counts() && form.is != Form::Is::Extreme && i < form.parts.size(); ++i)
      explain(counting, form[i], depth + 1, parts);
  }

  std::vector<Satisfaction> described(std::size_t number) const {
    Variables variables = goal_.preferences[number].external;
    std::ranges::copy(goal_.preferences[number].internal, std::back_inserter(variables));
    std::vector<Satisfaction> all;
    for (const auto& [objects, finds] : findings_[number]) {
      std::vector<std::pair<std::string, std::string>> names;
      for (std::size_t i = 0; i < objects.size(); ++i) {
        if (objects[i] != nothing)
          names.emplace_back(goal_.variables[variables[i]].name, lowered_.world.name_of(objects[i]));
      }
      for (const Match& match : finds.matches)
        all.push_back({names, match.widest_start, match.widest_end, match.measure});
    }
    std::ranges::stable_sort(all, {}, &Satisfaction::end);
    return all;
  }

  Lowered& lowered_;
  const Goal& goal_;
  const Budget& budget_;
  MarkedPlay play_;
  Column kept_;
  std::vector<Findings> findings_;
};

}  // namespace

Report judge(Lowered& lowered, bool is_over, const Budget& budget) {
  return Referee(lowered, budget).run(is_over);
}

Report score(const Goal& goal, World& world, const Budget& budget) {
  Lowered lowered(goal, world);
  return judge(lowered, true, budget);
}

}  // namespace gdlz::goals
