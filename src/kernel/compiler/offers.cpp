#include "offers.hpp"

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "shared_guards.hpp"

namespace gdlz::compiled {
namespace {

// Fixes one parameter after another, value by value, until bounds alone describe the rest.
class OfferFinder {
 public:
  OfferFinder(Formulas& formulas, const Layout& layout)
      : formulas_(formulas), simplifier_(formulas), layout_(layout) {}

  void add(const Legality& legality, std::vector<Offer>& offers) {
    constexpr std::size_t most_nodes = 400'000;
    room_ = most_nodes;
    const std::size_t before = offers.size();
    if (find(legality.symbol, legality.parameters, legality.formula, offers)) return;
    // The Evaluator solves this action, in the states where its plain conditions hold.
    offers.resize(before);
    Offer unsolved{.is_box = false};
    for (Expr part : conjuncts_of(legality.formula)) {
      if (part->free.empty() && !part->has(uses::fault)) unsolved.guards.push_back(part);
    }
    offers.push_back(std::move(unsolved));
  }

 private:
  bool find(std::size_t symbol, const Exprs& parameters, Expr formula, std::vector<Offer>& offers) {
    if (formula->is(Kind::False)) return true;
    if (std::optional<Offer> offer = as_box(symbol, parameters, formula)) {
      offers.push_back(std::move(*offer));
      return true;
    }
    OpenIndices open;
    for (Expr parameter : parameters) {
      if (!parameter->is_constant()) open.push_back({parameter});
    }
    if (!tighten(simplifier_.assumed(), open, formula)) return true;
    // A subscript has to be fixed in any case, so it goes first.
    std::ranges::stable_partition(open,
                                  [&](const OpenIndex& one) { return is_subscript(one.index, formula); });
    const auto fixed = std::ranges::find_if(open, [&](const OpenIndex& one) {
      return one.candidates.finite() && one.candidates.size() * formula->size <= room_;
    });
    if (fixed == open.end()) return false;
    room_ -= fixed->candidates.size().to_size() * formula->size;
    return std::ranges::all_of(fixed->candidates.members(), [&](const Integer& value) {
      Exprs rest = parameters;
      std::ranges::replace(rest, fixed->index, formulas_.number(value));
      return value.is_word() &&
             find(symbol, rest, simplifier_.substitute(formula, {{fixed->index, formulas_.number(value)}}),
                  offers);
    });
  }

  static bool is_subscript(Expr index, Expr formula) {
    return !collect(formula, [&](Expr node) {
              return node->mentions(index) &&
                     (node->is(Kind::VariableAt) || node->is(Kind::PropAt) || node->is(Kind::Element));
            }).empty();
  }

  std::optional<Offer> as_box(std::size_t symbol, const Exprs& parameters, Expr formula) {
    Offer offer{Row(layout_.action_width, 0), {}, {}, parameters};
    offer.action[0] = static_cast<Word>(symbol);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (parameters[i]->is_constant()) {
        offer.action[1 + i] = parameters[i]->value.word();
      } else {
        offer.open.push_back({i});
      }
    }
    for (Expr part : conjuncts_of(formula)) {
      (part->free.empty() ? offer.guards : offer.bounds).push_back(part);
      if (part->free.empty()) continue;
      const auto solved = part->free.size() == 1 ? isolate(formulas_, part, part->free[0]) : std::nullopt;
      if (!solved) return {};
      Offer::Open& open = *std::ranges::find(
          offer.open, part->free[0], [&](const Offer::Open& one) { return parameters[one.position]; });
      Expr bound = simplifier_.simplify(solved->bound);
      if (solved->relation != Kind::LessEqual) open.lows.push_back(bound);
      if (solved->relation != Kind::GreaterEqual) open.highs.push_back(bound);
      if (!solved->exact) offer.guards.push_back(simplifier_.substitute(part, {{part->free[0], bound}}));
    }
    const bool bounded = std::ranges::none_of(
        offer.open, [](const Offer::Open& one) { return one.lows.empty() || one.highs.empty(); });
    return bounded ? std::optional(std::move(offer)) : std::nullopt;
  }

  Formulas& formulas_;
  Simplifier simplifier_;
  const Layout& layout_;
  std::size_t room_ = 0;
};

// Every record is written, and the cursor moves past those that have actions, so no jump is mispredicted.
class OfferWriter {
 public:
  OfferWriter(const Target& target, const std::vector<Offer>& offers)
      : writer_(target, false), offers_(offers), width_(static_cast<Word>(Records::width(offers))) {}

