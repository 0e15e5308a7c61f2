#pragma once

#include <map>
#include <set>

#include "gdl_signature.hpp"
#include "size_guard.hpp"

namespace gdlz {

using KifTerms = std::vector<std::string>;

// (name a b), or the name alone.
std::string kif_term(const std::string& name, const KifTerms& arguments);

// The names, rules and tables of a KIF game that is being written.
class KifText {
 public:
  KifText(const Signature& signature, SizeGuard& size_guard);

  // The same name for the same key, and different ones for different keys, though KIF ignores case.
  const std::string& name(const std::string& key, const std::string& wanted);
  const std::string& own(const std::string& wanted) { return name("own " + wanted, wanted); }
  const std::string& helper_name() { return own("case" + std::to_string(++helpers_)); }
  std::string constant(bool is_name, const Integer& value);
  const std::string& family(const Family& family) { return name("family " + family.name, family.name); }
  const std::string& action(const ActionSymbol& action) { return name("action " + action.name, action.name); }

  void section(const std::string& title) { rules_ += "\n; " + title + "\n"; }
  void rule(const std::string& head, KifTerms body);
  void add_row(const std::string& table, const KifTerms& row);
  // The name of a table of these values.
  std::string domain(bool of_names, const IntegerSet& values);

  std::string str() const;

 private:
  struct Table {
    std::set<std::string> known;
    KifTerms rows;
  };

  const Signature& signature_;
  SizeGuard& size_guard_;
  Namer namer_;
  std::map<std::string, std::string> names_;
  std::map<std::string, Table> tables_;
  std::string rules_;
  std::size_t helpers_ = 0;
};

}  // namespace gdlz
