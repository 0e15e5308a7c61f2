#include "gdlz/kernel/circuit/runnable.hpp"

#include "schedule.hpp"

namespace gdlz::circuit {

std::unique_ptr<native::PlaneCode> runnable(const Network& network, const Signals& outputs,
                                            native::Processor processor) {
  Logic logic;
  Outputs placed;
  for (const Signal signal : Chaining(network, logic, outputs).write(outputs))
    placed.push_back({signal, {Slot::Out, static_cast<std::uint32_t>(placed.size())}});
  return make_runnable(schedule(logic, {placed}, most_leaves_for(processor), 0), processor);
}

}  // namespace gdlz::circuit
