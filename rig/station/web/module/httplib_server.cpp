#include <httplib.h>

#include <atomic>
#include <thread>

#include "rig/station/web/http.hpp"

namespace lcdrig::station {
namespace {

constexpr const char* kLoopback = "127.0.0.1";
constexpr std::size_t kLongestBody = 4096;

// The library keeps to kLongestBody only where the body's true length is declared.
httplib::Server::HandlerResponse refuse_unmeasured_body(const httplib::Request& request, httplib::Response& response) {
  const bool measured = request.has_header("Content-Length") && !request.has_header("Transfer-Encoding") &&
                        !request.has_header("Content-Encoding");
  if (measured || request.method == "GET") return httplib::Server::HandlerResponse::Unhandled;
  response.status = 411;
  response.set_content("Send the body as it is, with a Content-Length.\n", "text/plain");
  return httplib::Server::HandlerResponse::Handled;
}

class HttplibServer : public HttpServer {
 public:
  explicit HttplibServer(HttpHandler handler) : handler_{std::move(handler)} {
    // The library's default, SO_REUSEPORT, would let two stations share a port and answer for each other.
    server_.set_socket_options([](int socket) {
      const int yes = 1;
      ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    // One request a connection, so that the unread body of a refused one is never taken for the next.
    server_.set_keep_alive_max_count(1).set_keep_alive_timeout(1).set_payload_max_length(kLongestBody);
    server_.set_default_headers({{"Cache-Control", "no-store"},
                                 {"X-Content-Type-Options", "nosniff"},
                                 {"Content-Security-Policy",
                                  "default-src 'none'; script-src 'self'; connect-src 'self'; img-src data:; "
                                  "style-src 'unsafe-inline'; form-action 'none'; frame-ancestors 'none'"}});
    server_.set_pre_routing_handler(refuse_unmeasured_body);
    const auto route = [this](const httplib::Request& request, httplib::Response& response) {
      answer(request, response);
    };
    server_.Get("/[a-z.]{0,32}", route).Post("/[a-z.]{0,32}", route);
  }
  ~HttplibServer() override {
    server_.stop();
    if (thread_.joinable()) thread_.join();
  }

  bool start(int port) {
    port_ = port == 0 ? server_.bind_to_any_port(kLoopback) : server_.bind_to_port(kLoopback, port) ? port : -1;
    if (port_ < 0) return false;
    thread_ = std::thread{[this] {
      server_.listen_after_bind();
      ended_ = true;
    }};
    // stop() does nothing to a server that is not running yet.
    while (!server_.is_running() && !ended_) std::this_thread::yield();
    return true;
  }
  int port() const override { return port_; }

 private:
  void answer(const httplib::Request& request, httplib::Response& response) const {
    const HttpReply reply =
        handler_({request.method, request.path, request.body, request.get_header_value("Host"),
                  request.get_header_value("Origin"), request.get_header_value("Sec-Fetch-Site"), port_});
    response.status = reply.status;
    // The library does not compress what a provider gives, and on loopback that would only cost time.
    response.set_content_provider(reply.body.size(), reply.type,
                                  [body = reply.body](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
                                    const std::string_view part =
                                        std::string_view{body}.substr(std::min(offset, body.size()), length);
                                    return !part.empty() && sink.write(part.data(), part.size());
                                  });
  }

  HttpHandler handler_;
  httplib::Server server_;
  int port_ = -1;
  std::atomic<bool> ended_ = false;
  std::thread thread_;
};

}  // namespace

HttpServer* lcdrig_http_server(int port, const HttpHandler& handler) {
  auto server = std::make_unique<HttplibServer>(handler);
  return server->start(port) ? server.release() : nullptr;
}

}  // namespace lcdrig::station
