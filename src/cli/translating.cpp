#include "translating.hpp"

namespace gdlz::cli {

Options translation_options() {
  return game_options() +
         Options{{"--bounds A..B",
                  "The bounded translation, over these integers (inferred if no path is given either)",
                  Takes::Interval}} +
         path_options() +
         Options{{"--stage J", "The stage of the path at which formulas are translated (default 0)",
                  Takes::Number},
                 {"--formula F", "Translate this formula"},
                 {"--literal", "Translate 'legal' on a path exactly as Definition 10 prints it"}};
}

std::string rulesheet_of(const Model& model, kif::Notation notation, const Arguments& arguments,
                         const std::optional<Interval>& bounds, const SearchOptions& search,
                         Diagnostics* warnings) {
  if (model.terms() == nullptr) {
    std::string text = write_kif(model, bounds, search, warnings);
    return notation == kif::Notation::Kif ? text
                                          : kif::rewritten_in(notation, make_source("", std::move(text)));
  }
  if (arguments.has("--goal"))
    throw Error({}, "a goal becomes rules only in a GDLZ game", "--to gdlz writes this game as one");
  kif::Options options{.budget = search.budget};
  if (arguments.has("--from")) {
    std::vector<std::string>& facts = options.initial_facts.emplace();
    for (const std::size_t slot : model.layout().true_props(model.initial()))
      facts.push_back(model.signature().prop_name(slot));
  }
  return kif::rewritten_in(notation, read_named(arguments.text("GAME").value_or("")), options);
}

TranslationJob translation_job(const Arguments& arguments, Game& game, const std::optional<Path>& path,
                               const std::optional<Interval>& bounds) {
  const std::optional<std::string> formula = arguments.text("--formula");
  const TranslationJob job{.bounds = bounds,
                           .path = path ? &*path : nullptr,
                           .stage = path ? stage_of(arguments, *path).value_or(0) : 0,
                           .formula = formula ? read_formula(game, *formula) : nullptr,
                           .rule_set = arguments.has("--rules"),
                           .literal = arguments.has("--literal"),
                           .search = search_options(arguments)};
  for (const std::string option : {"--stage", "--literal"}) {
    if (job.is_bounded() && arguments.has(option))
      throw Error({}, option + " belongs to the path-restricted translation", "give a path and no --bounds");
  }
  return job;
}

}  // namespace gdlz::cli
