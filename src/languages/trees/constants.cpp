#include "constants.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/components.hpp"
#include "instances.hpp"

namespace gdlz::trees {
namespace {

// An argument of a resource, or a parameter of an operator or tree.
using Slot = std::tuple<bool, std::string, std::size_t>;

struct Flow {
  std::map<Slot, std::uint32_t> numbers;
  Edges links;
  std::vector<std::pair<std::uint32_t, std::string>> constants;

  std::uint32_t slot(bool is_call, const std::string& name, std::size_t position) {
    return numbers.try_emplace({is_call, name, position}, numbers.size()).first->second;
  }

  void add(const Product& atoms, bool is_call, const std::string& owner,
           const std::vector<Parameter>& parameters) {
    for (const Atom& atom : atoms) {
      for (std::size_t position = 0; position < atom.arguments.size(); ++position) {
        const std::uint32_t own = slot(is_call, atom.name, position);
        const auto parameter = std::ranges::find(parameters, atom.arguments[position], &Parameter::name);
        if (parameter == parameters.end()) {
          constants.emplace_back(own, atom.arguments[position]);
          continue;
        }
        const std::uint32_t other =
            slot(true, owner, static_cast<std::size_t>(parameter - parameters.begin()));
        links.insert(links.end(), {{own, other}, {other, own}});
      }
    }
  }

  void add_domains(const Spec& spec, const std::string& owner, const std::vector<Parameter>& parameters) {
    for (std::size_t position = 0; position < parameters.size(); ++position) {
      const std::uint32_t own = slot(true, owner, position);
      if (parameters[position].domain.empty()) continue;
      for (const std::string& member : spec.domains.at(parameters[position].domain))
        constants.emplace_back(own, member);
    }
  }
};

}  // namespace

Constants::Constants(const Spec& spec) {
  Flow flow;
  const auto add_resources = [&](const Product& atoms, const std::string& owner,
                                 const std::vector<Parameter>& parameters) {
    flow.add(atoms, false, owner, parameters);
    for (const Atom& atom : atoms) of_resources[atom.name].resize(atom.arguments.size());
  };
  add_resources(spec.start, "", {});
  for (const auto& [name, rule] : spec.operators) {
    flow.add_domains(spec, name, rule.parameters);
    for (const Product* side : {&rule.inputs, &rule.outputs}) add_resources(*side, name, rule.parameters);
  }
  const auto add_tree = [&](const Node& body, const std::string& owner,
                            const std::vector<Parameter>& parameters) {
    flow.add_domains(spec, owner, parameters);
    for_each_node(body, [&](const Node& node) {
      node.is == Node::Is::Call ? flow.add(node.atoms, true, owner, parameters)
                                : add_resources(node.atoms, owner, parameters);
    });
  };
  for (const auto& [name, tree] : spec.trees) add_tree(*tree.body, name, tree.parameters);
  if (spec.call) add_tree(*spec.call, "", {});
  const std::vector<std::uint32_t> sorts = components_of(flow.numbers.size(), flow.links);
  std::vector<std::set<std::string>> members(sorts.size());
  for (const auto& [slot, constant] : flow.constants) members[sorts[slot]].insert(constant);
  for (auto& [name, arguments] : of_resources) {
    for (std::size_t i = 0; i < arguments.size(); ++i)
      arguments[i] = members[sorts[flow.slot(false, name, i)]];
  }
  for (const auto& [name, rule] : spec.operators) {
    auto& own = of_operators[name];
    for (const Parameter& parameter : rule.parameters) {
      const auto declared = spec.domains.find(parameter.domain);
      own.push_back(declared != spec.domains.end()
                        ? std::set(declared->second.begin(), declared->second.end())
                        : members[sorts[flow.slot(true, name, own.size())]]);
    }
  }
}

void Constants::for_each_completion(Atom call, const std::function<void(const Atom&)>& visit) const {
  const std::vector<std::set<std::string>>& parameters = of_operators.at(call.name);
  if (call.arguments.size() == parameters.size()) return visit(call);
  const std::set<std::string>& members = parameters[call.arguments.size()];
  call.arguments.emplace_back();
  for (const std::string& member : members) {
    call.arguments.back() = member;
    for_each_completion(call, visit);
  }
}

void require_within(std::span<const std::set<std::string>> choices, std::size_t before, std::size_t limit,
                    std::string_view noun) {
  Integer count = 1;
  for (const auto& members : choices) count *= members.size();
  if (count + before > limit)
    throw Error({}, fmt::format("this world is past the limit of {} ground {}", limit, noun),
                "give its parameters domains");
}

}  // namespace gdlz::trees
