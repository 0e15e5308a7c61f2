#include "jit.hpp"

#include "x86.hpp"

namespace gdlz::native {

namespace {

struct FailureFlag : asmjit::ErrorHandler {
  bool is_set = false;
  void handleError(asmjit::Error /*error*/, const char* /*message*/,
                   asmjit::BaseEmitter* /*origin*/) override {
    is_set = true;
  }
};

}  // namespace

std::shared_ptr<void> assemble(const std::function<void(asmjit::x86::Assembler&)>& write) {
  static const auto runtime = std::make_shared<asmjit::JitRuntime>();
  if (runtime->environment().arch() != asmjit::Arch::kX64) return {};
  asmjit::CodeHolder holder;
  FailureFlag failure;
  holder.init(runtime->environment());
  holder.setErrorHandler(&failure);
  asmjit::x86::Assembler assembler(&holder);
  write(assembler);
  void* entry = nullptr;
  if (failure.is_set || runtime->add(&entry, &holder) != asmjit::kErrorOk) return {};
  return {entry, [owner = runtime](void* made) { owner->release(made); }};
}

bool host_runs_made_code() {
  return assemble([](asmjit::x86::Assembler& assembler) { assembler.ret(); }) != nullptr;
}

}  // namespace gdlz::native
