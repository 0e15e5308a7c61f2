#pragma once

#include <asmjit/x86.h>

#include <functional>
#include <memory>

namespace gdlz::native {

// The entry point of what `write` emits, in executable memory that lasts as long as the pointer. Null if the
// host forbids such memory, or an instruction cannot be encoded.
std::shared_ptr<void> assemble(const std::function<void(asmjit::x86::Assembler&)>& write);

}  // namespace gdlz::native
