#pragma once

// A cap on the memory of the whole process, as the system counts it. A Budget sees only what one job adds up,
// and so misses a table that is being copied, the loaded game, and what the allocator holds back.

#include <cstdint>
#include <new>

namespace gdlz {

// An allocation that would take the process past its cap was refused.
class MemoryCapReached : public std::bad_alloc {
 public:
  const char* what() const noexcept override;
};

// A process starts without a cap. The cap leaves a little room beyond what is resident when it is set.
void cap_memory(std::uint64_t bytes);
std::uint64_t resident_bytes();
// Whether so many more bytes fit under the cap. With a cap, it costs a system call.
bool has_memory(std::uint64_t more);
inline void require_memory(std::uint64_t more) {
  if (!has_memory(more)) throw MemoryCapReached();
}

}  // namespace gdlz
