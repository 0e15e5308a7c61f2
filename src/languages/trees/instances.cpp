#include "instances.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/limits.hpp"

namespace gdlz::trees {
namespace {

NodePtr substituted(const NodePtr& node, const Arguments& arguments) {
  Node copy{node->is, node->place, substituted(node->atoms, arguments), {}};
  for (const NodePtr& child : node->children) copy.children.push_back(substituted(child, arguments));
  return std::make_shared<const Node>(std::move(copy));
}

// With named trees written out. A tree that is being measured has the height 0.
std::size_t height_of(const Spec& spec, const Node& node, std::size_t depth,
                      std::map<std::string, std::size_t>& heights) {
  std::size_t below = 0;
  for (const NodePtr& child : node.children)
    below = std::max(below, height_of(spec, *child, depth + 1, heights));
  if (node.is == Node::Is::Call && spec.trees.contains(node.atoms[0].name) && depth <= limits::brackets) {
    const auto [entry, is_new] = heights.try_emplace(node.atoms[0].name, 0);
    if (is_new) entry->second = height_of(spec, *spec.trees.at(entry->first).body, depth + 1, heights);
    if (entry->second == 0)
      throw Error(node.place, fmt::format("the tree '{}' calls itself", entry->first),
                  "a loop is written with Repeat");
    below = entry->second;
  }
  if (depth + below > limits::brackets)
    throw Error(node.place,
                fmt::format("with the trees that it calls, this is nested deeper than the limit of {}",
                            limits::brackets));
  return below + 1;
}

}  // namespace

Arguments arguments_of(const Spec& spec, const std::vector<Parameter>& parameters, const Atom& call) {
  Arguments arguments;
  for (std::size_t i = 0; const auto& [name, domain] : std::span(parameters).first(call.arguments.size())) {
    const std::string& given = arguments[name] = call.arguments[i++];
    const bool is_constant = given[0] < 'A' || given[0] > 'Z';
    if (is_constant && !domain.empty() && !std::ranges::binary_search(spec.domains.at(domain), given)) {
      throw Error(call.place, fmt::format("'{}' is not in the domain '{}' of {}", given, domain, name),
                  did_you_mean(given, spec.domains.at(domain)));
    }
  }
  return arguments;
}

Product substituted(Product atoms, const Arguments& arguments) {
  for (Atom& atom : atoms) {
    for (std::string& argument : atom.arguments) {
      if (const auto found = arguments.find(argument); found != arguments.end()) argument = found->second;
    }
  }
  return atoms;
}

NodePtr body_of(const Spec& spec, const Atom& call) {
  const Tree& tree = spec.trees.at(call.name);
  return call.arguments.empty() ? tree.body
                                : substituted(tree.body, arguments_of(spec, tree.parameters, call));
}

void for_each_node(const Node& node, const std::function<void(const Node&)>& visit) {
  visit(node);
  for (const NodePtr& child : node.children) for_each_node(*child, visit);
}

void check_calls(const Spec& spec, const Node& node) {
  for_each_node(node, [&](const Node& part) {
    if (part.is != Node::Is::Call) return;
    const Atom& call = part.atoms[0];
    if (!spec.operators.contains(call.name) && !spec.trees.contains(call.name)) {
      std::vector<std::string> known;
      for (const auto& entry : spec.operators) known.push_back(entry.first);
      for (const auto& entry : spec.trees) known.push_back(entry.first);
      throw Error(call.place, fmt::format("there is no operator or tree '{}'", call.name),
                  did_you_mean(call.name, known));
    }
    const auto& parameters = spec.trees.contains(call.name) ? spec.trees.at(call.name).parameters
                                                            : spec.operators.at(call.name).parameters;
    const std::size_t required =
        spec.trees.contains(call.name) ? parameters.size() : spec.operators.at(call.name).required;
    if (call.arguments.size() != parameters.size() && call.arguments.size() != required)
      throw Error(call.place, fmt::format("'{}' takes {}{}, not {}", call.name,
                                          required < parameters.size() ? fmt::format("{} or ", required) : "",
                                          counted(parameters.size(), "argument"), call.arguments.size()));
    arguments_of(spec, parameters, call);
  });
}

void check_spec(const Spec& spec) {
  std::map<std::string, const Atom*> first_uses;
  const auto check_arities = [&](const Product& atoms) {
    for (const Atom& atom : atoms) {
      const Atom& first = *first_uses.try_emplace(atom.name, &atom).first->second;
      if (first.arguments.size() == atom.arguments.size()) continue;
      throw Error(atom.place,
                  fmt::format("'{}' has {} here", atom.name, counted(atom.arguments.size(), "argument")))
          .with_note(first.place, fmt::format("but {} here", first.arguments.size()));
    }
  };
  for (const auto& entry : spec.operators) {
    check_arities(entry.second.inputs);
    check_arities(entry.second.outputs);
  }
  std::map<std::string, std::size_t> heights;
  const auto check_tree = [&](const Node& body) {
    check_calls(spec, body);
    height_of(spec, body, 0, heights);
    for_each_node(body, [&](const Node& node) {
      if (node.is == Node::Is::Condition) check_arities(node.atoms);
    });
  };
  for (const auto& entry : spec.trees) check_tree(*entry.second.body);
  check_arities(spec.start);
  if (spec.call) check_tree(*spec.call);
}

}  // namespace gdlz::trees
