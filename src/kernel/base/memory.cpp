#include "gdlz/kernel/base/memory.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <malloc.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

namespace gdlz {

namespace {

std::uint64_t memory_cap = 0;
std::string cap_message;

}  // namespace

const char* MemoryCapReached::what() const noexcept { return cap_message.c_str(); }

void cap_memory(std::uint64_t bytes) {
  constexpr std::uint64_t least_room = std::uint64_t{8} << 20U;
  cap_message = fmt::format("the memory limit of {} MiB was reached (--max-memory)", bytes >> 20U);
  memory_cap = std::max(bytes, resident_bytes() + std::min(bytes, least_room));
}

// It allocates nothing, so an allocator may call it.
std::uint64_t resident_bytes() {
  static const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  std::array<char, 128> text{};
  if (pread(file, text.data(), text.size() - 1, 0) <= 0) return 0;
  char* after_virtual_size = nullptr;
  static_cast<void>(std::strtoull(text.data(), &after_virtual_size, 10));
  return std::strtoull(after_virtual_size, nullptr, 10) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

bool has_memory(std::uint64_t more) {
  const auto fits = [more] { return more <= memory_cap && resident_bytes() <= memory_cap - more; };
  if (memory_cap == 0 || fits()) return true;
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  return fits();
}

}  // namespace gdlz
