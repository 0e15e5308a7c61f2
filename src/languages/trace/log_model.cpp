#include "gdlz/languages/trace/trace.hpp"
#include "table.hpp"

namespace gdlz::trace {

namespace {

// Takes the columns that a formula cannot read out of the table.
std::shared_ptr<Formulas> signature_of(Table& table) {
  auto formulas = std::make_shared<Formulas>();
  Signature& signature = formulas->signature();
  const auto unused = [&](std::string name) {
    while (std::ranges::count(table.columns, name, &Column::name) > 0) name += '_';
    return name;
  };
  signature.names = {unused("recorder")};
  signature.agents = 1;
  signature.add_action({"step", {}});
  LogColumns& log = signature.log.emplace();
  for (const Column& column : table.columns) {
    if (column.fault) {
      log.unreadable.emplace(column.name, *column.fault);
    } else if (const std::size_t slot = signature.vars.add(column.name, {}); column.is_truth) {
      log.truths.insert(slot);
    }
  }
  signature.vars.add(unused("row"), {});
  std::erase_if(table.columns, [](const Column& column) { return column.fault.has_value(); });
  return formulas;
}

class LogModel final : public Model {
 public:
  explicit LogModel(Table table)
      : Model(signature_of(table)), table_(std::move(table)), initial_(state_at(0)) {}

  const State& initial() const override { return initial_; }
  bool terminal(View state) const override { return row_of(state) == table_.rows.back(); }
  bool wins(View /*state*/, Agent /*agent*/) const override { return false; }
  Integer reward(View /*state*/, Agent /*agent*/) const override { return 0; }
  void legal(View /*state*/, Agent /*agent*/, ActionSet& actions) const override {
    actions.clear();
    actions.add(0);
  }
  State update(View state, View /*move*/) const override { return state_at(stage_of(row_of(state)) + 1); }

  // A position in a log is a row.
  State settled(State state, const Place& place) const override {
    const std::size_t stage = stage_of(row_of(state));
    layout().set_var(state, table_.columns.size(), table_.rows[0]);
    if (stage == table_.rows.size() || state != initial_)
      throw Error(place, "a position in a log names one of its rows, and nothing else", "as in: row = 10");
    return state_at(stage);
  }

 private:
  Word row_of(View state) const { return state[table_.columns.size()]; }
  std::size_t stage_of(Word row) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(table_.rows, row) - table_.rows.begin());
  }

  State state_at(std::size_t stage) const {
    State state(layout().state_width(), 0);
    for (std::size_t slot = 0; const Column& column : table_.columns) {
      column.values[stage] != spilled ? static_cast<void>(state[slot] = column.values[stage])
                                      : layout().set_var(state, slot, column.large.at(stage));
      ++slot;
    }
    state[table_.columns.size()] = table_.rows[stage];
    return state;
  }

  Table table_;
  State initial_;
};

std::size_t lint_log(const SourcePtr& source, const LoadOptions& /*options*/, Diagnostics& diagnostics) {
  for (const Column& column : read_table(source).columns) {
    if (column.fault) diagnostics.emplace_back(*column.fault).severity = Severity::Warning;
  }
  return 0;
}

}  // namespace

Language language() {
  return {.name = "log",
          .endings = {".csv", ".tsv", ".CSV", ".csv.gz", ".tsv.gz"},
          .fit = [](std::string_view text) { return looks_like_a_table(text) ? Fit::Likely : Fit::None; },
          .load =
              [](const SourcePtr& source, const LoadOptions& /*options*/) {
                return Game(std::make_shared<LogModel>(read_table(source)));
              },
          .lint = lint_log};
}

}  // namespace gdlz::trace
