#include "adapters/emulated/chips/chips.hpp"

namespace lcdrig::emulated {

std::unique_ptr<Part> make_part(PartSetup setup) {
  struct Maker {
    std::string_view name;
    std::unique_ptr<Part> (*make)(PartSetup);
  };
  static const std::vector<Maker> makers{
      {"t6k17", make_t6k17},
      {"t6b20", make_t6b20},
      {"nt7704", make_nt7704},
      {"uc1603", make_uc1603},
  };
  const Maker& maker = makers[choose_name(names_of(makers), setup.device.logic, "logic")];
  return maker.make(std::move(setup));
}

}  // namespace lcdrig::emulated
