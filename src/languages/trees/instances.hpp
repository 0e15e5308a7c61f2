#pragma once

#include "gdlz/languages/trees/spec.hpp"

namespace gdlz::trees {

// What parameters stand for.
using Arguments = std::map<std::string, std::string>;

// Throws Error for an argument outside its parameter's domain.
Arguments arguments_of(const Spec& spec, const std::vector<Parameter>& parameters, const Atom& call);
Product substituted(Product atoms, const Arguments& arguments);
// The body of the tree that a call names, with its arguments in place.
NodePtr body_of(const Spec& spec, const Atom& call);

// Names, arities, and that no tree calls itself or lies too deep.
void check_spec(const Spec& spec);
void check_calls(const Spec& spec, const Node& node);
void for_each_node(const Node& node, const std::function<void(const Node&)>& visit);

TypePtr make_type(Type::Is is, Product atoms, std::vector<TypePtr> parts, NodePtr origin);

}  // namespace gdlz::trees
