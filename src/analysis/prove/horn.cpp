#include <fmt/format.h>
#include <fmt/ranges.h>

#include "invariants.hpp"

namespace gdlz::smt {
namespace {

using Names = std::map<std::string_view, Expr>;

// Converts an SMT-LIB expression from Z3 to a GDLZ expression. Null if GDLZ cannot express it.
Expr decoded(const SExpr& written, const Names& names, Formulas& formulas) {
  static const std::map<std::string, Kind> kinds{
      {"true", Kind::True},    {"false", Kind::False}, {"not", Kind::Not},         {"and", Kind::And},
      {"or", Kind::Or},        {"=>", Kind::Implies},  {"=", Kind::Equal},         {"<", Kind::Less},
      {"<=", Kind::LessEqual}, {">", Kind::Greater},   {">=", Kind::GreaterEqual}, {"+", Kind::Add},
      {"-", Kind::Subtract},   {"*", Kind::Multiply},  {"div", Kind::Divide},      {"mod", Kind::Remainder}};
  if (const auto number = Integer::parse(written.text)) return formulas.number(*number);
  if (names.contains(written.text)) return names.at(written.text);
  const std::string word = written.word();
  if (word == "let") {
    Names inner = names;
    for (const SExpr& pair : written[1].items) inner[pair[0].text] = decoded(pair[1], names, formulas);
    return decoded(written[2], inner, formulas);
  }
  Exprs operands;
  for (std::size_t i = 1; i < written.items.size() && kinds.contains(word); ++i)
    operands.push_back(decoded(written[i], names, formulas));
  if (!kinds.contains(word) || std::ranges::count(operands, nullptr) > 0) return nullptr;
  const Kind kind = kinds.at(word);
  if (kind == Kind::Equal && operands[0]->sort == Sort::Formula) return formulas.make(Kind::Iff, operands);
  if (kind == Kind::Subtract && operands.size() == 1) return formulas.make(Kind::Negate, operands);
  if (kind >= Kind::True) return formulas.make(kind, operands);
  Expr result = operands[0];
  for (Expr operand : std::span(operands).subspan(1)) result = formulas.make(kind, {result, operand});
  return result;
}

}  // namespace

std::optional<Exprs> solve_horn(System& system, const Exprs& known, const Hazard& hazard, double seconds) {
  Encoding& encoding = system.encoding;
  Texts sorts;
  for (Expr leaf : encoding.leaves()) sorts.emplace_back(leaf->is(Kind::Prop) ? "Bool" : "Int");
  const auto reached = [&](std::size_t stage) { return call("reached", encoding.state(stage)); };
  const auto clause = [&](const Texts& body, const std::string& head) {
    return fmt::format("(assert (forall ({}) (=> {} {})))",
                       fmt::join(encoding.declarations(0, std::max<std::size_t>(hazard.depth, 1)), " "),
                       call("and", body), head);
  };
  Solver solver(system.budget);
  // Without these, Z3 rewrites the clauses and then answers with quantifiers.
  solver.send(
      "(set-logic HORN)(set-option :fp.xform.slice false)(set-option :fp.xform.inline_linear "
      "false)(set-option :fp.xform.inline_eager false)");
  solver.send(fmt::format("(declare-fun reached ({}) Bool)", fmt::join(sorts, " ")) +
              clause({system.start()}, reached(0)) +
              clause({reached(0), system.all(known, 0), system.step(0)}, reached(1)) +
              clause({reached(0), system.all(known, 0), hazard.from(0)}, "false"));
  if (solver.check_within(seconds) != Answer::Sat) return {};
  const SourcePtr reply = make_source("Z3", solver.send("(get-model)"));
  const std::vector<SExpr> model = read_sexprs(reply);
  for (const SExpr& definition : model.at(0).items) {
    if (definition.word() != "define-fun" || definition.items.size() != 5 || definition[1].text != "reached")
      continue;
    Names names;
    for (const SExpr& parameter : definition[2].items)
      names.emplace(parameter[0].text, encoding.leaves().at(names.size()));
    if (Expr found = decoded(definition[4], names, system.formulas))
      return conjuncts_of(Simplifier(system.formulas).simplify(found));
  }
  return {};
}

}  // namespace gdlz::smt
