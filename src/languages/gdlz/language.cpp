#include "gdlz/kernel/model/trial.hpp"
#include "gdlz/languages/gdlz/gdlz.hpp"

namespace gdlz {

namespace {

// Every game declares its agents, and no other language has such a statement.
bool declares_agents(std::string_view line) {
  return std::ranges::any_of(split(line, ';'), [&](const std::string& statement) {
    return line.find(';') != std::string_view::npos &&
           (statement.starts_with("agents ") || statement.starts_with("agents\t"));
  });
}

Fit fit_of_gdlz(std::string_view text) {
  const std::string_view start = past_comments(text, "#");
  if (is_json(text) || start.starts_with(';') || start.starts_with('%') || start.starts_with('('))
    return Fit::None;
  const auto mentions_agents = [](std::string_view line) {
    return line.find("agents") != std::string_view::npos;
  };
  if (any_line(text, "#%",
               [&](std::string_view line) { return mentions_agents(line) && declares_agents(line); }))
    return Fit::Certain;
  return any_line(text, "#", mentions_agents) ? Fit::Likely : Fit::None;
}

Backend backend_for(EngineChoice engine) {
  switch (engine) {
    case EngineChoice::Avx512: return Backend::Avx512Circuit;
    case EngineChoice::Avx2: return Backend::Avx2Circuit;
    case EngineChoice::Interpreter: return Backend::Bytecode;
    case EngineChoice::Direct: return Backend::Exact;
    default: return Backend::Native;
  }
}

RulesOptions rules_options(const LoadOptions& options) {
  return {options.settings, backend_for(options.engine), options.position, options.amend};
}

std::size_t lint_rules(const SourcePtr& source, const LoadOptions& options, Diagnostics& diagnostics) {
  Game game = load_rules(source, rules_options(options));
  std::ranges::move(game.take_warnings(), std::back_inserter(diagnostics));
  try_out(game.model(), diagnostics);
  if (!game.model().rules()->defines(Kind::Terminal))
    diagnostics.push_back(
        {Severity::Warning, {source, 0}, "no rule gives 'terminal', so the game never ends", ""});
  return 1;
}

}  // namespace

Language gdlz_language() {
  return {
      .name = "gdlz",
      .endings = {".gdlz"},
      .fit = fit_of_gdlz,
      .load = [](const SourcePtr& source,
                 const LoadOptions& options) { return load_rules(source, rules_options(options)); },
      .lint = lint_rules,
      .family = [](const SourcePtr& source,
                   const LoadOptions& options) { return family_of_rules(source, rules_options(options)); },
      .takes_position = true};
}

}  // namespace gdlz
