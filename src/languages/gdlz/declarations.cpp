#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "gdlz/kernel/base/integer_set.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/base/sexpr.hpp"
#include "resolver.hpp"

namespace gdlz {
namespace {

using Is = Meaning::Is;

// All names are entered first, so declarations may stand in any order.
class Declarations {
 public:
  Declarations(Scope& scope, Formulas& formulas, Diagnostics& warnings)
      : scope_(scope),
        formulas_(formulas),
        signature_(formulas.signature()),
        resolver_(scope, formulas, scope.source, warnings) {}

  void run() {
    for_each(Form::Agents, [&](const Syntax& statement) { add_movers(statement); });
    if (signature_.agents == 0)
      throw Error({scope_.source, 0}, "the game declares no agents", "add a line such as: agents A, B;");
    for_each(Form::Chance, [&](const Syntax& statement) { add_movers(statement); });
    for (const Syntax& statement : scope_.statements) enter(statement);
    for_each(Form::Set, [&](const Syntax& statement) { add_members(statement[1]); });
    for_each_named_parameter(
        [&](std::size_t /*action*/, std::size_t /*position*/, const Syntax& set) { add_members(set); });
    find_recursion(scope_);
    check_settings();
    for (const Form form : {Form::Param, Form::Set}) {
      for_each(form, [&](const Syntax& statement) { evaluate(statement[0]); });
    }
    for_each(Form::Props, [&](const Syntax& statement) {
      add_families(statement, signature_.props, limits::propositions);
    });
    for_each(Form::Vars,
             [&](const Syntax& statement) { add_families(statement, signature_.vars, limits::variables); });
    for_each_named_parameter([&](std::size_t action, std::size_t position, const Syntax& set) {
      Domain members = domain_of(set, limits::propositions);
      if (!members.of_names())
        throw Error(place(set), "a set of names is needed here",
                    "a number's range is given by the rules for 'legal'");
      signature_.actions[action].name_sets.emplace(position, std::move(members));
    });
    if (signature_.actions.empty())
      throw Error({scope_.source, 0}, "the game declares no actions",
                  "add a line such as: actions take(n), noop;");
  }

 private:
  void for_each(Form form, const std::function<void(const Syntax&)>& visit) const {
    for (const Syntax& statement : scope_.statements) {
      if (statement.form == form) visit(statement);
    }
  }

  // `h in hand`
  static bool has_set(const Syntax& parameter) {
    return parameter.form == Form::Comparison && parameter.parts.size() == 3 &&
           parameter[1].kind == Kind::Members;
  }

  void for_each_named_parameter(
      const std::function<void(std::size_t, std::size_t, const Syntax&)>& visit) const {
    for_each(Form::Actions, [&](const Syntax& statement) {
      for (const Syntax& action : statement.parts) {
        for (std::size_t i = 1; i < action.parts.size(); ++i) {
          if (has_set(action[i]))
            visit(signature_.find_action(action.head().text).value(), i - 1, action[i][2]);
        }
      }
    });
  }

  Place place(const Syntax& syntax) const { return {scope_.source, syntax.offset}; }

  void require_plain(const Syntax& name) const {
    if (as_name(name.text) != name.text)
      throw Error(place(name), "a declared name has only letters, digits and '_'");
  }

  Meaning& enter(const Syntax& name, Is is, const Syntax* statement = nullptr) {
    require_plain(name);
    if (is_builtin(name.text))
      throw Error(place(name), fmt::format("'{}' is a word of the language", name.text),
                  "choose another name");
    const auto [entry, added] =
        scope_.names.try_emplace(std::string(name.text), Meaning{is, place(name), statement});
    if (added) return entry->second;
    throw Error(place(name), fmt::format("'{}' is declared twice", name.text))
        .with_note(entry->second.place, "here too");
  }

  void add_name(const Syntax& name) {
    enter(name, Is::Name).value = formulas_.name(signature_.names.size());
    signature_.names.emplace_back(name.text);
  }

  void add_movers(const Syntax& statement) {
    signature_.agents += statement.parts.size();
    if (signature_.agents > limits::agents)
      throw Error(place(statement), fmt::format("this is past the limit of {} agents", limits::agents));
    for (const Syntax& mover : statement.parts) {
      if (statement.form == Form::Chance) signature_.chance.insert(signature_.names.size());
      add_name(mover);
    }
  }

  void enter(const Syntax& statement) {
    switch (statement.form) {
      case Form::Game:
        if (!signature_.game.empty()) throw Error(place(statement), "the game is named twice");
        require_plain(statement[0]);
        signature_.game = statement[0].text;
        return;
      case Form::Param: enter(statement[0], Is::Param, &statement); return;
      case Form::Set: enter(statement[0], Is::Set, &statement); return;
      case Form::Define:
        parameter_names(statement[0]);
        enter(statement[0].head(), Is::Define, &statement);
        return;
      case Form::Props:
      case Form::Vars:
        for (const Syntax& family : statement.parts)
          enter(family.head(), statement.form == Form::Props ? Is::Props : Is::Vars);
        return;
      case Form::Actions:
        for (const Syntax& action : statement.parts) add_action(action);
        return;
      default: return;
    }
  }

