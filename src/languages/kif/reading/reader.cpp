// Turns the sentences of a rulesheet into rules without `or`.
#include "reader.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "checks.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/base/sexpr.hpp"
#include "safety.hpp"

namespace gdlz::kif {
namespace {

using Body = std::vector<Literal>;
using Bodies = std::vector<Body>;

constexpr std::size_t most_errors = 20;

bool is_connective(const std::string& word) {
  return word == "<=" || word == "not" || word == "or" || word == "and" || word == "distinct";
}

class Reader {
 public:
  Reader(Program& program, Diagnostics& warnings)
      : program_(program), terms_(program.terms), warnings_(warnings) {}

  void read_sentence(const SExpr& sentence) {
    variables_.clear();
    const bool is_rule = sentence.is_list() && sentence.word() == "<=";
    if (is_rule && sentence.items.size() < 2) throw Error(place(sentence), "this rule has no head");
    const SExpr& written_head = is_rule ? sentence[1] : sentence;
    const Term head = atom(written_head);
    const RelationId relation = program_.relation_of(head);
    if (relation == keyword::True || relation == keyword::Does) {
      throw Error(
          place(written_head), fmt::format("'{}' can stand only in the body of a rule", written_head.word()),
          relation == keyword::True ? "'init' and 'next' say what is true" : "'legal' says what may be done");
    }
    Bodies bodies =
        conjunction(is_rule ? std::span(sentence.items).subspan(2) : std::span<const SExpr>(), true);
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
  Place place(const SExpr& expression) const { return program_.place(expression.offset); }

  Term variable(const SExpr& name) {
    const std::string word = name.word();
    const auto number =
        static_cast<std::size_t>(std::ranges::find(variables_, word, &SExpr::word) - variables_.begin());
    if (number == limits::kif_rule_parts)
      throw Error(place(name),
                  fmt::format("this rule is past the limit of {} variables", limits::kif_rule_parts));
    if (number == variables_.size()) variables_.push_back(name);
    return terms_.variable(static_cast<std::uint32_t>(number));
  }

  Term term(const SExpr& expression, bool is_atom = false) {
    const std::string word = expression.word();
    if (word.empty() || (word.starts_with('?') && (is_atom || expression.is_list()))) {
      throw Error(place(expression),
                  fmt::format("a {} starts with its name", is_atom ? "sentence" : "term in brackets"));
    }
    if (word.starts_with('?')) return variable(expression);
    TermList arguments;
    for (std::size_t i = 1; i < expression.items.size(); ++i) arguments.push_back(term(expression[i]));
    const Term functor = terms_.constant(word);
    if (is_atom || !arguments.empty()) check_arity(expression, functor, is_atom, arguments.size());
    return terms_.make(functor, arguments);
  }

  void check_arity(const SExpr& use, Term functor, bool is_atom, std::size_t arity) {
    auto& known = arities_[{functor, is_atom}];
    if (!known.try_emplace(arity, use.offset).second || known.size() == 1 || warnings_.size() >= most_errors)
      return;
    const auto [other, offset] =
        *std::ranges::min_element(known, {}, [](const auto& entry) { return entry.second; });
    warnings_.push_back({Severity::Warning, place(use),
                         fmt::format("'{}' has {} here, but {} on line {}", use.word(),
                                     counted(arity, "argument"), other, program_.place(offset).line()),
                         "the two are unrelated"});
  }

  Term atom(const SExpr& expression) {
    const std::string word = expression.word();
    if (word == "sees")
      throw Error(place(expression),
                  "'sees' belongs to GDL-II, and games with hidden information are not supported");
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
  Bodies alternatives(const SExpr& literal, bool positive) {
    const std::string word = literal.is_list() ? literal.word() : "";
    const auto operands = std::span(literal.items).subspan(word.empty() ? 0 : 1);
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
    if (relation == keyword::Next) throw Error(place(literal), "'next' can stand only in the head of a rule");
    return {{{positive ? Literal::Is::Positive : Literal::Is::Negative, read, relation, literal.offset}}};
  }

  // All its `distinct`s become one literal.
  Bodies disjunction(std::span<const SExpr> literals, bool positive) {
    Bodies all;
    TermList pairs;
    for (const SExpr& literal : literals) {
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

  Bodies conjunction(std::span<const SExpr> literals, bool positive) {
    constexpr std::size_t few = 16;
    Bodies product{{}};
    for (const SExpr& literal : literals) {
      Bodies factor = alternatives(literal, positive);
      if (product.size() > 1 && factor.size() > 1 && product.size() * factor.size() > few)
        factor = named(factor, literal.offset);
      Bodies longer;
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
  Bodies named(const Bodies& bodies, std::size_t offset) {
    TermList all;
    for (const Body& body : bodies) {
      for (const Literal& literal : body) terms_.add_variables(literal.atom, all);
    }
    for (const Body& body : bodies) {
      TermList bound;
      for (const Literal& literal : body)
        terms_.add_variables(literal.binds() ? literal.atom : wildcard, bound);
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
  std::vector<SExpr> variables_;
  std::map<std::pair<Term, bool>, std::map<std::size_t, std::size_t>> arities_;
  std::size_t expanded_ = 0;
  std::vector<WrittenRule> rules_;
  std::map<RelationId, Diagnostic> namesakes_;
};

}  // namespace

Program read_program(const SourcePtr& source, Diagnostics& warnings) {
  Program program(source);
  Reader reader(program, warnings);
  Diagnostics errors;
  for (const SExpr& sentence : read_sexprs(source)) {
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
    errors.push_back(
        {Severity::Error, {source, 0}, "the game has no role", "add a fact such as (role player)"});
  if (errors.empty()) analyse_dependencies(program, errors, warnings);
  if (errors.empty()) return program;
  errors.insert(errors.end(), warnings.begin(), warnings.end());
  throw Error(std::move(errors));
}

void replace_initial_facts(Program& program, const std::vector<std::string>& facts) {
  const std::function<Term(const SExpr&)> term_of = [&](const SExpr& text) {
    TermList arguments;
    for (std::size_t i = 1; i < text.items.size(); ++i) arguments.push_back(term_of(text[i]));
    return program.terms.make(program.terms.constant(text.word()), arguments);
  };
  for (Relation& relation : program.relations) relation.rules.clear();
  for (Rule& rule : std::exchange(program.rules, {})) {
    if (rule.relation != keyword::Init) program.add(std::move(rule));
  }
  for (const std::string& fact : facts) {
    const SourcePtr text = make_source("", fact);
    program.add({.head = program.atom(keyword::Init, {term_of(read_sexprs(text).at(0))})});
  }
}

}  // namespace gdlz::kif
