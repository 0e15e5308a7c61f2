#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/base/integer.hpp"
#include "gdlz/kernel/base/integer_set.hpp"

namespace gdlz {

using Agent = std::size_t;

bool is_reserved_word(std::string_view name);
// As GDLZ text: in double quotes unless it is a plain name.
std::string as_name(std::string_view name);

// The values that one subscript of a family takes. A name's value is its place in Signature::names.
class Domain {
 public:
  Domain(Integer low, std::size_t size) : low_(std::move(low)), size_(size) {}
  Domain(std::vector<Integer> members, bool of_names);

  bool of_names() const { return of_names_; }
  bool is_range() const { return members_.empty(); }
  std::size_t size() const { return size_; }
  Integer at(std::size_t position) const { return is_range() ? low_ + position : members_[position]; }
  std::optional<std::size_t> position_of(const Integer& value) const;
  IntegerSet values() const;

 private:
  Integer low_;
  std::size_t size_;
  bool of_names_ = false;
  std::vector<Integer> members_;
  std::vector<std::size_t> by_value_;
};

// A proposition such as cell(2, 3, x), which people read as the content of a square on a board.
struct Square {
  std::string board;
  Integer row;
  Integer column;
  std::string content;
};

// Propositions or variables declared under one name, such as `cell(1..3, 1..3)`. They take the
// slots from `first` on, the last subscript running fastest.
struct Family {
  std::string name;
  std::vector<Domain> domains;
  std::size_t first = 0;

  std::size_t size() const;
  std::optional<std::size_t> slot_of(std::span<const Integer> subscripts) const;
  std::vector<Integer> subscripts_of(std::size_t slot) const;
};

// The families of Φ, or of X.
class Families {
 public:
  std::size_t add(std::string name, std::vector<Domain> domains);
  const std::vector<Family>& all() const { return families_; }
  const Family& operator[](std::size_t number) const { return families_[number]; }
  const Family& owner_of(std::size_t slot) const;
  std::size_t slots() const { return slots_; }

 private:
  std::vector<Family> families_;
  std::size_t slots_ = 0;
};

struct ActionSymbol {
  std::string name;
  std::vector<std::string> parameters;

  std::map<std::size_t, Domain> name_sets;  // by position, for the parameters that are names

  bool takes_names(std::size_t position) const { return name_sets.contains(position); }
  std::string str() const;  // reduce(m, s)
};

// The columns of a recorded table. Each column of integers is a variable, and one more holds the row's
// number.
struct LogColumns {
  std::set<std::size_t> truths;  // the slots of those with only 0 and 1, which are propositions too
  std::map<std::string, Diagnostic, std::less<>>
      unreadable;  // the others by name, each with its first bad cell
};

struct Node;
// A term about the state that formulas may name, and that is shown with the variables.
struct NamedTerm {
  std::string name;
  const Node* term;
};

// Definition 1: agents N, actions A, propositions Φ and variables X.
struct Signature {
  std::string game;
  std::vector<std::string> names;  // the agents, then the other members of sets
  std::size_t agents = 0;          // all who move, chance included
  std::set<Agent> chance;          // those who pick uniformly among their legal actions, and have no reward
  bool hides_information = false;  // an agent knows only its own moves and its percepts, as in GDL-II
  bool has_plain_names = true;     // all are GDLZ names, as those of a KIF game are not
  // Variables count copies of atoms: at(hall) is at[hall], and as a formula says that there is one.
  bool counts_copies = false;
  std::optional<LogColumns> log;
  std::map<std::string, std::vector<std::size_t>> sets;  // of names
  std::vector<ActionSymbol> actions;                     // extended by add_action alone
  Families props;
  Families vars;
  std::vector<NamedTerm> terms;
  std::map<std::string, std::size_t, std::less<>> action_numbers;
  // By slot, for a language whose facts are terms and have no subscripts.
  std::map<std::size_t, Square> squares;

  std::size_t add_action(ActionSymbol action);
  std::optional<std::size_t> find_action(std::string_view name) const;
  std::vector<std::string> action_names() const;
  std::string argument_name(std::size_t action, std::size_t position, const Integer& value) const;

  std::string prop_name(std::size_t slot) const;  // turn(Player1)
  std::optional<Square> square_of(std::size_t slot) const;
  std::string var_name(std::size_t slot) const;  // heap[1]
  std::string value_name(const Domain& domain, const Integer& value) const;
  std::string domain_name(const Domain& domain) const;
  std::vector<std::string> agent_names() const;
};

}  // namespace gdlz
