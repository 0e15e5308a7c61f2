// The grammar of docs/language.md.
#include "grammar_parts.hpp"
#include "soft_words.hpp"

// NOLINTBEGIN(performance-unnecessary-value-param): parsers are values, which X3 copies in any case
namespace gdlz {
namespace grammar {
namespace {

// A name in double quotes may hold any character, as the symbols of other languages do.
std::size_t name_token(std::string_view text) {
  if (text.starts_with('"')) {
    const std::size_t end = text.find_first_of("\"\n", 1);
    return end != std::string_view::npos && end > 1 && text[end] == '"' ? end + 1 : 0;
  }
  const std::size_t length = name_length(text);
  return is_reserved_word(text.substr(0, length)) ? 0 : length;
}

void push_name(TreeBuilder& builder, std::string_view text) {
  builder.push(Form::Name, Kind::True, text.starts_with('"') ? text.substr(1, text.size() - 2) : text);
}

std::size_t number_token(std::string_view text) {
  return std::min(text.find_first_not_of("0123456789"), text.size());
}

// GF is two operators.
template <char Letter>
std::size_t letter_token(std::string_view text) {
  return text.starts_with(Letter) && may_start_an_operation(text.substr(0, name_length(text))) ? 1 : 0;
}

std::size_t count_token(std::string_view text) {
  const std::size_t length = spelled("count", text);
  return length > 0 && opens_a_fold(text.substr(length)) ? length : 0;
}

bool is_no_name(const TreeBuilder& builder, const char* start) { return !builder.is_name_at(start); }
bool follows_a_formula(const TreeBuilder& builder, const char* /*start*/) {
  return builder.has_formula_on_top();
}

constexpr auto name = Token(name_token, push_name);
constexpr auto any_name = Token(name_token, Skip());
constexpr auto number = Token(number_token, Push{Form::Number});
constexpr auto a_name = must(name, "a name");
constexpr auto comma = token(",");
constexpr auto in = token("in ∈");

constexpr x3::rule<class ExpressionRule> expression = "expression";
constexpr x3::rule<class JunctionRule> junction = "junction";
constexpr x3::rule<class PrefixedRule> prefixed = "prefixed";
constexpr x3::rule<class RangeRule> range = "range";
constexpr x3::rule<class TermRule> term = "term";
constexpr x3::rule<class FactorRule> factor = "factor";
constexpr x3::rule<class PrimaryRule> primary = "primary";
constexpr x3::rule<class BindersRule> binders = "binders";
constexpr x3::rule<class ArgumentsRule> arguments = "arguments";
constexpr x3::rule<class StatementRule> statement = "statement";

constexpr auto list_of(auto item, std::string_view what) { return item >> *(comma >> must(item, what)); }

constexpr auto infix(void (TreeBuilder::*join)(TreeBuilder::Mark), auto operand, auto signs,
                     std::string_view what) {
  return joined(join, operand >> *(signs >> must(operand, what)));
}

constexpr auto brackets(std::string_view open, auto inside, std::string_view close,
                        std::string_view missing) {
  return token(open) >> nested(inside) >> must(token(close), missing);
}

constexpr std::string_view a_formula = "a formula";
constexpr std::string_view a_term = "a term";
constexpr auto items = list_of(expression, a_term);
constexpr auto grouped = brackets("(", must(expression, "a formula or term"), ")", "')'");
constexpr auto body = must(token(":"), "':' or ','") >> nested(must(expression, a_formula));

constexpr auto expression_def =
    infix(&TreeBuilder::join_left,
          infix(&TreeBuilder::join_right, junction, sign(Kind::Implies, "-> → =>"), a_formula),
          sign(Kind::Iff, "<-> ↔ <=>"), a_formula);

constexpr auto until = infix(&TreeBuilder::join_right, prefixed,
                             sign(Kind::Until, "until U M") | sign(Kind::Release, "release R W"), a_formula);
constexpr auto junction_def = infix(
    &TreeBuilder::join_flat, infix(&TreeBuilder::join_flat, until, sign(Kind::And, "&& & and ∧"), a_formula),
    sign(Kind::Or, "|| | or ∨"), a_formula);

constexpr auto relation = sign(Kind::LessEqual, "<= ≤") | sign(Kind::GreaterEqual, ">= ≥") |
                          sign(Kind::NotEqual, "!= ≠") | sign(Kind::Equal, "== =") | sign(Kind::Less, "<") |
                          sign(Kind::Greater, ">") | sign(Kind::Members, "in ∈");
constexpr auto letter =
    provided(is_no_name, Token(letter_token<'X'>, Push{Form::Sign, Kind::Next}) | sign(Kind::Next, "WX") |
                             Token(letter_token<'F'>, Push{Form::Sign, Kind::Eventually}) |
                             Token(letter_token<'G'>, Push{Form::Sign, Kind::Always}));
constexpr auto prefix = sign(Kind::Not, "! not ¬ ~") | sign(Kind::Next, "next ○ ◯") |
                        sign(Kind::StrongNext, "strong_next X[!]") | sign(Kind::Always, "always □") |
                        sign(Kind::Eventually, "eventually ◇") | letter;
constexpr auto unprefixed = node(Form::Quantifier, Kind::Forall, token("forall ⋀ ∀") >> binders >> body) |
                            node(Form::Quantifier, Kind::Exists, token("exists ⋁ ∃") >> binders >> body) |
                            infix(&TreeBuilder::join_flat, range, relation, a_term);
constexpr auto prefixed_def =
    joined(&TreeBuilder::apply_prefixes, +prefix >> must(unprefixed, a_formula)) | unprefixed;

constexpr auto binder =
    node(Form::Binder, list_of(name, "a name") >> must(in, "'in'") >> must(range, "a range, a set or 'int'"));
constexpr auto binders_def = nested(must(list_of(binder, "a name"), "a name"));

constexpr auto range_def =
    joined(&TreeBuilder::join_left, term >> -(sign(Kind::Between, "..") >> must(term, a_term)));

constexpr auto product =
    infix(&TreeBuilder::join_left, factor,
          sign(Kind::Multiply, "* ×") | sign(Kind::Divide, "/") | sign(Kind::Remainder, "%"), a_term);
constexpr auto sum =
    infix(&TreeBuilder::join_left, product, sign(Kind::Add, "+") | sign(Kind::Subtract, "-"), a_term);
constexpr auto term_def = infix(&TreeBuilder::join_left, sum, sign(Kind::Xor, "xor ⊕"), a_term);

constexpr auto minus = sign(Kind::Negate, "-");
constexpr auto primed = joined(&TreeBuilder::apply_suffixes, primary >> *sign(Kind::Primed, "'"));
constexpr auto power =
    joined(&TreeBuilder::join_left, primed >> -(sign(Kind::Power, "^") >> must(primary, "an exponent")));
constexpr auto factor_def = joined(&TreeBuilder::apply_prefixes, +minus >> must(power, a_term)) | power;

constexpr auto arguments_def = brackets("(", -items, ")", "',' or ')'");
constexpr auto subscripts = brackets("[", must(items, a_term), "]", "',' or ']'");
constexpr auto agent = joined(&TreeBuilder::apply_prefixes, *minus >> (name | grouped));
constexpr auto action = node(Form::Action, a_name >> must(token("^"), "'^' and an agent, as in noop^r") >>
                                               must(agent, "an agent") >> -arguments);
constexpr auto fold_ahead =
    &((token("sum min max xor") | Token(count_token, Skip())) >> token("(") >> (any_name % comma) >> in);
constexpr auto called = node(Form::Call, &(any_name >> token("(")) >> name >> arguments);
constexpr auto subscripted = node(Form::Subscript, &(any_name >> token("[")) >> name >> +subscripts);
// After a term, `else` takes a term, so that `if p then 1 else 2 < x` is a comparison.
constexpr auto conditional =
    node(Form::Operator, Kind::If,
         provided(is_no_name, token("if")) >>
             nested(must(expression, a_formula) >> must(token("then"), "'then'") >>
                    must(expression, a_term) >> must(token("else"), "'else'") >>
                    must(provided(follows_a_formula, expression) | term | prefixed, a_term)));
constexpr auto primary_def =
    number | grouped | conditional | node(Form::Operator, Kind::True, token("⊤")) |
    node(Form::Operator, Kind::False, token("⊥")) |
    node(Form::Operator, Kind::Vector,
         brackets("<< ⟨ 〈", -list_of(term, a_term), ">> ⟩ 〉", "',' or '>>'")) |
    node(Form::Operator, Kind::Members, brackets("{", -items, "}", "',' or '}'")) |
    node(Form::List, brackets("[", -items, "]", "',' or ']'")) |
    node(Form::Operator, Kind::Legal, token("legal") >> brackets("(", action, ")", "')'")) |
    node(Form::Operator, Kind::Does, token("does") >> brackets("(", action, ")", "')'")) |
    node(Form::Fold, fold_ahead >> name >> brackets("(", binders >> body, ")", "')'")) | called |
    subscripted | name;

// These words start a declaration only before a name, so a game may use them as names of its own.
constexpr auto declaration(Form form, std::string_view word, auto rest) {
  return node(form, token(word) >> &(any_name | Token(name_length, Skip())) >>
                        !token("and or until release in") >> rest);
}
constexpr auto declared = must(called | subscripted | name, "a name");
constexpr auto value = must(token("="), "'='") >> must(expression, "a value");
constexpr auto statement_def =
    (declaration(Form::Game, "game", a_name) | declaration(Form::Param, "param", a_name >> value) |
     declaration(Form::Set, "set", a_name >> value) | declaration(Form::Agents, "agents", a_name % comma) |
     declaration(Form::Chance, "chance", a_name % comma) |
     declaration(Form::Props, "props", declared % comma) | declaration(Form::Vars, "vars", declared % comma) |
     declaration(Form::Actions, "actions", declared % comma) |
     declaration(Form::Define, "define",
                 declared >> must(token(":= ≔"), "':='") >> must(expression, "a formula or term")) |
     node(Form::Claim, token("claim") >> must(expression, a_formula)) | node(Form::Rule, expression)) >>
    must(token(";"), "';'");

BOOST_SPIRIT_DEFINE(expression, junction, prefixed, range, term, factor, primary, binders, arguments,
                    statement)

std::vector<Syntax> parse(const SourcePtr& source, const IsDeclared& is_declared, const auto& whole) {
  TreeBuilder builder(source, is_declared);
  const char* first = source->text.data();
  const auto skipped = x3::lit(' ') | '\n' | '\t' | '\f' | '\v' | ('#' >> *(x3::char_ - '\n'));
  x3::phrase_parse(first, first + source->text.size(), x3::with<BuilderTag>(std::ref(builder))[whole],
                   skipped);
  return builder.take();
}

}  // namespace
}  // namespace grammar

std::vector<Syntax> parse_statements(const SourcePtr& source) {
  using namespace grammar;
  return grammar::parse(source, {}, *statement >> must(x3::eoi, "a declaration or a rule"));
}

Syntax parse_expression(const SourcePtr& source, const IsDeclared& is_declared) {
  using namespace grammar;
  return std::move(grammar::parse(
      source, is_declared,
      must(expression, a_formula) >> -token(";") >> must(x3::eoi, "an operator or the end"))[0]);
}

}  // namespace gdlz
// NOLINTEND(performance-unnecessary-value-param)
