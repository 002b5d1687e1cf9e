#include "adapters/emulated/usb_server/virtual_usb.hpp"

#include <fmt/core.h>

#include <cstring>
#include <filesystem>
#include <thread>

#include "adapters/emulated/usb_server/child.hpp"
#include "adapters/emulated/usb_server/server.hpp"
#include "common/errors.hpp"
#include "common/files.hpp"
#include "common/installation.hpp"

namespace lcdrig::emulated {
namespace {

namespace fs = std::filesystem;
using Environment = std::map<std::string, std::string>;

constexpr const char* kLibraryName = "libusb-1.0.so.0";

fs::path find_library(const std::string& folder) {
  fs::path library = fs::absolute(folder.empty() ? installed_path("lib/lcdrig") : folder) / kLibraryName;
  std::error_code ignored;
  if (fs::is_regular_file(library, ignored)) return library;
  throw RigError{fmt::format("The virtual adapter's {} is not in {}", kLibraryName, library.parent_path().string()),
                 "Build or install lcdrig again"};
}

// Its path must suit a socket address and LD_PRELOAD, which has no way to quote.
std::string place_for_socket() {
  const std::string parent = TemporaryFolder::usual_parent();
  const bool suits = parent.starts_with('/') && parent.size() < 80 && parent.find_first_of(" :;$") == std::string::npos;
  return suits ? parent : "/tmp";
}

Names child_environment(Environment variables, const std::string& folder) {
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (const char* equals = std::strchr(*entry, '='))
      variables.emplace(std::string(*entry, equals - *entry), equals + 1);
  }
  const auto prepend = [&variables](const std::string& name, const std::string& first) {
    std::string& value = variables[name];
    value = value.empty() ? first : first + ":" + value;
  };
  // The path serves programs that load libusb by name; preloading also lets the library see their sleeps.
  prepend("LD_LIBRARY_PATH", folder);
  prepend("LD_PRELOAD", folder + "/" + kLibraryName);
  // AddressSanitizer would refuse to start behind a preloaded library.
  prepend("ASAN_OPTIONS", "verify_asan_link_order=0");
  variables[usb::kSocketVariable] = folder + "/socket";
  Names entries;
  for (const auto& [name, value] : variables) entries.push_back(fmt::format("{}={}", name, value));
  return entries;
}

}  // namespace

int run_on_virtual_usb(const UsbCommand& command, const std::vector<Adapter*>& adapters) {
  const fs::path library = find_library(command.library_folder);
  const TemporaryFolder folder{place_for_socket(), "usb"};
  fs::create_symlink(library, fs::path{folder.path()} / kLibraryName);
  usb::Server server{adapters, folder.path() + "/socket", command.limit};
  usb::Child child{command.arguments, child_environment(command.environment, folder.path())};
  std::jthread watcher{[&] {
    child.await_end();
    server.stop();
  }};
  try {
    if (!server.serve()) {
      child.kill();
      server.kill_clients();
      return kStoppedAtLimit;
    }
  } catch (...) {
    child.kill();
    throw;
  }
  watcher.join();
  return child.exit_code();
}

}  // namespace lcdrig::emulated
