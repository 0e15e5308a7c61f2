#include <fmt/format.h>

#include <set>

#include "checks.hpp"
#include "gdlz/kernel/base/components.hpp"

namespace gdlz::kif {
namespace {

constexpr std::size_t most_reports = 20;

std::string name_of(const Program& program, RelationId relation) {
  return program.terms.text(program.terms.functor(program.relations[relation].outline));
}

void for_each_use(const Program& program, const std::function<void(const Rule&, const Literal&)>& visit) {
  for (const Rule& rule : program.rules) {
    for (const Literal& literal : rule.body) {
      if (!literal.compares()) visit(rule, literal);
    }
  }
}

void set_levels(Program& program) {
  std::vector<std::vector<RelationId>> readers(program.relations.size());
  for_each_use(program, [&](const Rule& rule, const Literal& literal) {
    readers[literal.relation].push_back(rule.relation);
  });
  const auto spread = [&](std::vector<RelationId> open, Level level) {
    while (!open.empty()) {
      const RelationId id = open.back();
      open.pop_back();
      if (std::exchange(program.relations[id].level, level) != level)
        open.insert(open.end(), readers[id].begin(), readers[id].end());
    }
  };
  spread({keyword::True, keyword::Next, keyword::Legal, keyword::Goal, keyword::Terminal}, Level::State);
  spread({keyword::Does}, Level::Move);
}

// A note on the nearest rule from which a relation has its level, by reading a keyword. Nothing for a keyword
// itself.
std::optional<Diagnostic> first_cause(const Program& program, RelationId relation) {
  std::vector<RelationId> found{relation};
  for (std::size_t i = 0; relation >= keyword::Count && i < found.size(); ++i) {
    for (const std::uint32_t number : program.relations[found[i]].rules) {
      const Rule& rule = program.rules[number];
      for (const Literal& literal : rule.body) {
        if (literal.compares() ||
            program.relations[literal.relation].level != program.relations[relation].level)
          continue;
        if (literal.relation < keyword::Count) {
          const std::string reader = program.is_helper(rule.head)
                                         ? "this rule"
                                         : fmt::format("the rule for '{}'", name_of(program, rule.relation));
          return Diagnostic{Severity::Note, program.place(literal.offset),
                            fmt::format("it does so through {}, which reads '{}'", reader,
                                        name_of(program, literal.relation)),
                            ""};
        }
        if (std::ranges::count(found, literal.relation) == 0) found.push_back(literal.relation);
      }
    }
  }
  return {};
}

void check_keywords(const Program& program, Diagnostics& errors, Diagnostics& warnings) {
  std::set<RelationId> reported;
  for_each_use(program, [&](const Rule& rule, const Literal& literal) {
    const Relation& read = program.relations[literal.relation];
    const bool is_about_a_state = rule.relation >= keyword::Legal && rule.relation <= keyword::Terminal;
    if (((is_about_a_state && read.level == Level::Move) ||
         (rule.relation == keyword::Init && read.level != Level::Static)) &&
        errors.size() < most_reports) {
      errors.push_back({Severity::Error, program.place(literal.offset),
                        fmt::format("'{}' cannot depend on {}", name_of(program, rule.relation),
                                    is_about_a_state ? "'does'" : "the state or the moves"),
                        ""});
      if (const auto cause = first_cause(program, literal.relation)) errors.push_back(*cause);
    }
    if (read.rules.empty() && read.builtin == nullptr && !program.is_helper(read.outline) &&
        literal.relation >= keyword::Count && warnings.size() < most_reports &&
        reported.insert(literal.relation).second) {
      warnings.push_back(
          {Severity::Warning, program.place(literal.offset),
           fmt::format("nothing defines {}, so it never holds", program.terms.text(read.outline)), ""});
    }
  });
}

// Real games define one `goal` value by negating another, so a cycle of names counts only if the rules
// themselves form one.
void check_negation(const Program& program, Diagnostics& errors) {
  Edges edges;
  for_each_use(program, [&](const Rule& rule, const Literal& literal) {
    edges.emplace_back(rule.relation, literal.relation);
  });
  const std::vector<std::uint32_t> by_name = components_of(program.relations.size(), edges);
  std::set<std::uint32_t> suspects;
  for_each_use(program, [&](const Rule& rule, const Literal& literal) {
    if (!literal.binds() && by_name[rule.relation] == by_name[literal.relation])
      suspects.insert(by_name[rule.relation]);
  });
  edges.clear();
  std::vector<const Literal*> causes;
  for_each_use(program, [&](const Rule& rule, const Literal& literal) {
    if (by_name[rule.relation] != by_name[literal.relation] || !suspects.contains(by_name[rule.relation]))
      return;
    for (const std::uint32_t other : program.relations[literal.relation].rules) {
      if (program.rules[other].body.empty() ||
          !program.terms.overlap(literal.atom, program.rules[other].head))
        continue;
      edges.emplace_back(&rule - program.rules.data(), other);
      causes.push_back(&literal);
    }
  });
  const std::vector<std::uint32_t> by_rule = components_of(program.rules.size(), edges);
  std::set<std::uint32_t> reported;
  for (std::size_t i = 0; i < edges.size() && errors.size() < most_reports; ++i) {
    const auto [from, to] = edges[i];
    if (causes[i]->binds() || by_rule[from] != by_rule[to] || !reported.insert(by_rule[from]).second)
      continue;
    errors.push_back({Severity::Error, program.place(causes[i]->offset),
                      program.is_helper(causes[i]->atom) ? "this depends on its own negation"
                                                         : fmt::format("'{}' depends on its own negation",
                                                                       name_of(program, causes[i]->relation)),
                      causes[i]->gathers() ? "no cycle of rules may pass through a count or a set"
                                           : "no cycle of rules may pass through 'not'"});
  }
}

}  // namespace

void analyse_dependencies(Program& program, Diagnostics& errors, Diagnostics& warnings) {
  set_levels(program);
  check_keywords(program, errors, warnings);
  check_negation(program, errors);
  find_slips(program, warnings);
}

}  // namespace gdlz::kif
