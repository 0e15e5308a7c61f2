// Section 6.3.
#include <fmt/format.h>

#include "gdlz/kernel/base/limits.hpp"
#include "instances.hpp"

namespace gdlz::trees {
namespace {

Product joined(Product some, const Product& more) {
  some.insert(some.end(), more.begin(), more.end());
  return some;
}

TypePtr sequenced(const TypePtr& first, const TypePtr& second) {
  const auto each = [](const TypePtr& choice, const auto& change) {
    std::vector<TypePtr> parts;
    std::size_t size = 0;
    for (std::size_t i = 0; i < choice->parts.size() && size <= limits::type_size; ++i)
      size += parts.emplace_back(change(choice->parts[i]))->size;
    return make_type(Type::Is::With, {}, parts, choice->origin);
  };
  switch (first->is) {
    case Type::Is::Top: return first;
    case Type::Is::With: return each(first, [&](const TypePtr& part) { return sequenced(part, second); });
    case Type::Is::Implies:
      return make_type(Type::Is::Implies, first->atoms, {sequenced(first->parts[0], second)}, first->origin);
    case Type::Is::Times:
      return sequenced(make_type(Type::Is::Product, first->atoms, {}, first->origin),
                       sequenced(first->parts[0], second));
    case Type::Is::Product: break;
  }
  if (first->atoms.empty()) return second;
  if (second->is == Type::Is::With)
    return each(second, [&](const TypePtr& part) { return sequenced(first, part); });
  if (second->is == Type::Is::Product || second->is == Type::Is::Times)
    return make_type(second->is, joined(first->atoms, second->atoms), second->parts, first->origin);
  return make_type(Type::Is::Times, first->atoms, {second}, first->origin);
}

// Up to the grouping of * and &, and units.
TypePtr normal(const TypePtr& type) {
  std::vector<TypePtr> parts;
  for (const TypePtr& written : type->parts) {
    TypePtr part = normal(written);
    if (type->is == Type::Is::Times && type->atoms.empty()) return part;
    if (type->is == Type::Is::Times && (part->is == Type::Is::Times || part->is == Type::Is::Product))
      return make_type(part->is, joined(type->atoms, part->atoms), part->parts, type->origin);
    type->is == Type::Is::With && part->is == Type::Is::With
        ? static_cast<void>(parts.insert(parts.end(), part->parts.begin(), part->parts.end()))
        : parts.push_back(part);
  }
  return make_type(type->is, type->atoms, parts, type->origin);
}

std::map<std::string, Word> counts_of(const Product& atoms) {
  std::map<std::string, Word> counts;
  for (const Atom& atom : atoms) counts[atom.str()] += atom.copies;
  return counts;
}

// The first parts of the two that differ.
std::optional<std::pair<TypePtr, TypePtr>> difference(const TypePtr& actual, const TypePtr& expected,
                                                      const Arguments& arguments) {
  if (actual->is != expected->is || actual->parts.size() != expected->parts.size() ||
      counts_of(actual->atoms) != counts_of(substituted(expected->atoms, arguments))) {
    return {{actual, expected}};
  }
  for (std::size_t i = 0; i < actual->parts.size(); ++i) {
    if (auto found = difference(actual->parts[i], expected->parts[i], arguments)) return found;
  }
  return {};
}

class Typing {
 public:
  Typing(const Spec& spec, Diagnostics& mismatches) : spec_(spec), mismatches_(mismatches) {}

  TypePtr of(const NodePtr& node) {
    if (node->is == Node::Is::Repeat || node->is == Node::Is::Par)
      throw Error(node->place, node->label() + " has no type");
    if (node->is == Node::Is::Call) return of_call(node);
    std::vector<TypePtr> parts;
    for (const NodePtr& child : node->children) parts.push_back(of(child));
    if (parts.empty())
      return make_type(node->is == Node::Is::Seq ? Type::Is::Product : Type::Is::Top, {}, {}, node);
    if (node->is == Node::Is::Condition)
      return make_type(Type::Is::Implies, node->atoms, {make_type(Type::Is::Times, node->atoms, parts, node)},
                       node);
    if (node->is == Node::Is::Sel && parts.size() > 1) return make_type(Type::Is::With, {}, parts, node);
    if (parts.size() > limits::brackets)
      throw Error(node->place,
                  fmt::format("this type is nested deeper than the limit of {}", limits::brackets));
    TypePtr rest = parts.back();
    for (auto part = parts.rbegin() + 1; part != parts.rend(); ++part) rest = sequenced(*part, rest);
    return rest;
  }

 private:
  TypePtr of_call(const NodePtr& node) {
    const Atom& call = node->atoms[0];
    if (const auto found = spec_.operators.find(call.name); found != spec_.operators.end()) {
      const Arguments arguments = arguments_of(spec_, found->second.parameters, call);
      return make_type(
          Type::Is::Implies, substituted(found->second.inputs, arguments),
          {make_type(Type::Is::Product, substituted(found->second.outputs, arguments), {}, node)}, node);
    }
    TypePtr& known = known_[call.str()];
    if (known != nullptr) return known;
    if (known_.size() > limits::type_size)
      throw Error(node->place,
                  fmt::format("this is past the limit of {} different calls", limits::type_size));
    known = of(body_of(spec_, call));
    const Tree& tree = spec_.trees.at(call.name);
    if (const auto found = tree.expected ? difference(normal(known), normal(tree.expected),
                                                      arguments_of(spec_, tree.parameters, call))
                                         : std::nullopt) {
      const Node& culprit = *found->first->origin;
      const Diagnostic mismatch{
          Severity::Error, culprit.place,
          fmt::format("'{}' does not have its declared type: they part at {}", call.name, culprit.label()),
          fmt::format("from there the type is {:.400}, but {:.400} is declared", found->first->str(),
                      found->second->str())};
      if (std::ranges::count(mismatches_, mismatch.message, &Diagnostic::message) == 0)
        mismatches_.push_back(mismatch);
    }
    return known;
  }

  const Spec& spec_;
  Diagnostics& mismatches_;
  std::map<std::string, TypePtr> known_;
};

}  // namespace

TypePtr make_type(Type::Is is, Product atoms, std::vector<TypePtr> parts, NodePtr origin) {
  Type type{is, std::move(atoms), std::move(parts), std::move(origin)};
  type.size += type.atoms.size();
  for (const TypePtr& part : type.parts) {
    type.size += part->size;
    type.depth = std::max(type.depth, part->depth + 1);
  }
  if (type.size <= limits::type_size && type.depth <= limits::formula_depth)
    return std::make_shared<const Type>(std::move(type));
  throw Error(type.origin ? type.origin->place : Place(),
              fmt::format("this type is past the limit of {} parts or {} levels", limits::type_size,
                          limits::formula_depth));
}

TypePtr type_of(const Spec& spec, const NodePtr& call, Diagnostics& mismatches) {
  return Typing(spec, mismatches).of(call);
}

void check_declared_types(const Spec& spec, Diagnostics& mismatches) {
  Typing typing(spec, mismatches);
  for (const auto& [name, tree] : spec.trees) {
    Atom call{name, {}, tree.body->place};
    std::ranges::transform(tree.parameters, std::back_inserter(call.arguments), &Parameter::name);
    if (tree.expected) typing.of(std::make_shared<const Node>(Node{Node::Is::Call, call.place, {call}, {}}));
  }
}

}  // namespace gdlz::trees
