#pragma once

#include "gdlz/kernel/model/engine.hpp"
#include "plan.hpp"

namespace gdlz::circuit {

std::unique_ptr<Engine> make_engine(const Model& model, const Circuit& circuit, const Plan& plan);
std::vector<LaneRecord> trace_matches(const Model& model, const Circuit& circuit, const Plan& plan,
                                      const RowList& starts, const PlayoutOptions& options, Random& random);

}  // namespace gdlz::circuit
