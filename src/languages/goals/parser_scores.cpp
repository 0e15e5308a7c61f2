// Terminal conditions and scores.
#include <fmt/format.h>

#include "parser.hpp"

namespace gdlz::goals {

void Parser::read_scoring(const SExpr& section) {
  require_parts(section, 1, 2);
  const auto is_aim = [](const SExpr& part) {
    return part.word() == "maximize" || part.word() == "minimize";
  };
  // The aim stands in the section, in a list of its own, or nowhere.
  const SExpr& list =
      section[1].is_list() && is_aim(section[1]) && section.items.size() == 2 ? section[1] : section;
  if (&list != &section || !is_aim(section[1])) require_parts(list, 1, 1);
  goal_.minimizes = section[1].word() == "minimize";
  in_scoring_ = true;
  goal_.score = score(list.items.back());
}

Form Parser::terminal(const SExpr& list) {
  const std::string word = list.word();
  if (comparison_named(word)) return comparison(list, &Parser::score);
  if (word != "and" && word != "or" && word != "not")
    refuse(list, "a comparison, 'and', 'or' or 'not' is needed here");
  return connective(list, &Parser::terminal).value();
}

Form Parser::score(const SExpr& expression) {
  const std::string word = expression.word();
  if (const std::optional<Rational> number = Rational::parse(word); number && expression.items.size() < 2)
    return {Is::Number, word, expression.offset, {}, {}, {}, *number};
  require_parts(expression, 0);
  if (comparison_named(word)) return comparison(expression, &Parser::score);
  if (word.starts_with("count")) return count(expression);
  if (word == "total-time" || word == "total-score") {
    require_parts(expression, 0, 0);
    if (word == "total-score" && in_scoring_) slip(expression, "the score cannot depend on itself");
    return {word == "total-time" ? Is::TotalTime : Is::TotalScore, word, expression.offset};
  }
  if (word == "external-forall-maximize" || word == "external-forall-minimize") {
    require_parts(expression, 1, 1);
    Form form = compound(Is::Extreme, expression, &Parser::score);
    form.operation = word.ends_with("maximize") ? Kind::Max : Kind::Min;
    return form;
  }
  static const std::map<std::string, Kind> signs{
      {"+", Kind::Add}, {"*", Kind::Multiply}, {"-", Kind::Subtract}, {"/", Kind::Divide}};
  if (!signs.contains(word)) refuse(expression, fmt::format("'{}' cannot stand in a score", word));
  require_parts(expression, word == "/" ? 2 : 1, word == "-" || word == "/" ? 2 : expression.items.size());
  Form form = compound(Is::Arithmetic, expression, &Parser::score);
  form.operation = word == "-" && form.parts.size() == 1 ? Kind::Negate : signs.at(word);
  return form;
}

Form Parser::count(const SExpr& list) {
  static const std::map<std::string, Way> operators{
      {"count", Way::Matches},
      {"count-nonoverlapping", Way::Matches},
      {"count-once", Way::Once},
      {"count-once-per-objects", Way::OncePerObjects},
      {"count-once-per-external-objects", Way::OncePerOuterObjects},
      {"count-overlapping", Way::Overlapping},
      {"count-measure", Way::Measure},
      {"count-nonoverlapping-measure", Way::Measure},
      {"count-increasing-measure", Way::IncreasingMeasure},
      {"count-longest", Way::Longest},
      {"count-shortest", Way::Shortest},
      {"count-total", Way::Total},
      {"count-unique-positions", Way::UniquePositions},
      {"count-same-positions", Way::SamePositions},
      {"count-maximal-nonoverlapping", Way::Matches},
      {"count-maximal-overlapping", Way::Overlapping},
      {"count-maximal-once", Way::Once},
      {"count-maximal-once-per-objects", Way::OncePerObjects}};
  Form form{list.word().starts_with("count-maximal") ? Is::CountMaximal : Is::Count, list.word(),
            list.offset};
  if (!operators.contains(form.name)) {
    std::vector<std::string> known;
    for (const auto& entry : operators) known.push_back(entry.first);
    refuse(list, fmt::format("there is no '{}'", form.name), did_you_mean(form.name, known));
  }
  form.way = operators.at(form.name);
  require_parts(list, 1);
  std::string written;
  for (const SExpr& piece : std::span(list.items).subspan(1)) {
    if (piece.is_list() || !(written.empty() || written.ends_with(':') || piece.text.starts_with(':')))
      refuse(piece, "one preference is counted, by its name");
    written += piece.text;
  }
  // The added ':' keeps a last part that is empty.
  const std::vector<std::string> names = split(written + ':', ':');
  for (const std::string& type : std::span(names).subspan(1))
    form.parts.push_back({Is::Name, type, list[1].offset});

  std::vector<std::string> known;
  std::ranges::transform(goal_.preferences, std::back_inserter(known), &Preference::name);
  form.reference = static_cast<std::size_t>(std::ranges::find(known, names[0]) - known.begin());
  if (form.reference == known.size()) {
    slip(list[1], fmt::format("there is no preference '{}'", names[0]), did_you_mean(names[0], known));
    return form;
  }
  const Preference& preference = goal_.preferences[form.reference];
  if (form.parts.size() > preference.external.size()) {
    slip(list[1],
         fmt::format("'{}' has {} outside it, but {} here", names[0],
                     counted(preference.external.size(), "variable"), counted(form.parts.size(), "type")));
  }
  if (form.name.ends_with("measure") && !preference.body.has(Is::OnceMeasure)) {
    slip(list, fmt::format("'{}' has no 'once-measure'", names[0]));
  }
  return form;
}

}  // namespace gdlz::goals
