#include "programs.hpp"

#include "update.hpp"

namespace gdlz::compiled {
namespace {

bool may_give_up(Expr node) {
  return node->is(Kind::Some) || node->is(Kind::Fold) || node->is(Kind::Power) ||
         (node->is(Kind::Case) && !node->bound().empty()) || (node->is_constant() && !node->value.is_word());
}

// Bounds are read after all guards and regardless of each other, so they may fail where the rule does not.
bool always_answers(const Offer& offer) {
  const auto is_plain = [&](Expr part) {
    return (offer.open.empty() || !part->has(uses::fault)) && collect(part, may_give_up).empty();
  };
  return offer.is_box && std::ranges::all_of(offer.guards, is_plain) &&
         std::ranges::all_of(offer.bounds, is_plain);
}

}  // namespace

Program compile_formula(const Target& target, Expr formula, bool has_move) {
  Writer writer(target, has_move);
  writer.flag(formula, 0);
  return writer.finish(temp(0));
}

Programs::Programs(const Target& target, Formulas& formulas, const Analysis& analysis)
    : terminal(compile_formula(target, analysis.terminal, false)),
      update(compile_update(target, analysis.effects)) {
  // Each offer gets an update of its own, for as long as that keeps loading quick.
  std::size_t room = 300'000;
  std::size_t cost = target.signature.actions.size() + target.layout.state_width();
  for (const Effect& effect : analysis.effects) cost += effect.guard->size + effect.value->size;
  for (Agent agent = 0; agent < target.layout.agents; ++agent) {
    const std::vector<Offer> offers = offers_of(formulas, target.layout, analysis.legal[agent]);
    Writer reward(target, false);
    OfAgent& own = agents.emplace_back(OfAgent{compile_offers(target, offers),
                                               Records::width(offers),
                                               {},
                                               compile_formula(target, analysis.wins[agent], false),
                                               reward.finish(reward.value(analysis.rewards[agent], 0))});
    own.has_fixed_order = own.offers.has_code() && std::ranges::all_of(offers, always_answers);
    for (const Offer& offer : offers) {
      Choice& choice = own.choices.emplace_back(Choice{offer.action, {}, update});
      for (const Offer::Open& open : offer.open) choice.open.push_back(1 + open.position);
      if (!offer.is_box || cost * (offer.open.empty() ? offers.size() : 1) > room) continue;
      room -= cost;
      const SpecialUpdate special = specialise(formulas, analysis.effects, agent, offer);
      choice.update = compile_update(target, special.effects);
      choice.is_affine = special.is_affine;
    }
  }
}

}  // namespace gdlz::compiled
