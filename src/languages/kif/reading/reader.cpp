// Turns the sentences of a rulesheet into rules without `or`.
#include "reader.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "../syntax/parsing.hpp"
#include "checks.hpp"
#include "dialects.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "safety.hpp"

namespace gdlz::kif {
namespace {

using Body = std::vector<Literal>;
using Alternatives = std::vector<Body>;

constexpr std::size_t most_errors = 20;

bool is_connective(const std::string& word) {
  return word == "<=" || word == "not" || word == "or" || word == "and" || word == "distinct";
}

class Reader {
 public:
  Reader(Program& program, Diagnostics& warnings)
      : program_(program), terms_(program.terms), warnings_(warnings) {}

  void read_sentence(const Form& sentence) {
    variables_.clear();
    if (sentence.has_outline("<=", 0)) throw Error(place(sentence), "this rule has no head");
    const Form& written_head = sentence.head();
    const Term head = atom(written_head);
    const RelationId relation = program_.relation_of(head);
    if (relation == keyword::True || relation == keyword::Does) {
      throw Error(
          place(written_head), fmt::format("'{}' can stand only in the body of a rule", written_head.name),
          relation == keyword::True ? "'init' and 'next' say what is true" : "'legal' says what may be done");
    }
    Alternatives bodies = conjunction(sentence.body(), true);
    if (relation == keyword::Role && (bodies.size() != 1 || !bodies[0].empty()))
      throw Error(place(sentence), "'role' is given by facts, not by rules");
    for (const Body& body : bodies) add_rule(head, body, sentence.offset);
    if (relation == keyword::Role && std::ranges::count(program_.roles, terms_.argument(head, 0)) == 0)
      program_.roles.push_back(terms_.argument(head, 0));
  }

  // Adds the rules that were read, or else the faults that only all of them together show.
  void finish(Diagnostics& errors) {
    std::set<RelationId> defined;
    std::set<RelationId> read;
    for (const WrittenRule& written : rules_) {
      defined.insert(program_.relation_of(written.rule.head));
      for (const Literal& literal : written.rule.body) read.insert(literal.relation);
    }
    // A keyword with other arguments is a slip, unless the author both defines it and reads it.
    for (auto [relation, diagnostic] : namesakes_) {
      const bool is_own = defined.contains(relation) && read.contains(relation);
      if (is_own) diagnostic.severity = Severity::Warning;
      if (is_own) diagnostic.hint = "so this is read as a relation of your own";
      (is_own ? warnings_ : errors).push_back(diagnostic);
    }
    add_safely(program_, std::move(rules_), errors, warnings_);
  }

 private:
  Place place(const Form& expression) const { return program_.place(expression.offset); }

  Term variable(const Form& name) {
    const auto number =
        static_cast<std::size_t>(std::ranges::find(variables_, name.name, &Form::name) - variables_.begin());
    if (number == limits::kif_rule_parts)
      throw Error(place(name),
                  fmt::format("this rule is past the limit of {} variables", limits::kif_rule_parts));
    if (number == variables_.size()) variables_.push_back(name);
    return terms_.variable(static_cast<std::uint32_t>(number));
  }

  Term term(const Form& expression, bool is_atom = false) {
    if (expression.is_variable() && is_atom)
      throw Error(place(expression), "a sentence starts with its name");
    if (expression.is_variable()) return variable(expression);
    TermList arguments;
    for (const Form& part : expression.parts) arguments.push_back(term(part));
    if (expression.is == Form::Is::Builtin) return built_in(expression.name, arguments);
    const Term functor = terms_.constant(expression.name);
    if (is_atom || !arguments.empty()) check_arity(expression, functor, is_atom, arguments.size());
    return terms_.make(functor, arguments);
  }

  Term built_in(const std::string& name, const TermList& arguments) {
    const Term atom = terms_.make(terms_.constant(";" + name), arguments);
    program_.relations[program_.relation_of(atom)].builtin = find_builtin(name);
    return atom;
  }

