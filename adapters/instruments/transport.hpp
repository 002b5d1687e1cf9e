#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "adapters/instruments/address.hpp"
#include "common/text.hpp"
#include "common/units.hpp"

namespace lcdrig::instruments {

// what() continues a sentence that starts with the instrument: "did not answer within 5 s".
class TransportError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Carries lines of text to one instrument. After a TransportError it is of no further use.
class Transport {
 public:
  virtual ~Transport() = default;

  // Sends the lines, of which the last and no other is a query, and returns the reply as it came.
  virtual std::string ask(const Names& lines) = 0;
};

// No reply is longer.
inline constexpr std::size_t kMostReplyBytes = 1U << 20U;

TransportError no_answer(Time deadline);

// `deadline` bounds each ask(), and the connection with the first.
std::unique_ptr<Transport> open_transport(const Address& address, Time deadline);

}  // namespace lcdrig::instruments
