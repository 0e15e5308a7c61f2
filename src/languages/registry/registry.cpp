#include "gdlz/languages/registry/registry.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gdlz/kernel/model/trial.hpp"
#include "gdlz/languages/gdlz/gdlz.hpp"
#include "gdlz/languages/goals/language.hpp"
#include "gdlz/languages/kif/kif.hpp"
#include "gdlz/languages/robot/run.hpp"
#include "gdlz/languages/trace/trace.hpp"
#include "gdlz/languages/trees/spec.hpp"

namespace gdlz {

namespace {

// Of two that fit a text equally well, the earlier one takes it.
std::deque<Language> own_languages() {
  const std::vector<std::vector<Language>> by_folder{
      robot::languages(),  goals::languages([] { return bundled_source("rooms.layout"); }),
      kif::languages(),    {gdlz_language()},
      {trees::language()}, {trace::language()},
  };
  std::deque<Language> all;
  for (const std::vector<Language>& some : by_folder) all.insert(all.end(), some.begin(), some.end());
  return all;
}

std::deque<Language>& registered() {
  static std::deque<Language> all = own_languages();
  return all;
}

// The position is read in the game as it is written, which is loaded once more for that.
LoadOptions with_position(const SourcePtr& source, LoadOptions options) {
  if (!options.from) return options;
  Game game = load_game(source, {.settings = options.settings,
                                 .start = options.start,
                                 .tree = options.tree,
                                 .use = Use::FewStates,
                                 .budget = options.budget});
  options.position = read_position(game, options.from);
  std::vector<std::string> names;
  for (const std::size_t slot : options.position->displaced)
    names.push_back(game.model().signature().prop_name(slot));
  if (options.warn && !names.empty())
    options.warn(
        {Severity::Note, {}, fmt::format("the position takes the place of {}", fmt::join(names, ", ")), ""});
  return options;
}

}  // namespace

void add_language(Language language) { registered().push_back(std::move(language)); }
const std::deque<Language>& all_languages() { return registered(); }

const Language& language_of(const Source& source) {
  const Language* by_ending = nullptr;
  const Language* likely = nullptr;
  for (const Language& language : all_languages()) {
    const Fit fit = language.fit ? language.fit(source.text) : Fit::None;
    if (fit == Fit::Certain) return language;
    if (fit == Fit::Likely && likely == nullptr) likely = &language;
    if (std::ranges::any_of(language.endings,
                            [&](const std::string& ending) { return source.name.ends_with(ending); }))
      by_ending = &language;
  }
  static const Language by_default = gdlz_language();
  if (by_ending != nullptr) return *by_ending;
  return likely != nullptr ? *likely : by_default;
}

Game load_game(const SourcePtr& source, const LoadOptions& options) {
  const Language& language = language_of(*source);
  if (options.start && !language.takes_start) throw Error("only a BTL world takes --state");
  if (options.tree && !language.takes_start) throw Error("only a BTL world takes --tree");
  if (!options.settings.empty() && !language.family) throw Error("only a GDLZ game has params to set");
  const LoadOptions full = with_position(source, options);
  Game game = language.load(source, full);
  if (game.model().rules() == nullptr && game.model().terms() == nullptr)
    require_direct_engine(options, "this game");
  if (full.position && !language.takes_position)
    return with_formulas(starting_at(game.shared_model(), *full.position), game.take_warnings());
  return game.reads_queries() ? game : with_formulas(game.shared_model(), game.take_warnings());
}

GameFamily load_family(const SourcePtr& source, const LoadOptions& options) {
  const Language& language = language_of(*source);
  if (language.family) return language.family(source, with_position(source, options));
  throw Error({}, "a game in GDLZ is needed here", "'gdlz translate --to gdlz' writes a KIF game in it");
}

std::size_t lint_source(const SourcePtr& source, LoadOptions options, Diagnostics& diagnostics) {
  options.use = Use::FewStates;
  options.warn = [&](const Diagnostic& warning) { diagnostics.push_back(warning); };
  const Language& language = language_of(*source);
  if (language.lint) return language.lint(source, options, diagnostics);
  Game game = language.load(source, options);
  std::ranges::for_each(game.take_warnings(), options.warn);
  try_out(game.model(), diagnostics);
  return 1;
}

}  // namespace gdlz
