#pragma once

#include "adapters/capture/reader.hpp"

namespace lcdrig::capture {

// Reader::read(), with `sink` on a second thread so that parsing overlaps its work. What either throws comes out here.
Time read_ahead(Reader& reader, const std::vector<Feed>& feeds, const Sink& sink);

}  // namespace lcdrig::capture
