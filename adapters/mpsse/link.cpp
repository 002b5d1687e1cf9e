#include "adapters/mpsse/link.hpp"
