#pragma once

#include <cstdint>

namespace gdlz::native {

// What runs a circuit on many states at once.
enum class Processor : std::uint8_t { Avx512, Avx2, Interpreter };

// The first two need a processor with those instructions, and a host that lets native code be made.
bool is_available(Processor processor);
Processor best_processor();

// Each `run` inlines all of its work, which is thereby compiled for one processor.
struct ForAnyProcessor {
  [[gnu::flatten]] static void run(const auto& work) { work(); }
};
#ifdef __x86_64__
struct ForAvx2 {
  [[gnu::flatten, gnu::target("avx2,popcnt")]] static void run(const auto& work) { work(); }
};
struct ForAvx512 {
  [[gnu::flatten, gnu::target("avx512f,popcnt")]] static void run(const auto& work) { work(); }
};
#else
using ForAvx2 = ForAnyProcessor;
using ForAvx512 = ForAnyProcessor;
#endif

}  // namespace gdlz::native