  void check_arity(const Form& use, Term functor, bool is_atom, std::size_t arity) {
    auto& known = arities_[{functor, is_atom}];
    if (!known.try_emplace(arity, use.offset).second || known.size() == 1 || warnings_.size() >= most_errors)
      return;
    const auto [other, offset] =
        *std::ranges::min_element(known, {}, [](const auto& entry) { return entry.second; });
    warnings_.push_back({Severity::Warning, place(use),
                         fmt::format("'{}' has {} here, but {} on line {}", use.name,
                                     counted(arity, "argument"), other, program_.place(offset).line()),
                         "the two are unrelated"});
  }

  Term atom(const Form& expression) {
    const std::string& word = expression.name;
    if (is_connective(word)) throw Error(place(expression), fmt::format("'{}' cannot stand here", word));
    const Term read = term(expression, true);
    // `base` and `input` came late to GDL, and older games have relations of their own by these names.
    for (RelationId keyword = 0; keyword < keyword::Base; ++keyword) {
      const Term outline = program_.relations[keyword].outline;
      if (terms_.functor(outline) != terms_.functor(read) || terms_.arity(outline) == terms_.arity(read))
        continue;
      const std::string slip = fmt::format("'{}' takes {}, not {}", word,
                                           counted(terms_.arity(outline), "argument"), terms_.arity(read));
      namesakes_.try_emplace(program_.relation_of(read),
                             Diagnostic{Severity::Error, place(expression), slip, ""});
    }
    return read;
  }

  // The disjunctive normal form of a literal, or of its negation.
  Alternatives alternatives(const Form& literal, bool positive) {
    const std::string& word = literal.name;
    const std::span<const Form> operands = literal.parts;
    if (word == "or" || word == "and")
      return (word == "and") == positive ? conjunction(operands, positive) : disjunction(operands, positive);
    if (word == "not" && operands.size() == 1) return alternatives(operands[0], !positive);
    if (word == "distinct" && operands.size() == 2) {
      const Term pair = terms_.make(terms_.constant(word), {term(operands[0]), term(operands[1])});
      return {{{positive ? Literal::Is::Distinct : Literal::Is::Same, pair, 0, literal.offset}}};
    }
    if (word == "not" || word == "distinct")
      throw Error(place(literal),
                  fmt::format("'{}' takes {}", word, counted(word == "not" ? 1 : 2, "argument")));
    const Term read = atom(literal);
    const RelationId relation = program_.relation_of(read);
    if (relation == keyword::Next || relation == keyword::Sees)
      throw Error(place(literal), fmt::format("'{}' can stand only in the head of a rule", word));
    program_.calculates = program_.calculates || literal.is != Form::Is::Name;
    Literal::Is is = positive ? Literal::Is::Positive : Literal::Is::Negative;
    if (literal.is == Form::Is::Count) is = Literal::Is::Count;
    if (literal.is == Form::Is::List) is = Literal::Is::List;
    return {{{is, read, relation, literal.offset}}};
  }

  // All its `distinct`s become one literal.
  Alternatives disjunction(std::span<const Form> literals, bool positive) {
    Alternatives all;
    TermList pairs;
    for (const Form& literal : literals) {
      for (Body& body : alternatives(literal, positive)) {
        const bool compares = body.size() == 1 && body[0].is == Literal::Is::Distinct;
        for (std::size_t i = 0; compares && i < terms_.arity(body[0].atom); ++i)
          pairs.push_back(terms_.argument(body[0].atom, i));
        if (!compares) all.push_back(std::move(body));
      }
    }
    if (!pairs.empty())
      all.push_back(
          {{Literal::Is::Distinct, terms_.make(terms_.constant("distinct"), pairs), 0, literals[0].offset}});
    return all;
  }

  Alternatives conjunction(std::span<const Form> literals, bool positive) {
    constexpr std::size_t few = 16;
    Alternatives product{{}};
    for (const Form& literal : literals) {
      Alternatives factor = alternatives(literal, positive);
      if (product.size() > 1 && factor.size() > 1 && product.size() * factor.size() > few)
        factor = named(factor, literal.offset);
      Alternatives longer;
      for (const Body& left : product) {
        for (const Body& right : factor) {
          Body& both = longer.emplace_back(left);
          both.insert(both.end(), right.begin(), right.end());
          if (both.size() > limits::kif_rule_parts)
            throw Error(place(literal),
                        fmt::format("this rule is past the limit of {} literals", limits::kif_rule_parts));
          expanded_ += product.size() > 1 ? both.size() : 0;
          if (expanded_ > limits::tried_values)
            throw Error(
                place(literal),
                fmt::format("with each 'or' multiplied out, the rules are past the limit of {} literals",
                            limits::tried_values));
        }
      }
      product = std::move(longer);
    }
    return product;
  }

