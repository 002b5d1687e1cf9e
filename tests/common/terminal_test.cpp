#include "common/terminal.hpp"

#include <fcntl.h>

#include <cstdlib>

#include "common/descriptor.hpp"
#include "tests/support/test.hpp"

namespace lcdrig {

TEST_CASE("Colour is for a capable terminal whose user has not refused it") {
  const Descriptor terminal{::posix_openpt(O_RDWR | O_NOCTTY)}, file{::open("/dev/null", O_WRONLY)};
  ::setenv("TERM", "xterm", 1);
  ::setenv("NO_COLOR", "", 1);
  CHECK(use_colour(terminal.get()));
  CHECK_FALSE(use_colour(file.get()));
  ::setenv("NO_COLOR", "1", 1);
  CHECK_FALSE(use_colour(terminal.get()));
  ::unsetenv("NO_COLOR");
  ::setenv("TERM", "dumb", 1);
  CHECK_FALSE(use_colour(terminal.get()));
}

TEST_CASE("Printable text keeps letters, and escapes controls and ill-formed bytes") {
  CHECK(printable("5 \u00B5s \U0001F600") == "5 \u00B5s \U0001F600");
  CHECK(printable("a\n\x7F") == R"(a\x0a\x7f)");
  CHECK(printable("\xC0\xAF \xF4\x90\x80\x80 \xE2\x82") == R"(\xc0\xaf \xf4\x90\x80\x80 \xe2\x82)");
}

}  // namespace lcdrig
