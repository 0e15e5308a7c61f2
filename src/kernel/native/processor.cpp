#include "gdlz/kernel/native/processor.hpp"

#include "x86.hpp"

namespace gdlz::native {

bool is_available(Processor processor) {
#ifdef __x86_64__
  if (processor == Processor::Avx512) return __builtin_cpu_supports("avx512f") && host_runs_made_code();
  if (processor == Processor::Avx2) return __builtin_cpu_supports("avx2") && host_runs_made_code();
#endif
  return processor == Processor::Interpreter;
}

Processor best_processor() {
  if (is_available(Processor::Avx512)) return Processor::Avx512;
  return is_available(Processor::Avx2) ? Processor::Avx2 : Processor::Interpreter;
}

}  // namespace gdlz::native
