// The program's allocator is malloc under the memory cap, so that --max-memory holds for every container.

#include <cstdlib>
#include <new>

#include "gdlz/kernel/base/memory.hpp"

void* operator new(std::size_t bytes) {
  constexpr std::size_t between_looks = std::size_t{1} << 19U;
  thread_local std::size_t since_last_look = 0;
  if ((since_last_look += bytes) >= between_looks) [[unlikely]] {
    since_last_look = 0;
    gdlz::require_memory(bytes);
  }
  if (void* memory = std::malloc(bytes)) return memory;
  throw std::bad_alloc();
}

// std::stable_sort asks for this one. A sanitizer would supply its own, which our delete does not match.
void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  try {
    return operator new(bytes);
  } catch (...) {
    return nullptr;
  }
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }
