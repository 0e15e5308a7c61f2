#pragma once

// Behavior trees in BTL, from "A Resourceful Reframing of Behavior Trees" (Martens, Butler and Osborn). The
// state is a multiset of atoms, which operators consume and produce. A Spec can be run (run.hpp), typed with
// the paper's linear-logic interfaces, or made a Model in which a search finds plans.

#include <map>

#include "gdlz/kernel/model/language.hpp"
#include "gdlz/kernel/model/model.hpp"

namespace gdlz::trees {

// A resource, or a call of an operator or a tree. An argument is a parameter's name or a constant.
struct Atom {
  std::string name;
  std::vector<std::string> arguments;
  Place place;
  Word copies = 1;

  std::string str() const;  // at(ann, hall)
};
using Product = std::vector<Atom>;

struct Node;
using NodePtr = std::shared_ptr<const Node>;

struct Node {
  enum class Is : std::uint8_t { Call, Condition, Seq, Sel, Repeat, Par };

  Is is = Is::Call;
  Place place;
  Product atoms;  // the call, or what the condition asks for
  std::vector<NodePtr> children;

  std::string label() const;
};

// Section 6.3's interfaces.
struct Type;
using TypePtr = std::shared_ptr<const Type>;
struct Type {
  enum class Is : std::uint8_t { Product, Implies, Times, With, Top };

  Is is = Is::Product;
  Product atoms;  // itself, or its left side
  std::vector<TypePtr> parts;
  NodePtr origin;
  std::size_t size = 1;
  std::size_t depth = 1;

  std::string str() const;  // with all its brackets
};

struct Parameter {
  std::string name;
  std::string domain;  // may be empty
};

// A call gives all the parameters, or only the required ones. The others are then found by matching the
// state.
struct Operator {
  std::vector<Parameter> parameters;
  std::size_t required = 0;
  Product inputs;
  Product outputs;
};

struct Tree {
  std::vector<Parameter> parameters;
  TypePtr expected;
  NodePtr body;
};

struct Spec {
  std::map<std::string, std::vector<std::string>> domains;  // each sorted
  std::map<std::string, Operator> operators;
  std::map<std::string, Tree> trees;
  Product start;
  NodePtr call;  // a tree that is not in the file, whose constants belong to the world too
};

Spec read_spec(const SourcePtr& source);
// Replaces the start by atoms with "," or "*" between them.
void set_start(Spec& spec, const SourcePtr& source);
// A call such as `patrol(hall)`. Without a source: `main`, or the only tree.
NodePtr read_call(const Spec& spec, const SourcePtr& source);

// Throws Error for a tree that holds Repeat or Par. Each declared type that is not met adds to `mismatches`.
TypePtr type_of(const Spec& spec, const NodePtr& call, Diagnostics& mismatches);
void check_declared_types(const Spec& spec, Diagnostics& mismatches);

// Each ground atom is a variable that counts its copies, and each ground operator an action. `stop` ends
// play.
std::shared_ptr<const Model> model_of(const Spec& spec);

// False if no sequence of actions leads to a state in which the simplified goal holds, though the states may
// be infinitely many. For a goal that more copies never spoil, true means that one does. `world` is a
// `model_of`.
bool may_reach(const Model& world, Expr goal, const Budget& budget);

// With the start and the tree that the options give.
Spec load_spec(const SourcePtr& source, const LoadOptions& options);
Language language();

}  // namespace gdlz::trees
