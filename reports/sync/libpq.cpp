#include "reports/sync/libpq.hpp"

#include <dlfcn.h>

#include "common/errors.hpp"

namespace lcdrig::reports {

void* libpq_symbol(const char* name) {
  static void* const library = ::dlopen("libpq.so.5", RTLD_NOW);
  void* const symbol = library == nullptr ? nullptr : ::dlsym(library, name);
  if (symbol == nullptr)
    throw RigError{"Cannot load PostgreSQL's client library, libpq.so.5", "Install the package libpq5"};
  return symbol;
}

}  // namespace lcdrig::reports
