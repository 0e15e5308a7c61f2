#include "gdlz/analysis/translate/size_plot.hpp"
#include "gdlz/kernel/base/escape.hpp"
#include "gdlz/kernel/model/param_sweep.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"
#include "translating.hpp"

namespace gdlz::cli {
namespace {

struct Figure {
  std::string name;
  Integer value;
  std::string meaning;
};

std::vector<Figure> figures_of(const Sizes& sizes) {
  return {{"written", sizes.written, "formula nodes as written"},
          {"gdlz", sizes.gdlz, "distinct subformulas in GDLZ, with quantifiers written out"},
          {"gdl", sizes.gdl, "distinct subformulas in GDL"},
          {"gdl_written", sizes.gdl_written, "formula nodes of the GDL as written"},
          {"background", sizes.background, "order facts that GDL needs besides, for " + sizes.bounds.str()}};
}

Sizes measured(const SourcePtr& source, const Arguments& arguments, const LoadOptions& options,
               const std::optional<Interval>& bounds) {
  Game game = game_with_goal(source, arguments, options);
  const std::optional<Path> path = optional_path(arguments, game.model());
  Diagnostics warnings;
  Sizes sizes = measure(game.model(), translation_job(arguments, game, path, bounds), warnings);
  report(warnings);
  return sizes;
}

Json json_of(const Sizes& sizes) {
  Json json = Json::object();
  for (const Figure& figure : figures_of(sizes)) json.add(figure.name, figure.value);
  json.add("bounds", std::vector{sizes.bounds.low, sizes.bounds.high});
  return json;
}

std::string tabulate(const std::string& swept, const std::vector<SizeSample>& samples, bool as_csv) {
  std::vector<std::vector<std::string>> rows{{as_csv ? csv_field(swept) : swept}};
  for (const Figure& figure : figures_of(samples[0].sizes)) rows[0].push_back(figure.name);
  for (const SizeSample& sample : samples) {
    rows.push_back({sample.swept.str()});
    for (const Figure& figure : figures_of(sample.sizes)) rows.back().push_back(figure.value.str());
  }
  if (!as_csv) return table(rows);
  std::string text;
  for (const auto& row : rows) text += fmt::format("{}\n", fmt::join(row, ","));
  return text;
}

// The game as KIF and in infix, where those are defined and within reach. One of them may be the file itself.
std::vector<Figure> rulesheet_figures(const SourcePtr& source, const Arguments& arguments,
                                      const Sizes& sizes) {
  if (arguments.has("--formula") ||
      (!arguments.has("--bounds") && (arguments.has("--path") || arguments.has("--moves"))))
    return {};
  constexpr std::uint64_t few_states = 500'000;
  SearchOptions quick = search_options(arguments);
  quick.budget.max_states = std::min(few_states, quick.budget.max_states);
  try {
    const Game game = game_with_goal(source, arguments, load_options(arguments));
    const bool is_infix =
        game.model().terms() != nullptr && kif::notation_of(*source) == kif::Notation::Infix;
    const SourcePtr in_kif =
        make_source("", rulesheet_of(game.model(), kif::Notation::Kif, arguments, sizes.bounds, quick));
    const SourcePtr infix =
        is_infix ? source : make_source("", kif::rewritten_in(kif::Notation::Infix, in_kif));
    return {{"kif", kif::count_sentences(in_kif), "rules and facts in KIF"},
            {"kif_bytes", in_kif->text.size(), "bytes of that file"},
            {"infix", kif::count_sentences(infix), "rules, facts and operations in infix GDL or Epilog"},
            {"infix_bytes", infix->text.size(), "bytes of that file"}};
  } catch (const std::runtime_error& error) {
    report({{Severity::Warning, {}, std::string("the size in KIF is left out: ") + error.what(), ""}});
    return {};
  }
}

void show_one(const Arguments& arguments, const Sizes& sizes, const std::vector<Figure>& more) {
  Json json = json_of(sizes);
  std::vector<Figure> figures = figures_of(sizes);
  for (const Figure& figure : more) json.add(figures.emplace_back(figure).name, figure.value);
  if (arguments.has("--json")) return json.print();
  if (arguments.has("--csv")) {
    std::vector<std::string> names;
    std::vector<std::string> values;
    for (const Figure& figure : figures) {
      names.push_back(figure.name);
      values.push_back(figure.value.str());
    }
    return say("{}\n{}", fmt::join(names, ","), fmt::join(values, ","));
  }
  std::vector<std::vector<std::string>> rows;
  for (const Figure& figure : figures)
    rows.push_back({figure.name, grouped(figure.value.str()), figure.meaning});
  write_output(table(rows));
}

void show_sweep(const Arguments& arguments, const std::string& swept,
                const std::vector<SizeSample>& samples) {
  if (!arguments.has("--json")) return write_output(tabulate(swept, samples, arguments.has("--csv")));
  Json rows = Json::array();
  for (const SizeSample& sample : samples) {
    Json row = json_of(sample.sizes);
    row.add("value", sample.swept);
    rows.push(row);
  }
  Json json = json_of(samples.back().sizes);
  json.add("sweep", swept);
  json.add("rows", rows);
  json.print();
}

Exit size(const Arguments& arguments) {
  const SourcePtr source = read_named(arguments.text("GAME").value_or(""));
  const std::optional<std::string> swept = arguments.text("--sweep");
  const LoadOptions options = load_options(arguments, Use::ManyStates);
  const std::optional<Interval> bounds = arguments.interval("--bounds");
  if (!swept) {
    if (arguments.has("--plot"))
      throw Error({}, "--plot draws a sweep", "add one, such as --sweep bounds=5..50:5");
    const Sizes sizes = measured(source, arguments, options, bounds);
    std::vector<Figure> more = rulesheet_figures(source, arguments, sizes);
    if (const std::optional<goals::Goal> goal = optional_goal(arguments))
      more.push_back({"dsl", goal->written_size(), "nodes of the goal alone, as written in the DSL"});
    show_one(arguments, sizes, more);
    return Exit::Done;
  }
  const std::string name = swept->substr(0, swept->find('='));
  const std::vector<Integer> values =
      read_sweep_values(swept->substr(std::min(swept->size(), name.size() + 1)));
  const Game game = load_game(source, load_options(arguments));
  const std::optional<ParamSweep> sweep = ParamSweep::over(name, game.params());
  if (!sweep && name != "bounds") {
    std::vector<std::string> known = ParamSweep::names_in(game.params());
    known.emplace(known.begin(), "bounds");
    throw Error({}, fmt::format("there is no '{}' to sweep over", name),
                fmt::format("this game has {}", fmt::join(known, ", ")));
  }
  if (!sweep && std::ranges::min(values) < (bounds ? bounds->low : 0))
    throw Error("the sweep takes the upper bound below the lower one");
  std::vector<SizeSample> samples;
  for (const Integer& value : values) {
    try {
      LoadOptions own = options;
      if (sweep) own.settings = sweep->at(value, options.settings);
      samples.push_back({value, measured(source, arguments, own,
                                         sweep ? bounds : Interval{bounds ? bounds->low : 0, value})});
    } catch (const Error& error) {
      if (!samples.empty() && !arguments.has("--json")) show_sweep(arguments, name, samples);
      throw error.with_note({}, fmt::format("the sweep stopped at {} = {}", name, value.str()));
    }
  }
  if (const auto file = arguments.text("--plot")) {
    write_file(*file, plot_sizes(arguments.text("--formula").value_or("The rules of " + source->name), name,
                                 samples));
  }
  show_sweep(arguments, name, samples);
  return Exit::Done;
}

}  // namespace

Command size_command() {
  const Options own{{"--sweep NAME=VALUES",
                     "Vary a param, 'bounds' (the upper one) or 'len(LIST)' over 1..8, 10..100:10 or 1,2,4"},
                    {"--plot FILE.svg", "Draw the sweep"},
                    {.form = "--csv", .help = "Print CSV", .excluded = {"--json"}}};
  return {"size",
          "Compare the sizes of a game's GDLZ and GDL descriptions",
          "gdlz size nim --sweep sizes=1..10 --plot growth.svg",
          translation_options() + own + limit_options() + Options{json_option()},
          size,
          {"gdl"}};
}

}  // namespace gdlz::cli
