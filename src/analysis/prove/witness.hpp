#pragma once

#include "gdlz/analysis/prove/proof.hpp"
#include "system.hpp"

namespace gdlz::smt {

// Looks for play from the start that meets a hazard, at ever greater depths, and tries it on the real model.
class Unrolling {
 public:
  Unrolling(System& system, const SymbolicRules& rules, const ProofJob& job)
      : system_(system), rules_(rules), job_(job) {}

  // Goes on from where it stopped. A fault in the rules is thrown as Error.
  std::optional<Refutation> search(const Hazard& hazard, std::size_t deepest, double seconds);
  // The first stage at which a brief search meets the hazard. Nothing confirms it.
  std::optional<std::size_t> first_meeting(const Hazard& hazard, std::size_t deepest);

  std::size_t unconfirmed = 0;

 private:
  std::optional<Refutation> confirmed(const std::vector<Integer>& values, std::size_t moves) const;

  System& system_;
  const SymbolicRules& rules_;
  const ProofJob& job_;
  Texts steps_;
};

}  // namespace gdlz::smt
