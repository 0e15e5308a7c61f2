#pragma once

#include "gdlz/model/engine.hpp"
#include "plan.hpp"

namespace gdlz::circuit {

std::unique_ptr<Engine> make_engine(const CircuitModel& model, const Plan& plan);
std::vector<Match> trace_matches(const CircuitModel& model, const Plan& plan, const RowList& starts,
                                 const PlayoutOptions& options, Random& random);

}  // namespace gdlz::circuit
