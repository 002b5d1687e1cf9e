#include "common/errors.hpp"
#include "common/numbers.hpp"
#include "fuzz/target.hpp"

namespace lcdrig::fuzz {

void try_input(std::string_view bytes) {
  Mistakes refusals;
  refusals.attempt([&] { expect(std::abs(parse_integer(bytes, -1000, 1000)) <= 1000, "an integer is in its range"); });
  refusals.attempt([&] { expect(std::isfinite(parse_any_quantity(bytes).value), "a quantity is finite"); });
  refusals.attempt([&] { expect(parse_time(bytes) >= Time{}, "a time is not negative"); });
  refusals.throw_if_any();
}

}  // namespace lcdrig::fuzz
