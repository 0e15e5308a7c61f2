// The sections of a game, its preferences and their conditions.
#include "parser.hpp"

#include <fmt/format.h>

#include <set>

#include "vocabulary.hpp"

namespace gdlz::goals {

std::optional<Kind> comparison_named(const std::string& word) {
  static const std::map<std::string, Kind> signs{{"<", Kind::Less},
                                                 {"<=", Kind::LessEqual},
                                                 {"=", Kind::Equal},
                                                 {">=", Kind::GreaterEqual},
                                                 {">", Kind::Greater}};
  const auto found = signs.find(word);
  return found != signs.end() ? std::optional(found->second) : std::nullopt;
}

void Parser::refuse(const SExpr& where, const std::string& cause, const std::string& hint) const {
  throw Error({goal_.place.source, where.offset}, cause, hint);
}

void Parser::slip(const SExpr& where, const std::string& cause, const std::string& hint) {
  goal_.faults.push_back({Severity::Warning, {goal_.place.source, where.offset}, cause, hint});
}

void Parser::remark(const SExpr& where, const std::string& cause, const std::string& hint) {
  goal_.remarks.push_back({Severity::Warning, {goal_.place.source, where.offset}, cause, hint});
}

void Parser::require_parts(const SExpr& list, std::size_t least, std::size_t most) const {
  if (!list.is_list() || list.word().empty()) refuse(list, "a list that starts with a name is needed here");
  const std::size_t given = list.items.size() - 1;
  if (given < least || given > most)
    refuse(list, fmt::format("'{}' takes {}{}, not {}", list.word(),
                             least == most ? "" : (given < least ? "at least " : "at most "),
                             counted(given < least ? least : most, "part"), given));
}

Form Parser::finished(Form form) {
  std::set<std::size_t> free;
  for (const Form& part : form.parts) free.insert(part.free.begin(), part.free.end());
  // A variable that nothing mentions is not bound.
  std::erase_if(form.variables, [&](std::size_t variable) { return free.erase(variable) == 0; });
  form.free.assign(free.begin(), free.end());
  return form;
}

Form Parser::compound(Is is, const SExpr& list, Reader read, std::size_t first) {
  Form form{is, list.word(), list.offset};
  for (std::size_t i = first; i < list.items.size(); ++i) form.parts.push_back((this->*read)(list[i]));
  return finished(std::move(form));
}

Variables Parser::declare(const SExpr& list) {
  Variables declared;
  declare_group(list, declared);
  return declared;
}

// The grammars put a second pair of brackets round the variables, which real games leave out.
void Parser::declare_group(const SExpr& list, Variables& declared) {
  if (!list.is_list()) refuse(list, "a list of variables is needed here", "as in (?a ?b - ball)");
  std::size_t untyped = goal_.variables.size();
  for (std::size_t i = 0; i < list.items.size(); ++i) {
    if (list[i].is_list() && untyped == goal_.variables.size()) {
      declare_group(list[i], declared);
      untyped = goal_.variables.size();
      continue;
    }
    if (list[i].text.starts_with('?')) {
      const std::string name(list[i].text);
      if (std::ranges::any_of(scope_, [&](std::size_t known) { return goal_.variables[known].name == name; }))
        remark(list[i], name + " is declared twice, and this hides the first");
      scope_.push_back(declared.emplace_back(goal_.variables.size()));
      goal_.variables.push_back({name, {}, list[i].offset});
      continue;
    }
    if (list[i].text != "-" || i + 1 == list.items.size() || untyped == goal_.variables.size())
      refuse(list[i], "variables are followed by '-' and a type", "as in (?a ?b - ball)");
    const SExpr& type = list[++i];
    if (type.is_list() && (type.word() != "either" || type.items.size() < 2))
      refuse(type, "a type is a name, or (either NAME...)");
    std::vector<std::string> types;
    for (const SExpr& name : type.is_list() ? std::span(type.items).subspan(1) : std::span(&type, 1))
      types.emplace_back(name.text);
    for (; untyped < goal_.variables.size(); ++untyped) goal_.variables[untyped].types = types;
  }
  if (untyped < goal_.variables.size()) refuse(list.items.back(), "this variable has no type");
}

Form Parser::quantified(Is is, const SExpr& list, Reader read) {
  require_parts(list, 2, 2);
  const std::size_t outer = scope_.size();
  const Variables variables = declare(list[1]);
  Form form = compound(is, list, read, 2);
  scope_.resize(outer);
  form.variables = variables;
  return finished(std::move(form));
}

std::optional<Form> Parser::connective(const SExpr& list, Reader read) {
  require_parts(list, 0);
  const std::string word = list.word();
  if (word == "exists" || word == "forall")
    return quantified(word == "exists" ? Is::Exists : Is::Forall, list, read);
  if (word == "and" || word == "or") return compound(word == "and" ? Is::And : Is::Or, list, read);
  if (word != "not") return {};
  require_parts(list, 1);
  if (list.items.size() > 2) slip(list, fmt::format("'not' takes 1 argument, not {}", list.items.size() - 1));
  return compound(Is::Not, list, read);
}

void Parser::read_game(const SExpr& define) {
  if (define.word() != "define" || define.items.size() < 2 || define[1].word() != "game" ||
      define[1].items.size() != 2)
    refuse(define, "a game starts with (define (game NAME)");
  std::map<std::string, const SExpr*> sections;
  for (const SExpr& section : std::span(define.items).subspan(2)) {
    require_parts(section, 0);
    if (!sections.emplace(section.word(), &section).second)
      refuse(section, section.word() + " is given twice");
  }
  const std::vector<std::string> known{":domain", ":setup", ":constraints", ":terminal", ":scoring"};
  for (const auto& [name, section] : sections) {
    if (std::ranges::count(known, name) == 0)
      refuse(*section, fmt::format("a game has no section '{}'", name), did_you_mean(name, known));
  }
  for (const std::string& name : known) {
    if (sections.contains(name)) read_section(*sections[name]);
    if (!sections.contains(name) && (name == ":constraints" || name == ":scoring"))
      refuse(define, "this game has no " + name);
  }
}

void Parser::read_section(const SExpr& section) {
  const std::string name = section.word();
  if (name == ":scoring") return read_scoring(section);
  if (section.items.size() == 1) return;
  require_parts(section, 1, 1);
  if (name == ":domain") goal_.domain = section[1].text;
  if (name == ":setup") goal_.setup = setup(section[1]);
  if (name == ":constraints") read_constraints(section[1], {}, 0);
  if (name == ":terminal") goal_.terminal = terminal(section[1]);
}

void Parser::read_constraints(const SExpr& list, const Variables& external, std::size_t block) {
  require_parts(list, 1);
  if (list.word() == "preference") return read_preference(list, external, block);
  if (list.word() != "and" && list.word() != "forall")
    refuse(list, "a preference, 'and' or 'forall' is needed here");
  const bool binds = list.word() == "forall";
  const std::size_t outer = scope_.size();
  Variables all = external;
  if (binds) std::ranges::copy(declare(list[1]), std::back_inserter(all));
  for (std::size_t i = binds ? 2 : 1; i < list.items.size(); ++i)
    read_constraints(list[i], all, binds ? list.offset : block);
  scope_.resize(outer);
}

void Parser::read_preference(const SExpr& list, const Variables& external, std::size_t block) {
  require_parts(list, 2, 2);
  if (list[1].is_list()) refuse(list[1], "a preference starts with its name");
  Preference preference{std::string(list[1].text), external, {}, list[2].word() == "forall", block};
  if (std::ranges::count(goal_.preferences, preference.name, &Preference::name) > 0)
    slip(list[1], fmt::format("the preference '{}' is defined twice", preference.name));
  const std::size_t outer = scope_.size();
  const SExpr* body = &list[2];
  for (; body->word() == (preference.is_universal ? "forall" : "exists"); body = &(*body)[2]) {
    require_parts(*body, 2, 2);
    std::ranges::copy(declare((*body)[1]), std::back_inserter(preference.internal));
  }
  const bool is_timeless = body->word() == "at-end" || body->word() == "always";
  if (is_timeless) require_parts(*body, 1, 1);
  preference.body =
      is_timeless ? compound(body->word() == "always" ? Is::Always : Is::AtEnd, *body, &Parser::condition)
                  : sequence(*body);
  scope_.resize(outer);
  std::erase_if(preference.internal, [&](std::size_t variable) {
    return std::ranges::count(preference.body.free, variable) == 0;
  });
  goal_.preferences.push_back(std::move(preference));
}

Form Parser::setup(const SExpr& list) {
  if (std::optional<Form> form = connective(list, &Parser::setup)) return std::move(*form);
  const bool is_optional = list.word() == "game-optional";
  if (is_optional || list.word() == "game-conserved") {
    require_parts(list, 1, 1);
    return compound(is_optional ? Is::Optional : Is::Conserved, list, &Parser::condition);
  }
  remark(list, "this is under neither 'game-conserved' nor 'game-optional', and must hold in every state");
  return condition(list);
}

Form Parser::sequence(const SExpr& list) {
  if (list.word() != "then") refuse(list, "'then', 'at-end' or 'always' is needed here");
  require_parts(list, 1);
  return compound(Is::Then, list, &Parser::stage);
}

Form Parser::stage(const SExpr& list) {
  constexpr int longest_hold = 500;
  const std::string word = list.word();
  if (word == "forall-sequence") return quantified(Is::InAnyOrder, list, &Parser::sequence);
  if (word == "once-measure" || (word == "once" && list.items.size() == 3)) {
    require_parts(list, 2, 2);
    return finished({Is::OnceMeasure, "once-measure", list.offset, {condition(list[1]), term(list[2])}});
  }
  if (word == "hold-for") {
    require_parts(list, 2, 2);
    Form form = compound(Is::HoldFor, list, &Parser::condition, 2);
    form.number = Integer::parse(list[1].text).value_or(0);
    if (form.number < 1 || form.number > longest_hold)
      refuse(list[1],
             fmt::format("'hold-for' takes a number of states, from 1 to the limit of {}", longest_hold));
    return form;
  }
  const std::vector<std::string> known{"once", "hold", "hold-to-end", "hold-while", "any"};
  constexpr std::array stages{Is::Once, Is::Hold, Is::HoldToEnd, Is::HoldWhile, Is::Any};
  const auto found = std::ranges::find(known, word);
  if (found == known.end())
    refuse(list, "a stage such as 'once' or 'hold' is needed here", did_you_mean(word, known));
  const Is is = stages.at(static_cast<std::size_t>(found - known.begin()));
  const std::size_t parts = is == Is::Any ? 0 : 1;
  is == Is::HoldWhile ? require_parts(list, 2) : require_parts(list, parts, parts);
  return compound(is, list, &Parser::condition);
}

Form Parser::condition(const SExpr& list) {
  if (std::optional<Form> form = connective(list, &Parser::condition)) return std::move(*form);
  return comparison_named(list.word()) ? comparison(list, &Parser::term) : application(Is::Predicate, list);
}

// A chain of equals is taken pair by pair.
Form Parser::comparison(const SExpr& list, Reader read) {
  list.word() == "=" ? require_parts(list, 1) : require_parts(list, 2, 2);
  Form all = compound(Is::Comparison, list, read);
  all.operation = comparison_named(all.name).value();
  Form pairs{Is::And, "and", list.offset};
  for (std::size_t i = 1; i < all.parts.size(); ++i)
    pairs.parts.push_back(finished({Is::Comparison, all.name, list.offset, {all[0], all[i]}}));
  return all.parts.size() == 2 ? all : finished(std::move(pairs));
}

Form Parser::application(Is is, const SExpr& list) {
  require_parts(list, 0);
  Form form = compound(is, list, &Parser::term);
  form.name = list[0].text;
  if (is == Is::Predicate && form.name == "type") form.name = "same_type";
  // Outside the rooms, a game's own names apply.
  const auto standard = standard_names().find(form.name);
  const bool is_everywhere = standard != standard_names().end() && standard->second.everywhere;
  const std::string cause = misuse(form.name, form.parts.size(), is == Is::Function);
  if (is_everywhere) form.is = standard->second.everywhere.value();
  if (!cause.empty() && is_everywhere) slip(list, cause);
  if (!cause.empty() && !is_everywhere && goal_.domain.find("-room") != std::string::npos)
    remark(list, cause, unknown_name_hint(form.name));
  return form;
}

Form Parser::term(const SExpr& expression) {
  if (expression.word() == "-" && expression.items.size() == 2) {
    Form negated = term(expression[1]);
    if (negated.is != Is::Number) refuse(expression, "only a number can be negated here");
    return {Is::Number, (-negated.number).str(), expression.offset, {}, {}, {}, -negated.number};
  }
  if (expression.is_list()) return application(Is::Function, expression);
  Form form{Is::Name, std::string(expression.text), expression.offset};
  if (const std::optional<Rational> number = Rational::parse(form.name)) {
    form.is = Is::Number;
    form.number = *number;
  } else if (form.name.starts_with('?')) {
    const auto found = std::find_if(scope_.rbegin(), scope_.rend(), [&](std::size_t known) {
      return goal_.variables[known].name == form.name;
    });
    if (found != scope_.rend()) return {Is::Variable, form.name, form.offset, {}, {*found}, {*found}};
    slip(expression, form.name + " is not bound here");
  }
  return form;
}

}  // namespace gdlz::goals