  // Replaces the alternatives of a disjunction by one call of a helper relation, so that the normal form does
  // not multiply out. They stay as they are unless each binds all the variables of the disjunction.
  Alternatives named(const Alternatives& bodies, std::size_t offset) {
    TermList all;
    for (const Body& body : bodies) {
      for (const Literal& literal : body) terms_.add_variables(literal.atom, all);
    }
    for (const Body& body : bodies) {
      TermList bound;
      for (const Literal& literal : body)
        terms_.add_variables(
            literal.binds() && program_.builtin_of(literal) == nullptr ? literal.atom : wildcard, bound);
      if (bound.size() < all.size()) return bodies;
    }
    const Term head = program_.helper_atom(all);
    for (const Body& body : bodies) add_rule(head, body, offset);
    return {{{Literal::Is::Positive, head, program_.relation_of(head), offset}}};
  }

  void add_rule(Term head, const Body& body, std::size_t offset) {
    rules_.push_back({{head, 0, body, static_cast<std::uint32_t>(variables_.size()), offset}, variables_});
  }

  Program& program_;
  Terms& terms_;
  Diagnostics& warnings_;
  Forms variables_;
  std::map<std::pair<Term, bool>, std::map<std::size_t, std::size_t>> arities_;
  std::size_t expanded_ = 0;
  std::vector<WrittenRule> rules_;
  std::map<RelationId, Diagnostic> namesakes_;
};

}  // namespace

Rulesheet read_rulesheet(const SourcePtr& source, Diagnostics& warnings) {
  Diagnostics errors;
  const Notation notation = notation_of(*source);
  Forms written = notation == Notation::Kif ? parse_kif(source, errors) : parse_infix(source, errors);
  if (errors.size() > most_errors) errors.resize(most_errors);
  if (!errors.empty()) throw Error(std::move(errors));
  if (notation == Notation::Kif) return {source, notation, false, std::move(written)};
  const bool has_operations = is_epilog(written);
  return {source, notation, has_operations,
          (has_operations ? from_epilog : from_infix_gdl)(source, written, warnings)};
}

void replace_initial_facts(Rulesheet& rulesheet, const std::vector<std::string>& facts) {
  std::erase_if(rulesheet.sentences,
                [](const Form& sentence) { return sentence.head().has_outline("init", 1); });
  for (const std::string& fact : facts)
    rulesheet.sentences.push_back({"init", {parse_term(fact, rulesheet.notation)}});
}

Program read_program(const Rulesheet& rulesheet, Diagnostics& warnings) {
  const SourcePtr& source = rulesheet.source;
  Program program(source, rulesheet.notation);
  Reader reader(program, warnings);
  Diagnostics errors;
  for (const Form& sentence : rulesheet.sentences) {
    try {
      if (errors.size() < most_errors) reader.read_sentence(sentence);
    } catch (const Error& error) {
      errors.push_back(error.diagnostics().front());
    }
  }
  reader.finish(errors);
  std::ranges::stable_sort(errors, {}, [](const Diagnostic& error) { return error.place.offset; });
  if (errors.size() > most_errors) errors.resize(most_errors);
  if (errors.empty() && program.roles.empty())
    errors.push_back({Severity::Error,
                      {source, 0},
                      "the game has no role",
                      rulesheet.notation == Notation::Kif ? "add a fact such as (role player)"
                                                          : "add a fact such as role(player)"});
  if (errors.empty()) analyse_dependencies(program, errors, warnings);
  if (errors.empty()) return program;
  errors.insert(errors.end(), warnings.begin(), warnings.end());
  throw Error(std::move(errors));
}

}  // namespace gdlz::kif
