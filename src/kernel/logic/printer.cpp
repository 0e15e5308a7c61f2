#include "gdlz/kernel/logic/printer.hpp"

#include <algorithm>

namespace gdlz {
namespace {

// How tightly each form binds.
enum Level : std::uint8_t {
  Quantifier,
  Iff,
  Implies,
  Or,
  And,
  Until,
  Prefix,
  Compare,
  Sum,
  Product,
  Sign,
  Power,
  Tight
};

struct Form {
  Level level;
  std::string_view text;
};

Form form_of(Kind kind) {
  switch (kind) {
    case Kind::Forall: return {Quantifier, "forall "};
    case Kind::Exists:
    case Kind::Some: return {Quantifier, "exists "};
    case Kind::Iff: return {Iff, " <-> "};
    case Kind::Implies: return {Implies, " -> "};
    case Kind::Or: return {Or, " | "};
    case Kind::And: return {And, " & "};
    case Kind::Until: return {Until, " until "};
    case Kind::Release: return {Until, " release "};
    case Kind::Not: return {Prefix, "!"};
    case Kind::Next: return {Prefix, "next "};
    case Kind::StrongNext: return {Prefix, "strong_next "};
    case Kind::Always: return {Prefix, "always "};
    case Kind::Eventually: return {Prefix, "eventually "};
    case Kind::Less: return {Compare, " < "};
    case Kind::LessEqual: return {Compare, " <= "};
    case Kind::Equal: return {Compare, " = "};
    case Kind::NotEqual: return {Compare, " != "};
    case Kind::GreaterEqual: return {Compare, " >= "};
    case Kind::Greater: return {Compare, " > "};
    case Kind::Between: return {Compare, ".."};
    case Kind::Add: return {Sum, " + "};
    case Kind::Subtract: return {Sum, " - "};
    case Kind::Multiply: return {Product, " * "};
    case Kind::Divide: return {Product, " / "};
    case Kind::Remainder: return {Product, " % "};
    case Kind::Negate:
    case Kind::Opponent: return {Sign, "-"};
    case Kind::Power: return {Power, "^"};
    case Kind::Abs: return {Tight, "abs"};
    case Kind::Min: return {Tight, "min"};
    case Kind::Max: return {Tight, "max"};
    case Kind::Xor: return {Tight, "xor"};
    case Kind::Reward: return {Tight, "reward"};
    case Kind::Wins: return {Tight, "wins"};
    case Kind::Legal: return {Tight, "legal"};
    case Kind::Does:
    case Kind::Chose: return {Tight, "does"};
    case Kind::CanForce: return {Tight, "can_force"};
    case Kind::True: return {Tight, "true"};
    case Kind::False: return {Tight, "false"};
    case Kind::Initial: return {Tight, "initial"};
    case Kind::Terminal: return {Tight, "terminal"};
    case Kind::AllIntegers: return {Tight, "int"};
    case Kind::Argument: return {Tight, "parameter"};
    case Kind::Cases: return {Tight, "cases"};
    case Kind::Case: return {Tight, "case"};
    default: return {Tight, ""};
  }
}

class Printer {
 public:
  explicit Printer(const Signature& signature) : signature_(signature) {}

  std::string run(Expr root) {
    write(root, Quantifier);
    return std::move(text_);
  }

 private:
  void write(Expr node, int least) {
    const Form form = form_of(node->kind);
    const bool bracketed = form.level < least;
    if (bracketed) text_ += '(';
    if (form.level == Quantifier) {
      text_ += form.text;
      write_binder(node);
    } else if (form.level == Prefix || form.level == Sign) {
      text_ += form.text;
      // `!(x = 1)` and `-(-x)` read better than the brackets' absence would.
      const bool wrapped = form.level == Sign || (node->is(Kind::Not) && node->last()->is_comparison());
      write(node->last(), wrapped ? Tight : Prefix);
    } else if (form.level == Tight) {
      write_tight(node, form.text);
    } else {
      write_infix(node, form);
    }
    if (bracketed) text_ += ')';
  }

  void write_infix(Expr node, const Form& form) {
    const bool groups_left = form.level == Sum || form.level == Product;
    const bool groups_right = form.level == Implies || form.level == Until;
    for (std::size_t i = 0; i < node->operands.size(); ++i) {
      if (i > 0) text_ += form.text;
      // -2^x is the negation of a power.
      const bool is_signed = form.level == Power && (*node)[i]->is(Kind::Number) && (*node)[i]->value < 0;
      const bool is_primed = form.level == Power && (*node)[i]->is(Kind::Primed);
      write((*node)[i],
            form.level + ((i == 0 ? groups_left : groups_right) ? 0 : 1) + (is_signed || is_primed ? 1 : 0));
    }
  }

