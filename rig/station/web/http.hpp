#pragma once

#include <functional>
#include <memory>
#include <string>

namespace lcdrig::station {

struct HttpRequest {
  std::string method, path, body;
  std::string host, origin, fetch_site;  // headers; empty where absent
  int port = 0;                          // the server's
};

struct HttpReply {
  int status = 200;
  std::string body;
  std::string type = "text/plain; charset=utf-8";
};

// Several threads call it at once.
using HttpHandler = std::function<HttpReply(const HttpRequest&)>;

// Serves until it is destroyed.
class HttpServer {
 public:
  virtual ~HttpServer() = default;
  virtual int port() const = 0;
};

// Listens on 127.0.0.1 alone; port 0 is any free one. Throws RigError.
std::unique_ptr<HttpServer> serve_on_loopback(int port, const HttpHandler& handler);

// The same, in a module that is loaded on demand: cpp-httplib brings OpenSSL and Brotli, which would slow down every
// start of the program. Null if the port cannot be had.
extern "C" HttpServer* lcdrig_http_server(int port, const HttpHandler& handler);

}  // namespace lcdrig::station
