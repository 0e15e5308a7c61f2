#include "vocabulary.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "gdlz/kernel/base/sexpr.hpp"
#include "syntax/parsing.hpp"

namespace gdlz::kif {

namespace {

std::optional<Square> as_square(const Terms& terms, Term fact) {
  if (terms.arity(fact) != 3 || terms.arity(terms.argument(fact, 2)) > 0) return {};
  const std::optional<Integer> row = Integer::parse(terms.text(terms.argument(fact, 0)));
  const std::optional<Integer> column = Integer::parse(terms.text(terms.argument(fact, 1)));
  if (!row || !column) return {};
  return Square{terms.text(terms.functor(fact)), *row, *column, terms.text(terms.argument(fact, 2))};
}

}  // namespace

Vocabulary::Vocabulary(Program rules, std::function<void(const Diagnostic&)> warn)
    : program(std::move(rules)), prover(program), warn_(std::move(warn)) {
  for (const Rule& rule : program.rules) {
    note_outlines(rule.head, rule.relation);
    for (const Literal& literal : rule.body) {
      if (!literal.compares()) note_outlines(literal.atom, literal.relation);
    }
  }
  Signature& signature = formulas->signature();
  signature.game = std::filesystem::path(program.source->name).stem();
  signature.has_plain_names = false;
  signature.agents = program.roles.size();
  signature.hides_information = program.hides_information();
  for (const Term role : program.roles) {
    if (program.terms.text(role) == "random") signature.chance.insert(signature.names.size());
    signature.names.push_back(program.terms.text(role));
  }
  for (const std::string& name : program.terms.names()) {
    const Term constant = program.terms.find_constant(name);
    const bool is_relation = constant <= program.relations[keyword::Input].outline;
    const bool is_taken = is_relation || name == "wins" || name == "reward" || name == "initial" ||
                          name == "agents" || name == "false";
    if (!is_taken && !Integer::parse(name) && !fact_names_.contains(lower_case(name)) &&
        !name.starts_with(';') && std::ranges::count(program.roles, constant) == 0)
      signature.names.push_back(name);
  }
  if (program.relations[keyword::Input].rules.empty() ||
      program.relations[keyword::Input].level != Level::Static)
    warn_ = {};
}

void Vocabulary::note_outlines(Term atom, RelationId relation) {
  const bool is_fact = relation == keyword::True || relation == keyword::Init || relation == keyword::Next ||
                       relation == keyword::Base;
  if (!is_fact && relation != keyword::Legal && relation != keyword::Does && relation != keyword::Input)
    return;
  const Term term = program.terms.argument(atom, is_fact ? 0 : 1);
  // A variable there may stand for any term.
  (is_fact ? fact_outlines_ : action_outlines_).insert(program.terms.outline(term));
  if (is_fact && !program.terms.is_variable(term)) fact_names_.insert(lower_case(program.terms.name(term)));
}

std::size_t Vocabulary::slot_of(Term fact) {
  if (!slots_.contains(fact)) {
    slots_.add(fact, facts.size());
    formulas->signature().props.add(program.terms.text(fact), {});
    if (std::optional<Square> square = as_square(program.terms, fact))
      formulas->signature().squares.emplace(facts.size(), std::move(*square));
    facts.push_back(fact);
    if (fact_outlines_.contains(wildcard)) fact_names_.insert(lower_case(program.terms.name(fact)));
  }
  return slots_[fact];
}

std::size_t Vocabulary::symbol_of(Term action) {
  if (!symbols_.contains(action)) {
    symbols_.add(action, actions.size());
    formulas->signature().add_action({program.terms.text(action), {}});
    actions.push_back(action);
  }
  return symbols_[action];
}

Term Vocabulary::constant_called(const std::string& name) {
  Terms& terms = program.terms;
  if (program.calculates && Integer::parse(name)) return terms.constant(name);
  for (const std::string& spelling : {name, lower_case(name)}) {
    if (const Term constant = terms.find_constant(spelling); constant != wildcard) return constant;
  }
  const auto found = std::ranges::find(terms.names(), lower_case(name), lower_case);
  return found != terms.names().end() ? terms.find_constant(*found) : wildcard;
}

Term Vocabulary::read_term(const Form& form, const Place& place) {
  const Term functor = constant_called(form.name);
  if (functor == wildcard && !Integer::parse(form.name))
    throw Error(place, fmt::format("the game has no name '{}'", form.name),
                did_you_mean(lower_case(form.name), program.terms.names()));
  TermList arguments;
  for (const Form& part : form.parts) arguments.push_back(read_term(part, place));
  return functor == wildcard || contains(arguments, wildcard) ? wildcard
                                                              : program.terms.make(functor, arguments);
}

Term Vocabulary::read_term(const std::string& text, const std::set<Term>& outlines, std::string_view noun,
                           const Place& place) {
  Form form;
  try {
    form = parse_term(text, program.terms.notation());
  } catch (const Error& error) {
    throw Error(place, error.what(), error.diagnostics()[0].hint);
  }
  const Term term = read_term(form, place);
  if (term == wildcard || outlines.contains(wildcard) || outlines.contains(program.terms.outline(term)))
    return term;
  std::string forms;
  for (const Term outline : outlines) forms += " " + program.terms.text(outline);
  constexpr std::size_t longest = 400;
  throw Error(
      place,
      fmt::format("the game has no {} of the form {}", noun, program.terms.text(program.terms.outline(term))),
      forms.size() < longest ? "it has" + forms : "");
}

std::optional<std::size_t> Vocabulary::find_fact(const std::string& text, const Place& place) {
  const Term fact = read_term(text, fact_outlines_, "fact", place);
  return fact != wildcard && (is_open || slots_.contains(fact)) ? std::optional(slot_of(fact)) : std::nullopt;
}

std::optional<std::size_t> Vocabulary::find_action(const std::string& text, const Place& place) {
  const Term action = read_term(text, action_outlines_, "action", place);
  return action != wildcard && (is_open || symbols_.contains(action)) ? std::optional(symbol_of(action))
                                                                      : std::nullopt;
}

WrittenAction Vocabulary::read_action(std::string_view text, const Place& place) {
  if (const std::optional<std::size_t> symbol = find_action(std::string(text), place))
    return {{*symbol, {}}, {}};
  throw Error(place, fmt::format("{} is never legal in this game", text));
}

std::vector<std::string> Vocabulary::percepts(const Layout& layout, View state, View move, Agent agent) {
  const std::scoped_lock lock(mutex_);
  std::vector<Term> atoms;
  for (const std::size_t slot : layout.true_props(state))
    atoms.push_back(program.atom(keyword::True, {facts[slot]}));
  watcher_.set_state(std::exchange(atoms, {}));
  for (Agent mover = 0; mover < layout.agents; ++mover)
    atoms.push_back(program.atom(keyword::Does, {program.roles[mover], actions[layout.symbol(move, mover)]}));
  watcher_.set_moves(std::move(atoms));
  std::vector<std::string> texts;
  for (const Term percept :
       watcher_.values(watcher_.procedure_knowing(keyword::Sees, 1), {&program.roles[agent], 1}))
    texts.push_back(program.terms.text(percept));
  std::ranges::sort(texts);
  return texts;
}

void Vocabulary::check_inputs(Agent agent, const ActionSet& legal) {
  const std::scoped_lock lock(mutex_);
  for (std::size_t i = 0; warn_ && i < legal.boxes().size(); ++i) {
    const std::size_t symbol = legal.boxes()[i].symbol;
    const std::size_t pair = symbol * program.roles.size() + agent;
    if (pair >= is_input_.size()) is_input_.resize(2 * pair + 1);
    if (is_input_[pair]) continue;
    const Term action = actions[symbol];
    is_input_[pair] = true;
    if (prover.ask(prover.procedure_knowing(keyword::Input, 2), cells_of({program.roles[agent], action}))
            .rows > 0)
      continue;
    std::exchange(warn_, {})({Severity::Warning,
                              program.place(program.rules[program.relations[keyword::Input].rules[0]].offset),
                              fmt::format("{} is legal for {}, but 'input' leaves it out",
                                          program.terms.text(action), formulas->signature().names[agent]),
                              "it can be played all the same"});
  }
}

}  // namespace gdlz::kif