  Program run() {
    writer_.emit(Op::Copy, temp(cursor), constant(0));
    writer_.emit(Op::Copy, temp(total), constant(0));
    write_with_shared_guards(
        writer_, std::span(offers_), count,
        [this](const Offer& offer, std::span<const Expr> guards) { write(offer, guards); });
    return writer_.finish(temp(total));
  }

 private:
  static constexpr int cursor = 0;
  static constexpr int total = 1;
  static constexpr int count = 2;
  static constexpr int high = 3;
  static constexpr int low = 4;

  static Operand field(std::size_t position) { return at(Area::Out, position, cursor); }

  void write(const Offer& offer, std::span<const Expr> guards) {
    const Label skip = writer_.new_label();
    const bool flags_last =
        offer.open.empty() && offer.is_box && !guards.empty() && Writer::is_best_without_jumps(guards.back());
    for (Expr guard : guards.first(guards.size() - (flags_last ? 1 : 0)))
      writer_.jump_if(guard, false, skip, count);
    if (!offer.is_box) writer_.jump(give_up);
    if (flags_last) {
      writer_.flag(guards.back(), count);
    } else if (offer.open.empty()) {
      writer_.emit(Op::Copy, temp(count), constant(1));
    }
    for (std::size_t i = 0; i < offer.open.size(); ++i) write_side(offer.open[i], i);
    writer_.emit(Op::Add, temp(total), temp(count));
    writer_.emit(Op::Copy, field(Records::offer), constant(&offer - offers_.data()));
    writer_.emit(Op::Copy, field(Records::total), temp(total));
    if (!offer.open.empty()) writer_.emit(Op::Compare, temp(count), constant(0), Kind::Greater);
    writer_.emit(Op::Multiply, temp(count), constant(width_));
    writer_.emit(Op::Add, temp(cursor), temp(count));
    writer_.mark(skip);
  }

  void write_side(const Offer::Open& open, std::size_t number) {
    const int size = number == 0 ? count : high;
    extreme(Op::Min, open.highs, size);
    extreme(Op::Max, open.lows, low);
    if (!open.lows[0]->is_constant()) writer_.jump_if(temp(low), Kind::Equal, constant(spilled), give_up);
    writer_.emit(Op::Copy, field(Records::low(number)), temp(low));
    writer_.emit(Op::Subtract, temp(size), temp(low));
    writer_.emit(Op::Add, temp(size), constant(1));
    writer_.emit(Op::Max, temp(size), constant(0));
    writer_.emit(Op::Copy, field(Records::size(number)), temp(size));
    if (number > 0) writer_.emit(Op::Multiply, temp(count), temp(size));
  }

  void extreme(Op op, Exprs terms, int t) {
    // A constant past the words cannot be the tighter of two bounds.
    const int useless_sign = op == Op::Min ? 1 : -1;
    std::optional<Integer> tightest;
    for (Expr term : terms) {
      if (term->is_constant())
        tightest = op == Op::Min ? std::min(tightest.value_or(term->value), term->value)
                                 : std::max(tightest.value_or(term->value), term->value);
    }
    const auto is_slack = [&](Expr term) {
      return term->is_constant() &&
             (term->value != tightest || (!term->value.is_word() && term->value.sign() == useless_sign));
    };
    if (!std::ranges::all_of(terms, is_slack)) std::erase_if(terms, is_slack);
    terms.erase(std::unique(terms.begin(), terms.end()), terms.end());
    writer_.load(terms[0], t);
    for (Expr term : std::span(terms).subspan(1)) writer_.emit(op, temp(t), writer_.value(term, t + 1));
  }

  Writer writer_;
  const std::vector<Offer>& offers_;
  Word width_;
};

}  // namespace

std::vector<Offer> offers_of(Formulas& formulas, const Layout& layout,
                             const std::vector<Legality>& legalities) {
  std::vector<Offer> offers;
  OfferFinder finder(formulas, layout);
  for (const Legality& legality : legalities) finder.add(legality, offers);
  return offers;
}

std::size_t Records::width(const std::vector<Offer>& offers) {
  std::size_t most_open = 0;
  for (const Offer& one : offers) most_open = std::max(most_open, one.open.size());
  return low(most_open);
}

Program compile_offers(const Target& target, const std::vector<Offer>& offers) {
  return OfferWriter(target, offers).run();
}

}  // namespace gdlz::compiled
