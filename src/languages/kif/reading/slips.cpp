#include <fmt/format.h>

#include <set>

#include "checks.hpp"
#include "gdlz/kernel/base/integer.hpp"

namespace gdlz::kif {
namespace {

class Slips {
 public:
  Slips(const Program& program, Diagnostics& warnings)
      : program_(program), terms_(program.terms), warnings_(warnings) {
    for (const Rule& rule : program.rules) {
      if (rule.relation == keyword::Init || rule.relation == keyword::Next)
        facts_.insert(terms_.functor(terms_.argument(rule.head, 0)));
    }
  }

  void look_at(Term atom, RelationId relation, std::size_t offset) {
    const std::string name = terms_.text(terms_.functor(atom));
    if (name == "<-" || name == "=>" || name == "->" || name == ":-")
      warn(offset, fmt::format("'{}' is only a name, so this is no rule", name),
           "a rule reads (<= HEAD BODY...)");
    if (relation == keyword::True) look_at_fact(terms_.functor(terms_.argument(atom, 0)), offset);
    if (relation != keyword::Legal && relation != keyword::Does && relation != keyword::Goal &&
        relation != keyword::Sees)
      return;
    const Term role = terms_.argument(atom, 0);
    if (terms_.is_ground(role) && std::ranges::count(program_.roles, role) == 0)
      warn(offset, fmt::format("'{}' is no role", terms_.text(role)));
    const Term value = terms_.argument(atom, 1);
    if (relation != keyword::Goal || !terms_.is_ground(value)) return;
    if (const Integer goal = Integer::parse(terms_.text(value)).value_or(-1); goal < 0 || goal > 100)
      warn(offset, fmt::format("the goal {} is not in 0..100", terms_.text(value)),
           "only a goal of 100 wins");
  }

 private:
  // A variable has the wildcard as its functor, and may stand for any fact.
  void look_at_fact(Term functor, std::size_t offset) {
    if (functor == wildcard || facts_.contains(functor) || facts_.contains(wildcard)) return;
    warn(offset, fmt::format("no 'init' or 'next' gives '{}', so it is never true", terms_.text(functor)));
  }

  void warn(std::size_t offset, const std::string& message, const std::string& hint = "") {
    constexpr std::size_t most = 20;
    if (warnings_.size() < most && std::ranges::count(warnings_, message, &Diagnostic::message) == 0)
      warnings_.push_back({Severity::Warning, program_.place(offset), message, hint});
  }

  const Program& program_;
  const Terms& terms_;
  Diagnostics& warnings_;
  std::set<Term> facts_;
};

}  // namespace

void find_slips(const Program& program, Diagnostics& warnings) {
  Slips slips(program, warnings);
  for (const auto& [keyword, consequence] :
       {std::pair(keyword::Terminal, "the game never ends"), std::pair(keyword::Legal, "nobody can move"),
        std::pair(keyword::Goal, "nobody has a reward")}) {
    const Relation& relation = program.relations[keyword];
    if (!relation.rules.empty()) continue;
    const std::string name = program.terms.text(program.terms.functor(relation.outline));
    warnings.push_back({Severity::Warning, program.place(0),
                        fmt::format("no rule gives '{}', so {}", name, consequence), ""});
  }
  for (const Rule& rule : program.rules) {
    slips.look_at(rule.head, rule.relation, rule.offset);
    for (const Literal& literal : rule.body) {
      if (!literal.compares()) slips.look_at(literal.atom, literal.relation, literal.offset);
    }
  }
}

}  // namespace gdlz::kif
