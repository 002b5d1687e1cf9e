#pragma once

#include <libpq-fe.h>

namespace lcdrig::reports {

// Linking libpq would load its TLS, Kerberos and LDAP libraries at every start of the program, and few runs sync.
// Throws RigError if the library is missing.
void* libpq_symbol(const char* name);

}  // namespace lcdrig::reports

// A function of libpq, with its own type: LIBPQ(PQstatus)(connection).
#define LIBPQ(function) (reinterpret_cast<decltype(&(function))>(::lcdrig::reports::libpq_symbol(#function)))
