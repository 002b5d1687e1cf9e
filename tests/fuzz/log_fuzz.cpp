#include "adapters/capture/formats.hpp"
#include "fuzz/target.hpp"
#include "rig/spec/spec.hpp"

namespace lcdrig::fuzz {

void try_input(std::string_view bytes) {
  static const Spec spec = load_spec("uc1603");
  const auto whole = [&](char* buffer, std::size_t size) {
    const std::size_t count = bytes.copy(buffer, size);
    bytes.remove_prefix(count);
    return count;
  };
  const std::unique_ptr<capture::Reader> reader = capture::open_log(whole, "input");
  const Device device = spec.device(reader->header().log_bus.value());
  reader->fit(device);
  read_to_end(*reader);
}

}  // namespace lcdrig::fuzz
