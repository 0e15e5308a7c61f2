#include "gdlz/kernel/base/sexpr.hpp"
#include "gdlz/languages/kif/kif.hpp"

namespace gdlz::kif {

namespace {

Fit fit_of_kif(std::string_view text) {
  if (!first_operator(text)) return Fit::None;
  const auto has_role = [](std::string_view line) {
    const std::string words = lower_case(line);
    return words.find("(role") != std::string::npos || words.find("( role") != std::string::npos;
  };
  return any_line(text, ";", has_role) ? Fit::Certain : Fit::Likely;
}

// No other language starts a line with a role, or has Epilog's signs for rules and operations.
Fit fit_of_infix(std::string_view text) {
  if (first_operator(text) || is_json(text)) return Fit::None;
  const auto has_role = [](std::string_view line) {
    return line.starts_with("role(") || line.starts_with("role (");
  };
  const auto has_rule = [](std::string_view line) {
    return line.find(":-") != std::string_view::npos || line.find(" ==> ") != std::string_view::npos;
  };
  const int signs = (any_line(text, "%#", has_role) ? 1 : 0) + (any_line(text, "%#", has_rule) ? 1 : 0);
  return std::array{Fit::None, Fit::Likely, Fit::Certain}.at(static_cast<std::size_t>(signs));
}

Game load_game(const SourcePtr& source, const LoadOptions& wanted) {
  using native::Processor;
  static const std::map<EngineChoice, Processor> processors{
      {EngineChoice::Avx512, Processor::Avx512},
      {EngineChoice::Avx2, Processor::Avx2},
      {EngineChoice::Interpreter, Processor::Interpreter}};
  Options options{.budget = wanted.budget, .warn = wanted.warn};
  if (wanted.position) options.initial_facts = wanted.position->facts;
  if (processors.contains(wanted.engine)) {
    options.evaluation = Evaluation::Ground;
    options.processor = processors.at(wanted.engine);
    if (!is_available(options.processor))
      throw Error(
          {},
          "this processor lacks the instructions of that engine, or this system lets no native code be made",
          "leave out --engine");
  } else if (wanted.engine == EngineChoice::Direct || wanted.use == Use::FewStates) {
    options.evaluation = Evaluation::Direct;
  }
  return Game(load(source, options));
}

}  // namespace

// A file called .gdl may have either notation, which its first sentence tells.
std::vector<Language> languages() {
  return {{.name = "kif", .endings = {".kif"}, .fit = fit_of_kif, .load = load_game, .takes_position = true},
          {.name = "infix",
           .endings = {".gdl", ".hrf"},
           .fit = fit_of_infix,
           .load = load_game,
           .takes_position = true}};
}

}  // namespace gdlz::kif