  void write_tight(Expr node, std::string_view word) {
    text_ += word;
    switch (node->kind) {
      case Kind::Number: text_ += node->value.str(); return;
      case Kind::Name: text_ += signature_.names[node->value.to_size()]; return;
      case Kind::Index: text_ += name_of(node); return;
      case Kind::Label: return write_call(node->origin->name, node->operands);
      case Kind::Reading:
        text_ += node->origin->name;
        return node->operands.empty() ? void() : write_list("[", node->operands, "]");
      case Kind::Recur: text_ += "#" + std::to_string(node->symbol); return;
      case Kind::Fixpoint:
        return node->origin != nullptr ? write_call(node->origin->name, node->operands.subspan(2))
                                       : write_call("least_fixed_point", node->operands);
      case Kind::If: return write_conditional(node);
      case Kind::Variable:
        text_ +=
            signature_.log ? as_name(signature_.var_name(node->symbol)) : signature_.var_name(node->symbol);
        return;
      case Kind::Prop: text_ += signature_.prop_name(node->symbol); return;
      case Kind::VariableAt: return write_list(signature_.vars[node->symbol].name + "[", node->operands, "]");
      case Kind::PropAt: return write_list(signature_.props[node->symbol].name + "(", node->operands, ")");
      case Kind::Element: return write_element(node);
      case Kind::Primed: return write_list("", node->operands, "'");
      case Kind::Members: return write_list("{", node->operands, "}");
      case Kind::Vector: return write_list("<<", node->operands, ">>");
      case Kind::Argument: return write_list(std::to_string(node->symbol + 1) + "(", node->operands, ")");
      case Kind::Legal:
      case Kind::Does:
      case Kind::Chose: return write_action(node);
      case Kind::Fold: {
        const auto operation = static_cast<Kind>(node->symbol);
        text_ += operation == Kind::Add ? "sum" : form_of(operation).text;
        text_ += '(';
        write_binder(node);
        text_ += ')';
        return;
      }
      default:
        if (!node->operands.empty()) write_list("(", node->operands, ")");
    }
  }

  void write_call(const std::string& name, std::span<const Expr> arguments) {
    text_ += name;
    if (!arguments.empty()) write_list("(", arguments, ")");
  }

  void write_conditional(Expr node) {
    const auto is_number = [](Expr term, int value) {
      return term->is(Kind::Number) && term->value == value;
    };
    if (is_number((*node)[1], 1) && is_number((*node)[2], 0))
      return write_list("[", node->operands.first(1), "]");
    for (std::size_t i = 0; const char* word : {"(if ", " then ", " else "}) {
      text_ += word;
      write((*node)[i++], Iff);
    }
    text_ += ')';
  }

  void write_element(Expr node) {
    text_ += node->origin->name;
    for (Expr level = node; level != nullptr; level = row_within(level))
      write_list("[", level->operands.first(1), "]");
  }

  void write_action(Expr node) {
    text_ += "(" + signature_.actions[node->symbol].name + "^";
    write((*node)[0], Sign);
    if (node->operands.size() > 1) write_list("(", node->operands.subspan(1), ")");
    text_ += ')';
  }

  void write_list(const std::string& open, std::span<const Expr> items, std::string_view close) {
    text_ += open;
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (i > 0) text_ += ", ";
      write(items[i], Quantifier);
    }
    text_ += close;
  }

  void write_binder(Expr node) {
    const std::size_t outer = scope_.size();
    while (true) {
      for (Expr index : node->bound()) {
        if (scope_.size() > outer) text_ += ", ";
        std::string name = unused_name(index->origin->name);
        text_ += name + " in ";
        if (node->is(Kind::Some)) {
          text_ += "int";
        } else {
          write((*node)[1], Quantifier);
        }
        scope_.emplace_back(index, std::move(name));
      }
      if (node->is(Kind::Fold) || node->last()->kind != node->kind) break;
      node = node->last();
    }
    text_ += ": ";
    write(node->last(), Quantifier);
    scope_.resize(outer);
  }

  // A `define` can put one index inside another of the same name, or beside a declared name.
  std::string unused_name(std::string name) const {
    const auto declares = [&](const Families& families) {
      return std::ranges::count(families.all(), name, &Family::name) > 0;
    };
    while (std::ranges::count(scope_, name, &Named::second) > 0 ||
           std::ranges::count(signature_.names, name) > 0 || declares(signature_.props) ||
           declares(signature_.vars)) {
      name += '_';
    }
    return name;
  }

  const std::string& name_of(Expr index) const {
    const auto found =
        std::find_if(scope_.rbegin(), scope_.rend(), [&](auto& named) { return named.first == index; });
    return found != scope_.rend() ? found->second : index->origin->name;
  }

  using Named = std::pair<Expr, std::string>;
  const Signature& signature_;
  std::vector<Named> scope_;
  std::string text_;
};

}  // namespace

std::string print(const Signature& signature, Expr expression) { return Printer(signature).run(expression); }

}  // namespace gdlz
