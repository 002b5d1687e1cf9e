#include "rig/station/web/http.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include "common/errors.hpp"
#include "common/installation.hpp"

namespace lcdrig::station {

std::unique_ptr<HttpServer> serve_on_loopback(int port, const HttpHandler& handler) {
  void* const module = ::dlopen(installed_path("lib/lcdrig/http.so").c_str(), RTLD_NOW);
  void* const entry = module == nullptr ? nullptr : ::dlsym(module, "lcdrig_http_server");
  if (entry == nullptr) {
    throw RigError{fmt::format("Cannot load the web server: {}", ::dlerror()), "Reinstall lcdrig"};
  }
  std::unique_ptr<HttpServer> server{reinterpret_cast<decltype(&lcdrig_http_server)>(entry)(port, handler)};
  if (!server) {
    throw RigError{fmt::format("Cannot listen on port {} of 127.0.0.1", port),
                   "Close the program that uses it, or give --web another port"};
  }
  return server;
}

}  // namespace lcdrig::station
