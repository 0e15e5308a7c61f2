#include "parser.hpp"

namespace gdlz::goals {
namespace {

std::size_t after_blanks(std::string_view text, std::size_t at) {
  return std::min(text.size(), text.find_first_not_of(" \t\n", at));
}

// Where each "(define" stands. Games are cut apart there, so a missing bracket breaks one alone.
std::vector<std::size_t> starts_of_games(std::string_view text) {
  std::vector<std::size_t> starts;
  for (std::size_t at = 0; (at = text.find_first_of("(;", at)) != std::string_view::npos;) {
    if (text[at] == ';') {
      at = text.find('\n', at);
    } else if (lower_case(text.substr(after_blanks(text, ++at), 6)) == "define") {
      starts.push_back(at - 1);
    }
  }
  return starts;
}

// The name after "(game", found by a text search so that it works for a game that does not parse.
std::string name_in(std::string_view text) {
  const std::size_t keyword = text.find("(game");
  if (keyword == std::string_view::npos) return "";
  text.remove_prefix(after_blanks(text, keyword + 5));
  return std::string(text.substr(0, text.find_first_of(" \t\n();")));
}

}  // namespace

bool Form::has(const std::function<bool(const Form&)>& is_wanted) const {
  return is_wanted(*this) ||
         std::ranges::any_of(parts, [&](const Form& part) { return part.has(is_wanted); });
}

bool Form::has(Is wanted) const {
  return has([wanted](const Form& part) { return part.is == wanted; });
}

bool Goal::reckons_with(const std::function<bool(const Form&)>& is_wanted) const {
  return score.has(is_wanted) || (terminal && terminal->has(is_wanted));
}

std::size_t Goal::written_size() const {
  std::size_t size = variables.size();
  const auto add = [&](const Form& form) {
    const bool is_chain = form.is == Form::Is::And || form.is == Form::Is::Or;
    const bool is_counted =
        form.is >= Form::Is::Predicate && form.is != Form::Is::Exists && form.is != Form::Is::Forall;
    size += is_chain ? std::max<std::size_t>(form.parts.size(), 2) - 1 : static_cast<std::size_t>(is_counted);
    return false;
  };
  if (setup) setup->has(add);
  for (const Preference& preference : preferences) preference.body.has(add);
  reckons_with(add);
  return size;
}

void Goal::require_sound() const {
  Diagnostics errors = faults;
  for (Diagnostic& error : errors) error.severity = Severity::Error;
  if (!errors.empty()) throw Error(std::move(errors));
}

std::vector<Goal> read_goals(const SourcePtr& source) {
  const std::string_view text = source->text;
  std::vector<std::size_t> starts = starts_of_games(text);
  starts.push_back(text.size());
  const std::vector<SExpr> before = read_sexprs(source, text.substr(0, starts[0]));
  if (!before.empty() || starts.size() == 1)
    throw Error({source, before.empty() ? 0 : before[0].offset}, "a game starts with (define (game NAME)");
  std::vector<Goal> goals;
  for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
    const std::string_view part = text.substr(starts[i], starts[i + 1] - starts[i]);
    Goal& goal = goals.emplace_back(Goal{name_in(part), "", {source, starts[i]}});
    try {
      const std::vector<SExpr> lists = read_sexprs(source, part);
      if (lists.size() > 1)
        throw Error({source, lists[1].offset}, "this stands outside any game",
                    "the game before it may have a ')' too many");
      Parser(goal).read_game(lists[0]);
    } catch (const Error& error) {
      goal.faults.push_back(error.diagnostics().front());
    }
  }
  return goals;
}

}  // namespace gdlz::goals
