// Writes a rulesheet in another notation, rule for rule where GDL has the means.
#include <fmt/format.h>

#include "gdlz/languages/kif/kif.hpp"
#include "grounding/tabulation.hpp"
#include "reading/reader.hpp"
#include "syntax/parsing.hpp"
#include "syntax/printing.hpp"

namespace gdlz::kif {
namespace {

Form form_of_term(const Terms& terms, Term term) {
  const bool is_ours =
      terms.find_constant(terms.name(term)) != terms.functor(term) || terms.name(term).starts_with(';');
  // No rulesheet can spell a name with a space, and the printer finds it a free one.
  Form form{is_ours ? fmt::format("part {}", terms.functor(term)) : terms.name(term)};
  for (const Term argument : terms.arguments(term)) form.parts.push_back(form_of_term(terms, argument));
  return form;
}

Forms sentences_of(const Program& program, const GroundRules& ground) {
  const Terms& terms = program.terms;
  Forms sentences;
  for (const Term role : program.roles) sentences.push_back({"role", {form_of_term(terms, role)}});
  for (const Term fact : ground.initial) sentences.push_back({"init", form_of_term(terms, fact).parts});
  std::set<Term> possible(ground.atoms[keyword::True].begin(), ground.atoms[keyword::True].end());
  possible.insert(ground.atoms[keyword::Does].begin(), ground.atoms[keyword::Does].end());
  for (const GroundRules::Instance& instance : ground.instances) possible.insert(instance.head);
  for (const GroundRules::Instance& instance : ground.instances) {
    Forms body;
    for (const std::uint32_t literal : std::span(ground.literals).subspan(instance.first, instance.size)) {
      if (literal % 2 == 0) body.push_back(form_of_term(terms, literal / 2));
      if (literal % 2 == 1 && possible.contains(literal / 2))
        body.push_back(negation_of(form_of_term(terms, literal / 2)));
    }
    sentences.push_back(rule_of(form_of_term(terms, instance.head), std::move(body)));
  }
  return sentences;
}

Forms ground_sentences(const Program& program, const Options& options) {
  const std::string trouble =
      "GDL lacks this game's built-in relations, so it must be written as its ground rules";
  if (program.hides_information()) throw Error({}, trouble, "those would not say what a role sees");
  try {
    Program copy = program;
    Effort effort(options.budget, options.grounding.steps);
    const GroundRules rules = ground(copy, effort, options.grounding.many_atoms);
    return sentences_of(copy, rules);
  } catch (const LimitReached& limit) {
    Tabulation table(program, options.budget);
    if (!table.advance(options.grounding.steps)) throw Error({}, trouble, std::string("but ") + limit.what());
    const GroundRules rules = table.rules();
    return sentences_of(table.program(), rules);
  }
}

// In infix, a name that the rulesheet does not define may be built in.
void mark_undefined(Forms& sentences) {
  std::set<std::string> defined{"true", "does", "distinct"};
  for (const Form& sentence : sentences) defined.insert(sentence.head().name);
  const std::function<void(Form&)> mark = [&](Form& literal) {
    if (literal.has_name("not") || literal.has_name("and") || literal.has_name("or"))
      std::ranges::for_each(literal.parts, mark);
    else if (!defined.contains(literal.name))
      literal.name.insert(0, "undefined ");
  };
  for (Form& sentence : sentences)
    std::ranges::for_each(std::span(sentence.parts).last(sentence.body().size()), mark);
}

}  // namespace

std::string rewritten_in(Notation notation, const SourcePtr& source, const Options& options) {
  Diagnostics warnings;
  Rulesheet rulesheet = read_rulesheet(source, warnings);
  if (options.initial_facts) replace_initial_facts(rulesheet, *options.initial_facts);
  const Program program = read_program(rulesheet, warnings);
  if (notation == rulesheet.notation && !rulesheet.is_epilog && !options.initial_facts) return source->text;
  if (program.calculates) rulesheet.sentences = ground_sentences(program, options);
  if (notation == Notation::Infix) mark_undefined(rulesheet.sentences);
  return print_rulesheet(rulesheet.sentences, rulesheet.notation, notation);
}

std::size_t count_sentences(const SourcePtr& source) {
  Diagnostics errors;
  return (notation_of(*source) == Notation::Kif ? parse_kif : parse_infix)(source, errors).size();
}

}  // namespace gdlz::kif