  std::vector<std::string> parameter_names(const Syntax& head, bool of_action = false) const {
    if (head.form == Form::Subscript) throw Error(place(head), "parameters stand in round brackets");
    std::vector<std::string> names;
    for (std::size_t i = 1; i < head.parts.size(); ++i) {
      const Syntax& name = of_action && has_set(head[i]) ? head[i][0] : head[i];
      if (name.form != Form::Name)
        throw Error(place(name), "a parameter is declared by a name alone, as in reduce(m, s)",
                    of_action ? "one that is a name has its set, as in show(h in hand)" : "");
      if (std::ranges::count(names, name.text) > 0) throw Error(place(name), "two parameters have this name");
      names.emplace_back(name.text);
    }
    return names;
  }

  void add_action(const Syntax& action) {
    const std::string name(action.head().text);
    if (signature_.find_action(name))
      throw Error(place(action), fmt::format("the action '{}' is declared twice", name));
    require_plain(action.head());
    signature_.add_action({name, parameter_names(action, true)});
  }

  void add_members(const Syntax& domain) {
    if (domain.form != Form::Operator || domain.kind != Kind::Members) return;
    for (const Syntax& member : domain.parts) {
      if (member.form == Form::Name && !scope_.names.contains(member.text)) add_name(member);
    }
  }

  void check_settings() const {
    std::vector<std::string> params;
    for_each(Form::Param, [&](const Syntax& statement) { params.emplace_back(statement[0].text); });
    for (const auto& setting : scope_.settings) {
      if (std::ranges::count(params, setting.first) > 0) continue;
      throw Error(
          {}, fmt::format("the game has no param '{}'", setting.first),
          params.empty() ? "it has no params" : fmt::format("its params are: {}", fmt::join(params, ", ")));
    }
  }

  void evaluate(const Syntax& name) {
    Meaning& meaning = scope_.names.find(name.text)->second;
    Expr value = resolver_.value_of(meaning, place(name));
    if (meaning.is != Is::Set || !value->is(Kind::Members)) return;
    for (Expr member : value->operands) {
      if (member->is(Kind::Name)) signature_.sets[std::string(name.text)].push_back(member->value.to_size());
    }
  }

  void add_families(const Syntax& statement, Families& families, std::size_t limit) {
    const bool of_props = statement.form == Form::Props;
    for (const Syntax& family : statement.parts) {
      if (family.form == (of_props ? Form::Subscript : Form::Call)) {
        throw Error(place(family),
                    of_props ? "a proposition takes round brackets" : "a variable takes square brackets");
      }
      std::vector<Domain> domains;
      Integer size = 1;
      for (std::size_t i = 1; i < family.parts.size(); ++i) {
        domains.push_back(domain_of(family[i], limit));
        size *= domains.back().size();
      }
      if (size + families.slots() > limit) {
        throw Error(place(family), fmt::format("this is past the limit of {} {}", limit,
                                               of_props ? "propositions" : "variables"));
      }
      scope_.names.find(family.head().text)->second.family =
          families.add(std::string(family.head().text), std::move(domains));
    }
  }

  Domain domain_of(const Syntax& syntax, std::size_t limit) {
    Expr domain = resolver_.constant(syntax, Sort::Domain);
    if (domain->is(Kind::Between)) {
      const Integer size = Interval{(*domain)[0]->value, (*domain)[1]->value}.size();
      return {(*domain)[0]->value, std::min(size, Integer(limit + 1)).to_size()};
    }
    std::vector<Integer> members;
    std::set<Integer> seen;
    for (Expr member : domain->operands) {
      if (!member->is_constant()) throw Error(place(syntax), "a nested list cannot be the range of an index");
      if (seen.insert(member->value).second) members.push_back(member->value);
    }
    return {std::move(members), !domain->operands.empty() && domain->last()->is(Kind::Name)};
  }

  Scope& scope_;
  Formulas& formulas_;
  Signature& signature_;
  Resolver resolver_;
};

}  // namespace

void declare(Scope& scope, Formulas& formulas, Diagnostics& warnings) {
  Declarations(scope, formulas, warnings).run();
}

Syntax parse_within(const Scope& scope, const Signature& signature, const SourcePtr& source) {
  return parse_expression(source, [&](std::string_view word) {
    return scope.names.contains(word) || std::ranges::count(signature.terms, word, &NamedTerm::name) > 0 ||
           (signature.log && signature.log->unreadable.contains(word)) ||
           (scope.terms != nullptr && scope.terms->fact_names().contains(lower_case(word)));
  });
}

Scope scope_of(const Model& model) {
  Formulas& formulas = model.formulas();
  const Signature& signature = formulas.signature();
  Scope scope;
  for (std::size_t i = 0; i < signature.names.size(); ++i)
    scope.names[signature.names[i]].value = formulas.name(i);
  scope.terms = model.terms();
  for (const auto& [name, members] : signature.sets) {
    Exprs names;
    for (const std::size_t member : members) names.push_back(formulas.name(member));
    scope.names.try_emplace(name, Meaning{.is = Is::Set, .value = formulas.make(Kind::Members, names)});
  }
  add_families(scope, signature);
  return scope;
}

void add_families(Scope& scope, const Signature& signature) {
  for (const auto& [is, families] :
       {std::pair(Is::Props, &signature.props), std::pair(Is::Vars, &signature.vars)}) {
    if (is == Is::Props && scope.terms != nullptr) continue;
    for (std::size_t i = 0; i < families->all().size(); ++i) {
      // A param or a define of the text keeps its name, since other defines may use it.
      if (Meaning& meaning = scope.names[(*families)[i].name]; !meaning.place)
        meaning = {.is = is, .family = i};
    }
  }
}

}  // namespace gdlz
