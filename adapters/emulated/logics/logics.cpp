#include "adapters/emulated/logics/logics.hpp"

namespace lcdrig::emulated {

std::unique_ptr<Part> make_part(PartSetup setup) {
  switch (setup.device.logic) {
    case LogicName::page_ram: return make_page_ram(std::move(setup));
    case LogicName::t6k17: return make_t6k17(std::move(setup));
    case LogicName::t6b20: return make_t6b20(std::move(setup));
    case LogicName::nt7704: return make_nt7704(std::move(setup));
  }
  return nullptr;
}

}  // namespace lcdrig::emulated
