#pragma once

#include "../syntax/form.hpp"
#include "gdlz/kernel/base/diagnostic.hpp"

// Each dialect of the infix notation becomes the sentences of GDL, which may have built-in literals.
namespace gdlz::kif {

// It has operations, or a `legal` that names no role.
bool is_epilog(const Forms& written);

// These throw Error for the first fault.
Forms from_infix_gdl(const SourcePtr& source, const Forms& written, Diagnostics& warnings);
Forms from_epilog(const SourcePtr& source, const Forms& written, Diagnostics& warnings);

}  // namespace gdlz::kif
