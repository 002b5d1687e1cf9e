#pragma once

#include <cstddef>
#include <memory>
#include <set>
#include <vector>

#include "adapters/instruments/conversation.hpp"
#include "rig/instruments/setup.hpp"
#include "rig/instruments/turns.hpp"

// Instruments that the fixtures of several sites name.
namespace lcdrig {

struct SharedInstrument {
  std::shared_ptr<const instruments::Profile> profile;
  // One for all sites, as many instruments take only one connection. A site holds it for a command or a reading, and
  // never while an output settles.
  std::shared_ptr<instruments::Conversation> conversation;
  std::set<int> outputs;       // of a supply: those of every site
  std::set<int> live_outputs;  // those not known to be at 0 V; use it within the conversation's turn
  Turns whole_parts;           // of a chamber: one site has it from a part's start until it is back at ambient
};

// An entry of one site's instruments.
struct InstrumentUse {
  std::size_t site = 0;
  std::size_t entry = 0;
};
using InstrumentUses = std::vector<InstrumentUse>;

// The inputs and outputs that an entry takes. A chamber has none.
std::set<int> channels_in_use(const InstrumentSetup& setup);

// The uses of each instrument that more than one site has an address for. It contacts none. Throws InputError if one
// site could disturb another, or pass on the other's part.
std::vector<InstrumentUses> common_instruments(const std::vector<InstrumentSetups>& sites);

// Gives those entries their SharedInstrument. Before any site tests a part, each must have made its instruments idle.
void share_instruments(std::vector<InstrumentSetups>& sites);

}  // namespace lcdrig
