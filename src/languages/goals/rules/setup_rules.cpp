#include "setup_rules.hpp"

namespace gdlz::goals {
namespace {

// A part is given `asked`, the conditions under which it is looked at. Its formula may take those for
// granted.
class SetupLowering {
 public:
  SetupLowering(Lowered& lowered, Memory& memory, const std::function<Expr(Expr)>& unmarked)
      : lowered_(lowered),
        memory_(memory),
        terms_(memory.terms),
        unmarked_(unmarked),
        columns_(lowered.world, {0, 1}, unlimited_) {}

  SetupFormulas run(const SetupPart& setup) {
    result_.holds = memory_.define("setup", holds(setup, {}));
    for (const auto& [offset, statement] : statements_) {
      std::map<Exprs, Exprs, ByValue> causes;
      for (const Look& look : statement.looks)
        causes[look.constants].push_back(terms_.all({terms_.all(look.asked), look.holds}));
      for (auto& [constants, all] : causes) {
        Expr flag = memory_.at(statement.flag, statement.binders, constants);
        all.insert(all.begin(), flag);
        memory_.update({}, flag, terms_.any(all));
      }
    }
    return std::move(result_);
  }

 private:
  using Is = Form::Is;

  struct ByValue {
    bool operator()(const Exprs& a, const Exprs& b) const {
      return std::ranges::lexicographical_compare(a, b, {}, &Node::value, &Node::value);
    }
  };
  struct Look {
    Exprs constants;
    Exprs asked;
    Expr condition;
    Expr holds;
  };
  // Its flag says that a `game-optional` has held, or that a `game-conserved` keeps to these objects.
  struct Statement {
    std::vector<Binder> binders;
    Expr flag;
    std::vector<Look> looks;
  };

  Expr holds(const SetupPart& part, Exprs asked) {
    if (part.condition != nullptr) return statement(part, std::move(asked));
    if (part.is == Is::Not) return terms_.negation(holds(part.parts[0], std::move(asked)));
    const bool needs_all = part.is == Is::And || part.is == Is::Forall;
    Exprs each;
    const auto add = [&](const SetupPart& inner) {
      Expr own = each.emplace_back(memory_.define("setup_part", holds(inner, asked)));
      for (const Object object : lowered_.objects_of(part.scope.variables, columns_.bindings))
        result_.witnesses[object].push_back(terms_.all({terms_.all(asked), own}));
      asked.push_back(needs_all ? own : terms_.negation(own));
      memory_.require_size(size_ += asked.size());
      return true;
    };
    if (part.is == Is::And || part.is == Is::Or) {
      std::ranges::for_each(part.parts, add);
    } else {
      columns_.for_each_binding(part.scope.binders, part.scope.allowed, {},
                                [&] { return add(part.parts[0]); });
    }
    return needs_all ? terms_.all(each) : terms_.any(each);
  }

  Expr statement(const SetupPart& part, Exprs asked) {
    std::vector<Binder> free;
    Exprs values;
    for (Expr index : part.condition->free) {
      free.push_back({index, nullptr});
      values.push_back(columns_.bindings[index]);
    }
    Look look{{},
              std::move(asked),
              memory_.at(memory_.define("setup_condition", unmarked_(part.condition)), free, values),
              nullptr};
    if (part.is == Is::Conserved && !part.locks) return look.condition;

    const auto [entry, is_new] =
        statements_.try_emplace(part.offset, Statement{part.scope.binders, nullptr, {}});
    Statement& own = entry->second;
    if (is_new) own.flag = memory_.flag(part.locks ? "setup_keeps" : "setup_held", own.binders);
    for (const Binder& binder : own.binders) look.constants.push_back(columns_.bindings[binder.index]);
    Expr flag = memory_.at(own.flag, own.binders, look.constants);
    look.holds = part.locks ? terms_.all({look.condition, terms_.any({flag, is_first_to_hold(own, look)})})
                            : terms_.any({flag, look.condition});
    return own.looks.emplace_back(std::move(look)).holds;
  }

  // That no other objects have satisfied the statement, in an earlier state or earlier in this one.
  Expr is_first_to_hold(const Statement& own, const Look& look) {
    Exprs all{terms_.negation(terms_.quantified(Kind::Exists, own.binders, terms_.truth(true), own.flag))};
    Exprs by_these;
    for (const Look& earlier : own.looks) {
      // What both looks take for granted is left out, or the formula would double with each look.
      Exprs held(std::ranges::mismatch(earlier.asked, look.asked).in1, earlier.asked.end());
      held.push_back(earlier.condition);
      earlier.constants == look.constants
          ? by_these.push_back(terms_.all(held))
          : all.push_back(terms_.any({terms_.negation(terms_.all(held)), terms_.any(by_these)}));
    }
    return terms_.all(all);
  }

  Lowered& lowered_;
  Memory& memory_;
  Terms& terms_;
  const std::function<Expr(Expr)>& unmarked_;
  Budget unlimited_;
  Columns columns_;
  std::map<std::size_t, Statement> statements_;  // by offset
  SetupFormulas result_{};
  Integer size_;
};

}  // namespace

SetupFormulas setup_rules(Lowered& lowered, const SetupPart& setup, Memory& memory,
                          const std::function<Expr(Expr)>& unmarked) {
  return SetupLowering(lowered, memory, unmarked).run(setup);
}

}  // namespace gdlz::goals
